using BoundedChoice.Data;

namespace BoundedChoice.Reading;

/// <summary>Says what a file holds when no layout fits it, and suggests a command.</summary>
internal static class NoLayout
{
    private const int MostColumnsNamed = 15;

    public static InputException Explain(IEnumerable<Grid> grids, string path, ReadOptions options)
    {
        var headers = grids
            .SelectMany(grid => grid.Top(options.HeaderLine).Select(row => new Header(grid, row, options)))
            .ToList();
        if (headers.MaxBy(Merit) is not { } header)
            return new InputException("found no header: the file holds no rows.");
        if (headers.Find(each => each.Row.Marks?.ContainsValue(CellMark.Uncomputed) == true) is { } uncomputed)
            return TableLayout.Uncomputed("this row", uncomputed.Row.Line);
        if (header.Sample.Count == 0)
            return header.NoRows();
        if (options.MenuColumn is { } menu)
            header.Require(menu, "--menu-column");
        if (options.ChoiceColumn is { } choice)
            header.Require(choice, "--choice-column");

        var where = header.Grid.Part is { } part ? $" of {part}" : "";
        var columns = Row.Excerpts(Array.FindAll(header.Row.Cells, cell => cell.Length > 0), MostColumnsNamed);
        return new InputException(
            $"found no header that names a menu and a choice. Line {header.Row.Line}{where} has the columns {columns}. "
                + $"Say which is which, as in: boundedchoice inspect {Typed(path)} {Suggestion(header)}"
        );
    }

    /// <summary>The likeliest header has the most words, and is the first among equals.</summary>
    private static int Merit(Header header) => header.Row.Cells.Count(cell => cell.Any(char.IsLetter));

    private static string Typed(string word) =>
        word.Any(letter => char.IsWhiteSpace(letter) || letter is '(' or ')' or '&' or ';' or '\'')
            ? $"\"{word}\""
            : word;

    private static string Suggestion(Header header)
    {
        var columns = header.Columns.Where(column => header[column].Length > 0).Take(4 * MostColumnsNamed).ToList();
        var rows = header.Sample.Take(200).ToList();
        var pairs =
            from choice in columns
            let answers = rows.DistinctBy(row => row[choice]).Count()
            from menu in columns
            let share = ShareHeld(rows, menu, choice)
            where answers > 1 && share >= 0.9
            orderby share descending, answers descending
            select new[] { menu, choice };
        if (pairs.FirstOrDefault() is not { } best)
            return "--subject-column NAME --menu-column NAME --choice-column NAME";

        var subjects = columns.Except(best).Where(column => HasStretches(rows, column));
        var subject = subjects.Select(column => $"--subject-column {Typed(header[column])} ").FirstOrDefault();
        return $"{subject}--menu-column {Typed(header[best[0]])} --choice-column {Typed(header[best[1]])}";
    }

    /// <summary>The share of the choices that are a part of the longer cell beside them.</summary>
    private static double ShareHeld(List<Row> rows, int menu, int choice)
    {
        var answered = rows.FindAll(row => row[choice].Length > 0);
        var holding = answered.Count(row =>
            row[menu].Length > row[choice].Length && row[menu].Contains(row[choice], StringComparison.OrdinalIgnoreCase)
        );
        return holding / (double)Math.Max(1, answered.Count);
    }

    private static bool HasStretches(List<Row> rows, int column)
    {
        var stretches = 1 + rows.Zip(rows.Skip(1)).Count(pair => pair.First[column] != pair.Second[column]);
        return stretches > 1 && 2 * stretches <= rows.Count;
    }
}
