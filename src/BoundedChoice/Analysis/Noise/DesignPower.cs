using BoundedChoice.Analysis.Sampling;
using BoundedChoice.Analysis.Subjects;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Noise;

/// <summary>What one group's menus could have shown. A results folder stores this as it is.</summary>
/// <param name="Group">The group; null where there are none.</param>
/// <param name="Design">The number of its commonest design.</param>
/// <param name="Untestable">The places of the models that fit every way of answering the menus that was tried.</param>
/// <param name="Samples">
/// On the commonest design, at the level of noise that gives the group's mean rational score.
/// </param>
internal sealed record DesignPower(string? Group, int Design, int[] Untestable, FollowerSample[] Samples)
{
    /// <summary>The share of followers at which a report states the power.</summary>
    public const double Share = 0.25;

    /// <summary>Whether the budget could not pay for followers.</summary>
    public bool IsCut { get; init; }
}

/// <summary>Finds what a group's menus could have shown.</summary>
/// <param name="designs">Those of the dataset.</param>
/// <param name="groups">The number of groups that share the dataset's budget.</param>
internal sealed class DesignPowerFinder(Sampler sampler, IReadOnlyList<Design> designs, int groups = 1)
{
    private const int ChoosersTried = 200;
    private const int LeastChoosersTried = 30;
    private const int MostCellsTried = 2500;

    /// <summary>Where a subject costs more, the real study's twins stand in for the imagined study's.</summary>
    private const long MostStepsImagined = 100 * Budget.SmallSubject;

    private readonly List<int> tested =
    [
        .. Enumerable.Range(0, sampler.Models.Count).Where(model => !sampler.Models[model].IsRationalChoice),
    ];

    private int Shares => Math.Max(1, groups * tested.Count);

    public DesignPower Find(Study group)
    {
        var numbers = group
            .Scored.CountBy(subject => subject.Design)
            .OrderByDescending(design => design.Value)
            .Select(design => design.Key)
            .ToList();
        var mean = group.Scored.Average(subject => subject.Rational.Value);
        if (mean is not > 0 || !numbers.TrueForAll(number => TwinFinder.Covers(designs[number])))
            return new DesignPower(group.Group, 0, [], []);
        var tried = numbers.Take(LeastChoosersTried).Select(number => designs[number]).ToList();
        var untestable = tested.FindAll(model => FitsAll(model, tried));
        var samples = Samples([.. tested.Except(untestable)], designs[numbers[0]], mean.Value, group.Scored.Count);
        return new DesignPower(group.Group, numbers[0], [.. untestable], [.. samples ?? []])
        {
            IsCut = samples is null,
        };
    }

    /// <summary>Null if the budget cannot pay for them.</summary>
    private List<FollowerSample>? Samples(List<int> models, Design design, double mean, int subjects)
    {
        var (draws, steps) = (Followers.DrawsFor(sampler, design), sampler.Budget.Followers / Shares / 2);
        var followers = models.ConvertAll(model => new Followers(sampler, model, design, draws, steps));
        if (!TwinPlan.Reaches(design, sampler.Budget) || !followers.TrueForAll(own => own.IsAffordable))
            return null;
        var areFound = new bool[models.Count];
        sampler.Pool.ForEach(models.Count, (worker, job) =>
            Stops.Attempt(() => areFound[job] = followers[job].Answers(worker).Count > 0)
        );

        // A small study shows its level of noise only roughly, and with coarser levels many such files share their work.
        var parts = Math.Clamp(2 * subjects, 20, 100) / 10 * 10;
        var samples = new List<FollowerSample>();
        foreach (var (place, own) in followers.Index().Where(each => areFound[each.Index]))
        {
            Stops.Attempt(() =>
            {
                var level = own.LevelFor(DesignPower.Share, mean, parts);
                samples.AddRange(
                    sampler.Remember((design.Key, models[place], Shares, level), bytes: 10_000, () =>
                        At(own, level, design)
                    )
                );
            });
        }

        return samples;
    }

    /// <returns>One sample, or none.</returns>
    private FollowerSample[] At(Followers followers, double level, Design design)
    {
        if (followers.At(level) is not { } sample)
            return [];
        return sampler.PlannedSteps(design) > MostStepsImagined
            ? [sample]
            : [ImaginedStudy.WithTwins(sample, DesignPower.Share, design, sampler, Shares)];
    }

    /// <summary>Each menu is answered once, since with repeats the question is who attains the floor.</summary>
    private bool FitsAll(int model, List<Design> tried)
    {
        if (tried.Exists(design => design.Domain.Cells > MostCellsTried))
            return false;
        var isDear =
            sampler.Pool.First.Backend.Cost > 1
            || tried.Exists(design => design.Domain.Cells > DesignSize.MostCellsOfSmall);
        var choosers = (isDear ? LeastChoosersTried : ChoosersTried) / tried.Count * tried.Count;
        var key = (string.Join('\n', tried.Select(design => design.Key)), model, Shares);
        var fits = sampler.Remember(key, 2L * key.Item1.Length, () =>
            sampler.Pool.Spend(choosers, new Allowance(sampler.Budget.TestsOfFit / Shares), Fits)
        );
        return !fits.Contains(false) && 2 * fits.Count >= LeastChoosersTried;

        Charged<bool> Fits(Worker worker, int job)
        {
            var design = tried[job % tried.Count];
            var random = new SplitMix(SplitMix.SeedFor(sampler.Seed, design.Key), job / tried.Count);
            Observation[] rows =
            [
                .. design.Domain.Menus.Select(menu => new Observation(menu, menu.ToArray()[random.Below(menu.Count)])),
            ];
            var person = new SubjectSolver(worker, Profile.Of(design.Domain, rows), shared: null);
            var isFit = person.Score(sampler.Models[model], sampler.Budget.OneScore with { Enough = 1 }).Value == 0;
            return new(isFit, person.Steps) { IsLast = !isFit };
        }
    }
}
