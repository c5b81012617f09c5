using BoundedChoice.Analysis;
using BoundedChoice.Batch.Running;

namespace BoundedChoice.Report.Prose;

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

    /// <summary>Empty, or a sentence and a space.</summary>
    public string Menus =>
        LeavesOutOneItem
            ? "Menus of one item are left out here, except in Bronars' test, since some models excuse any answer to them. "
            : "";

    private bool LeavesOutOneItem => results.LargerMenus.Count > 0;

    private List<List<int>?> Best => field ??= members.ConvertAll(Of);

    /// <summary>Null if an unknown score may be among the least.</summary>
    public List<int>? Of(SubjectResult subject)
    {
        if (!LeavesOutOneItem)
            return BestFit.Of(subject, Models);
        if (results.LargerMenus.GetValueOrDefault(subject.Number)?.Scores is not { } scores)
            return [];

        return Models.Exists(model => scores[model] is null)
            ? null
            : Models.FindAll(model => scores[model] == Models.Min(other => scores[other]));
    }

    /// <summary>The members for whom no model scores lower.</summary>
    public int? Lowest(int model) => Count(best => best.Contains(model));

    /// <summary>Those for whom every other model scores higher.</summary>
    public int? Alone(int model) => Count(best => best is [var only] && only == model);

    /// <summary>Those for whom no model scores lower, and who pass Bronars' test on it.</summary>
    public int? LowestAndPassing(int model)
    {
        if (!results.Options.MeasuresPower || Best.Contains(null))
            return null;
        var passes = members
            .Where((_, place) => Best[place]!.Contains(model))
            .Select(subject => RandomOn(subject, model).Passes(subject.Models[model].Score))
            .ToList();
        return passes.Contains(null) ? null : passes.Count(passed => passed == true);
    }

    public double? MeanScore(int model) =>
        LeavesOutOneItem
            ? OnLargerMenus(own => own.Scores[model])
            : Findings.Mean(members.Select(subject => (double?)subject.Models[model].Score.Value));

    public double? RandomMean(int model)
    {
        if (!results.Options.MeasuresPower)
            return null;
        if (LeavesOutOneItem)
            return OnLargerMenus(own => own.Random[model]);

        var designs = results.Study.Cohorts(model);
        return designs.Exists(cohort => cohort.Random.Mean is null)
            ? null
            : designs.Sum(cohort => cohort.Scores.Count * cohort.Random.Mean) / members.Count;
    }

    /// <summary>The share of random subjects' mistakes that the members avoid.</summary>
    public double? Avoided(int model) => RandomMean(model) is > 0 and var random ? 1 - MeanScore(model) / random : null;

    public IEnumerable<string> Sentences()
    {
        // Work that an earlier version did has no scores without the one-item menus.
        var isBiased = results.Facts.Outline is { DefersOneItem: true } && !LeavesOutOneItem;
        if (!IsWorthTelling || isBiased || Best.Contains(null))
            yield break;
        var most = Models.Max(Lowest)!.Value;
        var leaders = Models.FindAll(model => Lowest(model) == most);
        if (leaders.Count == Models.Count)
            yield break;
        var names = results.Options.NamesOf(leaders);
        yield return members.Count == 1
            ? $"That subject's lowest score is that of {names}."
            : $"The lowest score, alone or shared, is most often that of {names}: for {most:N0} of those "
                + $"{members.Count:N0} subjects.";
        if (LeavesOutOneItem)
            yield return "That leaves out the menus of one item.";
        if (Models.Exists(model => Avoided(model) is null) || Models.Max(Avoided) is not (> 0 and var avoided))
            yield break;
        var fair = results.Options.NamesOf(Models.Where(model => Avoided(model) == avoided));
        yield return "A permissive model scores low for anyone. Set against random subjects, they do best "
            + $"under {fair}, with {Phrases.Percent(avoided)} fewer mistakes.";
    }

    private double? OnLargerMenus(Func<LargerMenus, double?> measure) =>
        Findings.Mean(
            members
                .Select(subject => results.LargerMenus.GetValueOrDefault(subject.Number))
                .OfType<LargerMenus>()
                .Select(measure)
        );

    private ScoreDistribution RandomOn(SubjectResult subject, int model) => results.Study.Random[subject.Design][model];

    private int? Count(Predicate<List<int>> holds) => Best.Contains(null) ? null : Best.Count(best => holds(best!));
}
