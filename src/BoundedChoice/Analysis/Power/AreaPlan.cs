using System.Globalization;
using System.Numerics;
using BoundedChoice.Solving.Scoring;

namespace BoundedChoice.Analysis;

/// <summary>
/// How to find the score distribution on a design. The default depends on sizes alone, never on the clock.
/// </summary>
/// <param name="Design">A representative design.</param>
/// <param name="Draws">The number of simulated subjects; null to visit every class.</param>
/// <param name="Seed">The seed of the simulation.</param>
/// <param name="FitOnly">
/// Whether to ask only if a draw has score 0, which gives the area but seldom the cut-off.
/// </param>
internal sealed record AreaPlan(Design Design, int? Draws, long Seed, bool FitOnly = false)
{
    private const double MostProfiles = 1e9;
    private const double MostClasses = 1e7;

    // In units of one subject on a small design with no repeats.
    private const double ExactBudget = 60_000;
    private const double DrawBudget = 400_000;
    private const int LeastDraws = 200;
    private const int MostDraws = 10_000;

    // Past this, a random subject can be far harder to score than a human one.
    public const int MostCellsScored = 160;

    // Past this, writing a random subject's formula again and again costs more than its bounds are worth.
    private const int MostCellsBounded = 2500;

    /// <summary>The fraction of the work on bounds that the design gets, in place of a test for a fit alone.</summary>
    public double? BoundingShare { get; private init; }

    /// <summary>
    /// Whether only the area and the cut-off are wanted, so that a draw which is above it needs no score.
    /// </summary>
    public bool CutoffOnly { get; init; }

    /// <summary>Whether it has fewer draws than is usual, from a stream of its own.</summary>
    public bool IsThinned { get; init; }

    public AreaPlan Bounded(double share) =>
        FitOnly && Draws >= ScoreDistribution.LeastDrawsForCutoff && Design.Domain.Cells <= MostCellsBounded
            ? this with
            {
                BoundingShare = share,
            }
            : this;

    /// <summary>Exact if that fits the budget, or else as many draws as do.</summary>
    /// <param name="design">Any design.</param>
    /// <param name="seed">The seed, should there be a simulation.</param>
    /// <param name="share">The fraction of the budget that this design gets.</param>
    public static AreaPlan Default(Design design, long seed, double share = 1)
    {
        design = design.Representative();
        var cost = CostOfSubject(design) / share;
        var classes = SubjectClasses.Estimate(design).Classes;
        var draws = (int)Math.Clamp(DrawBudget / cost / 100, LeastDraws / 100, MostDraws / 100) * 100;
        return classes * cost <= ExactBudget || classes <= draws
            ? new AreaPlan(design, null, seed)
            : new AreaPlan(design, draws, seed, FitOnly: design.Domain.Cells > MostCellsScored);
    }

    public static AreaPlan Simulated(Design design, int draws, long seed) => new(design.Representative(), draws, seed);

    public static AreaPlan Exact(Design design)
    {
        design = design.Representative();
        var (profiles, classes) = SubjectClasses.Estimate(design);
        if (profiles <= MostProfiles && classes <= MostClasses)
            return new AreaPlan(design, null, 0);

        var subjects = design.PossibleSubjects;
        var size =
            subjects < long.MaxValue
                ? ((long)subjects).ToString("N0", CultureInfo.InvariantCulture)
                : $"about 10^{(int)BigInteger.Log10(subjects)}";
        throw new InputException(
            $"this design has {size} possible subjects, too many for an exact area. "
                + "Use --simulations N instead of --exact."
        );
    }

    /// <summary>
    /// 1 up to 45 cells, then 4 (cells / 45)³; sixteen times as much where menus repeat, or many items meet answers of
    /// other kinds.
    /// </summary>
    public static double CostOfSubject(Design design)
    {
        var size = Math.Max(1, design.Domain.Cells / 45.0);
        var isGeneral = design.Answers != AnswerKinds.OneItem && design.Domain.Items > TableSource.MostItems;
        var isDear = isGeneral || design.Repeats.Any(count => count > 1);
        return size * size * size * (design.Domain.Cells > 45 ? 4 : 1) * (isDear ? 16 : 1);
    }
}
