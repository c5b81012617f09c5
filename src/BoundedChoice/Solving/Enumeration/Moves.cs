using BoundedChoice.Encodings;
using BoundedChoice.Models;
using BoundedChoice.Solving.Scoring;

namespace BoundedChoice.Solving;

/// <summary>
/// A move makes some grown variables true. A primitive that a move changes, and leaves compatible, is dominated. So
/// every undominated primitive has them true already, or else would break a clause or raise its mistakes by the move.
/// That is written as clauses, on a copy of the part of the formula that the move reaches.
/// </summary>
internal sealed class Moves
{
    private readonly Formula formula;
    private readonly List<RelationRule> rules;
    private readonly ProblemSize plain;
    private readonly ScoreCondition condition;
    private readonly int items;
    private readonly int[] defined;
    private readonly bool applies;
    private readonly HashSet<string> tried = [];

    // By variable: what it is after the move.
    private readonly Literal[] images;

    /// <param name="encoding">Its formula is copied, and the copy gains the rules.</param>
    /// <param name="plain">Its first clauses, which say nothing of the score.</param>
    /// <param name="condition">What the score asks.</param>
    public Moves(ModelEncoding encoding, ProblemSize plain, ScoreCondition condition)
    {
        formula = encoding.Formula.Copy();
        rules = encoding.Formula.Rules;
        this.plain = plain;
        this.condition = condition;
        items = encoding.Domain.Items;
        defined = formula.DefinedVariables();
        images = new Literal[formula.Variables];

        // A variable that is defined from others cannot be set by itself.
        var gates = defined.Where(gate => gate > 0).ToHashSet();
        applies = !encoding.Held.Concat(encoding.Grown).Any(literal => gates.Contains(literal.Variable));
    }

    public Formula Formula => formula;

    /// <summary>Excludes the primitives that a move would improve.</summary>
    /// <returns>Whether the rule is new.</returns>
    public bool RequireBlocked(Literal[] move)
    {
        if (!applies || !tried.Add(string.Join(' ', move.Select(literal => literal.Code))))
            return false;
        for (var variable = 0; variable < images.Length; variable++)
            images[variable] = new Literal(2 * variable);
        foreach (var literal in move)
            images[literal.Variable] = literal.IsNegated ? Literal.False : Literal.True;

        List<Literal> excuses = [formula.And(move)];
        var next = 0;
        foreach (var rule in rules)
        {
            if (rule.IsTransitive && move is [var pair])
                CloseOver(rule.Relation, pair);
        }
        foreach (var rule in rules.Where(rule => !rule.IsTransitive || move.Length == 1))
        {
            AddBroken(next, rule.Start, excuses);
            next = rule.End;
            if (!rule.IsTransitive && rule.Relation.Variables.Any(HasChanged))
                excuses.Add(OnlyIfCyclic(rule.Relation, rule.Order!));
        }
        AddBroken(next, defined.Length, excuses);
        excuses.AddRange(FailuresOfScore());
        formula.Require([.. excuses]);
        return true;
    }

    private Literal ImageOf(Literal literal) =>
        literal.IsNegated ? !images[literal.Variable] : images[literal.Variable];

    private bool HasChanged(Literal literal) => ImageOf(literal) != literal;

    /// <summary>If x is to beat y, then x and all above it beat y and all below it.</summary>
    private void CloseOver(RelationVariables relation, Literal pair)
    {
        var all = relation.Facts(FactType.Prefers).ToList();
        if (all.FindIndex(each => each.Literal == pair) is not (>= 0 and var place))
            return;
        var (_, x, y) = all[place].Fact;
        foreach (var ((_, top, bottom), literal) in all)
        {
            var isAbove = top == x ? Literal.True : relation[top, x];
            var isBelow = bottom == y ? Literal.True : relation[y, bottom];
            images[literal.Variable] = formula.Or(literal, formula.And(isAbove, isBelow));
        }
    }

    /// <summary>Works out the gates again, and adds "is now false" for each other clause that has changed.</summary>
    private void AddBroken(int start, int end, List<Literal> excuses)
    {
        for (var clause = start; clause < end; clause++)
        {
            // The last clause of a gate is the gate, or else the negation of one of its inputs.
            var gate = defined[clause];
            if (gate > 0 && clause + 1 < defined.Length && defined[clause + 1] == gate)
                continue;
            if (gate == 0 && clause >= plain.Constraints)
                continue;
            var literals = gate > 0 ? formula[clause][..^1] : formula[clause];
            if (!AnyHasChanged(literals))
                continue;
            var allFalse = formula.And(Array.ConvertAll(literals.ToArray(), literal => !ImageOf(literal)));
            if (gate > 0)
                images[gate] = allFalse;
            else
                excuses.Add(allFalse);
        }
    }

    private bool AnyHasChanged(ReadOnlySpan<Literal> literals)
    {
        foreach (var literal in literals)
        {
            if (HasChanged(literal))
                return true;
        }
        return false;
    }

    /// <summary>
    /// A relation has a cycle exactly when some items each beat one of them, and are beaten by one. It had none before
    /// the move, so some new pair among them goes against the order that held it. A solver would be slow to see that.
    /// </summary>
    private Literal OnlyIfCyclic(RelationVariables relation, RelationVariables order)
    {
        var all = ItemSet.All(items);
        var inside = all.Select(_ => formula.NewVariable());
        foreach (var y in all)
        {
            formula.Require([!inside[y], .. all.Select(x => formula.And(inside[x], ImageOf(relation[x, y])))]);
            formula.Require([!inside[y], .. all.Select(z => formula.And(inside[z], ImageOf(relation[y, z])))]);
        }
        var added = relation.Facts(FactType.Prefers).Where(pair => HasChanged(pair.Literal));
        return formula.Or([
            .. added.Select(pair =>
                formula.And(inside[pair.Fact.First], inside[pair.Fact.Second], order[pair.Fact.Second, pair.Fact.First])
            ),
        ]);
    }

    /// <summary>The formula's own counters may be too high, so these are exact.</summary>
    private List<Literal> FailuresOfScore()
    {
        var moved = new HashSet<int>();
        var counted = new HashSet<int>();
        foreach (var (inputs, exceeds) in condition.Counters)
        {
            if (Array.Exists(inputs, IsMoved))
                moved.UnionWith(exceeds.Select(output => output.Variable));
            foreach (var (output, image) in exceeds.Zip(formula.Sorted(Array.ConvertAll(inputs, ImageOf))))
                images[output.Variable] = image;
            counted.UnionWith(exceeds.Select(output => output.Variable));
        }
        return condition.Required.FindAll(IsMoved).ConvertAll(literal => !ImageOf(literal));

        bool IsMoved(Literal literal) =>
            counted.Contains(literal.Variable) ? moved.Contains(literal.Variable) : HasChanged(literal);
    }
}
