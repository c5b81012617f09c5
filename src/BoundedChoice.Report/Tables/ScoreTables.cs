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
        new(
            "Subjects by score",
            "The share of subjects at each score: the least number of choices that the model must count as "
                + $"mistakes. {results.Basis()}",
            [
                new("score", "Score"),
                .. options.EachModel().Select(options.NameOf).Select(name => new Column(name, name)),
            ],
            [.. Bands().Select(ScoreRow)]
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

        return new ReportTable(
            "Which models fit together",
            $"Subjects by the exact set of models that explain all their choices. {results.Basis()}",
            [new("models", "Models with score 0"), new("subjects", "Subjects"), new("share", "Share")],
            groups.ConvertAll(group => (Cell[])[group.Key, Cell.Of(group.Value, "N0"), Share(group.Value)])
        );
    }

    public ReportTable Best(BestModels best) =>
        new(
            "Which models describe the subjects best",
            "The subjects for whom no model has a lower score, those for whom every other has a higher one, "
                + "and those of the first who also beat 97.5% of random choosers. A permissive "
                + "model scores low for anyone, so the mean score stands beside that of uniform random "
                + "subjects, and the share of their mistakes that the subjects avoid. "
                + $"{best.Menus()}{new Cautions(results).RandomAnswers()}{results.Basis()}",
            [
                new("model", "Model"),
                new("lowest", "Lowest score for"),
                new("lowest_alone", "Lowest alone for"),
                new("lowest_passing", "Lowest and passing for"),
                new("mean_score", "Mean score"),
                new("random_mean_score", "Random choosers' score"),
                new("avoided", "Their mistakes avoided"),
            ],
            best.Models.ConvertAll(model =>
                (Cell[])
                    [
                        options.NameOf(model),
                        Cell.Of(best.Lowest(model), "N0"),
                        Cell.Of(best.Alone(model), "N0"),
                        Cell.Of(best.LowestAndPassing(model), "N0"),
                        Cell.Of(best.MeanScore(model), "0.00"),
                        Cell.Of(best.RandomMean(model), "0.00"),
                        Cell.Share(best.Avoided(model)),
                    ]
            )
        );

    public ReportTable Prediction(HeldOutFit held) =>
        new(
            "Predicting held-out choices",
            "Each menu is held out in turn, and a model predicts the items that would give the lowest score. "
                + "If it predicts several, a hit is shared among them. "
                + "The gain over rational choice is on the same subjects, with a paired 95% interval. "
                + "It measures usefulness and not truth: a simple model can predict people who follow another. "
                + $"{new PredictionWords(results, held).Scope}{results.Basis()}",
            [
                new("model", "Model"),
                new("subjects", "Subjects"),
                new("accuracy", "Choices predicted"),
                new("coverage", "Choices among those predicted"),
                new("chance", "Predicted by chance"),
                new("difference", "Gain over rc"),
                new("difference_low", "Gain from"),
                new("difference_high", "Gain to"),
            ],
            held.Models.ConvertAll(model =>
                (Cell[])
                    [
                        options.NameOf(model),
                        Cell.Of(held.Subjects, "N0"),
                        Cell.Share(held.Hits(model)),
                        Cell.Share(held.Coverage(model)),
                        Cell.Share(held.Chance),
                        Cell.Share(held.Advantage(model)?.Value),
                        Cell.Share(held.Advantage(model)?.Low),
                        Cell.Share(held.Advantage(model)?.High),
                    ]
            )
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

    private Cell[] ScoreRow(Band band) => [band.Label, .. options.EachModel().Select(model => ShareIn(band, model))];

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
