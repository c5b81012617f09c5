using BoundedChoice.Batch.Tables;
using BoundedChoice.Batch.Text;

namespace BoundedChoice.Batch.Storage;

/// <summary>One thread's text for consecutive problems, on its way to a log in packs of bounded size.</summary>
/// <param name="first">The number of the first problem.</param>
/// <param name="record">Takes each pack.</param>
/// <param name="spare">Buffers grow to megabytes, so they are used again.</param>
internal sealed class ProblemRows(long first, Action<RowPack> record, ConcurrentStack<RowBuffer[]> spare) : IDisposable
{
    private const int PackBytes = 1 << 20;

    private readonly RowBuffer[] sections = spare.TryPop(out var used)
        ? used
        : Array.ConvertAll(Enum.GetValues<Section>(), _ => new RowBuffer());
    private long start = first;
    private int packs;

    public RowBuffer this[Section section] => sections[(int)section];

    public void Add(StoredSubject subject) =>
        this[Section.Subjects]
            .Verbatim(JsonSerializer.SerializeToUtf8Bytes(subject, StorageJson.Default.StoredSubject))
            .End();

    public void AddResult(string text) => this[Section.Results].Verbatim(Utf8.Text.GetBytes(text)).End();

    /// <summary>The first problem that is not yet recorded as finished.</summary>
    public long Start => start;

    /// <summary>To be called between rows, when there may be very many.</summary>
    public void SpillIfLarge()
    {
        var size = 0;
        foreach (var section in sections)
            size += section.Bytes.Length;
        if (size > PackBytes)
            Record(start, isLast: false);
    }

    /// <summary>
    /// Records that the problems before this one are finished. Later text belongs to the problems from it on.
    /// </summary>
    public void FinishBefore(long problem)
    {
        Record(problem, isLast: true);
        RestartAt(problem);
    }

    /// <summary>Drops the text of the problems that are not finished.</summary>
    public void RestartAt(long problem)
    {
        foreach (var section in sections)
            section.Clear();
        start = problem;
        packs = 0;
    }

    public void Dispose()
    {
        RestartAt(start);
        spare.Push(sections);
    }

    private void Record(long end, bool isLast)
    {
        record(RowPack.Of(new IndexRange(start, end), packs++, isLast, section => this[section].Bytes));
        foreach (var section in sections)
            section.Clear();
    }
}
