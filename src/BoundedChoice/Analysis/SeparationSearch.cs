using BoundedChoice.Data;
using BoundedChoice.Encodings;
using BoundedChoice.Models;
using BoundedChoice.Solving;
using BoundedChoice.Solving.Sat;
using BoundedChoice.Solving.Z3;

namespace BoundedChoice.Analysis;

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
        pool.ForEach(2, (worker, side) =>
            found[side] =
                side == 0
                    ? Find(worker, left, right, design, "only-left")
                    : Find(worker, right, left, design, "only-right")
        );
        return new Equivalence(found[0], found[1]);
    }

    public static Separation Find(Worker worker, ChoiceModel explains, ChoiceModel fails, Design design, string id)
    {
        Z3Library.Require("comparing models");
        if (explains == fails || fails.Extends(explains))
            return Separation.Impossible;

        int[]? choices = null;
        var stop = Stops.Attempt(() => choices = Refine(explains, fails, design.Domain, worker.NewDeadline()));
        if (stop != StopReason.None)
            return Separation.Unknown(stop);
        if (choices is null)
            return Separation.Impossible;

        var observations = design
            .Showings()
            .Select(menu => new Observation(menu, choices[design.Domain.IndexOf(menu)]));
        return Confirm(worker, new Subject(id, design.Alternatives, [.. observations]), explains, fails);
    }

    /// <summary>Scores from scratch, so that a witness never rests on the refinement alone.</summary>
    private static Separation Confirm(Worker worker, Subject witness, ChoiceModel explains, ChoiceModel fails)
    {
        var scored = new Case(worker, Profile.Of(witness), shared: null);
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

    /// <summary>The item chosen from each menu by a subject that separates the models; null if there is none.</summary>
    private static int[]? Refine(ChoiceModel explains, ChoiceModel fails, Domain domain, Deadline deadline)
    {
        var formula = new Formula(deadline.Check);
        var candidates = explains.Encode(formula, domain);
        Literal[] choices = [.. domain.AllCells().Select(cell => candidates.Chooses(cell.Menu, cell.Item))];
        for (var menu = 0; menu < domain.Menus.Length; menu++)
        {
            formula.Require(choices.AsSpan(domain.FirstCell(menu), domain.Menus[menu].Count));
            formula.RequireAtMostOne(choices.AsSpan(domain.FirstCell(menu), domain.Menus[menu].Count));
        }
        RequireGreatestOfClass(candidates, choices);

        var rival = fails.Encode(new Formula(deadline.Check), domain);
        using var proposer = new Z3Solver(formula);
        using var checker = new TieredSolver(rival.Formula, rival.Held.Concat(rival.Grown), () =>
            new Z3Solver(rival.Formula)
        );
        while (proposer.Solve([], deadline))
        {
            var profile = new Profile(domain, Array.ConvertAll(choices, choice => proposer.Holds(choice) ? 1 : 0));
            if (
                !checker.Solve(
                    [.. profile.Choices().Select(choice => rival.Chooses(choice.Menu, choice.Item))],
                    deadline
                )
            )
            {
                return [.. profile.Choices().Select(choice => choice.Item)];
            }

            var primitive = new Problem(profile, fails).Compatible(rival.Decode(checker), 0);
            formula.Require(!fails.Covers(primitive, formula, domain, choices));
        }
        return null;
    }

    /// <summary>
    /// Both models treat alternatives alike, so one solution of each class is enough: the one that is lexicographically
    /// no less than under any symmetry (Crawford, Ginsberg, Luks and Roy 1996). Preferences are compared if the model
    /// has them, since that leaves very few, and otherwise choices.
    /// </summary>
    private static void RequireGreatestOfClass(ModelEncoding candidates, Literal[] choices)
    {
        var formula = candidates.Formula;
        var prefers = candidates.Facts.Where(pair => pair.Fact.Kind == FactKind.Prefers).ToDictionary();
        foreach (var map in Symmetry.Of(candidates.Domain).Automorphisms)
        {
            var equalSoFar = Literal.True;
            foreach (var (own, image) in prefers.Count > 0 ? Preferences(map) : Choices(map))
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

        IEnumerable<(Literal Own, Literal Image)> Choices(Relabelling map) =>
            choices.Select((choice, cell) => (choice, choices[map.Cells[cell]]));
    }
}
