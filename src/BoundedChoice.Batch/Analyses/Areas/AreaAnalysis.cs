using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Batch.Tables;

namespace BoundedChoice.Batch.Analyses.Areas;

/// <summary>Random choosers on a dataset's designs, and each model's record against them in one group.</summary>
internal sealed record AreaResult(AreaTable Areas, Lazy<Power[]> Power);

/// <summary>The subjects against uniform random choosers.</summary>
internal sealed class AreaAnalysis()
    : DatasetAnalysis<AreaPart[], AreaResult>(Format3.Areas, Needs.Scores, StorageJson.Default.AreaPartArray)
{
    public static AreaAnalysis Instance { get; } = new();

    public override (Table, string)? Output => (Table.Power, "power.csv");

    public override bool IsWanted(AnalysisOptions options) => options.MeasuresPower;

    public override bool HasFile(AnalysisOptions options) => true;

    public override void Check(DesignIndex dataset, Sampler sampler)
    {
        if (sampler.Options.Exact)
            AreaPlan.For(dataset, sampler);
    }

    public override AreaResult? ResultOf(List<AreaPart[]> pieces, bool isComplete, DatasetResults results)
    {
        if (!isComplete)
            return null;
        var (options, designs) = (results.Options, results.Study.DesignsNeeded.ToHashSet());
        var areas = new AreaTable(pieces.SelectMany(parts => parts).Where(part => designs.Contains(part.Design)));
        return new(
            areas,
            new(() =>
                [.. options.Models.Select((_, model) => areas.Power(results.Study, model, options.Power.Intervals))]
            )
        );
    }

    public override void AddRows(RowBuffer rows, DatasetResults results)
    {
        foreach (var group in results.Groups)
        {
            foreach (var (model, power) in results.Options.Models.Zip(group.Power))
                rows.AddPower(model, power, group.Label);
        }
    }

    public override IEnumerable<StopReason> Stops(DatasetResults group) => group.Areas?.Stops ?? [];

    public override IEnumerable<string> LeftOut(DatasetResults group) =>
        group.Areas is { IsCut: true }
            ? ["Fewer random choosers than usual were drawn, or their scores were only bounded"]
            : [];

    protected override void Find(AnalysisInput input, List<AreaPart[]> known, Action<AreaPart[]> record) =>
        new RandomChoosers(input.Sampler)
        {
            Slice = new Slice(input.Shard.Number - 1, input.Shard.Count),
            CutoffOnly = !input.IsForReport,
            ServesTwins = input.IsForReport && input.Options.TestsNoise,
            Progress = input.Progress,
        }.Score(
            input.Dataset,
            input.Dataset.Designs.Count == 1 ? [0] : input.Study.Value.DesignsNeeded,
            [.. known.SelectMany(parts => parts)],
            record
        );
}

internal static class AreaResults
{
    extension(DatasetResults results)
    {
        public AreaTable? Areas => results.Of(AreaAnalysis.Instance)?.Areas;

        /// <summary>For each model; empty where random choosers were not scored.</summary>
        public Power[] Power => results.Of(AreaAnalysis.Instance)?.Power.Value ?? [];
    }
}
