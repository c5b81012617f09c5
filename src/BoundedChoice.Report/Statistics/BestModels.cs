using BoundedChoice.Analysis.Areas;

namespace BoundedChoice.Report.Statistics;

/// <summary>
/// Which models have each member's least score, and how much that says beside random subjects' scores.
/// </summary>
internal sealed class BestModels(DatasetResults results)
{
    private readonly List<SubjectResult> members = results.Study.Members;

    public List<int> Models { get; } = results.Comparable();

    /// <summary>The paper's models are mostly nested, so among them the least score says little.</summary>
    public bool IsWorthTelling =>
        Models.Count > 1 && members.Count > 0 && Array.Exists(results.Options.Models, model => model.ChoosesSets);

    public bool LeavesOutOneItem => results.LargerMenus.Count > 0;

    /// <summary>Work that an earlier version did has no scores without the one-item menus.</summary>
    private bool IsFair => LeavesOutOneItem || results.Facts.Outline is not { DefersOneItem: true };

    private IEnumerable<LargerMenuScores> Larger =>
        members.Select(subject => results.LargerMenus.GetValueOrDefault(subject.Number)).OfType<LargerMenuScores>();

    private List<List<int>?> Best => field ??= members.ConvertAll(Of);

    /// <summary>Null if an unknown score may be among the least.</summary>
    public List<int>? Of(SubjectResult subject) => results.BestModelsOf(subject, Models);

    /// <summary>The members for whom no model scores lower.</summary>
    public int? Lowest(int model) => Count(best => best.Contains(model));

    /// <summary>Those for whom every other model scores higher.</summary>
    public int? Alone(int model) => Count(best => best is [var only] && only == model);

    /// <summary>Those for whom no model scores lower, and who pass Bronars' test on it.</summary>
    public int? LowestAndPassing(int model)
    {
        if (results.Areas is null || Best.Contains(null))
            return null;
        var passes = members
            .Where((_, place) => Best[place]!.Contains(model))
            .Select(subject => RandomOn(subject, model).Passes(subject.Models[model].Score))
            .ToList();
        return passes.Contains(null) ? null : passes.Count(passed => passed == true);
    }

    public double? MeanScore(int model) => Findings.Mean(Scores(model));

    public double? RandomMean(int model)
    {
        if (results.Areas is null)
            return null;
        if (LeavesOutOneItem)
            return Findings.Mean(Larger.Select(own => own.Random[model]));

        var designs = results.Areas!.Cohorts(results.Study, model);
        return designs.Exists(cohort => cohort.Random.Mean is null)
            ? null
            : designs.Sum(cohort => cohort.Scores.Count * cohort.Random.Mean) / members.Count;
    }

    /// <summary>The share of random subjects' mistakes that the members avoid.</summary>
    public double? Avoided(int model) => RandomMean(model) is > 0 and var random ? 1 - MeanScore(model) / random : null;

    /// <summary>
    /// Each member's score; null where it is not known. Those who saw only menus of one item may be left out.
    /// </summary>
    public List<double?> Scores(int model) =>
        LeavesOutOneItem
            ? [.. Larger.Select(own => (double?)own.Scores[model])]
            : members.ConvertAll(subject => (double?)subject.Models[model].Score.Value);

    /// <summary>The numbers of choices that those scores are out of.</summary>
    public List<int> Choices() =>
        LeavesOutOneItem ? [.. Larger.Select(own => own.Choices)] : members.ConvertAll(subject => subject.Observations);

    /// <summary>
    /// Those that avoid the most of random subjects' mistakes, as far as can be told. Null if that is not known.
    /// </summary>
    public List<int>? Front()
    {
        const double SimulationError = 0.01;
        if (
            !IsFair
            || Models.Count < 2
            || members.Count == 0
            || Models.Exists(model => Avoided(model) is null)
            || !(Models.Max(Avoided) > 0)
        )
        {
            return null;
        }
        return Lead.Front(Models, Avoiding, SimulationError);

        List<double> Avoiding(int model)
        {
            var random = RandomMean(model)!.Value;
            return Scores(model).ConvertAll(score => 1 - score!.Value / random);
        }
    }

    /// <summary>
    /// The models that most often have a member's lowest score, as far as can be told. Null if that is not known.
    /// </summary>
    public List<int>? OftenLowest() =>
        !IsFair || Models.Count < 2 || members.Count < 2 || Best.Contains(null)
            ? null
            : Lead.Front(Models, model => Best.ConvertAll(best => best!.Contains(model) ? 1.0 : 0));

    private ScoreDistribution RandomOn(SubjectResult subject, int model) => results.Areas![subject.Design, model];

    private int? Count(Predicate<List<int>> holds) => Best.Contains(null) ? null : Best.Count(best => holds(best!));
}
