using BoundedChoice.Report.Prose;
using BoundedChoice.Report.Statistics;

namespace BoundedChoice.Report.Tables;

/// <summary>Table 3 of Akgün and Gerasimou (2026), and the same by the set of models that fit.</summary>
internal sealed class PrimitiveTables(DatasetResults results)
{
    private const int MostCombinations = 12;

    private readonly AnalysisOptions options = results.Options;
    private readonly List<SubjectResult> members = results.Study.Members;

    private Column<Counted>[] Undominated =>
        [
            new("model", "Model", row => options.NameOf(row.Model)),
            new("subjects", "Subjects", row => Cell.Count(row.Undominated.Count)),
            new("undominated_mean", "Mean undominated", row => Mean(row.Undominated)),
            new("undominated_median", "Median undominated", row => Median(row.Undominated)),
        ];

    public ReportTable Primitives()
    {
        var countsAll = options.CountAllLimit is not null;
        Column<Counted>[] compatible =
        [
            new("compatible_mean", "Mean compatible", row => Mean(row.Compatible)),
            new("compatible_median", "Median compatible", row => Median(row.Compatible)),
            new("discarded", "Share dominated", row => Cell.Share(row.Dominated)),
        ];
        var dominated = countsAll
            ? "Discarded is the share of all compatible primitives that are dominated."
            : "run --count-all adds the dominated primitives.";
        var isOpen = members.Exists(subject => Array.Exists(subject.Models, result => result.Score.IsUnknown));
        return ReportTable.Of(
            "Primitives for each subject",
            "The mean number of primitives, then the median, over the subjects whom the model fits perfectly. "
                + results.Approximate()
                + (isOpen ? "A subject whose score is unknown is left out. " : "")
                + $"{dominated} {results.Basis()}",
            options
                .ModelsThat(model => model.HasPrimitives)
                .Select(model => Counted.Of("", model, results.Fitted(model))),
            [
                .. Undominated,
                .. countsAll ? compatible : [],
                new("counts", "The counts are", row => Exactness([.. row.Undominated, .. row.Compatible])),
            ]
        );
    }

    public ReportTable PrimitivesByFit()
    {
        var rows =
            from part in results.FitSets().Take(MostCombinations)
            from model in part.Models
            where options.Models[model].HasPrimitives
            select Counted.Of(part.Name, model, part.Subjects.ConvertAll(subject => subject.Models[model]));
        return ReportTable.Of(
            "Primitives by the models that fit",
            "The mean and the median number of undominated primitives, among the subjects whom exactly these models "
                + $"fit perfectly, for at most the {MostCombinations} commonest sets. {results.Basis()}",
            rows,
            [
                new("models", "Models with score 0", row => row.Part),
                .. Undominated,
                new("counts", "The counts are", row => Exactness(row.Undominated)),
            ]
        );
    }

    private static bool IsExact(Listing listing) => listing.Status == SearchStatus.Complete;

    private static double SizeOf(Listing listing) => (double)listing.ExactCount;

    private static string Exactness(List<Listing> listings) =>
        listings is [] ? ""
        : listings.TrueForAll(IsExact) ? "exact"
        : "at least";

    private static Cell Mean(List<Listing> listings) => Figure(listings, sorted => sorted.Average());

    private static Cell Median(List<Listing> listings) =>
        Figure(listings, sorted => (sorted[(sorted.Count - 1) / 2] + sorted[sorted.Count / 2]) / 2);

    private static Cell Figure(List<Listing> listings, Func<List<double>, double> ofSorted)
    {
        if (listings is [])
            return "";
        var figure = ofSorted([.. listings.Select(SizeOf).Order()]);
        return new($"{(listings.TrueForAll(IsExact) ? "" : "≥")}{figure:N1}", figure);
    }

    /// <summary>The numbers of primitives of some subjects under one model.</summary>
    private sealed record Counted(string Part, int Model, List<Listing> Undominated, List<Listing> Compatible)
    {
        public double? Dominated =>
            Compatible is not [] && Undominated.Concat(Compatible).All(IsExact)
                ? 1 - Undominated.Sum(SizeOf) / Compatible.Sum(SizeOf)
                : null;

        public static Counted Of(string part, int model, List<ModelResult> results) =>
            new(
                part,
                model,
                results.ConvertAll(own => own.Undominated!.Value),
                [.. results.Select(own => own.Compatible).OfType<Listing>()]
            );
    }
}
