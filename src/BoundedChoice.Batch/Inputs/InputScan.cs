using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Storage;

namespace BoundedChoice.Batch.Inputs;

/// <summary>Finds the datasets under some paths, in an order that depends on their names alone.</summary>
/// <param name="options">The paths, the results folder and how to read.</param>
/// <param name="outputs">The names that the program gives to things directly in a results folder.</param>
internal sealed class InputScan(BatchOptions options, IReadOnlySet<string> outputs, CancellationToken interrupt)
{
    private readonly HashSet<string> visited = [];
    private readonly string output = Resolve(options.Output);

    /// <summary>The files that were not taken for data.</summary>
    public List<string> PassedOver { get; } = [];

    /// <summary>How to convert those of them that are data in another program's format.</summary>
    public List<string> Unconverted { get; } = [];

    public List<Input> Find()
    {
        var found = options
            .Paths.DistinctBy(Resolve)
            .SelectMany(Under)
            .DistinctBy(each => Path.GetFullPath(each.Path))
            .ToList();
        if (NameUsedTwice(found) is not null)
            found = found.ConvertAll(each => each with { Name = $"{each.Root}/{each.Name}" });
        if (NameUsedTwice(found) is { } twice)
            throw new InputException($"two datasets would be named {twice}. Give a folder that holds both instead.");
        return
        [
            .. found
                .OrderBy(each => each.Name, StringComparer.Ordinal)
                .Select(each => Input.At(each.Name, each.Path, interrupt)),
        ];
    }

    private static string? NameUsedTwice(List<Found> found) =>
        found.CountBy(each => each.Name).FirstOrDefault(name => name.Value > 1).Key;

    private static string Resolve(string path)
    {
        var full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        var target = Directory.Exists(full) ? Directory.ResolveLinkTarget(full, returnFinalTarget: true) : null;
        return target is null ? full : Path.TrimEndingDirectorySeparator(target.FullName);
    }

    /// <summary>Hidden files, and the lock files that Excel keeps beside an open workbook, are not data.</summary>
    private static bool IsHidden(string name) => name is ['.', ..] or ['~', '$', ..] or BatchOptions.SettingsFile;

    private List<Found> Under(string path)
    {
        if (!Path.Exists(path))
            throw new InputException("there is no such file or folder. Check the path.", null, path);
        if (Resolve(path) == output)
        {
            throw new InputException(
                "this is the results folder, which is never read as input. Keep data and --out apart.",
                null,
                path
            );
        }

        if (!Directory.Exists(path))
        {
            return
            [
                new Found(Path.GetFileName(Path.GetDirectoryName(Resolve(path))) ?? "", Path.GetFileName(path), path),
            ];
        }

        var root = Path.GetFileName(Resolve(path));
        return Walk(path).ConvertAll(each => new Found(root, each == path ? root : NameOf(each), each));

        string NameOf(string each) => Path.GetRelativePath(path, each).Replace(Path.DirectorySeparatorChar, '/');
    }

    private List<string> Walk(string folder)
    {
        if (!visited.Add(Resolve(folder)) || Resolve(folder) == output)
            return [];
        string[] entries;
        try
        {
            entries = Directory.GetFileSystemEntries(folder);
        }
        catch (UnauthorizedAccessException)
        {
            // It is taken for a dataset, so that its fault is reported.
            return [folder];
        }

        var holdsResults = StoredFolder.Holds(folder);
        List<string> found = DatasetReader.ParameterFiles(folder).Length > 0 ? [folder] : [];
        foreach (var entry in entries.Order(StringComparer.Ordinal))
        {
            interrupt.ThrowIfCancellationRequested();
            var name = Path.GetFileName(entry);
            if (IsHidden(name) || (holdsResults && IsResult(entry, name)))
                continue;
            if (options.Attributes is { } attributes && Path.GetFullPath(attributes) == Path.GetFullPath(entry))
                continue;
            if (Directory.Exists(entry))
                found.AddRange(Walk(entry));
            else if (IsData(entry))
                found.Add(entry);
            else if (!DatasetReader.IsParameterFile(entry))
                PassOver(entry);
        }
        return found;
    }

    /// <summary>Every table of results starts with this column, and a user's own subjects.csv hardly will.</summary>
    private bool IsResult(string path, string name)
    {
        if (!outputs.Contains(name) || !File.Exists(path) || !Storage.Format1.FreeNames.Contain(name))
            return outputs.Contains(name);
        using var text = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        return text.ReadLine()?.StartsWith("dataset,", StringComparison.Ordinal) != false;
    }

    private void PassOver(string file)
    {
        PassedOver.Add(Path.GetFileName(file));
        if (ForeignFormats.Advice(file, []) is { } advice)
            Unconverted.Add($"{file}: {advice}");
    }

    /// <summary>
    /// Text and JSON are as likely to be notes or settings, so they count only if they show a header.
    /// </summary>
    private bool IsData(string file) =>
        Path.GetExtension(file.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? file[..^3] : file)
            .ToLowerInvariant() switch
        {
            ".csv" or ".tsv" or ".xlsx" or ".xls" => true,
            ".txt" or ".jsonl" or ".ndjson" => DatasetReader.ShowsHeader(file, options.Analysis.Input.Reading) ?? true,
            ".json" => DatasetReader.ShowsHeader(file, options.Analysis.Input.Reading) ?? false,
            _ => false,
        };

    private sealed record Found(string Root, string Name, string Path);
}
