using System.Collections.Concurrent;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis;

/// <summary>
/// The classes of one design's possible subjects, with the scores of those that have been found. Every twin on the
/// design is in one of them, so the scores that an exact area found serve the twins too. Threads may share an instance.
/// </summary>
internal sealed class Census(SubjectClasses classes)
{
    private readonly Score[]?[] scores = new Score[classes.Count][];

    public SubjectClasses Classes => classes;

    /// <summary>One class's scores, by model; null unless all are known.</summary>
    public Score[]? ScoresOf(int index) => scores[index];

    /// <summary>Keeps the scores, unless one is only bounds.</summary>
    public void Remember(int index, Score[] found)
    {
        if (!Array.Exists(found, score => score.IsUnknown))
            scores[index] = found;
    }
}

/// <summary>A census of each design, for all who score under one list of models.</summary>
internal sealed class Censuses
{
    private const int MostClassesKept = 400_000;

    private readonly ConcurrentDictionary<string, Census> known = [];
    private int classesKept;

    /// <summary>Null unless one is at hand.</summary>
    public Census? Find(Design design) => known.GetValueOrDefault(design.Key);

    public Census Take(Design design, CancellationToken interrupt)
    {
        if (Find(design) is { } found)
            return found;

        var census = new Census(new SubjectClasses(design, interrupt));
        if (Interlocked.Add(ref classesKept, census.Classes.Count) > MostClassesKept)
        {
            known.Clear();
            classesKept = census.Classes.Count;
        }
        return known.GetOrAdd(design.Key, census);
    }
}
