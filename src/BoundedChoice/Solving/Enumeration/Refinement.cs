using BoundedChoice.Data;
using BoundedChoice.Encodings;
using BoundedChoice.Models;
using BoundedChoice.Solving.Sat;

namespace BoundedChoice.Solving;

/// <summary>
/// Finds what holds in every undominated primitive, without listing them. It asks for a primitive that lacks a fact,
/// and climbs. If the top lacks the fact too, it refutes that one and usually many more. If not, the way up is made a
/// rule that excludes every primitive which could rise so. No undominated primitive is ever excluded, so a fact holds
/// once no solution lacks it.
/// </summary>
internal sealed class Refinement(ModelEncoding encoding, ISatSolver solver, Selection selection, Deadline deadline)
{
    private readonly Literal[] held = [.. encoding.Held];
    private readonly Literal[] grown = [.. encoding.Grown];
    private readonly Climber point = new(encoding, solver, selection, deadline);
    private readonly Dictionary<Fact, Literal> literals = encoding.Facts.ToDictionary();
    private readonly SplitMix random = new(0, 0);

    /// <param name="facts">Some compatible primitive lacks each. Those that no undominated one lacks are left.</param>
    /// <param name="moves">Makes the rules.</param>
    /// <param name="decode">Gives a solution's primitive, once the direct evaluator has checked it.</param>
    /// <param name="work">The steps that may be spent.</param>
    /// <returns>False if the work ran out first.</returns>
    public bool Refute(List<Fact> facts, Moves moves, Func<IAssignment, Primitive> decode, long work)
    {
        DropThoseThatClimbingCannotRestore(facts);
        Steer(facts);
        var start = solver.Work;
        for (var proved = 0; proved < facts.Count; )
        {
            if (solver.Work - start > work)
                return false;
            var literal = literals[facts[proved]];
            if (!solver.Solve([!literal], deadline))
            {
                encoding.Formula.Require(literal);
                proved++;
                continue;
            }
            point.Read();
            var lacking = Array.FindAll(grown, other => !point.Holds(other));
            point.Climb();
            Fact.KeepHolding(facts, decode(point));
            if (point.Holds(literal))
                ExcludeDominated(moves, literal, Array.FindAll(lacking, point.Holds));
            Steer(facts);

            // Z3 does not count its steps, so a round has a price too.
            work -= encoding.Formula.Variables;
        }
        return true;
    }

    /// <summary>Climbing changes no held variable, and makes no grown one false.</summary>
    private void DropThoseThatClimbingCannotRestore(List<Fact> facts)
    {
        var lasting = grown.Select(literal => !literal).ToHashSet();
        if (selection == Selection.Undominated)
            lasting.UnionWith([.. held, .. held.Select(literal => !literal)]);
        facts.RemoveAll(fact => lasting.Contains(literals[fact]));
    }

    /// <summary>The open facts come last, so that whatever could stand in their way is made true first.</summary>
    private void Steer(List<Fact> facts)
    {
        var open = facts.Select(fact => literals[fact]).ToHashSet();
        var growing = random.Shuffled(grown).OrderBy(open.Contains);
        var holding = held.Select(literal => random.Below(2) == 0 ? literal : !literal);
        solver.Prefer(selection == Selection.Undominated ? holding.Concat(growing) : growing.Concat(holding));
    }

    private void ExcludeDominated(Moves moves, Literal wanted, Literal[] gained)
    {
        encoding.Formula.Require([.. point.NotBelow(), encoding.Formula.And(point.AtLeast)]);
        if (gained.Contains(wanted))
            moves.RequireBlocked([wanted]);
        moves.RequireBlocked(gained);
    }
}
