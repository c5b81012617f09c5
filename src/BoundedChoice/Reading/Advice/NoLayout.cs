namespace BoundedChoice.Reading;

/// <summary>Says what a file holds when no layout fits it, and how to tell the reader what that means.</summary>
internal static class NoLayout
{
    private const int MostColumnsShown = 30;

    private const string Options = """
        Say what they mean:
          --subject-column NAME   who chose
          --menu-column A,B       the menu: one column, or one for each place in it
          --choice-column NAME    what was chosen
          --choice-values F,S     if that is a code: those for the first place, the second, and so on
          --where NAME=VALUE      if only some rows are choices
          --tie-values TEXT       if some choices mean that the items were equally good
        With a row for each alternative, give --alternative-column, --task-column, --choice-column and --chosen-value.
        With a column for each menu, give --layout wide, and --choice-values if the cells are codes.
        """;

    public static InputException Explain(IEnumerable<Grid> grids, ReadOptions options)
    {
        var headers = grids
            .SelectMany(grid => grid.Top(options.HeaderLine).Select(row => new Header(grid, row, options)))
            .ToList();

        // The likeliest header has the most words, and is the first among equals.
        if (headers.MaxBy(header => header.Row.Cells.Count(cell => cell.Any(char.IsLetter))) is not { } header)
            return new InputException("found no header: the file holds no rows.");
        if (headers.Find(each => each.Row.Marks?.ContainsValue(CellMark.Uncomputed) == true) is { } uncomputed)
            return TableLayout.Uncomputed("this row", uncomputed.Row.Line);
        if (options.MenuColumn is { } menu)
            header.Require(menu, "--menu-column");
        if (options.ChoiceColumn is { } choice)
            header.Require(choice, "--choice-column");
        if (header.Sample.Count == 0)
            return header.NoRows();

        var where = header.Grid.Part is { } part ? $" of {part}" : "";
        if (
            options.HeaderLine is null
            && headers.MaxBy(each => each.Row.Cells.Length)!.Grid is var widest
            && LacksHeader(widest)
        )
        {
            var numbered = widest.Numbered();
            var made = new Header(numbered, numbered.Rows.First(), options with { HeaderLine = Row.NoLine });
            return new InputException(
                $"the first row{where} looks like choices, and not like a header. Add a header, or pass --header-line 0, "
                    + $"which calls the columns V1, V2 and so on.\n{new TriedReading(made).Advice(options) ?? Listing(made)}"
            );
        }

        var line = header.Row.Line == Row.NoLine ? "" : $" on line {header.Row.Line}";
        var opening = $"it is not clear which columns{line}{where} hold the menus and the choices.";
        if (QualtricsExport.GridColumns(header) is [_, ..] grid)
            opening += $" {header.Span(grid)} are a Qualtrics grid, which is not read: give each item shown a row.";

        if (AlternativeColumns.Find(header)?.BundleAdvice(header) is { } bundles)
            opening += $" Each row may be one alternative. {bundles}";
        return new InputException($"{opening}\n{new TriedReading(header).Advice(options) ?? Listing(header)}");
    }

    /// <summary>A header's cells are words that do not recur below it.</summary>
    private static bool LacksHeader(Grid grid) =>
        grid.Rows.Take(Header.SampleRows).ToList() is [{ Line: not Row.NoLine } first, _, ..] rows
        && first.Cells.Length == rows[^1].Cells.Length
        && first
            .Cells.Index()
            .Count(cell => cell.Item.Any(char.IsLetter) && !rows.Skip(1).Any(row => row[cell.Index] == cell.Item)) * 2
            < first.Cells.Length;

    private static string Listing(Header header)
    {
        var columns = header.Columns.FindAll(column => header[column].Length > 0);
        var lines = columns.Take(MostColumnsShown).Select(column => $"  {header.Shown(column)}\n");
        var rest =
            columns.Count > MostColumnsShown
                ? $"  and there are {header.Excerpts(columns[MostColumnsShown..], 60)}\n"
                : "";
        return $"{string.Concat(lines)}{rest}{Options}";
    }
}
