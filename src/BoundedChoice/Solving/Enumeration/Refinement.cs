using BoundedChoice.Encodings;
using BoundedChoice.Models;
using BoundedChoice.Solving.Sat;

namespace BoundedChoice.Solving;

/// <summary>
/// Finds what holds in every undominated primitive, without listing them. A second solver proposes a primitive that
/// lacks a fact, which is then raised as far as it can go without gaining the fact. If nothing dominates it, it refutes
/// that fact and usually many more. Otherwise the least step up becomes a rule that keeps the proposer from every
/// primitive which could rise so. No rule excludes an undominated primitive, so a fact holds once nothing is proposed.
/// </summary>
internal sealed class Refinement(
    ModelEncoding encoding,
    ISatSolver solver,
    Selection selection,
    Deadline deadline,
    Func<Moves> newRules
) : IDisposable
{
    private const int ConflictsInStep = 500;

    /// <summary>Rules may grow the proposer's formula by half, or by this many clauses, before it is renewed.</summary>
    private const int LeastGrowth = 2000;

    private readonly Literal[] held = [.. encoding.Held];
    private readonly Literal[] grown = [.. encoding.Grown];
    private readonly Climber point = new(encoding, solver, selection, deadline);
    private readonly Dictionary<Fact, Literal> literals = encoding.Facts.ToDictionary();
    private readonly SplitMix random = new(0, 0);
    private Moves? moves;
    private TieredSolver? proposer;
    private long otherWork;

    private long Work => solver.Work + (proposer?.Work ?? 0) + otherWork;

    /// <param name="facts">Some compatible primitive lacks each. Those that no undominated one lacks are left.</param>
    /// <param name="decode">Gives a solution's primitive, once the direct evaluator has checked it.</param>
    /// <param name="work">The steps that may be spent.</param>
    /// <returns>False if the work ran out first.</returns>
    public bool Refute(List<Fact> facts, Func<IAssignment, Primitive> decode, long work)
    {
        var start = Work;
        DropThoseThatClimbingCannotRestore(facts);
        foreach (var clause in encoding.TrueOfUndominated)
            encoding.Formula.Require(clause);
        RefuteEasily(facts, decode);
        for (var (proved, last) = (0, (Fact?)null); proved < facts.Count; )
        {
            if (Work - start > work)
                return false;
            var literal = literals[facts[proved]];
            if (last != facts[proved])
                Begin(literal);
            last = facts[proved];

            var isProposed = proposer!.TrySolve([!literal], ConflictsInStep, deadline);
            if (isProposed == false)
            {
                moves!.Formula.Require(literal);
                encoding.Formula.Require(literal);
                proved++;
            }
            else if (isProposed == true && IsUndominatedWithout(literal, facts))
            {
                Fact.KeepHolding(facts, decode(point));
            }
        }
        return true;
    }

    public void Dispose() => proposer?.Dispose();

    /// <summary>Climbing changes no held variable, and makes no grown one false.</summary>
    private void DropThoseThatClimbingCannotRestore(List<Fact> facts)
    {
        var lasting = grown.Select(literal => !literal).ToHashSet();
        if (selection == Selection.Undominated)
            lasting.UnionWith([.. held, .. held.Select(literal => !literal)]);
        facts.RemoveAll(fact => lasting.Contains(literals[fact]));
    }

    /// <summary>Takes undominated primitives that shun the open facts, for as long as they refute some.</summary>
    private void RefuteEasily(List<Fact> facts, Func<IAssignment, Primitive> decode)
    {
        for (var before = int.MaxValue; facts.Count > 0 && facts.Count < before; )
        {
            before = facts.Count;
            PreferAllBut(facts);
            if (!solver.Solve([], deadline))
                return;
            point.Read(solver);
            if (!solver.IsGreatest)
                point.Climb();
            Fact.KeepHolding(facts, decode(point));
        }
    }

    /// <summary>The open facts come last, so that whatever could stand in their way is made true first.</summary>
    private void PreferAllBut(List<Fact> facts)
    {
        var open = facts.Select(fact => literals[fact]).ToHashSet();
        var growing = grown.OrderBy(open.Contains);
        var holding = held.Select(literal => random.Below(2) == 0 ? literal : !literal);
        solver.Prefer(selection == Selection.Undominated ? holding.Concat(growing) : growing.Concat(holding));
    }

    /// <summary>The rules for one fact seldom help with another, and only slow the proposer down.</summary>
    private void Begin(Literal literal)
    {
        var size = encoding.Formula.Clauses;
        if (moves is null || moves.Formula.Clauses > size + Math.Max(LeastGrowth, size / 2))
        {
            otherWork += (proposer?.Work ?? 0) + 20L * size;
            proposer?.Dispose();
            moves = newRules();
            proposer = new TieredSolver(moves.Formula, []);
        }
        if (grown.Contains(literal) && proposer!.TrySolve([!literal], conflicts: 0, deadline) != false)
            moves.RequireBlocked([literal]);
    }

    /// <summary>
    /// Raises the proposal. Unless it ends undominated, the proposer learns the step that it can take.
    /// </summary>
    private bool IsUndominatedWithout(Literal literal, List<Fact> facts)
    {
        otherWork += encoding.Formula.Clauses;
        point.Read(proposer!);
        PreferAllBut(facts);
        point.Climb(!literal);
        if (!point.Rise())
            return true;

        // The least step from the proposal itself is the one that applies most widely.
        point.Read(proposer!);
        var lacking = Array.FindAll(grown, other => !point.Holds(other));
        solver.Prefer(lacking.Select(other => !other));
        _ = point.Rise(literal) || point.Rise();
        moves!.Formula.Require([.. point.NotBelow(), moves.Formula.And(point.AtLeast)]);

        // Rules for single variables combine freely, where a rule for several covers just that combination.
        var step = Array.FindAll(lacking, point.Holds);
        var fresh = step.Count(part => moves.RequireBlocked([part]));
        if (fresh == 0)
            moves.RequireBlocked(step);
        return false;
    }
}
