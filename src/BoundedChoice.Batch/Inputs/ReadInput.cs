using System.Security.Cryptography;
using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Batch.Text;

namespace BoundedChoice.Batch.Inputs;

/// <summary>What could be read of an input, and its faults. With no description, nothing could.</summary>
internal sealed record ReadInput(
    string? Description,
    IReadOnlyList<Subject> Subjects,
    IReadOnlyList<StoredError> Errors
)
{
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public IReadOnlyList<string> Notes { get; init; } = [];

    public string[] Examples { get; init; } = [];
    public DataShape Shape { get; init; }

    /// <summary>The subjects who made too few choices.</summary>
    public int LeftOut { get; init; }

    /// <summary>Equal for two readings exactly when they give the same subjects the same menus and choices.</summary>
    public string Fingerprint()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var words = new List<ulong>();
        foreach (var subject in Subjects)
        {
            hash.AppendData(
                Utf8.Text.GetBytes($"{subject.Id}\0{subject.Group}\0{string.Join('\0', subject.Alternatives)}\n")
            );
            words.Clear();
            words.AddRange((ulong)subject.Rows, (ulong)subject.Dropped);
            foreach (var row in subject.Observations)
            {
                words.AddRange(
                    row.Menu.Bits,
                    (ulong)(row.Menu.Number >> 64),
                    row.Chosen.Bits,
                    (ulong)(row.Chosen.Number >> 64),
                    (ulong)(row.Default ?? -1) ^ (ulong)row.Question.Order << 8
                );
            }

            hash.AppendData(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(words)));
        }

        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }

    public static ReadInput Of(Input input, AnalysisOptions analysis, CancellationToken interrupt)
    {
        var options = analysis.Input with { Reading = analysis.Input.Reading with { Interrupt = interrupt } };
        if (input.Sha256 == PlannedDataset.Unread)
            return Failed(input, input.Fault!);
        try
        {
            var errors = new List<StoredError>();
            var dataset = Directory.Exists(input.Path)
                ? DatasetReader.NamingFile(input.Path, () =>
                    DatasetReader.ReadFolder(input.Path, options.Reading, error => errors.Add(Stored(input, error)))
                )
                : Dataset.Read(input.Path, options.Reading);
            return new ReadInput(
                dataset.Description,
                analysis.Choice.Prepare(options.Select(dataset), dataset.Shape),
                errors
            )
            {
                Warnings = [.. dataset.Warnings, .. analysis.Choice.Warnings(dataset, options.Reading)],
                Examples = dataset.Examples,
                Shape = dataset.Shape,
                Notes = [dataset.Note, .. analysis.Choice.Notes(dataset.Shape, options.Reading)],
                LeftOut = options.LeftOut(dataset),
            };
        }
        catch (InputException error)
        {
            return Failed(input, error);
        }
    }

    public static ReadInput Failed(Input input, InputException error) => new(null, [], [Stored(input, error)]);

    private static StoredError Stored(Input input, InputException error)
    {
        var member = error.File is null || error.File == input.Path ? null : Path.GetFileName(error.File);
        return new StoredError(member, error.Line, error.Cause);
    }
}
