using BoundedChoice.Batch.Analyses;
using BoundedChoice.Batch.Analyses.Areas;
using BoundedChoice.Batch.Analyses.LargerMenus;
using BoundedChoice.Batch.Analyses.Noise;
using BoundedChoice.Batch.Analyses.Places;
using BoundedChoice.Batch.Analyses.Predictions;
using BoundedChoice.Batch.Analyses.Types;
using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Tables;

namespace BoundedChoice.Batch.Running;

/// <summary>subjects.csv: a row for each subject, ready for a regression. What is not known is an empty cell.</summary>
internal sealed class SubjectTable
{
    // Stata allows 32 characters, and "_undominated" and a number have to follow.
    private const int MostInStem = 17;

    private static readonly string[] Parts = ["score", "bronars", "undominated", "noise_p"];

    private static readonly string[] PlaceColumns = ["favoured_place", "place_share", "place_p"];

    private readonly MergedTable table = new();

    // By a model's name: distinct, and valid at the start of a name in R and Stata.
    private readonly Dictionary<string, string> stems = [];
    private bool hasRows;

    public ReadOnlySpan<byte> Bytes(AnalysisOptions options)
    {
        if (!hasRows)
            table.Begin(Columns(options), isUsual: true, LaterColumns(options), TypeColumns(options), PlaceColumns);
        return table.Bytes();
    }

    public void Add(DatasetResults results)
    {
        var rows = table.Begin(
            Columns(results.Options),
            results.Facts.Shape.Answers == AnswerKinds.OneItem,
            LaterColumns(results.Options),
            TypeColumns(results.Options),
            PlaceColumns
        );
        var comparable = BestFit.Comparable(results.Options.Models);
        hasRows = true;

        var designs = results.Areas is not null ? results.Study.DesignsNeeded : [];
        var cutoffs = designs.ToDictionary(
            design => design,
            design =>
                results
                    .Options.Models.Select((_, model) => results.Areas![design, model])
                    .Select(random => (Least: random.LeastCutoff, Greatest: random.GreatestCutoff))
                    .ToArray()
        );
        var canDisagree = Welfare.CanDisagree(results.Options.Models);
        var tests = results.Groups.ToDictionary(group => group.Study.Group ?? "", group => group.Noise);
        var types = results.Groups.ToDictionary(group => group.Study.Group ?? "", group => group.Types);
        foreach (var subject in results.Study.Subjects)
        {
            rows.Text(results.Name)
                .Text(subject.Id)
                .Text(subject.Group)
                .Number(subject.Observations)
                .Number(subject.Dropped);

            // Format 1 has no labels for a subject of whom nothing was revealed.
            var isCounted = subject.Alternatives.Count > 0 || subject.Observations == 0;
            rows.Number(isCounted ? subject.Alternatives.Count : null).Number(subject.Floor);
            foreach (var (model, result) in subject.Models.Index())
            {
                var cutoff = !subject.IsAnalysed ? null : cutoffs.GetValueOrDefault(subject.Design)?[model];
                rows.Number(result.Score.Value)
                    .Truth(ScoreDistribution.Passes(result.Score, cutoff?.Least, cutoff?.Greatest));
                rows.Count(result.Undominated is { Status: SearchStatus.Complete } listing ? listing.ExactCount : null);
                rows.Real(OwnP(tests[subject.Group ?? ""], subject, model));
            }
            rows.Truth(!subject.IsAnalysed || !canDisagree ? null : Welfare.DoModelsDisagree(subject));
            var best = results.BestModelsOf(subject, comparable) ?? [];
            rows.Text(Names(best));
            var test = tests[subject.Group ?? ""];
            var isTested = test is { IsOutOfScope: false } && NoiseTest.IsInPopulation(test.AsTested(subject));
            rows.Text(
                !isTested ? ""
                : test!.BeyondNoiseFor(test.AsTested(subject)) is { } beyond ? Names(beyond)
                : "unknown"
            );
            AddAccuracy(rows, results, subject);
            AddTypes(rows, results.Options, types[subject.Group ?? ""], subject);
            var habit = results.HabitOf(subject);
            rows.Text(
                habit is { IsClear: true, Place: var place } ? (place == PlaceHabit.Last ? "last" : $"{place}") : ""
            );
            rows.Real(habit?.Share).Real(habit?.P).End();
        }

        string Names(List<int> models) =>
            string.Join(' ', models.Select(model => results.Options.NameOf(results.Options.Models[model])));
    }

    private static RowBuffer AddAccuracy(RowBuffer rows, DatasetResults results, SubjectResult subject)
    {
        if (!results.Options.Predicts)
            return rows;

        var own = results.Predictions?[subject.Number];
        rows.Number(own?[0].Choices).Real(own?[0] is { Choices: > 0 } some ? some.Chance : null);
        foreach (var model in Enumerable.Range(0, subject.Models.Length))
            rows.Real(own?[model] is { IsKnown: true } known ? known.Hits : null);

        return rows;
    }

    /// <summary>A model that is not named has no probability here.</summary>
    private static RowBuffer AddTypes(RowBuffer rows, AnalysisOptions options, TypeResult? types, SubjectResult subject)
    {
        if (!options.TestsNoise)
            return rows;
        var label = types?.LabelOf(subject.Number);
        rows.Text(label is { } own ? TypeAnalysis.NameOf(own.Type, options) : "").Real(label?.Probability);
        var probabilities = types?.ProbabilitiesOf(subject.Number);
        foreach (var model in TypeModel.Candidates(options.Models))
        {
            rows.Real(
                types?.RowOf(model) is { IsNamed: true } row ? probabilities?[Array.IndexOf(types.Rows, row)] : null
            );
        }
        return rows;
    }

    private static double? OwnP(NoiseTest? test, SubjectResult subject, int model) =>
        test?.AsTested(subject) is { } tested && NoiseTest.IsInPopulation(tested) && test.Models.Contains(model)
            ? NoiseTest.GreatestP(kind => test.Own(tested, model, kind))
            : null;

    private string[] Columns(AnalysisOptions options) =>
        [
            .. Flag.Split("dataset,subject,group,observations,dropped,alternatives,floor"),
            .. options
                .Models.Select(options.NameOf)
                .Select(StemOf)
                .SelectMany(_ => Parts, (stem, part) => $"{stem}_{part}"),
            "models_disagree",
            "best_models",
        ];

    private string[] LaterColumns(AnalysisOptions options) =>
        [
            "beyond_noise_models",
            .. options.Predicts
                ?
                [
                    "predicted_choices",
                    "chance_accuracy",
                    .. options.Models.Select(model => $"{StemOf(options.NameOf(model))}_accuracy"),
                ]
                : (string[])[],
        ];

    private string[] TypeColumns(AnalysisOptions options) =>
        options.TestsNoise
            ?
            [
                "type",
                "type_probability",
                .. TypeModel
                    .Candidates(options.Models)
                    .Select(model => $"{StemOf(options.NameOf(options.Models[model]))}_follows"),
            ]
            : [];

    private string StemOf(string name)
    {
        if (stems.TryGetValue(name, out var known))
            return known;
        var plain = string.Concat(
            name.Take(MostInStem).Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_')
        );
        var stem = plain;
        for (var copy = 2; stems.ContainsValue(stem); copy++)
            stem = $"{plain}_{copy}";
        return stems[name] = stem;
    }
}
