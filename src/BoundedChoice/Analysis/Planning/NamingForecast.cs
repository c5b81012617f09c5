using BoundedChoice.Analysis.Sampling;
using BoundedChoice.Analysis.Types;
using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Planning;

/// <summary>A study that might be run, in which some subjects follow one model.</summary>
internal sealed record PlannedStudy(int Model, int Subjects, double Share, double Strength, double Noise);

/// <summary>The power of the test of types on a design that nobody has answered yet.</summary>
internal sealed class NamingForecast
{
    public const double WantedPower = 0.8;

    public static readonly int[] Sizes =
    [
        20,
        30,
        40,
        50,
        60,
        80,
        100,
        125,
        150,
        200,
        250,
        300,
        400,
        500,
        750,
        1000,
        1500,
        2000,
    ];

    private readonly Sampler sampler;
    private readonly Design design;
    private readonly TypeModel? types;
    private readonly Dictionary<(double Strength, double Noise), NamingPower?> drawn = [];

    public NamingForecast(WorkerPool pool, IReadOnlyList<ChoiceModel> models, Design design, long seed)
    {
        this.design = design;
        sampler = new Sampler(pool, models, new SamplingOptions(Exact: false, Draws: null, seed));
        types = TypeModel.On(sampler, Round.On(design.Once()), sampler.Budget.Types).Value;
    }

    /// <summary>False where the usual budget would leave such a study without its types.</summary>
    public bool IsAffordable => types is not null;

    public bool CanTest(int model) => types?.Types.Exists(type => type.Contains(model)) == true;

    /// <summary>For each study; null where it is not known.</summary>
    public double?[] Powers(List<PlannedStudy> studies)
    {
        var people = studies.ConvertAll(PeopleOf);
        return sampler.Pool.Map(studies.Count, (_, job) => Power(people[job], studies[job]));
    }

    /// <summary>For each, the least of the sizes that has the wanted power; null if none has.</summary>
    public int?[] SizesNeeded(List<PlannedStudy> studies)
    {
        var people = studies.ConvertAll(PeopleOf);
        return sampler.Pool.Map(studies.Count, (_, job) =>
        {
            var (low, high) = (-1, Sizes.Length);
            while (high - low > 1)
            {
                var middle = (low + high) / 2;
                var suffices = Power(people[job], studies[job] with { Subjects = Sizes[middle] }) >= WantedPower;
                (low, high) = suffices ? (low, middle) : (middle, high);
            }
            return high < Sizes.Length ? Sizes[high] : (int?)null;
        });
    }

    private double? Power(NamingPower? people, PlannedStudy study) =>
        IsAffordable && !CanTest(study.Model)
            ? 0
            : people?.At(study.Model, study.Strength, study.Subjects, study.Share, isForPlan: true);

    private NamingPower? PeopleOf(PlannedStudy study)
    {
        if (types is null || drawn.TryGetValue((study.Strength, study.Noise), out _))
            return drawn.GetValueOrDefault((study.Strength, study.Noise));
        return drawn[(study.Strength, study.Noise)] = NamingPower.Of(
            sampler,
            types,
            Round.On(design, NamingPower.RoundsOfPlan),
            [study.Strength],
            study.Noise,
            sampler.Budget.Types
        );
    }
}
