using System.Text.Encodings.Web;

namespace BoundedChoice.Cli.Output;

/// <summary>A table as a JSON array, with an object a line.</summary>
internal sealed class JsonTableWriter(Terminal terminal, Table table) : TableWriter(terminal, table)
{
    private static readonly JsonWriterOptions Style = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Indented = true,
        IndentSize = 0,
        NewLine = "\n",
    };

    private readonly string[] names = table.Names;
    private readonly bool[] isNumeric = table.IsNumeric;
    private readonly ArrayBufferWriter<byte> room = new();
    private bool started;

    public override void Write(RowBuffer rows)
    {
        var text = new StringBuilder();
        foreach (var row in Cells(rows))
        {
            text.Append(started ? ",\n  " : "[\n  ").Append(OnOneLine(row));
            started = true;
        }
        Terminal.Print(Utf8.Text.GetBytes(text.ToString()));
    }

    public override void Finish() => Terminal.Print(started ? "\n]\n" : "[]\n");

    /// <summary>The writer spaces members out only on lines of their own, and these are then joined.</summary>
    private string OnOneLine(string[] row)
    {
        room.ResetWrittenCount();
        using (var json = new Utf8JsonWriter(room, Style))
        {
            json.WriteStartObject();
            foreach (var (column, cell) in row.Index())
            {
                json.WritePropertyName(names[column]);
                if (cell.Length == 0)
                    json.WriteNullValue();
                else if (isNumeric[column])
                    json.WriteRawValue(cell);
                else
                    json.WriteStringValue(cell);
            }
            json.WriteEndObject();
        }
        return Utf8
            .Text.GetString(room.WrittenSpan)
            .Replace(",\n", ", ", StringComparison.Ordinal)
            .Replace("\n", "", StringComparison.Ordinal);
    }
}
