using BoundedChoice.Report.Prose;
using BoundedChoice.Report.Statistics;

namespace BoundedChoice.Report.Tables;

/// <summary>Table 3 of Akgün and Gerasimou (2026), and the same by the set of models that fit.</summary>
internal sealed class PrimitiveTables(DatasetResults results)
{
    private const int MostCombinations = 12;

    private readonly AnalysisOptions options = results.Options;
    private readonly List<SubjectResult> members = results.Study.Members;

    public ReportTable Primitives()
    {
        var countsAll = options.CountAllLimit is not null;
        Column[] compatible =
        [
            new("compatible_mean", "Mean compatible"),
            new("compatible_median", "Median compatible"),
            new("discarded", "Share dominated"),
        ];
        var dominated = countsAll
            ? "Discarded is the share of all compatible primitives that are dominated."
            : "run --count-all adds the dominated primitives.";
        var isOpen = members.Exists(subject => Array.Exists(subject.Models, result => result.Score.IsUnknown));
        return new ReportTable(
            "Primitives for each subject",
            "The mean number of primitives, then the median, over the subjects whom the model fits perfectly. "
                + results.Approximate()
                + (isOpen ? "A subject whose score is unknown is left out. " : "")
                + $"{dominated} {results.Basis()}",
            [
                new("model", "Model"),
                new("subjects", "Subjects"),
                new("undominated_mean", "Mean undominated"),
                new("undominated_median", "Median undominated"),
                .. countsAll ? compatible : [],
                new("counts", "The counts are"),
            ],
            [
                .. options
                    .EachModel()
                    .Where(model => options.Models[model].HasPrimitives)
                    .Select(model => PrimitivesRow(model, countsAll)),
            ]
        );
    }

    public ReportTable PrimitivesByFit()
    {
        var rows =
            from part in results.FitSets().Take(MostCombinations)
            from model in part.Models
            where options.Models[model].HasPrimitives
            let counts = part.Subjects.ConvertAll(subject => subject.Models[model].Undominated!.Value)
            select (Cell[])
                [
                    part.Name,
                    options.NameOf(model),
                    Cell.Of(counts.Count, "N0"),
                    .. MeanAndMedian(counts),
                    counts.TrueForAll(IsExact) ? "exact" : "at least",
                ];
        return new ReportTable(
            "Primitives by the models that fit",
            "The mean and the median number of undominated primitives, among the subjects whom exactly these models "
                + $"fit perfectly, for at most the {MostCombinations} commonest sets. {results.Basis()}",
            [
                new("models", "Models with score 0"),
                new("model", "Model"),
                new("subjects", "Subjects"),
                new("undominated_mean", "Mean undominated"),
                new("undominated_median", "Median undominated"),
                new("counts", "The counts are"),
            ],
            [.. rows]
        );
    }

    private static bool IsExact(Listing listing) => listing.Status == SearchStatus.Complete;

    private static Cell[] MeanAndMedian(List<Listing> listings)
    {
        if (listings.Count == 0)
            return ["", ""];
        var counts = listings.Select(listing => (double)listing.ExactCount).Order().ToList();
        var mean = counts.Average();
        var median = (counts[(counts.Count - 1) / 2] + counts[counts.Count / 2]) / 2;
        var bound = listings.TrueForAll(IsExact) ? "" : "≥";
        return [new($"{bound}{mean:N1}", mean), new($"{bound}{median:N1}", median)];
    }

    private Cell[] PrimitivesRow(int model, bool countsAll)
    {
        var fitted = results.Fitted(model);
        var undominated = fitted.ConvertAll(result => result.Undominated!.Value);
        var compatible = fitted.Select(result => result.Compatible).OfType<Listing>().ToList();
        var isExact = undominated.Concat(compatible).All(IsExact);

        List<Cell> row = [options.NameOf(model), Cell.Of(fitted.Count, "N0"), .. MeanAndMedian(undominated)];
        if (countsAll)
        {
            var kept =
                undominated.Sum(listing => (double)listing.ExactCount)
                / compatible.Sum(listing => (double)listing.ExactCount);
            row.AddRange([.. MeanAndMedian(compatible), Cell.Share(isExact && compatible.Count > 0 ? 1 - kept : null)]);
        }
        var exactness = isExact ? "exact" : "at least";
        return [.. row, fitted.Count == 0 ? "" : exactness];
    }
}
