using BoundedChoice.Models;

namespace BoundedChoice.Encodings;

/// <summary>An unknown relation on alternatives: one literal for each "x beats y".</summary>
public sealed class RelationVariables
{
    private readonly Literal[] beats;
    private readonly PairGraph pairs;
    private readonly int items;

    /// <summary>Of two items that are no pair of the graph, neither beats the other.</summary>
    private RelationVariables(Formula formula, PairGraph pairs, bool complete)
    {
        this.pairs = pairs;
        items = pairs.Items;
        beats = new Literal[items * items];
        Array.Fill(beats, Literal.False);
        var variables = new List<Literal>();
        for (var x = 0; x < items; x++)
        {
            foreach (var y in pairs.After(x))
            {
                var forward = formula.NewVariable();
                var backward = complete ? !forward : formula.NewVariable();
                (beats[x * items + y], beats[y * items + x]) = (forward, backward);
                variables.Add(forward);
                if (complete)
                    continue;
                variables.Add(backward);
                formula.Require(!forward, !backward);
            }
        }
        Variables = variables;
    }

    /// <summary>The variables that fix the relation, pair by pair.</summary>
    public IReadOnlyList<Literal> Variables { get; }

    /// <summary>The literal "x beats y"; false when x is y.</summary>
    public Literal this[int x, int y] => beats[x * items + y];

    /// <summary>A relation in which at most one of each two alternatives beats the other.</summary>
    public static RelationVariables Asymmetric(Formula formula, int items) =>
        Asymmetric(formula, PairGraph.Complete(items));

    /// <summary>A relation in which exactly one of each two alternatives beats the other.</summary>
    public static RelationVariables Tournament(Formula formula, int items) =>
        new(formula, PairGraph.Complete(items), complete: true);

    /// <summary>A strict linear order: a tournament with no cycle of three.</summary>
    public static RelationVariables LinearOrder(Formula formula, int items) =>
        LinearOrder(formula, PairGraph.Complete(items));

    /// <summary>The relation that an assignment gives.</summary>
    public Relation Decode(IAssignment assignment)
    {
        ArgumentNullException.ThrowIfNull(assignment);
        var rows = new ItemSet[items];
        for (var x = 0; x < items; x++)
        {
            foreach (var y in pairs.After(x))
            {
                if (assignment.Holds(this[x, y]))
                    rows[x] |= ItemSet.Of(y);
                else if (assignment.Holds(this[y, x]))
                    rows[y] |= ItemSet.Of(x);
            }
        }
        return new Relation(rows);
    }

    internal static RelationVariables Asymmetric(Formula formula, PairGraph pairs) =>
        new(formula, pairs, complete: false);

    /// <summary>What a linear order says of these pairs.</summary>
    internal static RelationVariables LinearOrder(Formula formula, PairGraph pairs)
    {
        var order = new RelationVariables(formula, pairs, complete: true);
        foreach (var (x, y, z) in pairs.Cycles)
            formula.Require(!order[x, y], !order[y, z], !order[z, x]);
        return order;
    }

    /// <summary>A linear order of all the items, for variables that stand for one.</summary>
    internal Relation DecodeOrder(IAssignment assignment) =>
        pairs.IsComplete ? Decode(assignment) : Decode(assignment).LinearExtension();

    /// <summary>x ∈ M(R, A): no y in A beats x.</summary>
    internal Literal Unbeaten(Formula formula, ItemSet menu, int x) => Unbeaten(formula, menu, x, _ => Literal.True);

    /// <summary>x is present, and no y in A that is present beats it.</summary>
    internal Literal Unbeaten(Formula formula, ItemSet menu, int x, Func<int, Literal> present)
    {
        Span<Literal> conjuncts = stackalloc Literal[menu.Count];
        var next = 0;
        foreach (var y in menu)
            conjuncts[next++] = y == x ? present(x) : !formula.And(present(y), this[y, x]);
        return formula.And(conjuncts);
    }

    internal void RequireTransitive(Formula formula)
    {
        var first = formula.Clauses;
        foreach (var (x, y, z) in pairs.Cycles)
        {
            formula.Require(!this[x, y], !this[y, z], this[x, z]);
            formula.Require(!this[y, z], !this[z, x], this[y, x]);
            formula.Require(!this[z, x], !this[x, y], this[z, y]);
        }
        formula.Rules.Add(new RelationRule(this, Order: null, first, formula.Clauses));
    }

    /// <summary>A relation is acyclic iff some linear order contains it.</summary>
    internal void RequireAcyclic(Formula formula)
    {
        var first = formula.Clauses;
        var order = LinearOrder(formula, pairs);
        for (var pair = 0; pair < beats.Length; pair++)
            formula.Require(!beats[pair], order.beats[pair]);
        formula.Rules.Add(new RelationRule(this, order, first, formula.Clauses));
    }

    internal IEnumerable<(Fact Fact, Literal Literal)> Facts(FactType type) =>
        Enumerable
            .Range(0, beats.Length)
            .Where(pair => beats[pair] != Literal.False)
            .Select(pair => (new Fact(type, pair / items, pair % items), beats[pair]));
}

/// <summary>
/// The clauses from <c>Start</c> up to <c>End</c> say that a relation lies within a linear order, and so is acyclic.
/// With no order, they say that it is transitive.
/// </summary>
internal sealed record RelationRule(RelationVariables Relation, RelationVariables? Order, int Start, int End)
{
    public bool IsTransitive => Order is null;
}
