using System.Collections.Concurrent;
using System.Text.Json;
using BoundedChoice.Analysis;
using BoundedChoice.Batch.Tables;
using BoundedChoice.Batch.Text;

namespace BoundedChoice.Batch.Storage;

/// <summary>One thread's text for consecutive turns, on its way to a log in packs of bounded size.</summary>
internal sealed class TurnRows(long firstTurn, Action<RowPack> record) : IDisposable
{
    private const int PackBytes = 1 << 20;

    // Buffers grow to megabytes, so they are used again.
    private static readonly ConcurrentStack<RowBuffer[]> Spare = [];

    private readonly RowBuffer[] sections = Spare.TryPop(out var spare)
        ? spare
        : Array.ConvertAll(Enum.GetValues<Section>(), _ => new RowBuffer());
    private long start = firstTurn;
    private int packs;

    public RowBuffer this[Section section] => sections[(int)section];

    public void Add(StoredSubject subject) =>
        this[Section.Subjects]
            .Verbatim(JsonSerializer.SerializeToUtf8Bytes(subject, StorageJson.Default.StoredSubject))
            .End();

    public void AddResult(string text) => this[Section.Results].Verbatim(Utf8.Text.GetBytes(text)).End();

    /// <summary>The first turn that is not yet recorded as finished.</summary>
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
    /// Records that the turns before this one are finished. Later text belongs to the turns from it on.
    /// </summary>
    public void FinishBefore(long turn)
    {
        Record(turn, isLast: true);
        RestartAt(turn);
    }

    /// <summary>Drops the text of the turns that are not finished.</summary>
    public void RestartAt(long turn)
    {
        foreach (var section in sections)
            section.Clear();
        start = turn;
        packs = 0;
    }

    public void Dispose()
    {
        RestartAt(start);
        Spare.Push(sections);
    }

    private void Record(long end, bool isLast)
    {
        record(RowPack.Of(new IndexRange(start, end), packs++, isLast, section => this[section].Bytes));
        foreach (var section in sections)
            section.Clear();
    }
}
