using BoundedChoice.Cli.Output;
using BoundedChoice.Data;

namespace BoundedChoice.Cli.Batch;

/// <summary>
/// Joins the shards of a run. Each took a block of each dataset's subjects, so the tables are their bytes in the order
/// of the blocks.
/// </summary>
internal static class ShardMerge
{
    public static int Run(string[] paths, string output, bool overwrite, Terminal terminal, TableWriter summary)
    {
        var shards = new List<ResultsFolder>();
        try
        {
            foreach (var path in paths)
            {
                if (!ResultsFolder.Holds(path))
                {
                    throw new InputException(
                        "this is not a results folder, so a shard is missing. Run it with 'run --shard'.",
                        null,
                        path
                    );
                }

                if (Path.GetRelativePath(path, output) == ".")
                    throw new InputException("this is both a shard and --out. Merge into another folder.", null, path);
                shards.Add(new ResultsFolder(path, readOnly: true));
            }
            Check(shards);

            using var folder = new ResultsFolder(output);
            var parts = shards.ConvertAll(shard => shard.Datasets);
            var inputs = parts[0].Select(part => (part.Record.Name, part.Record.Sha256)).ToList();
            folder.Resume(
                shards[0].Journal.Recipe! with
                {
                    Shard = 1,
                    Shards = 1,
                },
                inputs,
                overwrite,
                terminal,
                wholeDatasetsOnly: true
            );
            for (var dataset = folder.Datasets.Count; dataset < inputs.Count; dataset++)
            {
                foreach (
                    var shard in Enumerable.Range(0, shards.Count).OrderBy(shard => parts[shard][dataset].Record.Block)
                )
                {
                    Copy(shards[shard], parts[shard][dataset], folder, terminal.Interrupt);
                }

                folder.Checkpoint(
                    parts[0][dataset].Record with
                    {
                        Block = 0,
                    },
                    parts[0][dataset].Record.Subjects,
                    isDone: true
                );
            }
            return Finisher.Finish(folder, terminal, summary);
        }
        finally
        {
            shards.ForEach(shard => shard.Dispose());
        }
    }

    private static void Copy(
        ResultsFolder shard,
        (DatasetRecord Record, Mark[] Start, Mark[] End) part,
        ResultsFolder folder,
        CancellationToken interrupt
    )
    {
        // Every shard read every file, and met the same errors.
        foreach (
            var table in Enum.GetValues<Streamed>().Where(table => table != Streamed.Errors || part.Record.Block == 0)
        )
        {
            foreach (var block in shard[table].Blocks(part.Start[(int)table].Length, part.End[(int)table].Length))
            {
                interrupt.ThrowIfCancellationRequested();
                folder[table].Append(block.Span);
            }
        }
    }

    private static void Check(List<ResultsFolder> shards)
    {
        var first = shards[0];
        foreach (var shard in shards)
        {
            if (shard.Journal is not { IsFinished: true, Recipe: { } recipe })
            {
                throw new InputException(
                    $"{(shard.Journal.Recipe is { } begun ? $"shard {begun.Shard}/{begun.Shards}" : "this shard")} "
                        + "has not finished. Give its 'run' command again.",
                    null,
                    shard.Path
                );
            }

            var fault =
                recipe.Shards != first.Journal.Recipe!.Shards ? $"is not one of {first.Journal.Recipe.Shards}"
                : recipe.Difference(first.Journal.Recipe) is { } option ? $"was made with {option}"
                : Read(shard).Except(Read(first)).Concat(Read(first).Except(Read(shard))).FirstOrDefault()
                    is { } dataset
                    ? $"did not read the same {dataset.Name} with the same program"
                : null;
            if (fault is not null)
            {
                throw new InputException(
                    $"shard {recipe.Shard}/{recipe.Shards} does not match {first.Path}: it {fault}. "
                        + "Run it again like the others.",
                    null,
                    shard.Path
                );
            }

            if (
                shards.Find(other =>
                    other != shard
                    && other.Journal.Recipe?.Shard == recipe.Shard
                    && other.Journal.Recipe.Shards == recipe.Shards
                ) is
                { } twin
            )
            {
                throw new InputException(
                    $"{twin.Path} is shard {recipe.Shard}/{recipe.Shards} too. Give each shard once.",
                    null,
                    shard.Path
                );
            }

            if (shard.FirstChanged(missingIsChanged: true) is { } table)
            {
                throw new InputException(
                    $"this table of shard {recipe.Shard}/{recipe.Shards} was changed or removed. "
                        + "Delete it, and give the shard's 'run' command again.",
                    null,
                    table.Path
                );
            }
        }
        var count = first.Journal.Recipe!.Shards;
        if (
            Enumerable
                .Range(1, count)
                .Except(shards.Select(shard => shard.Journal.Recipe!.Shard))
                .Select(shard => $"{shard}/{count}")
                .ToList() is
            { Count: > 0 } missing
        )
        {
            throw new InputException(
                $"shard {string.Join(", ", missing.Take(20))} is missing. Run it, and name its folder too."
            );
        }

        static IEnumerable<DatasetRecord> Read(ResultsFolder shard) =>
            shard.Datasets.Select(dataset => dataset.Record with { Block = 0, Solver = "" });
    }
}
