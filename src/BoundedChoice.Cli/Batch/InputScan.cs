using System.Security.Cryptography;
using BoundedChoice.Cli.Output;
using BoundedChoice.Data;
using BoundedChoice.Data.Reading;

namespace BoundedChoice.Cli.Batch;

/// <summary>One dataset of a batch: a file, or the .param files of a folder.</summary>
/// <param name="Name">Its path below the folder that was given, with / between the parts.</param>
/// <param name="Path">Where it is.</param>
/// <param name="Sha256">The hash of its content.</param>
internal sealed record Input(string Name, string Path, string Sha256)
{
    /// <summary>
    /// For a folder, the hash of a line "hash  name" for each file. A file that cannot be read is reported later.
    /// </summary>
    public static string Hash(string path)
    {
        try
        {
            if (Directory.Exists(path))
            {
                return Hex(
                    SHA256.HashData(
                        Terminal.Utf8.GetBytes(
                            string.Concat(
                                DatasetReader
                                    .ParameterFiles(path)
                                    .Select(file => $"{Hash(file)}  {System.IO.Path.GetFileName(file)}\n")
                            )
                        )
                    )
                );
            }

            using var stream = File.OpenRead(path);
            return Hex(SHA256.HashData(stream));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return "unreadable";
        }
    }

    private static string Hex(byte[] hash) => Convert.ToHexStringLower(hash);
}

/// <summary>Finds the datasets under some paths, in an order that depends on their names alone.</summary>
internal sealed class InputScan(string output, ReadOptions reading, Terminal terminal)
{
    private readonly HashSet<string> visited = [];
    private readonly List<string> passedOver = [];

    public IReadOnlyList<Input> Find(string[] paths)
    {
        var found = new List<(string Root, string Name, string Path)>();
        foreach (var path in paths.DistinctBy(Resolve))
        {
            if (!Path.Exists(path))
                throw new InputException("there is no such file or folder. Check the path.", null, path);
            if (Resolve(path) == Resolve(output))
            {
                throw new InputException(
                    "this is the results folder, which is never read as input. Keep data and --out apart.",
                    null,
                    path
                );
            }

            var isFolder = Directory.Exists(path);
            var root = Path.GetFileName(isFolder ? Resolve(path) : Path.GetDirectoryName(Resolve(path))) ?? "";
            found.AddRange(
                isFolder
                    ? Walk(path)
                        .Select(each =>
                            (
                                root,
                                each == path
                                    ? root
                                    : Path.GetRelativePath(path, each).Replace(Path.DirectorySeparatorChar, '/'),
                                each
                            )
                        )
                    : [(root, Path.GetFileName(path), path)]
            );
        }
        if (passedOver.Count > 0)
        {
            terminal.Note(
                "Passed over: "
                    + $"{string.Join(", ", passedOver.Take(5))}{(passedOver.Count > 5 ? $" and {passedOver.Count - 5} more" : "")}."
            );
        }

        if (found.Count == 0)
        {
            throw new InputException(
                "found no .csv, .tsv, .xlsx or .param file. Check the path.",
                null,
                string.Join(", ", paths)
            );
        }

        found = [.. found.DistinctBy(each => Path.GetFullPath(each.Path))];
        var clash = found.DistinctBy(each => each.Name).Count() < found.Count;
        var inputs = found
            .Select(each => new Input(clash ? $"{each.Root}/{each.Name}" : each.Name, each.Path, Input.Hash(each.Path)))
            .OrderBy(input => input.Name, StringComparer.Ordinal)
            .ToList();
        return inputs.CountBy(input => input.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice
            ? throw new InputException($"two datasets would be named {twice}. Give a folder that holds both instead.")
            : inputs;
    }

    private static string Resolve(string path) =>
        Path.TrimEndingDirectorySeparator(
            (
                Directory.Exists(path)
                    ? Directory
                        .ResolveLinkTarget(
                            Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)),
                            returnFinalTarget: true
                        )
                        ?.FullName
                    : null
            ) ?? Path.GetFullPath(path)
        );

    private List<string> Walk(string folder)
    {
        if (!visited.Add(Resolve(folder)) || Resolve(folder) == Resolve(output))
            return [];
        var holdsResults = ResultsFolder.Holds(folder);
        string[] entries;
        try
        {
            entries =
            [
                .. Directory
                    .GetFileSystemEntries(folder)
                    .Where(entry => !(holdsResults && ResultsFolder.IsOutput(Path.GetFileName(entry))))
                    .Order(StringComparer.Ordinal),
            ];
        }
        catch (UnauthorizedAccessException)
        {
            return [folder];
        }

        // Hidden files, and the lock files that Excel keeps beside an open workbook, are not data.
        var found = new List<string>(DatasetReader.ParameterFiles(folder).Length > 0 ? [folder] : []);
        foreach (
            var entry in entries.Where(entry =>
                Path.GetFileName(entry) is not (['.', ..] or ['~', '$', ..] or BatchSettings.FileName)
            )
        )
        {
            if (Directory.Exists(entry))
                found.AddRange(Walk(entry));
            else if (IsData(entry))
                found.Add(entry);
            else if (!DatasetReader.IsParameterFile(entry))
                passedOver.Add(Path.GetFileName(entry));
        }
        return found;
    }

    /// <summary>A .txt file is as likely to be notes as an export, so it counts only if it shows a header.</summary>
    private bool IsData(string file) =>
        Path.GetExtension(file).ToLowerInvariant() switch
        {
            ".csv" or ".tsv" or ".xlsx" or ".xls" => true,
            ".txt" => DatasetReader.ShowsHeader(file, reading),
            _ => false,
        };
}
