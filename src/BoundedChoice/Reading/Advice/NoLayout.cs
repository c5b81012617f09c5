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
        var opening = $"it is not clear which columns on line {header.Row.Line}{where} hold the menus and the choices.";
        if (QualtricsExport.GridColumns(header) is [_, ..] grid)
            opening += $" {header.Span(grid)} are a Qualtrics grid, which is not read: give each item shown a row.";

        return new InputException($"{opening}\n{new TriedReading(header).Advice() ?? Listing(header)}");
    }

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
