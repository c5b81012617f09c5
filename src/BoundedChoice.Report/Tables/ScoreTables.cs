using BoundedChoice.Report.Prose;
using BoundedChoice.Report.Statistics;

namespace BoundedChoice.Report.Tables;

/// <summary>Table 1 of Akgün and Gerasimou (2026), and which models fit together.</summary>
internal sealed class ScoreTables(DatasetResults results)
{
    private const int MostScoreRows = 12;
    private const int MostCombinations = 12;

    private readonly AnalysisOptions options = results.Options;
    private readonly List<SubjectResult> members = results.Study.Members;

    public ReportTable Scores() =>
        ReportTable.Of(
            "Subjects by score",
            "The share of subjects at each score: the least number of choices that the model must count as "
                + $"mistakes. {results.Basis()}",
            Bands(),
            [new("score", "Score", band => band.Label), .. options.EachModel().Select(ColumnOf)]
        );

    public ReportTable Combinations()
    {
        var groups = results.FitSets().ConvertAll(part => KeyValuePair.Create(part.Name, part.Subjects.Count));
        if (groups.Count > MostCombinations)
        {
            groups =
            [
                .. groups.Take(MostCombinations),
                new("other combinations", groups.Skip(MostCombinations).Sum(group => group.Value)),
            ];
        }

        return ReportTable.Of(
            "Which models fit together",
            $"Subjects by the exact set of models that explain all their choices. {results.Basis()}",
            groups,
            [
                new("models", "Models with score 0", group => group.Key),
                new("subjects", "Subjects", group => Cell.Count(group.Value)),
                new("share", "Share", group => Share(group.Value)),
            ]
        );
    }

    public ReportTable Best(BestModels best) =>
        ReportTable.Of(
            "Which models describe the subjects best",
            "The subjects for whom no model has a lower score, those for whom every other has a higher one, "
                + "and those of the first who also beat 97.5% of random choosers. A permissive "
                + "model scores low for anyone, so the mean score stands beside that of uniform random "
                + "subjects, and the share of their mistakes that the subjects avoid. "
                + $"{best.Menus()}{new Cautions(results).RandomAnswers()}{results.Basis()}",
            best.Models,
            [
                new("model", "Model", model => options.NameOf(model)),
                new("lowest", "Lowest score for", model => Cell.Count(best.Lowest(model))),
                new("lowest_alone", "Lowest alone for", model => Cell.Count(best.Alone(model))),
                new("lowest_passing", "Lowest and passing for", model => Cell.Count(best.LowestAndPassing(model))),
                new("mean_score", "Mean score", model => Cell.Mean(best.MeanScore(model))),
                new("random_mean_score", "Random choosers' score", model => Cell.Mean(best.RandomMean(model))),
                new("avoided", "Their mistakes avoided", model => Cell.Share(best.Avoided(model))),
            ]
        );

    public ReportTable Prediction(HeldOutFit held) =>
        ReportTable.Of(
            "Predicting held-out choices",
            "Each menu is held out in turn, and a model predicts the items that would give the lowest score. "
                + "If it predicts several, a hit is shared among them. "
                + "The gain over rational choice is on the same subjects, with a paired 95% interval. "
                + "It measures usefulness and not truth: a simple model can predict people who follow another. "
                + $"{new PredictionWords(results, held).Scope}{results.Basis()}",
            held.Models,
            [
                new("model", "Model", model => options.NameOf(model)),
                new("subjects", "Subjects", _ => Cell.Count(held.Subjects)),
                new("accuracy", "Choices predicted", model => Cell.Share(held.Hits(model))),
                new("coverage", "Choices among those predicted", model => Cell.Share(held.Coverage(model))),
                new("chance", "Predicted by chance", _ => Cell.Share(held.Chance)),
                new("difference", "Gain over rc", model => Cell.Share(held.Advantage(model)?.Value)),
                new("difference_low", "Gain from", model => Cell.Share(held.Advantage(model)?.Low)),
                new("difference_high", "Gain to", model => Cell.Share(held.Advantage(model)?.High)),
            ]
        );

    private IEnumerable<Band> Bands()
    {
        var scores = members.SelectMany(subject => subject.Models, (_, result) => result.Score).ToList();
        var highest = scores.Max(score => score.Value) ?? 0;
        var width = Math.Max(1, (highest + MostScoreRows - 1) / MostScoreRows);
        yield return Band.Of("0", 0, 0);
        for (var next = 1; next <= highest; next += width)
        {
            var last = next + width - 1;
            yield return Band.Of(width == 1 ? $"{next}" : $"{next} to {last}", next, last);
        }
        Band[] others =
        [
            new("unknown", score => score.IsUnknown),
            new("infeasible", score => score.Status == SearchStatus.Infeasible),
        ];
        foreach (var band in others.Where(band => scores.Exists(band.Holds)))
            yield return band;
    }

    private Column<Band> ColumnOf(int model) =>
        new(options.NameOf(model), options.NameOf(model), band => ShareIn(band, model));

    /// <summary>Empty where an unknown score may belong.</summary>
    private Cell ShareIn(Band band, int model)
    {
        var scores = members.Select(subject => subject.Models[model].Score);
        return scores.Any(score => band.MayHold?.Invoke(score) == true)
            ? ""
            : Share(scores.Count(score => band.Holds(score)));
    }

    private Cell Share(int subjects) => Cell.Share(members.Count == 0 ? null : subjects / (double)members.Count);

    private sealed record Band(string Label, Predicate<Score> Holds, Predicate<Score>? MayHold = null)
    {
        public static Band Of(string label, int low, int high) =>
            new(
                label,
                score => score.Value >= low && score.Value <= high,
                score => score.IsUnknown && score.Lower <= high && (score.Upper ?? low) >= low
            );
    }
}
