namespace BoundedChoice.Reading;

/// <summary>The sheets of a workbook as one table, with a last column that names the sheet.</summary>
internal sealed partial class SheetStack(List<Attempt> sheets, List<string> passedOver, List<string> hidden)
{
    // The rows of sheet k are numbered from k times this, which is more rows than a sheet can have.
    private const int LinesOfSheet = 2_000_000;
    private const int MostSheets = int.MaxValue / LinesOfSheet - 1;
    private const string Column = "sheet";

    // Row names have no heading, and are known by standing first.
    private readonly List<Heading> headings =
    [
        .. sheets.SelectMany(HeadingsOf).DistinctBy(heading => heading.Key).OrderBy(heading => heading.Name is not ""),
    ];

    /// <summary>Null unless --sheet all is given, and some visible sheet shows a header of choices.</summary>
    public static SheetStack? Of(List<Grid> grids, ReadOptions options)
    {
        if (!Workbook.MeansAll(options.Sheet, grids.Select(grid => grid.Name)))
            return null;
        if (grids.Count > MostSheets)
            throw new InputException($"the workbook has more than {MostSheets} sheets, the limit. Split it.");

        // These options may name the column of sheets, which a sheet alone does not have.
        var chooser = new LayoutChooser(options with { SubjectColumn = null, GroupColumn = null, Where = [] });
        var visible = grids.FindAll(grid => !grid.IsHidden && grid.Rows.Any());
        var sheets = visible.Select(grid => chooser.Read([grid])).OfType<Attempt>().ToList();
        var others = visible.Except(sheets.Select(sheet => sheet.Grid)).Select(grid => grid.Name!);
        var hidden = grids.Where(grid => grid.IsHidden).Select(grid => grid.Name!);
        return sheets is [] ? null : new SheetStack(sheets, [.. others], [.. hidden]);
    }

    public Dataset Read(Func<Grid, Dataset> read)
    {
        var names = headings.ConvertAll(heading => heading.Name);
        var own = names.Contains(Column, StringComparer.OrdinalIgnoreCase) ? $"{Column} name" : Column;
        var grid = new Grid(
            $"{sheets.Count} {(sheets is [_] ? "sheet" : "sheets")}{(hidden is [] ? "" : $", without the hidden {Row.Excerpts(hidden, 5)}")}",
            sheets.SelectMany(RowsOf).Prepend(new Row(Row.NoLine, [.. names, own]))
        )
        {
            SubjectColumns = sheets.Exists(NamesPeople) ? sheets[0].Grid.SubjectColumns : [own],
            HidesErrors = sheets[0].Grid.HidesErrors,
        };
        try
        {
            var dataset = read(grid);
            dataset.Warnings = [.. dataset.Warnings.Select(Located), .. Doubts()];
            dataset.Examples = Array.ConvertAll(dataset.Examples, Located);
            return dataset;
        }
        catch (InputException error) when (error.Line >= LinesOfSheet)
        {
            throw new InputException(
                $"in {PartOf(error.Line!.Value)}, {Located(error.Cause)}",
                error.Line % LinesOfSheet
            );
        }
    }

    private IEnumerable<string> Doubts()
    {
        if (passedOver is not [])
            yield return $"no header of choices was found on {Row.Excerpts(passedOver, 5)}, so nothing there is read. Correct the header, or hide the sheet.";
        if (sheets.Count > 1 && sheets.Find(MayRepeatOthers) is { } copy)
            yield return $"{copy.Grid.Part} is read too, but may repeat the rows of others. If it does, hide it.";
        if (
            sheets.Count > 1
            && sheets.Exists(sheet =>
                sheet.Reading is { Layout.HasRowForEachSubject: true, Subject.Columns: [], Records.Entries: > 1 }
            )
        )
        {
            yield return "each row of each sheet is read as a subject of its own, since no column names them. "
                + "If that is right, add such a column. If a person has several rows, give each choice a row instead.";
        }
    }

    /// <summary>Its name says so, or it has as many rows as all the others together.</summary>
    private bool MayRepeatOthers(Attempt sheet) =>
        CopyName().IsMatch(sheet.Grid.Name!)
        || (
            sheets.Count > 3 && 2 * sheet.Reading?.Records.Entries == sheets.Sum(each => each.Reading?.Records.Entries)
        );

    private static bool NamesPeople(Attempt sheet) =>
        sheet.Reading is { } reading
            ? reading.Subject is { Columns: [_, ..], Counter: null } || reading.Roster.Ids.Length > 1
            : sheet.Header.Subjects.Length > 0;

    /// <summary>A menu that was shown twice heads two columns, so equal names are told apart by their turn.</summary>
    private static IEnumerable<Heading> HeadingsOf(Attempt sheet) =>
        sheet
            .Header.Row.Cells.Index()
            .Where(cell => cell.Item is not "" || cell.Index == 0)
            .GroupBy(cell => cell.Item.ToUpperInvariant())
            .SelectMany(alike => alike.Select((cell, turn) => new Heading(cell.Item, cell.Index, (alike.Key, turn))))
            .OrderBy(heading => heading.Column);

    private IEnumerable<Row> RowsOf(Attempt sheet, int number)
    {
        var (header, first) = (sheet.Header.Row, (number + 1) * LinesOfSheet);
        if (Lacking(sheet) is { } absent)
        {
            throw new InputException(
                $"there is no column {Row.Excerpt(absent)}. Give the sheets the same headers.",
                first + header.Line
            );
        }

        var own = HeadingsOf(sheet).ToDictionary(heading => heading.Key, heading => heading.Column);
        var places = headings.ConvertAll(heading => own.GetValueOrDefault(heading.Key, -1));
        return sheet
            .Grid.Below(header)
            .Where(row => !row.Cells.SequenceEqual(header.Cells))
            .Select(row => new Row(
                first + row.Line,
                [.. places.Select(place => place < 0 ? "" : row[place]), sheet.Grid.Name!],
                Marks: places
                    .Index()
                    .Where(place => place.Item < 0 || row.Marks?.ContainsKey(place.Item) == true)
                    .ToDictionary(
                        place => place.Index,
                        place => place.Item < 0 ? CellMark.Absent : row.Marks![place.Item]
                    )
            ));
    }

    /// <summary>
    /// A column that a sheet must share with the others. Without the choices, its rows would be read as deferrals. Its
    /// menus may be smaller, so of their columns any one will do. But a place under another name would move the others.
    /// </summary>
    private string? Lacking(Attempt sheet)
    {
        if (sheets.Find(other => other.Reading is { Layout.HasRowForEachSubject: false })?.Reading is not { } usual)
            return null;
        var byRole = usual.Layout.Roles.ToLookup(
            role => role.Value.StartsWith("choice", StringComparison.Ordinal),
            role => usual.Header[role.Key]
        );
        var hasOtherPlace =
            sheet.Reading?.Layout is PositionsLayout { Places.Columns: var places }
            && places.Any(place => !Has(usual.Header, sheet.Header[place]));
        var needed = hasOtherPlace || byRole[false].All(Lacks) ? byRole[true].Concat(byRole[false]) : byRole[true];
        return needed.FirstOrDefault(Lacks);

        bool Lacks(string name) => !Has(sheet.Header, name);

        static bool Has(Header header, string name) =>
            header.Row.Cells.Contains(name, StringComparer.OrdinalIgnoreCase);
    }

    private string? PartOf(int line) => sheets.ElementAtOrDefault(line / LinesOfSheet - 1)?.Grid.Part;

    private string Located(string text) =>
        StackedLine()
            .Replace(text, found =>
            {
                var line = int.Parse(found.ValueSpan, CultureInfo.InvariantCulture);
                return $"{line % LinesOfSheet} of {PartOf(line)}";
            });

    [GeneratedRegex(
        @"\b(all|combined|merged|pooled|master|summary|total|copy|backup)\b| \([0-9]+\)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex CopyName();

    [GeneratedRegex(@"(?<=\bline )(1?[0-9]{7,9}|2[01][0-3][0-9]{7})\b")]
    private static partial Regex StackedLine();

    private sealed record Heading(string Name, int Column, (string Name, int Turn) Key);
}
