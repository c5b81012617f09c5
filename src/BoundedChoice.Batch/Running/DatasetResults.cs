using BoundedChoice.Analysis;
using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Batch.Tables;
using BoundedChoice.Solving;

namespace BoundedChoice.Batch.Running;

/// <summary>One dataset as a results folder holds it, or one of its groups.</summary>
internal sealed class DatasetResults(
    string name,
    AnalysisOptions options,
    DatasetFacts facts,
    Study study,
    Evidence evidence
)
{
    public string Name => name;

    /// <summary>With the group, if this is one.</summary>
    public string Title => study.Group is null ? name : $"{name}, group {study.Group}";

    public AnalysisOptions Options => options;

    /// <summary>Those of the whole dataset.</summary>
    public DatasetFacts Facts => facts;

    public Study Study => study;

    /// <summary>Where there are no groups, this alone. Power and noise belong to these.</summary>
    public List<DatasetResults> Groups =>
        field ??= study.Groups.ConvertAll(group =>
            group == study ? this : new DatasetResults(name, options, facts, group, evidence)
        );

    /// <summary>Null where the test was not asked for, or the work came from a run that did not make it.</summary>
    public NoiseTest? Noise =>
        field ??=
            options.TestsNoise && facts.HasTwins && Twins.Count >= NoiseTest.Kinds.Length
                ? new NoiseTest(study.Subjects, options.Models, Twins)
                {
                    Sensitivity = Array.Find(evidence.Sensitivities, each => each.Group == study.Group),
                }
                : null;

    /// <summary>
    /// By the subject's number, and then by model. Null where none was asked for, or the work lacks them.
    /// </summary>
    public Dictionary<int, Accuracy[]>? Predictions =>
        field ??=
            options.Predicts && facts.HasPredictions
                ? evidence.Predictions.ToDictionary(each => each.Subject, each => each.Models)
                : null;

    /// <summary>By the subject's number. Empty where one-item menus cannot favour a model.</summary>
    public Dictionary<int, LargerMenus> LargerMenus =>
        field ??= evidence.LargerMenus.ToDictionary(each => each.Subject);

    private List<TwinSet> Twins => field ??= [.. evidence.Twins.Where(set => set.Group == study.Group)];

    /// <summary>Null where the work came from a run that did not count them.</summary>
    public ViolationRows? Violations { get; init; }

    /// <summary>What is still to come, if the work is not finished. Its figures then describe only a part.</summary>
    public string? Missing { get; init; }

    public bool WasRead => Facts.Description is not null;

    /// <summary>For each model; empty where random subjects were not scored. A shard's has no meaning.</summary>
    public Power[] Power =>
        field ??= options.MeasuresPower
            ? [.. options.Models.Select((_, model) => Study.Power(model, options.Power.Intervals))]
            : [];

    /// <summary>Of the whole dataset.</summary>
    public Verification Verification =>
        facts.Verification
        ?? new(VerifyLevel.None, null)
        {
            Scores = study.Subjects.Sum(subject => subject.Models.Count(result => Verifier.IsClaim(result.Score))),
        };

    public Unknowns Unknowns => field ??= CountUnknowns();

    /// <summary>From a finished log.</summary>
    public static DatasetResults Of(string name, WorkLog log, AnalysisOptions options)
    {
        var facts = log.Facts!;
        var own = options.For(facts.Shape);
        var study = new Study(new TurnResults(log, own.Models).Subjects(facts.Outline?.Floors), own.Power.Population)
        {
            Random = RandomPart.Sum(log.Random, own.Models.Length),
        };
        return new(name, own, facts, study, log.Evidence) { Violations = log.Violations };
    }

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
        foreach (var set in evidence.Twins.Where(_ => options.TestsNoise))
        {
            var stops = set.Strata.SelectMany(stratum => stratum.Models, (_, scores) => scores.Stop);
            unknowns.Add(stops.Append(set.Stop).Foremost());
        }
        return unknowns;
    }
}
