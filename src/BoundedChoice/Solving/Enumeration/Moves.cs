using BoundedChoice.Data;
using BoundedChoice.Encodings;
using BoundedChoice.Models;

namespace BoundedChoice.Solving;

/// <summary>
/// A move makes some grown variables true. A primitive that a move changes, and leaves compatible, is dominated. So
/// every undominated primitive has them true already, or else would break a clause or raise its mistakes by the move.
/// That is written as clauses, on a copy of the part of the formula that the move reaches.
/// </summary>
internal sealed class Moves
{
    /// <summary>Mistakes that are lost and gained are set against each other up to this total weight.</summary>
    private const int MostTraded = 300;

    private readonly Formula formula;
    private readonly ProblemSize plain;
    private readonly Soft[] softs;
    private readonly bool mayTrade;
    private readonly int items;
    private readonly int[] defined;
    private readonly bool applies;
    private readonly HashSet<string> tried = [];

    // By variable: what it is after the move.
    private readonly Literal[] images;

    /// <param name="encoding">It gains the rules.</param>
    /// <param name="plain">Its first clauses and variables, which say nothing of the score.</param>
    /// <param name="softs">The subject's demands.</param>
    /// <param name="mayTrade">Whether there are mistakes, so that a move may mend one as it makes another.</param>
    public Moves(ModelEncoding encoding, ProblemSize plain, Soft[] softs, bool mayTrade)
    {
        formula = encoding.Formula;
        this.plain = plain;
        this.softs = softs;
        this.mayTrade = mayTrade;
        items = encoding.Domain.Items;
        defined = formula.DefinedVariables();
        images = new Literal[plain.Variables];

        // A variable that is defined from others cannot be set by itself.
        applies = !defined
            .ToHashSet()
            .Overlaps(encoding.Held.Concat(encoding.Grown).Select(literal => literal.Variable));
    }

    /// <summary>Excludes the primitives that a move would improve.</summary>
    public void RequireBlocked(Literal[] move)
    {
        if (!applies || !tried.Add(string.Join(' ', move.Select(literal => literal.Code))))
            return;
        for (var variable = 0; variable < images.Length; variable++)
            images[variable] = new Literal(2 * variable);
        foreach (var literal in move)
            images[literal.Variable] = literal.IsNegated ? Literal.False : Literal.True;

        List<Literal> excuses = [formula.And(move)];
        var next = 0;
        foreach (var rule in formula.Rules)
        {
            if (rule.IsTransitive && move is [var pair])
                CloseOver(rule.Relation, pair);
        }
        foreach (var rule in formula.Rules.Where(rule => !rule.IsTransitive || move.Length == 1))
        {
            AddBroken(next, rule.Start, excuses);
            next = rule.End;
            if (!rule.IsTransitive && rule.Relation.Variables.Any(HasChanged))
                excuses.Add(OnlyIfCyclic(rule.Relation));
        }
        AddBroken(next, plain.Constraints, excuses);
        excuses.Add(OnlyIfWorse());
        formula.Require([.. excuses]);
    }

    private Literal ImageOf(Literal literal) =>
        literal.IsNegated ? !images[literal.Variable] : images[literal.Variable];

    private bool HasChanged(Literal literal) => ImageOf(literal) != literal;

    /// <summary>If x is to beat y, then x and all above it beat y and all below it.</summary>
    private void CloseOver(RelationVariables relation, Literal pair)
    {
        var all = relation.Facts(default).ToList();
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

    /// <summary>A relation has a cycle exactly when some items are each beaten by one of them.</summary>
    private Literal OnlyIfCyclic(RelationVariables relation)
    {
        var all = ItemSet.All(items);
        var inside = all.Select(_ => formula.NewVariable());
        foreach (var y in all)
            formula.Require([!inside[y], .. all.Select(x => formula.And(inside[x], ImageOf(relation[x, y])))]);
        return formula.Or(inside);
    }

    /// <summary>More weight is lost than gained. Where that is too much to count, it is enough that some is.</summary>
    private Literal OnlyIfWorse()
    {
        var changed = Array.FindAll(softs, soft => HasChanged(soft.Literal));
        var lost = Array.ConvertAll(changed, soft => formula.And(soft.Literal, !ImageOf(soft.Literal)));
        var weight = changed.Sum(soft => soft.Weight);
        if (!mayTrade || weight > MostTraded)
            return formula.Or(lost);

        var against = new List<Literal>();
        foreach (var (place, soft) in changed.Index())
        {
            var gained = formula.And(!soft.Literal, ImageOf(soft.Literal));
            against.AddRange([
                .. Enumerable.Repeat(lost[place], soft.Weight),
                .. Enumerable.Repeat(!gained, soft.Weight),
            ]);
        }
        return formula.And(formula.Or(lost), formula.OnlyIfAtLeast(weight + 1, [.. against]));
    }
}
