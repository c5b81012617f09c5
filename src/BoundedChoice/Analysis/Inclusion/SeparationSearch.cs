using BoundedChoice.Encodings;
using BoundedChoice.Models;
using BoundedChoice.Solving;
using BoundedChoice.Solving.Sat;
using BoundedChoice.Solving.Z3;

namespace BoundedChoice.Analysis.Inclusion;

/// <summary>
/// Looks for a subject that one model explains and another does not, by counterexample-guided refinement. The choices
/// are variables. Z3 proposes a subject of the first model; if the second explains it too, everything that the second
/// explains in the same way is ruled out. When nothing is left to propose, the inclusion is proved.
/// </summary>
internal static class SeparationSearch
{
    public static Equivalence Compare(WorkerPool pool, ChoiceModel left, ChoiceModel right, Design design)
    {
        var found = new[] { Separation.Unknown(StopReason.Interrupt), Separation.Unknown(StopReason.Interrupt) };
        pool.ForEachUntilStopped(2, (worker, side) =>
            found[side] =
                side == 0
                    ? Find(worker, left, right, design, "only-left")
                    : Find(worker, right, left, design, "only-right")
        );
        return new Equivalence(found[0], found[1]);
    }

    public static Separation Find(Worker worker, ChoiceModel explains, ChoiceModel fails, Design design, string id)
    {
        if (explains == fails || fails.Extends(explains))
            return Separation.Impossible;

        Observation[]? found = null;
        var stop = Stops.Attempt(() => found = Refine(explains, fails, design, worker.NewDeadline()));
        if (stop != StopReason.None)
            return Separation.Unknown(stop);
        if (found is null)
            return Separation.Impossible;
        return Confirm(worker, design.AnsweredBy(id, found), explains, fails);
    }

    /// <summary>Scores from scratch, so that a witness never rests on the refinement alone.</summary>
    private static Separation Confirm(Worker worker, Subject witness, ChoiceModel explains, ChoiceModel fails)
    {
        var scored = new SubjectSolver(worker, Profile.Of(witness), shared: null);
        var explained = scored.Fits(explains);
        if (!explained.IsKnown)
            return Separation.Unknown(explained.Stop);
        var rivalled = scored.Fits(fails);
        if (!rivalled.IsKnown)
            return Separation.Unknown(rivalled.Stop);
        if (!explained.Value || rivalled.Value)
            throw new Problem(scored.Profile, fails).Inconsistent("scoring does not confirm a separating subject");
        return new Separation(true, witness);
    }

    /// <summary>The answers of a subject that separates the models; null if there is none.</summary>
    private static Observation[]? Refine(ChoiceModel explains, ChoiceModel fails, Design design, Deadline deadline)
    {
        var formula = new Formula(deadline.Check);
        var candidates = explains.Encode(formula, design.Domain);
        var subject = new UnknownSubject(design, explains, candidates);
        RequireGreatestOfClass(candidates, subject, design);

        var rival = fails.Encode(new Formula(deadline.Check), design.Domain);
        using ISatSolver proposer = Z3Library.IsAvailable ? new Z3Solver(formula) : new TieredSolver(formula, []);
        using var checker = new TieredSolver(rival.Formula, rival.Held.Concat(rival.Grown));
        while (proposer.Solve([], deadline))
        {
            var answers = subject.Read(proposer);
            var problem = new Problem(Profile.Of(design.Domain, answers), fails);
            if (!checker.Solve([.. problem.Softs(rival).Select(soft => soft.Literal)], deadline))
                return answers;
            formula.Require(!subject.CoveredBy(fails, problem.Compatible(rival.Decode(checker), 0)));
        }
        return null;
    }

    /// <summary>
    /// Both models treat alternatives alike, so one solution of each class is enough: the one that is lexicographically
    /// no less than under any symmetry (Crawford, Ginsberg, Luks and Roy 1996). Preferences are compared if the model
    /// has them, since that leaves very few, and otherwise choices.
    /// </summary>
    private static void RequireGreatestOfClass(ModelEncoding candidates, UnknownSubject subject, Design design)
    {
        var formula = candidates.Formula;
        var prefers = candidates.Facts.Where(pair => pair.Fact.Kind == FactKind.Prefers).ToDictionary();
        foreach (var map in design.Symmetries)
        {
            var equalSoFar = Literal.True;
            foreach (var (own, image) in prefers.Count > 0 ? Preferences(map) : subject.Images(map))
            {
                if (own == image)
                    continue;
                var next = formula.NewVariable();
                formula.Require(!equalSoFar, own, !image);
                formula.Require(!equalSoFar, own, next);
                formula.Require(!equalSoFar, !image, next);
                equalSoFar = next;
            }
        }

        IEnumerable<(Literal Own, Literal Image)> Preferences(Relabelling map) =>
            prefers
                .Where(pair => pair.Key.First < pair.Key.Second)
                .Select(pair => (pair.Value, prefers[pair.Key.Relabel(map)]));
    }
}
