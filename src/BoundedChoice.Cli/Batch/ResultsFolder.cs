using BoundedChoice.Cli.Output;
using BoundedChoice.Data;

namespace BoundedChoice.Cli.Batch;

/// <summary>The tables that are streamed. A checkpoint holds their marks in this order.</summary>
internal enum Streamed
{
    Scores,
    Counts,
    Primitives,
    Revealed,
    Subjects,
    Areas,
    Errors,
}

/// <summary>
/// A results folder, locked for one process. Rows are appended to the tables and then a checkpoint to the journal, so
/// after any crash the tables can be cut back to a checkpoint and written again as they would have been.
/// </summary>
internal sealed class ResultsFolder : IDisposable
{
    private const string State = ".boundedchoice";
    private readonly FileStream guard;

    public ResultsFolder(string path, bool readOnly = false)
    {
        Path = path;
        if (File.Exists(path))
            throw new InputException("this is a file, but results need a folder. Choose another.", null, path);
        if (!readOnly)
            Directory.CreateDirectory(InState(""));
        try
        {
            guard = readOnly
                ? new FileStream(InState("lock"), FileMode.Open, FileAccess.Read, FileShare.Read)
                : new FileStream(InState("lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException) when (File.Exists(InState("lock")))
        {
            throw new InputException("another run is using this folder. Wait for it, or choose another.", null, path);
        }
        try
        {
            Journal = new Journal(InState("journal.jsonl"));
        }
        catch
        {
            guard.Dispose();
            throw;
        }
        Files = new OwnedFiles(path, InState("draft"), Journal);
        Tables =
        [
            Public("scores.csv", Table.Scores),
            Public("counts.csv", Table.Counts),
            Public("primitives.csv", Table.Primitives),
            Public("revealed.csv", Table.Revealed),
            new(InState("subjects.rows"), StudyRows.Subjects.InBatch),
            new(InState("areas.rows"), StudyRows.Areas.InBatch),
            Public("errors.csv", Table.Errors),
        ];

        StreamedTable Public(string name, Table table) => new(System.IO.Path.Combine(path, name), table.InBatch);
    }

    public string Path { get; }

    public Journal Journal { get; }

    public OwnedFiles Files { get; }

    public StreamedTable[] Tables { get; }

    /// <summary>Each finished dataset, with where its rows start and end in each table.</summary>
    public IReadOnlyList<(DatasetRecord Record, Mark[] Start, Mark[] End)> Datasets
    {
        get
        {
            var done = Journal.Checkpoints.Where(checkpoint => checkpoint.IsDone).ToList();
            return
            [
                .. done.Select(
                    (checkpoint, index) =>
                        (
                            checkpoint.Dataset,
                            index > 0 ? done[index - 1].Marks : Array.ConvertAll(Tables, table => table.AfterHeader),
                            checkpoint.Marks
                        )
                ),
            ];
        }
    }

    public Mark[] Marks => Array.ConvertAll(Tables, table => table.Mark);

    public StreamedTable this[Streamed table] => Tables[(int)table];

    public static bool Holds(string path) => File.Exists(System.IO.Path.Combine(path, State, "journal.jsonl"));

    /// <summary>Whether the program gives this name to something directly in a results folder.</summary>
    public static bool IsOutput(string name) =>
        name is "scores.csv" or "counts.csv" or "primitives.csv" or "revealed.csv" or "errors.csv" or "figures"
        || Finisher.FixedFiles.Any(file => file.Split('/')[0] == name);

    /// <summary>The first table that is not as the finished run left it.</summary>
    public StreamedTable? FirstChanged(bool missingIsChanged) =>
        Journal.Checkpoints.LastOrDefault() is not { } last
            ? null
            : Tables
                .Where(
                    (table, index) =>
                        (missingIsChanged || File.Exists(table.Path))
                        && (table.LengthOnDisk != last.Marks[index].Length || table.Matching([last.Marks[index]]) == 0)
                )
                .FirstOrDefault();

    /// <summary>Keeps the work that is still good, drops the rest, and returns the checkpoint to go on from.</summary>
    public Checkpoint? Resume(
        Recipe recipe,
        IReadOnlyList<(string Name, string Sha256)> inputs,
        bool overwrite,
        Terminal terminal,
        bool wholeDatasetsOnly = false
    )
    {
        var foreign =
            Journal.Recipe is null ? Array.Find(Tables, table => File.Exists(table.Path))
            : Journal.IsFinished ? FirstChanged(missingIsChanged: false)
            : Array.Find(Tables, table => !table.StartsAsOurs);
        if (foreign is not null)
            throw OwnedFiles.NotOurs(foreign.Path);
        Files.RequireOurs(Finisher.FixedFiles);

        var checkpoints = Journal.Checkpoints.ToList();
        var gone = checkpoints
            .Where(checkpoint => checkpoint.Dataset.Description is not null)
            .Select(checkpoint => checkpoint.Dataset.Name)
            .Except(inputs.Select(input => input.Name))
            .FirstOrDefault();
        var other =
            checkpoints.Count == 0
                ? null
                : Journal.Recipe!.Difference(recipe)
                    ?? (
                        (Journal.Recipe.Shard, Journal.Recipe.Shards) == (recipe.Shard, recipe.Shards)
                            ? null
                            : $"--shard {Journal.Recipe.Shard}/{Journal.Recipe.Shards}"
                    );
        if (
            !overwrite
            && (other ?? gone) is not null
            && checkpoints.Exists(checkpoint => checkpoint.Dataset.Subjects > 0)
        )
        {
            throw new InputException(
                "it holds results "
                    + $"{(other is null ? $"for {gone}, which is no longer among the inputs" : $"made with {other}")}. Choose another --out, or replace them with --overwrite.",
                null,
                Path
            );
        }

        var dataset = 0;
        var current = other is not null
            ? 0
            : checkpoints
                .TakeWhile(checkpoint =>
                {
                    var same =
                        dataset < inputs.Count
                        && inputs[dataset] == (checkpoint.Dataset.Name, checkpoint.Dataset.Sha256);
                    if (same && checkpoint.IsDone)
                        dataset++;
                    return same;
                })
                .Count();
        if (other is null && current < checkpoints.Count)
        {
            terminal.Warn(
                "note: "
                    + "the inputs have changed, so the results from "
                    + $"{(dataset < inputs.Count ? inputs[dataset].Name : checkpoints[current].Dataset.Name)} "
                    + "on are made again."
            );
        }

        var intact = Tables
            .Select(
                (table, index) =>
                    table.Matching(checkpoints.Take(current).Select(checkpoint => checkpoint.Marks[index]))
            )
            .Min();
        var kept = checkpoints[..intact]
            .Where((checkpoint, index) => checkpoint.IsDone || (index == intact - 1 && !wholeDatasetsOnly))
            .ToList();

        Journal.Replace([
            new(Recipe: recipe),
            .. Files.Claims,
            .. kept.Select(checkpoint => new JournalEntry(Checkpoint: checkpoint)),
        ]);
        if (intact < checkpoints.Count || kept.Count(checkpoint => checkpoint.IsDone) < inputs.Count)
            Files.DeleteAll();
        for (var index = 0; index < Tables.Length; index++)
            Tables[index].Open(kept.LastOrDefault()?.Marks[index]);
        return kept.LastOrDefault();
    }

    public void Checkpoint(DatasetRecord dataset, int subjectsDone, bool isDone) =>
        Journal.Append(new(Checkpoint: new Checkpoint(dataset, subjectsDone, isDone, Marks)));

    public void Dispose()
    {
        foreach (var table in Tables)
            table.Dispose();
        guard.Dispose();
    }

    private string InState(string name) => System.IO.Path.Combine(Path, State, name);
}
