using BoundedChoice.Models;

namespace BoundedChoice.Encodings;

/// <summary>
/// A theory of choice: which primitives it admits, and how to write them as clauses. A model must treat all
/// alternatives alike, because subjects who differ only by a relabelling are solved once. Results are remembered for
/// each instance, so make one and keep it.
/// </summary>
public abstract class ChoiceModel
{
    /// <summary>The name shown in results.</summary>
    public abstract string Name { get; }

    /// <summary>The reading of the model's conditions.</summary>
    public virtual Semantics Semantics => Semantics.Definition;

    internal virtual ModelDescription Description => new("a choice model");

    /// <summary>Whether this is the model whose score decides who is called rational.</summary>
    internal virtual bool IsRationalChoice => false;

    /// <summary>If not, a deferral or a choice of several items is always a mistake.</summary>
    internal virtual bool ChoosesSets => false;

    /// <summary>False where every compatible primitive is undominated.</summary>
    internal virtual bool HasDominance => true;

    /// <summary>What it takes from the experimenter. With any, it need not treat all alternatives alike.</summary>
    internal virtual IReadOnlyList<Given> Given => [];

    internal virtual bool ReadsDefaults => false;

    /// <summary>Whether a primitive is just a linear order, which meets a demand by ranking its choice first.</summary>
    internal virtual bool IsBestOfOrder => false;

    /// <summary>
    /// Whether one list of primitives serves any menus. A model of one choice must then give <see
    /// cref="Representatives"/>.
    /// </summary>
    internal virtual bool HasTable => false;

    /// <summary>
    /// What a first rationale must be, if any such one with a linear second is a primitive; null if that is not so.
    /// </summary>
    internal virtual RationaleClass? FirstRationale => null;

    internal virtual LastStage LastStage => IsBestOfOrder ? LastStage.AnyOrder : LastStage.Unknown;

    /// <summary>False for axioms and conjunctions, which have a score but nothing to list or reveal.</summary>
    internal virtual bool HasPrimitives => true;

    /// <summary>Whether several written axioms share one choice function in it.</summary>
    internal virtual bool JoinsAxioms => false;

    /// <summary>
    /// Whether a primitive meets the model's conditions. This checks the encoding, so it should share no code with it.
    /// </summary>
    public abstract bool Admits(Primitive primitive, Domain domain);

    /// <summary>Adds variables and clauses whose solutions are the admitted primitives on a domain.</summary>
    public abstract ModelEncoding Encode(Formula formula, Domain domain);

    /// <summary>
    /// Clauses that may have fewer solutions, but among them a primitive that explains all that any other does. Their
    /// literal for a choice need only imply it.
    /// </summary>
    internal virtual ModelEncoding EncodeForScore(Formula formula, Domain domain) => Encode(formula, domain);

    /// <summary>
    /// Clauses on fewer pairs of items, whose solutions say all that can be said of those pairs; null if there are
    /// none. Of any other pair, a decoded primitive should say as little as it may.
    /// </summary>
    internal virtual ModelEncoding? EncodeForFacts(Formula formula, Domain domain) => null;

    /// <summary>
    /// The observations that a primitive is asked to reproduce, sorted. Each that it does not adds its count to the
    /// score.
    /// </summary>
    internal virtual Tally[] Demands(Profile profile) => profile.SingleChoices;

    /// <summary>What one observation adds to a primitive's score, by the direct evaluator.</summary>
    internal virtual int Cost(Primitive primitive, Observation row)
    {
        if (row.Choice < 0)
            return 1;
        return row.Menu.Count == 1 || primitive.Choose(row.Menu) == row.Chosen ? 0 : 1;
    }

    /// <summary>A literal that is true exactly when an unknown answer costs nothing.</summary>
    /// <param name="formula">Receives the definitions.</param>
    /// <param name="given">For each item of a menu, "the subject chooses it".</param>
    /// <param name="due">For each, "the primitive chooses it".</param>
    internal virtual Literal Accepts(Formula formula, Literal[] given, Literal[] due) =>
        formula.And(formula.Equal(given, due), formula.Or(due));

    /// <summary>
    /// Whether the primitive may count this observation as a mistake. Only the essence semantics ever says no.
    /// </summary>
    internal virtual bool AllowsMistake(Primitive primitive, ItemSet menu, int item) => true;

    /// <summary>Primitives of which one, when relabelled, makes all the choices that any other does.</summary>
    internal virtual IEnumerable<Primitive> Representatives(int items) => throw new NotSupportedException();

    /// <summary>True only if this model never scores above the other.</summary>
    internal virtual bool Extends(ChoiceModel other) => false;
}

/// <summary>
/// What may replace the relation by which a primitive chooses among the items that it considers. The result must be
/// admitted, and different replacements must never be dominated by one and the same primitive.
/// </summary>
internal enum LastStage
{
    Unknown,

    /// <summary>Any linear order.</summary>
    AnyOrder,

    /// <summary>That, or the same relation with any ranking of the pairs that are never considered together.</summary>
    AnyPairs,
}
