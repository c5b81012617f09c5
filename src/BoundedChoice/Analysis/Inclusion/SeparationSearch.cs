using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Inclusion;

/// <summary>Looks for a subject that one model explains and another does not.</summary>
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

    public static Separation Find(
        Worker worker,
        ChoiceModel explains,
        ChoiceModel fails,
        Design design,
        string id,
        Action<Refutation>? proved = null
    )
    {
        if (proved is null && (explains == fails || fails.Extends(explains)))
            return Separation.Impossible;

        Observation[]? found = null;
        var stop = Stops.Attempt(() => found = Search(explains, fails, design, worker.NewDeadline(), proved));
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
    private static Observation[]? Search(
        ChoiceModel explains,
        ChoiceModel fails,
        Design design,
        Deadline deadline,
        Action<Refutation>? proved
    )
    {
        var formula = new Formula(deadline.Check);
        var (subject, encoding) = UnknownSubject.Following(design, formula, explains, mostShowings: 2);
        var modelEnd = formula.Clauses;
        var symmetry = new SymmetryBreaking(design, subject, formula);
        if (encoding.Order is { } order)
            symmetry.FixOrder(order);
        symmetry.FixPicks(encoding.Picks);
        symmetry.FixChoices();
        symmetry.RequireGreatest();
        var refutation = new Refutation(subject, encoding, symmetry.Assumptions, [])
        {
            Ends = (modelEnd, formula.Clauses),
        };

        using var search = new InclusionSearch(subject, formula, fails, deadline);
        if (proved is not null)
            search.Proposer.Record(refutation.Lemmas);
        if (search.Find())
            return subject.Read(search.Proposer);
        proved?.Invoke(refutation);
        return null;
    }
}
