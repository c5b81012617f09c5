namespace BoundedChoice.Reading;

/// <summary>
/// Splits delimited text into rows. A quote matters only where it opens a cell. Cells recur in choice data, so each
/// distinct one is cleaned and allocated once, which makes this several times as quick as a general parser.
/// </summary>
internal sealed class CsvParser(TextReader reader, char delimiter, Func<string, string> clean)
{
    private const int MostRemembered = 4096;

    private readonly Dictionary<string, string> known = [];

    // By column: the cell of the row in hand or, further right, of an earlier row.
    private readonly List<string> latestRaw = [];
    private readonly List<string> latest = [];
    private char[] buffer = new char[1 << 14];
    private int start;
    private int end;
    private int quotedLineEnds;
    private bool hasBadQuotes;

    public IEnumerable<(int Line, string[] Cells, bool HasBadQuotes)> Rows()
    {
        var line = 1;
        while (start < end || Refill())
        {
            var (length, count) = TakeRow();
            // The row may go on past the buffer, and so may its line end.
            if (start + length + 1 >= end && length < TextFile.LongestLine && Refill())
                continue;

            yield return (line, CollectionsMarshal.AsSpan(latest)[..count].ToArray(), hasBadQuotes);

            line += 1 + quotedLineEnds;
            start += length;
            start += buffer.AsSpan(start..end) is ['\r', '\n', ..] ? 2 : Math.Min(1, end - start);
        }
    }

    private static int LineEndsIn(ReadOnlySpan<char> text) =>
        text.ContainsAny('\r', '\n') ? text.Count('\n') + text.Count('\r') - text.Count("\r\n") : 0;

    private (int Length, int Cells) TakeRow()
    {
        var text = buffer.AsSpan(start..end);
        (hasBadQuotes, quotedLineEnds) = (false, 0);
        for (int place = 0, column = 0; ; place++, column++)
        {
            place += TakeCell(text[place..], column);
            if (place == text.Length || text[place] != delimiter)
                return (place, column + 1);
        }
    }

    /// <returns>Its length in the text.</returns>
    private int TakeCell(ReadOnlySpan<char> text, int column)
    {
        var trimmed = text is [' ', ..] && delimiter != ' ' ? text.TrimStart(' ') : text;
        if (trimmed is not ['"', .. var rest])
        {
            var bare = UpToDelimiter(text);
            Remember(column, bare);
            return bare.Length;
        }

        var inner = UpToClosingQuote(rest);
        var after = inner.Length < rest.Length ? UpToDelimiter(rest[inner.Length..]) : [];
        quotedLineEnds += LineEndsIn(inner);
        hasBadQuotes |= after.IsEmpty || after[1..].ContainsAnyExcept(' ');
        Remember(
            column,
            inner.Contains('"') ? inner.ToString().Replace("\"\"", "\"", StringComparison.Ordinal) : inner
        );
        return text.Length - rest.Length + inner.Length + after.Length;
    }

    /// <summary>Most cells are too short for a search by vectors to pay.</summary>
    private ReadOnlySpan<char> UpToDelimiter(ReadOnlySpan<char> text)
    {
        var length = 0;
        while (length < text.Length && text[length] != delimiter && text[length] is not ('\r' or '\n'))
            length++;
        return text[..length];
    }

    /// <summary>A doubled quote stands for itself.</summary>
    private static ReadOnlySpan<char> UpToClosingQuote(ReadOnlySpan<char> text)
    {
        for (var place = 0; text[place..].IndexOf('"') is >= 0 and var next; place += next + 2)
        {
            if (text[(place + next + 1)..] is not ['"', ..])
                return text[..(place + next)];
        }
        return text;
    }

    private void Remember(int column, ReadOnlySpan<char> text)
    {
        if (column == latest.Count)
        {
            latestRaw.Add("");
            latest.Add("");
        }
        if (text.SequenceEqual(latestRaw[column]))
            return;
        if (!known.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out var raw, out var cleaned))
        {
            if (known.Count == MostRemembered)
                known.Clear();
            raw = text.ToString();
            known[raw] = cleaned = clean(raw);
        }
        (latestRaw[column], latest[column]) = (raw, cleaned);
    }

    private bool Refill()
    {
        buffer.AsSpan(start..end).CopyTo(buffer);
        (start, end) = (0, end - start);
        if (end == buffer.Length)
            Array.Resize(ref buffer, 2 * end);
        var read = reader.ReadBlock(buffer.AsSpan(end));
        end += read;
        return read > 0;
    }
}
