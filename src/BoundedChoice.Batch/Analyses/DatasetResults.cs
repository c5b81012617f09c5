using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Batch.Tables;

namespace BoundedChoice.Batch.Analyses;

/// <summary>One dataset as a results folder holds it, or one of its groups.</summary>
internal sealed class DatasetResults(
    string name,
    AnalysisOptions options,
    DatasetFacts facts,
    Study study,
    Dictionary<DatasetAnalysis, StoredPieces> stored
)
{
    private readonly Dictionary<DatasetAnalysis, object?> typed = [];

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
            group == study
                ? this
                : new DatasetResults(name, options, facts, group, stored) { Parsed = Parsed, HasLists = HasLists }
        );

    /// <summary>What ends its rows in a table that has a column for groups.</summary>
    public string? Label => options.Input.HasGroups ? study.Group ?? "" : null;

    /// <summary>Whether every subject has their primitives counted.</summary>
    public bool HasLists { get; init; }

    /// <summary>What is still to come, if the work is not finished. Its figures then describe only a part.</summary>
    public string? Missing { get; init; }

    public bool WasRead => Facts.Description is not null;

    /// <summary>Of the whole dataset.</summary>
    public Verification Verification =>
        facts.Verification
        ?? new(VerifyLevel.None, null)
        {
            Scores = study.Subjects.Sum(subject => subject.Models.Count(result => Verifier.IsClaim(result.Score))),
        };

    public Unknowns Unknowns => field ??= CountUnknowns();

    /// <summary>What the budget left out, each with the way to get it.</summary>
    public IEnumerable<string> LeftOutOf(Func<DatasetAnalysis, bool> matters) =>
        stored
            .Keys.Where(matters)
            .SelectMany(analysis => analysis.LeftOut(this))
            .Select(what =>
                $"{what}, to save time. The same command with --effort 10 does ten times the work, and with --effort all the whole."
            );

    // By analysis: its pieces, which a dataset's groups share.
    private Dictionary<DatasetAnalysis, object> Parsed { get; init; } = [];

    /// <summary>Null where it was not asked for, or the work lacks it.</summary>
    public TResult? Of<TPiece, TResult>(DatasetAnalysis<TPiece, TResult> analysis)
        where TResult : class
    {
        if (typed.TryGetValue(analysis, out var known) || !stored.TryGetValue(analysis, out var own))
            return (TResult?)known;
        if (!Parsed.TryGetValue(analysis, out var pieces))
            Parsed[analysis] = pieces = analysis.Parse(own);
        var result = analysis.ResultOf((List<TPiece>)pieces, own.IsComplete, this);
        typed[analysis] = result;
        return result;
    }

    /// <summary>
    /// Whether a group is that of rows with an empty cell in some column of --by, and so no treatment.
    /// </summary>
    public bool IsUnplaced(string? group) =>
        options.Input.Reading.GroupColumn?.Contains(',') == true
            ? group?.Split('/').Contains(Subject.NoGroup) == true
            : group == Subject.NoGroup;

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

        // A limit of the budget is no search that failed, and is told of apart.
        foreach (
            var stop in stored
                .Keys.SelectMany(analysis => Groups.SelectMany(analysis.Stops))
                .Where(stop => stop != StopReason.Limit)
        )
        {
            unknowns.Add(stop);
        }
        return unknowns;
    }
}
