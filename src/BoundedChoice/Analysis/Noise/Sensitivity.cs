using System.Collections.Concurrent;
using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis;

/// <summary>What one group's menus could have shown. A results folder stores this as it is.</summary>
/// <param name="Group">The group; null where there are none.</param>
/// <param name="Design">The number of its commonest design.</param>
/// <param name="Untestable">The places of the models that fit every way of answering the menus that was tried.</param>
/// <param name="Samples">
/// On the commonest design, at the level of noise that gives the group's mean rational score.
/// </param>
internal sealed record Sensitivity(string? Group, int Design, int[] Untestable, FollowerSample[] Samples)
{
    /// <summary>The share of followers at which a report states the power.</summary>
    public const double Share = 0.25;
}

/// <summary>What it finds on a design serves every later group and file.</summary>
internal sealed class SensitivityFinder(
    WorkerPool pool,
    IReadOnlyList<ChoiceModel> models,
    Sampling sampling,
    TwinFinder finder
)
{
    private const int ChoosersTried = 200;
    private const int LeastChoosersTried = 30;
    private const int MostCellsTried = 2500;
    private const int MostDesignsKept = 400;

    /// <summary>Where a subject costs more, the real study's twins stand in for the imagined study's.</summary>
    private const double MostCostImagined = 100;

    private readonly Dictionary<(string Design, int Model, double Level), FollowerSample> imagined = [];

    private readonly Dictionary<string, Followers[]> followers = [];
    private readonly ConcurrentDictionary<(string Design, int Model, int Choosers), bool> fitsAll = [];

    public Sensitivity Find(Study group, IReadOnlyList<Design> designs)
    {
        var numbers = group
            .Scored.CountBy(subject => subject.Design)
            .OrderByDescending(design => design.Value)
            .Select(design => design.Key)
            .ToList();
        var mean = group.Scored.Average(subject => subject.Rational.Value);
        if (mean is not > 0 || !numbers.TrueForAll(number => TwinFinder.Covers(designs[number])))
            return new Sensitivity(group.Group, 0, [], []);

        var commonest = designs[numbers[0]];
        var own = sampling.Draws is not null || TwinBudget.Reaches(commonest) ? FollowersOn(commonest) : null;
        var tried = numbers.Take(LeastChoosersTried).Select(number => designs[number]).ToList();
        var isUntestable = new bool[models.Count];
        var samples = new FollowerSample?[models.Count];
        pool.ForEach(models.Count, (worker, model) =>
        {
            if (models[model].IsRationalChoice)
                return;

            isUntestable[model] = tried.TrueForAll(design => FitsAll(worker, model, design, tried.Count));
            if (!isUntestable[model] && own is not null)
                Stops.Attempt(() => samples[model] = Sample(worker, own[model], model, mean.Value, group.Scored.Count));
        });
        pool.Stopping.ThrowIfCancellationRequested();
        return new Sensitivity(
            group.Group,
            numbers[0],
            [.. Enumerable.Range(0, models.Count).Where(model => isUntestable[model])],
            [.. samples.OfType<FollowerSample>().Select(sample => WithTwins(sample, commonest))]
        );
    }

    private static FollowerSample? Sample(Worker worker, Followers people, int model, double mean, int subjects)
    {
        if (people.Answers(worker) is [])
            return null;

        // A small study shows its level of noise only roughly, and with coarser steps many such files share their work.
        var steps = Math.Clamp(2 * subjects, 20, 100) / 10 * 10;
        return people.At(worker, model, people.LevelFor(worker, Sensitivity.Share, mean, steps));
    }

    private FollowerSample WithTwins(FollowerSample sample, Design design)
    {
        if (AreaPlan.CostOfSubject(design) * pool.First.Backend.CostOf(models) > MostCostImagined)
            return sample;
        var key = (design.Key, sample.Model, sample.Level);
        return imagined.TryGetValue(key, out var known)
            ? known
            : imagined[key] = ImaginedStudy.WithTwins(sample, Sensitivity.Share, design, finder);
    }

    private Followers[] FollowersOn(Design design)
    {
        if (followers.TryGetValue(design.Key, out var known))
            return known;
        if (followers.Count >= MostDesignsKept)
        {
            followers.Clear();
            imagined.Clear();
        }

        var draws = Followers.DrawsFor(design, pool.First.Backend.CostOf(models));
        return followers[design.Key] = [.. models.Select(model => new Followers(model, design, draws, sampling.Seed))];
    }

    /// <summary>Each menu is answered once, since with repeats the question is who attains the floor.</summary>
    private bool FitsAll(Worker worker, int model, Design design, int designs)
    {
        var domain = design.Domain;
        var choosers =
            domain.Cells > AreaPlan.MostCellsScored || pool.First.Backend.Cost > 1 ? LeastChoosersTried : ChoosersTried;
        return domain.Cells <= MostCellsTried
            && fitsAll.GetOrAdd((design.Key, model, choosers / designs), key =>
                Enumerable.Range(0, key.Choosers).All(Fits)
            );

        bool Fits(int chooser)
        {
            var random = new SplitMix(SplitMix.SeedFor(sampling.Seed, design.Key), chooser);
            Observation[] rows =
            [
                .. domain.Menus.Select(menu => new Observation(menu, menu.ToArray()[random.Below(menu.Count)])),
            ];
            return new SubjectSolver(worker, Profile.Of(domain, rows), shared: null).Fits(models[model])
                is { IsKnown: true, Value: true };
        }
    }
}
