using BoundedChoice.Analysis;
using BoundedChoice.Batch.Running;
using BoundedChoice.Batch.Text;
using BoundedChoice.Report.Prose;

namespace BoundedChoice.Report.Tables;

/// <summary>A dataset's groups side by side, on the share of perfect fits and the mean score.</summary>
internal sealed class GroupTable
{
    private readonly DatasetResults results;
    private readonly GroupComparison comparison;

    // For the models whose scores are all known.
    private readonly Dictionary<int, PValues> tested = [];

    public GroupTable(DatasetResults results)
    {
        this.results = results;
        var subjects = results.Study.Scored;
        comparison = new GroupComparison(subjects, results.Options.Power.Sampling.Seed);
        if (results.Groups.Count(group => group.Study.Scored.Count > 0) < 2)
            return;

        var models = results
            .Options.EachModel()
            .Where(model => subjects.TrueForAll(subject => subject.Models[model].Score.Value is not null))
            .ToList();
        var scores = models.ConvertAll(model =>
            subjects.Select(subject => (double)subject.Models[model].Score.Lower).ToArray()
        );
        var fits = scores.ConvertAll(each => Array.ConvertAll(each, score => score == 0 ? 1.0 : 0));
        var p = comparison.PValues([.. fits, .. scores]);
        foreach (var (place, model) in models.Index())
            tested[model] = new PValues(p[place], p[models.Count + place]);
    }

    private string Pairing =>
        comparison.Paired == 0
            ? "Nobody is in two groups."
            : $"The test is paired: it takes each id in several groups ({comparison.Paired:N0} of them) for one "
                + "person.";

    public string Finding()
    {
        var opening = $"{results.Groups.Count:N0} groups are analysed apart.";
        if (results.Facts.Outline is { LeftOut: > 0 and var few })
        {
            opening +=
                $" {Words.LeftOut(few, results.Options.Input.LeastChoices)} A group with nobody left is not shown.";
        }
        if (tested.Count == 0)
            return $"{opening} They could not be compared.";

        // Bonferroni's bound, since a sentence that picks from many tests would otherwise find differences by chance.
        var level = NoiseTest.Level / (2 * tested.Count);
        var differing = tested
            .Where(model => Math.Min(model.Value.Fits, model.Value.Scores) < level)
            .Select(model => model.Key)
            .ToList();
        var which = tested.Count == results.Options.Models.Length ? "any model" : results.Options.NamesOf(tested.Keys);
        var finding =
            differing.Count == 0
                ? $"They do not differ significantly in perfect fits or mean score under {which}"
                : $"They differ in perfect fits or mean score under {results.Options.NamesOf(differing)}";
        var power = differing.Count == 0 ? " Small groups can hide a large difference." : "";
        var pairing =
            comparison.Paired == 0
                ? ""
                : $" {Pairing} If they are different people, give --subject-column the group's column too.";
        return $"{opening} {finding} (5%, corrected for {2 * tested.Count} tests).{power}{pairing}";
    }

    public ReportTable Table()
    {
        var test =
            tested.Count == 0
                ? "No test could be made."
                : $"Each p is for a difference among all groups, from {comparison.Permutations:N0} seeded "
                    + $"permutations, and is not corrected for the number of tests. {Pairing}";
        return new ReportTable(
            "Groups compared",
            $"Over all subjects, rational or not. {test} Groups that saw different menus can differ for that "
                + "reason alone.",
            [
                new("model", "Model"),
                new("group", "Group"),
                new("subjects", "Subjects"),
                new("perfect_fits", "Perfect fits"),
                new("perfect_fits_p", "p"),
                new("mean_score", "Mean score"),
                new("mean_score_p", "p"),
            ],
            [.. results.Options.EachModel().SelectMany(model => results.Study.Groups, Row)]
        );
    }

    private Cell[] Row(int model, Study group)
    {
        var scores = group.Scored.ConvertAll(subject => subject.Models[model].Score);
        var p = tested.GetValueOrDefault(model);
        return
        [
            results.Options.NameOf(model),
            group.Group!,
            Cell.Of(scores.Count, "N0"),
            Cell.Share(Verdicts.Share(scores.Select(score => score.IsBelow(1)))),
            Cell.PValue(p?.Fits),
            Cell.Of(Findings.Mean(scores.Select(score => (double?)score.Value)), "0.00"),
            Cell.PValue(p?.Scores),
        ];
    }

    private sealed record PValues(double Fits, double Scores);
}
