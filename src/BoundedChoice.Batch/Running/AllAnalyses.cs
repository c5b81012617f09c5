using BoundedChoice.Batch.Analyses;
using BoundedChoice.Batch.Analyses.Areas;
using BoundedChoice.Batch.Analyses.LargerMenus;
using BoundedChoice.Batch.Analyses.Noise;
using BoundedChoice.Batch.Analyses.Places;
using BoundedChoice.Batch.Analyses.Predictions;
using BoundedChoice.Batch.Analyses.Preferences;
using BoundedChoice.Batch.Analyses.Types;
using BoundedChoice.Batch.Analyses.Violations;
using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Storage;

namespace BoundedChoice.Batch.Running;

internal static class AllAnalyses
{
    /// <summary>In the order in which a run makes them. What the finding needs comes first.</summary>
    public static DatasetAnalysis[] InOrder { get; } =
    [
        PlaceAnalysis.Instance,
        FrequencyAnalysis.Instance,
        TypeAnalysis.Instance,
        AreaAnalysis.Instance,
        NoiseAnalysis.Instance,
        LargerMenuAnalysis.Instance,
        PredictionAnalysis.Instance,
        ViolationAnalysis.Instance,
        WelfareAnalysis.Instance,
    ];

    public static IEnumerable<DatasetAnalysis> WantedBy(AnalysisOptions options) =>
        InOrder.Where(analysis => analysis.IsWanted(options));

    /// <summary>A dataset's results from its finished log.</summary>
    public static DatasetResults Results(string name, WorkLog log, AnalysisOptions options)
    {
        var facts = log.Facts!;
        var own = options.For(facts.Shape);
        var problems = new ProblemResults(log, own.Models);
        var hasLists = own.FindsLists && log.HasLists;
        if (hasLists)
            problems.Read(log, Pass.Lists);
        var study = new Study(problems.Subjects(facts.Outline?.Floors), own.Power.Population);
        return new(name, own, facts, study, In(log, own)) { HasLists = hasLists };
    }

    /// <summary>What a log holds of the analyses that are wanted.</summary>
    public static Dictionary<DatasetAnalysis, StoredPieces> In(WorkLog log, AnalysisOptions options) =>
        WantedBy(options).ToDictionary(analysis => analysis, analysis => analysis.In(log, options));
}
