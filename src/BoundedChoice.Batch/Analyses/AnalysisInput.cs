using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Batch.Tables;

namespace BoundedChoice.Batch.Analyses;

/// <summary>What an analysis is given of one dataset.</summary>
/// <param name="Options">With the dataset's own models.</param>
/// <param name="Sampler">It also has the threads.</param>
/// <param name="Dataset">All the subjects, and their designs.</param>
/// <param name="Study">All the subjects' rational scores, for an analysis that needs them.</param>
/// <param name="Progress">Is told the share that is done.</param>
internal sealed record AnalysisInput(
    AnalysisOptions Options,
    Sampler Sampler,
    DesignIndex Dataset,
    Lazy<Study> Study,
    Action<double> Progress
)
{
    public Shard Shard { get; init; } = Shard.Whole;

    /// <summary>
    /// Which block of the subjects this shard takes, from 0. Shards take the first block of each file in turn.
    /// </summary>
    public int Block { get; init; }

    /// <summary>Whether a report will be made, which reads more than the analysis's own rows do.</summary>
    public bool IsForReport { get; init; }

    /// <summary>See <see cref="RowBuffer"/>.</summary>
    public bool GuardsFormulas { get; init; } = true;

    /// <summary>Runs one analysis in memory, on subjects who have not been scored.</summary>
    public static DatasetResults Analyse(
        DatasetAnalysis analysis,
        IReadOnlyList<Subject> subjects,
        AnalysisOptions options,
        WorkerPool pool,
        Action<double> progress,
        bool guardsFormulas = true
    )
    {
        var dataset = new DesignIndex(subjects, options.Models);
        var sampler = new Sampler(pool, options.Models, options.Power.Sampling);
        analysis.Check(dataset, sampler);
        var results =
            analysis.Needs >= Needs.Scores
                ? SubjectScores.Of(pool, dataset, options.Models, reveals: analysis.Needs == Needs.Revealed)
                :
                [
                    .. subjects.Select(
                        (subject, number) =>
                            new SubjectResult(subject.Id, subject.Alternatives, dataset[number], default, [])
                            {
                                Number = number,
                                Group = subject.Group,
                            }
                    ),
                ];
        var study = new Study(results, options.Power.Population);
        var pieces = new List<byte[]>();
        var input = new AnalysisInput(options, sampler, dataset, new(study), progress)
        {
            GuardsFormulas = guardsFormulas,
        };
        analysis.Find(input, new StoredPieces([], IsComplete: false), pieces.Add);
        var facts = new DatasetFacts("", subjects.Count, 0, [], default, "", "")
        {
            Outline = DatasetOutline.Of(subjects, dataset.Designs, leftOut: 0),
        };
        return new DatasetResults(
            "",
            options,
            facts,
            study,
            new() { [analysis] = new StoredPieces(pieces, IsComplete: true) }
        );
    }
}
