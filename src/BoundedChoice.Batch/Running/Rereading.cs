using BoundedChoice.Batch.Inputs;
using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Data;
using BoundedChoice.Reading;

namespace BoundedChoice.Batch.Running;

/// <summary>
/// Work that an earlier reader prepared may rest on a misreading that has been mended since, and then must not be kept.
/// </summary>
internal static class Rereading
{
    public static bool IsDue(DatasetFacts facts, Input input) =>
        facts.Reader != DatasetReader.Revision && input.Fault is null;

    /// <summary>
    /// Whether the input still gives the subjects that the log has: their ids, their alternatives and their numbers of
    /// rows.
    /// </summary>
    public static bool Confirms(WorkLog log, Input input, AnalysisOptions options)
    {
        var facts = log.Facts!;

        var read = ReadInput.Of(input, options);
        if (read.Subjects.Count != facts.Subjects || !read.Errors.SequenceEqual(facts.Errors))
            return false;

        var results = new TurnResults(log, options.For(facts.Shape).Models);
        return results.Begun.All(stored => IsSame(stored.Subject, read.Subjects[stored.Number]));
    }

    /// <summary>Format 1 has no labels for a subject of whom nothing was revealed.</summary>
    private static bool IsSame(StoredSubject stored, Subject subject) =>
        stored.Id == subject.Id
        && stored.Observations == subject.Rows
        && stored.Dropped == subject.Dropped
        && (stored.Alternatives.Length == 0 || stored.Alternatives.SequenceEqual(subject.Alternatives));
}
