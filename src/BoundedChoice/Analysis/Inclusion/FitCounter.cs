using BoundedChoice.Encodings;
using BoundedChoice.Solving;
using BoundedChoice.Solving.Sat;

namespace BoundedChoice.Analysis.Inclusion;

/// <summary>
/// Counts the subjects that a model fits by listing them, so the number of those that it does not fit costs nothing.
/// </summary>
internal static class FitCounter
{
    /// <returns>If it is not known, the value is a lower bound.</returns>
    public static Answer<BigInteger> Count(Worker worker, ChoiceModel model, Design design, long steps)
    {
        var (listed, weight) = (0L, 1L);
        var stop = Stops.Attempt(() =>
        {
            var deadline = worker.NewDeadline();
            var formula = new Formula(deadline.Check);
            var (subject, _) = UnknownSubject.Following(design, formula, model, mostShowings: int.MaxValue);
            if (subject.Kinds == AnswerKinds.OneItem)
                weight = new SymmetryBreaking(design, subject, formula).FixChoices();
            using var solver = new TieredSolver(formula, subject.Variables);
            foreach (var _ in SolutionTree.Walk(solver, [], subject.Variables, deadline))
            {
                listed++;
                if (solver.Work > steps)
                    throw new SearchStoppedException(StopReason.Limit);
            }
        });
        return new((BigInteger)listed * weight, stop);
    }
}
