using BoundedChoice.Models;

namespace BoundedChoice.Encodings;

/// <summary>An unknown reflexive and transitive relation ≿.</summary>
internal sealed class PreorderVariables
{
    private readonly Formula formula;
    private readonly int items;
    private readonly Literal[,] weak;
    private readonly Literal[,] strict;

    public PreorderVariables(Formula formula, int items, bool hasTies, bool isComplete)
    {
        this.formula = formula;
        this.items = items;
        weak = new Literal[items, items];
        strict = new Literal[items, items];
        for (var x = 0; x < items; x++)
        {
            strict[x, x] = Literal.False;
            for (var y = x + 1; y < items; y++)
                DefinePair(x, y, hasTies, isComplete);
        }
        foreach (var (x, y, z) in PairGraph.Complete(items).Cycles)
        {
            RequireTransitive(x, y, z);
            // In a tournament the three rotations are one clause.
            if (isComplete && !hasTies)
                continue;
            RequireTransitive(y, z, x);
            RequireTransitive(z, x, y);
        }
    }

    /// <summary>The variables that fix the relation.</summary>
    public List<Literal> Variables { get; } = [];

    public Literal Weak(int x, int y) => weak[x, y];

    public Literal Strict(int x, int y) => strict[x, y];

    public Literal Tie(int x, int y) =>
        weak[x, y] == strict[x, y] ? Literal.False : formula.And(weak[x, y], weak[y, x]);

    public Literal Incomparable(int x, int y) => formula.And(!weak[x, y], !weak[y, x]);

    public Relation Decode(IAssignment assignment) => Relation.From(items, (x, y) => assignment.Holds(weak[x, y]));

    private void DefinePair(int x, int y, bool hasTies, bool isComplete)
    {
        var isTournament = isComplete && !hasTies;
        var forward = weak[x, y] = formula.NewVariable();
        var backward = weak[y, x] = isTournament ? !forward : formula.NewVariable();
        Variables.AddRange(isTournament ? [forward] : [forward, backward]);
        if (!hasTies)
        {
            (strict[x, y], strict[y, x]) = (forward, backward);
            if (!isComplete)
                formula.Require(!forward, !backward);
        }
        else if (isComplete)
        {
            (strict[x, y], strict[y, x]) = (!backward, !forward);
            formula.Require(forward, backward);
        }
        else
        {
            (strict[x, y], strict[y, x]) = (formula.And(forward, !backward), formula.And(backward, !forward));
        }
    }

    private void RequireTransitive(int x, int y, int z) => formula.Require(!weak[x, y], !weak[y, z], weak[x, z]);
}
