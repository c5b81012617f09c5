using BoundedChoice.Reading;

namespace BoundedChoice.Data;

/// <summary>The subjects of one experiment.</summary>
public sealed class Dataset
{
    internal Dataset(IReadOnlyList<Subject> subjects, string description)
    {
        Subjects = subjects;
        Description = description;
    }

    /// <summary>In order of first appearance.</summary>
    public IReadOnlyList<Subject> Subjects { get; }

    /// <summary>How the file was read, in one line: every guess that was made.</summary>
    public string Description { get; }

    /// <summary>
    /// What may have been misread. Each names a column or a cell, and the option that settles the doubt.
    /// </summary>
    public IReadOnlyList<string> Warnings { get; internal set; } = [];

    /// <summary>A few rows as they were understood, which is how a person sees a misreading.</summary>
    internal string[] Examples { get; set; } = [];

    /// <summary>The description with the examples below it, for someone who may want the dropped rows back.</summary>
    internal string Note
    {
        get
        {
            var dropped = Subjects.Any(subject => subject.Dropped > 0)
                ? ". --missing keep makes the dropped rows deferrals."
                : "";
            return string.Join("\n  ", [Description + dropped, .. Examples]);
        }
    }

    internal DataShape Shape { get; init; }

    /// <summary>What each column of the table was taken for.</summary>
    internal IReadOnlyList<ColumnRole> Columns { get; set; } = [];

    /// <summary>Reads a CSV, TSV, JSON, .gz, .xlsx, .xls or Essence .param file, or a folder of .param files.</summary>
    /// <exception cref="InputException">
    /// The file cannot be read, is malformed, or could be read in two ways.
    /// </exception>
    public static Dataset Read(string path, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        return DatasetReader.Read(path, options ?? new ReadOptions());
    }
}

internal sealed record ColumnRole(string Name, string Role);
