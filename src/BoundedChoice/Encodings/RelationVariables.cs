using BoundedChoice.Data;
using BoundedChoice.Models;

namespace BoundedChoice.Encodings;

/// <summary>An unknown relation on alternatives: one literal for each "x beats y".</summary>
public sealed class RelationVariables
{
    private readonly Literal[] beats;
    private readonly int items;

    private RelationVariables(Formula formula, int items, bool complete)
    {
        this.items = items;
        beats = new Literal[items * items];
        Array.Fill(beats, Literal.False);
        var variables = new List<Literal>();
        for (var x = 0; x < items; x++)
        {
            for (var y = x + 1; y < items; y++)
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

    /// <summary>The variables that fix the relation.</summary>
    public IReadOnlyList<Literal> Variables { get; }

    /// <summary>The literal "x beats y"; false when x is y.</summary>
    public Literal this[int x, int y] => beats[x * items + y];

    /// <summary>A relation in which at most one of each two alternatives beats the other.</summary>
    public static RelationVariables Asymmetric(Formula formula, int items) => new(formula, items, complete: false);

    /// <summary>A relation in which exactly one of each two alternatives beats the other.</summary>
    public static RelationVariables Tournament(Formula formula, int items) => new(formula, items, complete: true);

    /// <summary>A strict linear order: a tournament with no cycle of three.</summary>
    public static RelationVariables LinearOrder(Formula formula, int items)
    {
        var order = Tournament(formula, items);
        foreach (var (x, y, z) in Cycles(items))
            formula.Require(!order[x, y], !order[y, z], !order[z, x]);
        return order;
    }

    /// <summary>The relation that an assignment gives.</summary>
    public Relation Decode(IAssignment assignment)
    {
        ArgumentNullException.ThrowIfNull(assignment);
        var rows = new ItemSet[items];
        for (var x = 0; x < items; x++)
        {
            for (var y = 0; y < items; y++)
            {
                if (x != y && assignment.Holds(this[x, y]))
                    rows[x] |= ItemSet.Of(y);
            }
        }
        return new Relation(rows);
    }

    /// <summary>Both ways round each triple.</summary>
    internal static IEnumerable<(int X, int Y, int Z)> Cycles(int items)
    {
        for (var x = 0; x < items; x++)
        {
            for (var y = x + 1; y < items; y++)
            {
                for (var z = x + 1; z < items; z++)
                {
                    if (y != z)
                        yield return (x, y, z);
                }
            }
        }
    }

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
        foreach (var (x, y, z) in Cycles(items))
        {
            formula.Require(!this[x, y], !this[y, z], this[x, z]);
            formula.Require(!this[y, z], !this[z, x], this[y, x]);
            formula.Require(!this[z, x], !this[x, y], this[z, y]);
        }
    }

    /// <summary>A relation is acyclic iff some linear order contains it.</summary>
    internal void RequireAcyclic(Formula formula)
    {
        var order = LinearOrder(formula, items);
        for (var pair = 0; pair < beats.Length; pair++)
            formula.Require(!beats[pair], order.beats[pair]);
    }

    internal IEnumerable<(Fact Fact, Literal Literal)> Facts(FactKind kind) =>
        Enumerable
            .Range(0, beats.Length)
            .Where(pair => beats[pair] != Literal.False)
            .Select(pair => (new Fact(kind, pair / items, pair % items), beats[pair]));
}
