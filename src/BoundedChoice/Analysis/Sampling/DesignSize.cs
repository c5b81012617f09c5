using BoundedChoice.Solving;
using BoundedChoice.Solving.Scoring;

namespace BoundedChoice.Analysis.Sampling;

/// <summary>What the size of a design says of the work on it, before any is done.</summary>
internal static class DesignSize
{
    /// <summary>Past this, a simulated person can be far harder to score than a real one.</summary>
    public const int MostCellsOfSmall = 160;

    private const int LeastDraws = 200;
    private const int MostDraws = 10_000;

    /// <summary>
    /// The steps that a plan counts for one person's scores: a small subject's up to 45 cells, and then 4 (cells / 45)³
    /// times that. It is sixteen times as much where menus repeat, or many items meet answers of other kinds.
    /// </summary>
    public static double Steps(Design design)
    {
        var size = Math.Max(1, design.Domain.Cells / 45.0);
        var isGeneral = design.Answers != AnswerKinds.OneItem && design.Domain.Items > TableSource.MostItems;
        var isDear = isGeneral || design.Repeats.Any(count => count > 1);
        return size * size * size * (design.Domain.Cells > 45 ? 4 : 1) * (isDear ? 16 : 1) * Budget.SmallSubject;
    }

    /// <summary>How many random choosers a design should have; null if every possible one can be counted.</summary>
    /// <param name="share">Its share of the planned work.</param>
    public static int? RandomChoosers(Design design, double share)
    {
        var steps = Steps(design) / share;
        var classes = SubjectClasses.Estimate(design).Classes;
        var draws =
            (int)Math.Clamp(Budget.PlannedRandomChoosers / steps / 100, LeastDraws / 100, MostDraws / 100) * 100;
        return classes * steps <= Budget.PlannedExactAreas || classes <= draws ? null : draws;
    }
}
