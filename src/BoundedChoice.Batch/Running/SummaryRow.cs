using BoundedChoice.Batch.Analyses;
using BoundedChoice.Batch.Analyses.Areas;
using BoundedChoice.Batch.Analyses.Noise;
using BoundedChoice.Batch.Tables;
using BoundedChoice.Batch.Text;

namespace BoundedChoice.Batch.Running;

/// <summary>
/// How a run ended. It is not complete if something timed out or a file failed; a shard has no summary.
/// </summary>
internal sealed record BatchOutcome(bool IsComplete, RunSummary? Summary, string FrontPage);

/// <summary>What a run found: as a table for scripts, and in words.</summary>
internal sealed record RunSummary(IReadOnlyList<SummaryRow> Rows, string Finding);

/// <summary>One model on one dataset, in a line. A figure that an unknown score could change is null.</summary>
internal sealed record SummaryRow(
    string Dataset,
    ChoiceModel Model,
    int Subjects,
    int? PerfectFits,
    double? MeanScore,
    Power? Power,
    int Unknown
)
{
    private (NoiseTest? Test, int Model) Noise { get; init; }

    public string? Group { get; init; }

    public static SummaryRow Of(DatasetResults results, int model)
    {
        var scores = results.Study.Scored.ConvertAll(subject => subject.Models[model].Score);
        var unknown = scores.Count(score => score.IsUnknown);
        int? fits = scores.Exists(score => score.IsBelow(1) is null) ? null : scores.Count(score => score.Value == 0);
        var mean = unknown > 0 ? null : scores.Average(score => score.Value);
        return new SummaryRow(
            results.Name,
            results.Options.Models[model],
            scores.Count,
            fits,
            mean,
            results.Power.ElementAtOrDefault(model),
            unknown
        )
        {
            Noise = (results.Noise, model),
        };
    }

    public void AddTo(RowBuffer rows)
    {
        var isBeyondNoise =
            Noise.Test?.Models.Contains(Noise.Model) == true ? Noise.Test.IsBeyondNoise(Noise.Model) : null;
        rows.Text(Dataset).Text(Model.Name).Number(Subjects).Number(PerfectFits).Real(MeanScore);
        rows.Real(Power?.HitRate).Real(Power?.Area).Real(Power?.PassRate).Number(Unknown);
        rows.Number(Power?.Subjects).Real(Power?.HitRate * Power?.Subjects);
        rows.Text(Words.YesOrNo(isBeyondNoise))
            .Text(ModelCatalog.NameOf(Model.Semantics))
            .Group(Group)
            .AddVerdict(Noise.Test, Noise.Model)
            .End();
    }
}
