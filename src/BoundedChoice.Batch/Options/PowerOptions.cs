using BoundedChoice.Analysis;
using BoundedChoice.Data;

namespace BoundedChoice.Batch.Options;

/// <summary>How people are set against random choosers.</summary>
internal sealed record PowerOptions(Population Population, IntervalMethod Intervals, Sampling Sampling)
{
    public static readonly Flag<long> Seed = Flag.Integer(
        "seed",
        "S",
        "The seed of the random numbers.",
        long.MinValue
    ) with
    {
        Default = "1",
    };

    private static readonly Flag<bool> Exact = Flag.Switch("exact", "Count every possible subject, or refuse.");
    private static readonly Flag<long> Simulations = Flag.Integer(
        "simulations",
        "N",
        "Draw this many random subjects for each design.",
        1,
        1_000_000_000
    );
    private static readonly Flag<Population> PopulationFlag = Flag.OneOf(
        "population",
        "Whose hit and pass rates to take.",
        ("non-rational", Population.NonRational),
        ("all", Population.All)
    ) with
    {
        Default = "non-rational",
    };

    public static readonly Flag<IntervalMethod> IntervalsFlag = Flag.OneOf(
        "intervals",
        "How to make the intervals.",
        ("wilson", IntervalMethod.Wilson),
        ("delta", IntervalMethod.Delta),
        ("paper", IntervalMethod.Paper)
    ) with
    {
        Default = "wilson",
    };

    public static readonly Flag[] SamplingFlags = [Exact, Simulations, Seed];
    public static readonly Flag[] Flags = [PopulationFlag, IntervalsFlag, .. SamplingFlags];

    public static PowerOptions From(Settings settings)
    {
        var sampling = new Sampling(settings.IsOn(Exact), (int?)settings.FindValue(Simulations), settings.Get(Seed));
        if (sampling is { Exact: true, Draws: not null })
            throw new InputException("--exact and --simulations ask for different things. Give one of them.");
        return new PowerOptions(settings.Get(PopulationFlag), settings.Get(IntervalsFlag), sampling);
    }
}
