using BoundedChoice.Analysis.Sampling;
using BoundedChoice.Analysis.Subjects;

namespace BoundedChoice.Analysis.Areas;

/// <summary>Which random choosers to score on one design.</summary>
/// <param name="Design">A representative design.</param>
/// <param name="Draws">How many to simulate; null to visit every class.</param>
/// <param name="Seed">The seed of the simulation.</param>
internal sealed record AreaPlan(Design Design, int? Draws, long Seed)
{
    private const double MostProfiles = 1e9;
    private const double MostClasses = 1e7;

    /// <summary>That of the design in its dataset.</summary>
    public int Number { get; init; }

    /// <summary>Whether it has fewer draws than is usual, from a stream of its own.</summary>
    public bool IsThinned { get; init; }

    /// <summary>
    /// By design, what is wanted before the budget has its say. The designs share the planned work in proportion to
    /// their subjects, which is how their errors weigh on the mean.
    /// </summary>
    /// <exception cref="InputException">An exact area was asked for, and a design is too large for one.</exception>
    public static List<AreaPlan> For(DesignIndex dataset, Sampler sampler) =>
        [
            .. dataset
                .Designs.Zip(dataset.Shares(), (design, share) => For(design, sampler, share))
                .Select((plan, number) => plan with { Number = number }),
        ];

    public Profile Draw(int number) => Simulation.Uniform(Design, new SplitMix(Seed, number));

    /// <summary>With its own stream, so that the errors of many designs cancel in their mean.</summary>
    public AreaPlan Thinned() => this with { Seed = SplitMix.SeedFor(Seed, Design.Key), IsThinned = true };

    private static AreaPlan For(Design design, Sampler sampler, double share)
    {
        design = design.Representative();
        var options = sampler.Options;
        return options.Exact
            ? Exact(design)
            : new(
                design,
                options.Draws ?? DesignSize.RandomChoosers(design, share / sampler.BackendCost),
                options.Seed
            );
    }

    private static AreaPlan Exact(Design design)
    {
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
}
