namespace BoundedChoice.Reading;

/// <summary>JSON Lines, or a JSON array of rows, as a table with a column for each key.</summary>
internal sealed partial class JsonRows(ReadOnlyMemory<byte> text)
{
    private const int MostDepth = 32;
    private const int MostColumns = 5000;

    private readonly OrderedDictionary<string, int> columns = [];
    private readonly List<(int Line, Range Bytes)> rows = [];

    /// <summary>Whether a text opens an object with a key. Zeros are passed over, for the sake of UTF-16.</summary>
    public static bool Begins(ReadOnlySpan<byte> bytes) =>
        Opening()
            .IsMatch(
                Encoding
                    .Latin1.GetString(bytes[..Math.Min(bytes.Length, 1000)])
                    .Replace("\0", "", StringComparison.Ordinal)
            );

    public Grid ToGrid(CancellationToken interrupt)
    {
        try
        {
            FindRows(interrupt);
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"the JSON is broken at character {error.BytePositionInLine + 1} of the line, or cut short. "
                    + "Correct the row or delete it. A missing value is written null.",
                (int?)error.LineNumber + 1
            );
        }

        var isOneLine = rows.Count > 1 && rows[0].Line == rows[^1].Line;
        var table = rows.Select((row, number) => RowOf(isOneLine ? number + 1 : row.Line, row.Bytes));
        return new Grid("JSON", table.Prepend(new Row(Row.NoLine, [.. columns.Keys])))
        {
            ExpectedRows = rows.Count,
            Part = isOneLine ? "the JSON, whose rows are counted as lines" : null,
        };
    }

    private void FindRows(CancellationToken interrupt)
    {
        var reader = new Utf8JsonReader(text.Span, new() { AllowMultipleValues = true, AllowTrailingCommas = true });
        var (line, counted) = (1, 0);
        while (reader.Read())
        {
            interrupt.ThrowIfCancellationRequested();
            if (reader is { CurrentDepth: 0, TokenType: JsonTokenType.StartArray or JsonTokenType.EndArray })
                continue;
            var start = (int)reader.TokenStartIndex;
            line += text.Span[counted..start].Count((byte)'\n');
            counted = start;
            if (reader.TokenType != JsonTokenType.StartObject)
                throw new InputException("a row must be a JSON object, such as {\"menu\": ...}.", line);

            var depth = reader.CurrentDepth;
            while (reader.Read() && reader.CurrentDepth > depth)
            {
                if (reader.CurrentDepth > depth + MostDepth || reader.BytesConsumed - start > TextFile.LongestLine)
                    throw new InputException($"the row is past the limit of 32 MB and {MostDepth} levels.", line);
            }
            rows.Add((line, start..(int)reader.BytesConsumed));
            // The first reading of a row finds its columns.
            RowOf(line, rows[^1].Bytes);
        }
    }

    private Row RowOf(int line, Range bytes)
    {
        using var row = JsonDocument.Parse(text[bytes], new() { AllowTrailingCommas = true });
        var cells = new List<string?>(columns.Count);
        Dictionary<int, CellMark>? marks = null;
        Add("", row.RootElement);
        return Row.Limited(
            line,
            [.. columns.Values.Select(column => cells.ElementAtOrDefault(column) ?? "")],
            marks: marks
        );

        // The keys of an inner object are joined to its own by a point.
        void Add(string prefix, JsonElement members)
        {
            foreach (var member in members.EnumerateObject())
            {
                var name = prefix + Decoded(() => member.Name, line);
                if (member.Value.ValueKind == JsonValueKind.Object)
                {
                    Add($"{name}.", member.Value);
                    continue;
                }
                if (columns.TryAdd(name, columns.Count, out var column) && column == MostColumns)
                    throw new InputException($"the rows have more than {MostColumns} keys, the limit.", line);
                while (cells.Count <= column)
                    cells.Add(null);
                cells[column] = cells[column] is null
                    ? CellOf(member.Value, line)
                    : throw new InputException($"the row has the key {Row.Excerpt(name)} twice. Remove one.", line);
                if (member.Value.ValueKind == JsonValueKind.Array && HasGap(member.Value))
                    (marks ??= [])[column] = CellMark.Gapped;
            }
        }
    }

    private static bool HasGap(JsonElement list) =>
        list.EnumerateArray()
            .Select(item => item.ValueKind == JsonValueKind.Null)
            .SkipWhile(isNull => !isNull)
            .Contains(false);

    /// <summary>A list is spelt as a menu, with each item in quotes.</summary>
    private static string CellOf(JsonElement value, int line) =>
        value.ValueKind switch
        {
            JsonValueKind.Null => "",
            JsonValueKind.String => Decoded(value.GetString, line),
            JsonValueKind.Array =>
                $"[{string.Join(',', value.EnumerateArray().Where(item => item.ValueKind != JsonValueKind.Null).Select(item => Labels.InQuotes(CellOf(item, line))))}]",
            _ => value.GetRawText(),
        };

    private static string Decoded(Func<string?> read, int line)
    {
        try
        {
            return Labels.Clean(read()!);
        }
        catch (InvalidOperationException)
        {
            throw new InputException("a \\u escape is only half of a character. Correct it.", line);
        }
    }

    [GeneratedRegex("""^((```|#|//).*\n)?\s*(\[\s*)?\{\s*"[^"]*"\s*:""")]
    private static partial Regex Opening();
}
