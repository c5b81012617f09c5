using System.Buffers;
using System.Text.Json;
using BoundedChoice.Analysis;
using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Text;
using BoundedChoice.Solving;

namespace BoundedChoice.Batch.Storage;

/// <summary>
/// Reads results back from a log. Everything that sums them up starts here, which is why a resumed or merged run ends
/// like an unbroken one.
/// </summary>
internal sealed class StudyReader(WorkLog log)
{
    private readonly ArrayBufferWriter<byte> room = new();

    // Many subjects have equal results, which are parsed and held once.
    private readonly Dictionary<string, ModelResult> parsed = [];

    /// <summary>For a log that has all its turns.</summary>
    public Study Read(AnalysisOptions options)
    {
        var models = options.For(log.Facts!.Shape).Models.Length;
        var results = log.TurnsDone.SelectMany(Results).Chunk(models);
        var first = (int)(log.Facts!.Turns.Start / models);
        var subjects = new List<SubjectResult>();
        string[] alternatives = [];
        foreach (var (subject, own) in log.TurnsDone.SelectMany(Subjects).Zip(results))
        {
            if (!alternatives.SequenceEqual(subject.Alternatives))
                alternatives = subject.Alternatives;
            subjects.Add(
                new SubjectResult(subject.Id, alternatives, subject.Design, subject.Rational.Restore(), own)
                {
                    Group = subject.Group,
                    Observations = subject.Observations,
                    Dropped = subject.Dropped,
                    Floor = log.Facts!.Outline?.Floors.ElementAtOrDefault(first + subjects.Count),
                }
            );
        }
        return new Study(subjects, options.Power.Population) { Random = RandomPart.Sum(log.Random, models) };
    }

    /// <summary>Those whose first turn is among these.</summary>
    public IEnumerable<StoredSubject> Subjects(IndexRange turns) =>
        Lines(turns, Section.Subjects)
            .Select(line => JsonSerializer.Deserialize(line, StorageJson.Default.StoredSubject)!);

    public IEnumerable<ModelResult> Results(IndexRange turns) => Lines(turns, Section.Results).Select(Parse);

    private ModelResult Parse(string line)
    {
        if (parsed.TryGetValue(line, out var known))
            return known;
        return parsed[line] = JsonSerializer.Deserialize(line, StorageJson.Default.StoredResult)!.Restore();
    }

    private IEnumerable<string> Lines(IndexRange turns, Section section) =>
        log.Packs(turns)
            .SelectMany(pack =>
                Utf8.Text.GetString(pack.Text(section, room)).Split('\n', StringSplitOptions.RemoveEmptyEntries)
            );
}
