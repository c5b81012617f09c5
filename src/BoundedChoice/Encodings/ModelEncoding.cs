using BoundedChoice.Models;

namespace BoundedChoice.Encodings;

/// <summary>
/// One model on one domain as clauses. It knows nothing of any subject's choices, so many subjects can share it.
/// </summary>
public abstract class ModelEncoding(Formula formula, Domain domain)
{
    private readonly Literal?[] chooses = new Literal?[domain.Cells];

    /// <summary>
    /// Variables of the primitive on which two primitives must agree before one can dominate the other. Together with
    /// <see cref="Grown"/> they fix the primitive; any other variable is auxiliary.
    /// </summary>
    public abstract IReadOnlyList<Literal> Held { get; }

    /// <summary>A primitive dominates another when it makes true all of these that the other does, and more.</summary>
    public virtual IReadOnlyList<Literal> Grown => [];

    /// <summary>The clauses.</summary>
    public Formula Formula { get; } = formula;

    /// <summary>The menus.</summary>
    public Domain Domain { get; } = domain;

    internal virtual IEnumerable<(Fact Fact, Literal Literal)> Facts => [];

    /// <summary>
    /// For a set of which the model needs some item to have a property: by item, "it has". Relabelling keeps these.
    /// </summary>
    internal virtual IReadOnlyDictionary<ItemSet, Literal[]> Picks => new Dictionary<ItemSet, Literal[]>();

    /// <summary>
    /// The variables of the parts that have few values, such as an order. A proof may try each value in turn.
    /// </summary>
    internal virtual IEnumerable<Literal> SmallParts => Held;

    /// <summary>"x beats y", in each relation.</summary>
    internal virtual IEnumerable<(int X, int Y, Literal Beats)> Relations =>
        Facts
            .Where(each => each.Fact.Shape == FactShape.Pair)
            .Select(each => (each.Fact.First, each.Fact.Second, each.Literal));

    /// <summary>Every variable that <see cref="Decode"/> reads.</summary>
    internal virtual IEnumerable<Literal> Decoded => Held.Concat(Grown);

    /// <summary>False if one primitive can give different answers, as its auxiliary variables change.</summary>
    internal virtual bool FixesAnswers => true;

    /// <summary>
    /// "x is above y", if every primitive has a linear order, held by a clause against each cycle of three.
    /// </summary>
    internal virtual Func<int, int, Literal>? Order => null;

    /// <summary>The relation of the last stage, where that is <see cref="LastStage.AnyPairs"/>.</summary>
    internal virtual RelationVariables? LastRelation => null;

    /// <summary>Literals that leave few items to be considered.</summary>
    internal virtual IEnumerable<Literal> Narrowing => [];

    /// <summary>Clauses that every undominated primitive meets, and that a solver would be slow to find.</summary>
    internal virtual IEnumerable<Literal[]> TrueOfUndominated => [];

    /// <summary>The primitive that a solution stands for.</summary>
    public abstract Primitive Decode(IAssignment assignment);

    /// <summary>
    /// Defined on first use, so a formula for one subject holds only the cells that the subject chose.
    /// </summary>
    internal Literal Chooses(int menu, int item) => chooses[Domain.Cell(menu, item)] ??= DefineChoice(menu, item);

    /// <summary>True exactly when the primitive gives this answer, which is among its model's demands.</summary>
    internal virtual Literal Explains(Observation row) => Chooses(Domain.IndexOf(row.Menu), row.Choice);

    /// <summary>
    /// For each item of the menu, "the primitive chooses it". A model of one choice may have none true.
    /// </summary>
    internal virtual Literal[] Members(Question question) =>
        question.Menu.Count == 1
            ? [Literal.True]
            : question.Menu.Select(item => Chooses(Domain.IndexOf(question.Menu), item));

    /// <summary>"The primitive chooses nothing from outside the menu", which a model's text need not ensure.</summary>
    internal virtual Literal StaysInside(Question question) => Literal.True;

    /// <summary>Reads off a primitive a variable that stands for no fact, but for a binary digit of a number.</summary>
    internal virtual Func<Primitive, bool> DigitOf(Literal variable) => throw new NotSupportedException();

    /// <summary>What must hold once this choice is observed, whether or not it is a mistake.</summary>
    internal virtual Literal Tolerates(int menu, int item) => Literal.True;

    /// <summary>
    /// A literal that is true exactly when the primitive chooses this item, and no other, from
    /// <c>Domain.Menus[menu]</c>.
    /// </summary>
    protected abstract Literal DefineChoice(int menu, int item);
}
