namespace BoundedChoice.Reading;

/// <summary>
/// Splits delimited text into rows. A quote matters only where it opens a cell. Cells recur in choice data, so each
/// distinct one is cleaned and allocated once, which makes this several times as quick as a general parser.
/// </summary>
internal sealed class CsvParser(TextReader reader, char delimiter, Func<string, string> clean)
{
    private const int MostRemembered = 4096;

    private readonly Dictionary<string, string>.AlternateLookup<ReadOnlySpan<char>> known = new Dictionary<
        string,
        string
    >().GetAlternateLookup<ReadOnlySpan<char>>();
    private readonly string?[] letters = new string?[128];

    // By column: the cell of the row in hand or, further right, of an earlier row.
    private string?[] latestRaw = [];
    private string[] latest = [];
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

            yield return (line, latest.AsSpan(0, count).ToArray(), hasBadQuotes);

            line += 1 + quotedLineEnds;
            start += length;
            start += buffer.AsSpan(start..end) is ['\r', '\n', ..] ? 2 : Math.Min(1, end - start);
        }
    }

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

        var plain = 0;
        while (plain < rest.Length && rest[plain] is not ('"' or '\r' or '\n'))
            plain++;
        if (rest[plain..] is ['"', var next, ..] && (next == delimiter || next is '\r' or '\n'))
        {
            Remember(column, rest[..plain]);
            return text.Length - rest.Length + plain + 1;
        }
        return text.Length - rest.Length + TakeQuoted(rest, column);
    }

    /// <summary>For a cell that holds a quote or a line end, or does not close as it should.</summary>
    private int TakeQuoted(ReadOnlySpan<char> rest, int column)
    {
        var inner = UpToClosingQuote(rest);
        var after = inner.Length < rest.Length ? UpToDelimiter(rest[inner.Length..]) : [];
        quotedLineEnds += inner.Count('\n') + inner.Count('\r') - inner.Count("\r\n");
        hasBadQuotes |= after.IsEmpty || after[1..].ContainsAnyExcept(' ');
        Remember(column, inner.ToString().Replace("\"\"", "\"", StringComparison.Ordinal));
        return inner.Length + after.Length;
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
        if (column == latest.Length)
        {
            Array.Resize(ref latest, 2 * column + 8);
            Array.Resize(ref latestRaw, latest.Length);
        }
        if (text is [< (char)128 and var letter])
        {
            (latestRaw[column], latest[column]) = (null, letters[letter] ??= clean($"{letter}"));
            return;
        }
        if (latestRaw[column] is { } before && text.SequenceEqual(before))
            return;
        if (!known.TryGetValue(text, out var raw, out var cleaned))
        {
            if (known.Dictionary.Count == MostRemembered)
                known.Dictionary.Clear();
            raw = text.ToString();
            known.Dictionary[raw] = cleaned = clean(raw);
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
