namespace BoundedChoice.Batch.Tables;

/// <summary>CSV rows as UTF-8, built in memory so that threads can write side by side.</summary>
/// <param name="guardFormulas">
/// Whether text that a spreadsheet would run as a formula gets an apostrophe in front.
/// </param>
internal sealed class RowBuffer(bool guardFormulas = true)
{
    private static readonly SearchValues<char> Breaks = SearchValues.Create(",\"\r\n");
    private static readonly SearchValues<char> BreaksAndSigns = SearchValues.Create(",\"\r\n=+-@");
    private readonly ArrayBufferWriter<byte> bytes = new();
    private bool inRow;

    public ReadOnlySpan<byte> Bytes => bytes.WrittenSpan;

    public void Clear()
    {
        bytes.ResetWrittenCount();
        inRow = false;
    }

    public RowBuffer Text(ReadOnlySpan<char> text)
    {
        // Most cells of a primitive's row are empty, and there can be millions of rows.
        if (text.IsEmpty)
        {
            StartCell();
            return this;
        }

        var quoted = NeedsQuotes(text);
        var room = Cell(Encoding.UTF8.GetMaxByteCount(text.Length) + 3);
        var length = 0;
        if (quoted)
            room[length++] = (byte)'"';
        if (guardFormulas && text is [< 'A', ..] && NeedsGuard(text))
            room[length++] = (byte)'\'';
        if (quoted && text.Contains('"'))
            text = text.ToString().Replace("\"", "\"\"", StringComparison.Ordinal);
        length += Encoding.UTF8.GetBytes(text, room[length..]);
        if (quoted)
            room[length++] = (byte)'"';
        bytes.Advance(length);
        return this;
    }

    public RowBuffer Number(long? value)
    {
        var room = Cell(20);
        if (value is { } number && number.TryFormat(room, out var length, default, CultureInfo.InvariantCulture))
            bytes.Advance(length);
        return this;
    }

    /// <summary>As 1 or 0, which every statistics program reads as a number.</summary>
    public RowBuffer Truth(bool? value) => Number(value is { } known ? Convert.ToInt64(known) : null);

    public RowBuffer Count(BigInteger? value) => Text(value?.ToString(CultureInfo.InvariantCulture));

    /// <summary>Ten significant digits: enough for any use, and few enough to hide rounding in the last bit.</summary>
    public RowBuffer Real(double? value)
    {
        var room = Cell(32);
        if (
            value is { } number
            && double.IsFinite(number)
            && number.TryFormat(room, out var length, "G10", CultureInfo.InvariantCulture)
        )
        {
            bytes.Advance(length);
        }
        return this;
    }

    /// <summary>Bytes that are already in their final form.</summary>
    public RowBuffer Verbatim(ReadOnlySpan<byte> text)
    {
        bytes.Write(text);
        return this;
    }

    /// <summary>Begins a row with cells that another buffer has made.</summary>
    public RowBuffer Begin(RowBuffer cells)
    {
        inRow = true;
        return Verbatim(cells.Bytes);
    }

    /// <summary>An empty buffer that treats text as this one does.</summary>
    public RowBuffer Alike() => new(guardFormulas);

    /// <summary>Ends a row of a <see cref="Table.Grouped"/> table.</summary>
    public RowBuffer Group(string? group) => group is null ? this : Text(group);

    public void End(string? group) => Group(group).End();

    public void End()
    {
        bytes.Write("\n"u8);
        inRow = false;
    }

    /// <summary>
    /// A semicolon and a tab end a cell in some spreadsheets, so what follows them could start a formula too.
    /// </summary>
    private static bool NeedsQuotes(ReadOnlySpan<char> text) =>
        text.ContainsAny(BreaksAndSigns) && (text.ContainsAny(Breaks) || text.ContainsAny(';', '\t'));

    /// <summary>Text that only looks guarded gets an apostrophe too, so that =a and '=a stay apart.</summary>
    private static bool NeedsGuard(ReadOnlySpan<char> text) =>
        text.TrimStart('\'') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..]
        && !decimal.TryParse(
            text,
            NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint,
            CultureInfo.InvariantCulture,
            out _
        );

    private Span<byte> Cell(int room)
    {
        StartCell();
        return bytes.GetSpan(room);
    }

    private void StartCell()
    {
        if (inRow)
        {
            bytes.GetSpan(1)[0] = (byte)',';
            bytes.Advance(1);
        }
        inRow = true;
    }
}
