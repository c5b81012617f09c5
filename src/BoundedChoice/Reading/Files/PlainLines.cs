namespace BoundedChoice.Reading;

/// <summary>
/// The quick way through delimited text. It splits the lines whose quotes, if any, stand right round a cell, and gives
/// up at the first other one. Cells recur in choice data, so each distinct one is cleaned and allocated once.
/// </summary>
internal sealed class PlainLines(TextReader reader, char delimiter, Func<string, string> clean)
{
    private const int MostRemembered = 4096;

    private readonly Dictionary<string, string>.AlternateLookup<ReadOnlySpan<char>> known = new Dictionary<
        string,
        string
    >().GetAlternateLookup<ReadOnlySpan<char>>();
    private readonly List<Cell> latest = [];
    private char[] buffer = new char[1 << 14];
    private int start;
    private int end;

    /// <summary>Whether the last call ended at a line that needs the full parser.</summary>
    public bool GaveUp { get; private set; }

    /// <summary>The next line's cells; null at the end of the text, or on giving up.</summary>
    public string[]? Next()
    {
        if (!TryTakeLine(out var rest))
            return null;
        var count = 0;
        while (true)
        {
            var length = CellLength(rest);
            GaveUp = length < 0;
            if (GaveUp)
                return null;
            Remember(count++, rest[..length]);
            if (length == rest.Length)
                break;
            rest = rest[(length + 1)..];
        }
        var cells = new string[count];
        for (var column = 0; column < count; column++)
            cells[column] = latest[column].Clean;
        return cells;
    }

    /// <summary>With its quotes; -1 if they are anywhere but at its two ends.</summary>
    private int CellLength(ReadOnlySpan<char> rest)
    {
        if (rest is ['"', ..])
        {
            var length = rest[1..].IndexOf('"') + 2;
            return length > 1 && (length == rest.Length || rest[length] == delimiter) ? length : -1;
        }
        var stop = rest.IndexOfAny(delimiter, '"');
        if (stop < 0)
            return rest.Length;
        return rest[stop] == delimiter ? stop : -1;
    }

    private void Remember(int column, ReadOnlySpan<char> text)
    {
        if (text is ['"', .. var inner, '"'])
            text = inner;
        if (column == latest.Count)
            latest.Add(new Cell("", ""));
        if (text.SequenceEqual(latest[column].Raw))
            return;
        if (!known.TryGetValue(text, out var raw, out var cleaned))
        {
            if (known.Dictionary.Count == MostRemembered)
                known.Dictionary.Clear();
            raw = text.ToString();
            known.Dictionary[raw] = cleaned = clean(raw);
        }
        latest[column].Raw = raw;
        latest[column].Clean = cleaned;
    }

    private bool TryTakeLine(out ReadOnlySpan<char> line)
    {
        // A carriage return at the buffer's end may be half of a line end, so one more character must be in sight.
        var length = buffer.AsSpan(start..end).IndexOfAny('\r', '\n');
        while ((length < 0 || start + length + 1 == end) && Refill())
            length = buffer.AsSpan(start..end).IndexOfAny('\r', '\n');
        line = buffer.AsSpan(start, length < 0 ? end - start : length);
        if (start == end)
            return false;

        start += line.Length;
        if (start < end && buffer[start] == '\r')
            start++;
        if (start < end && buffer[start] == '\n')
            start++;
        return true;
    }

    private bool Refill()
    {
        buffer.AsSpan(start..end).CopyTo(buffer);
        end -= start;
        start = 0;
        if (end == buffer.Length)
            Array.Resize(ref buffer, 2 * end);
        var read = reader.Read(buffer.AsSpan(end));
        end += read;
        return read > 0;
    }

    private sealed class Cell(string raw, string clean)
    {
        public string Raw { get; set; } = raw;

        public string Clean { get; set; } = clean;
    }
}
