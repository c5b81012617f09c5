using System.Text.RegularExpressions;

namespace BoundedChoice.Data.Reading;

/// <summary>A row that may be the header, with its columns looked up by name.</summary>
internal sealed partial class Header(Row row, ReadOptions options)
{
    // The first name of each list wins over the others; two of the others are ambiguous.
    private static readonly string[] SubjectNames =
    [
        .. ((string[])["subject", "subj", "participant", "respondent", "person", "individual"]).SelectMany(
            _ => (string[])["", "id", "nr", "no", "num", "number", "code", "name"],
            string.Concat
        ),
        "id",
        "pid",
        "sid",
    ];

    private static readonly string[] MenuNames =
    [
        "menu",
        "set",
        "options",
        "choiceset",
        "alternatives",
        "items",
        "offered",
        "available",
    ];
    private static readonly string[] ChoiceNames =
    [
        "choice",
        "chosen",
        "response",
        "selected",
        "selection",
        "answer",
        "pick",
    ];

    public Row Row => row;

    public int? Subject => Find(options.SubjectColumn, SubjectNames, "subject");

    public int? Menu => Find(options.MenuColumn, MenuNames, "menu");

    public int? Choice => Find(options.ChoiceColumn, ChoiceNames, "choice");

    public bool HasChoice => Matches(options.ChoiceColumn, ChoiceNames).Count > 0;

    public bool HasMenu => Matches(options.MenuColumn, MenuNames).Count > 0;

    public int[] Positions => [.. Columns.Where(column => Position().IsMatch(Simplify(row.Cells[column])))];

    /// <summary>The columns that the user has not asked to ignore.</summary>
    public IEnumerable<int> Columns =>
        Enumerable
            .Range(0, row.Cells.Length)
            .Where(column => !options.IgnoredColumns.Contains(row.Cells[column], StringComparer.OrdinalIgnoreCase));

    public string this[int column] => row.Cells[column];

    /// <summary>The subject column, which must exist if the user named one.</summary>
    public int? RequireNamedSubject() =>
        Subject
        ?? (
            options.SubjectColumn is null
                ? null
                : throw new InputException(
                    $"there is no column '{options.SubjectColumn}'. Correct --subject-column.",
                    row.Line
                )
        );

    public string DescribeIgnored(IEnumerable<int?> used)
    {
        var ignored = Enumerable
            .Range(0, row.Cells.Length)
            .Except(used.OfType<int>())
            .Select(column => this[column])
            .Where(name => name.Length > 0)
            .ToList();
        return ignored.Count == 0
            ? ""
            : "; "
                + "ignored "
                + $"{string.Join(", ", ignored.Take(6).Select(Row.Excerpt))}{(ignored.Count > 6 ? $" and {ignored.Count - 6} more" : "")}";
    }

    /// <summary>
    /// Checks the shape of a data row. False for a repeat of the header, as when files are joined, and for a blank row
    /// as R writes it.
    /// </summary>
    public bool Accepts(Row data, int lastNeeded, bool skipsBlank = true)
    {
        var cells = data.Cells;
        if (data.HasBadQuotes)
        {
            throw new InputException(
                "a cell opens a double quote that does not close at the cell's end. "
                    + "Close it, and double any quote inside it.",
                data.Line
            );
        }

        if (
            cells.Length <= lastNeeded
            || (cells.Length > row.Cells.Length && cells.Skip(row.Cells.Length).Any(cell => cell.Length > 0))
        )
        {
            throw new InputException(
                $"the row has {cells.Length} cells, but the header has {row.Cells.Length}. "
                    + (
                        cells.Length <= lastNeeded
                            ? "Complete the row or delete it."
                            : "Put double quotes round a cell that holds the delimiter."
                    ),
                data.Line
            );
        }
        var isBlank =
            skipsBlank
            && cells[lastNeeded] == "NA"
            && cells.Where((_, column) => column > 0 || this[0].Length > 0).All(cell => cell is "" or "NA");
        return !isBlank && (cells[lastNeeded] != row.Cells[lastNeeded] || !cells.SequenceEqual(row.Cells));
    }

    private static string Simplify(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    [GeneratedRegex(@"^(option|opt|item|alternative|alt|position|pos)([0-9]+|[a-h])$")]
    private static partial Regex Position();

    private List<int> Matches(string? given, string[] names)
    {
        if (given is not null)
        {
            return
            [
                .. Columns.Where(column =>
                    this[column].Equals(Labels.Clean(given), StringComparison.OrdinalIgnoreCase)
                ),
            ];
        }

        var any = Columns.Where(column => names.Contains(Simplify(this[column]))).ToList();
        return any.FindAll(column => Simplify(this[column]) == names[0]) is { Count: > 0 } exact ? exact : any;
    }

    private int? Find(string? given, string[] names, string role) =>
        Matches(given, names) switch
        {
            [] => null,
            [var column] => column,
            var several => throw new InputException(
                $"columns {string.Join(" and ", several.Select(column => Row.Excerpt(this[column])))} could each "
                    + $"be the {role}. Name one with --{role}-column, or rename the others.",
                row.Line
            ),
        };
}
