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

    private List<List<int>?> Best => field ??= members.ConvertAll(subject => BestFit.Of(subject, Models));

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
        Findings.Mean(members.Select(subject => (double?)subject.Models[model].Score.Value));

    public double? RandomMean(int model)
    {
        if (!results.Options.MeasuresPower)
            return null;
        var designs = results.Study.Cohorts(model);
        return designs.Exists(cohort => cohort.Random.Mean is null)
            ? null
            : designs.Sum(cohort => cohort.Scores.Count * cohort.Random.Mean) / members.Count;
    }

    /// <summary>The share of random subjects' mistakes that the members avoid.</summary>
    public double? Avoided(int model) => RandomMean(model) is > 0 and var random ? 1 - MeanScore(model) / random : null;

    public IEnumerable<string> Sentences()
    {
        if (!IsWorthTelling || Best.Contains(null))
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
        if (Models.Exists(model => Avoided(model) is null) || Models.Max(Avoided) is not (> 0 and var avoided))
            yield break;
        var fair = results.Options.NamesOf(Models.Where(model => Avoided(model) == avoided));
        yield return "A permissive model scores low for anyone. Set against random subjects, they do best "
            + $"under {fair}, with {Phrases.Percent(avoided)} fewer mistakes.";
    }

    private ScoreDistribution RandomOn(SubjectResult subject, int model) => results.Study.Random[subject.Design][model];

    private int? Count(Predicate<List<int>> holds) => Best.Contains(null) ? null : Best.Count(best => holds(best!));
}
