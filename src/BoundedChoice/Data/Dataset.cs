using BoundedChoice.Data.Reading;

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

    /// <summary>Reads a CSV, TSV, .xlsx or Essence .param file, or a folder of .param files.</summary>
    /// <exception cref="InputException">
    /// The file cannot be read, is malformed, or could be read in two ways.
    /// </exception>
    public static Dataset Read(string path, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        return DatasetReader.Read(path, options ?? new ReadOptions());
    }
}
