using BoundedChoice.Analysis;
using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Batch.Tables;
using BoundedChoice.Solving;

namespace BoundedChoice.Batch.Running;

/// <summary>One finished dataset, as a results folder holds it.</summary>
internal sealed class DatasetResults(string name, WorkLog log, AnalysisOptions options)
{
    public string Name => name;

    public AnalysisOptions Options => options;

    public DatasetFacts Facts { get; } = log.Facts!;

    public Study Study { get; } = new StudyReader(log).Read(options);

    public bool WasRead => Facts.Description is not null;

    /// <summary>For each model; empty where random subjects were not scored. A shard's has no meaning.</summary>
    public Power[] Power =>
        field ??= options.MeasuresPower
            ? [.. options.Models.Select((_, model) => Study.Power(model, options.Power.Intervals))]
            : [];

    public Unknowns Unknowns => field ??= CountUnknowns();

    private Unknowns CountUnknowns()
    {
        var unknowns = new Unknowns();
        var listsRationalScore = Array.Exists(options.Models, model => model.IsRationalChoice);
        foreach (var subject in Study.Subjects)
        {
            foreach (var result in subject.Models)
                unknowns.Add(result.Stop);
            if (!listsRationalScore)
                unknowns.Add(subject.Rational.Stop);
        }

        // Random subjects that were only tested for a fit are a choice of method, which the power table explains.
        foreach (var random in Study.Random.Values.SelectMany(distributions => distributions))
        {
            if (random.Stop != StopReason.Limit)
                unknowns.Add(random.Stop);
        }
        return unknowns;
    }
}
