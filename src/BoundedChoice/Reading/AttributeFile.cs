namespace BoundedChoice.Reading;

/// <summary>Reads a table with a row for each item, and a column for each attribute.</summary>
internal static class AttributeFile
{
    private const string ItemColumn = "item";

    public static Attributes Read(string path, Given[] wanted) =>
        DatasetReader.NamingFile(path, () => Read(DatasetReader.ReadBytes(path), path, wanted));

    public static Attributes Parse(string text, string name, Given[] wanted) =>
        Read(Encoding.UTF8.GetBytes(text), name, wanted);

    private static Attributes Read(byte[] bytes, string name, Given[] wanted)
    {
        var tables =
            from grid in DatasetReader.Tables(bytes, new ReadOptions()).SelectMany(views => views)
            from row in grid.Top(null)
            where row.Cells.Length > 1 && Find(row, ItemColumn) >= 0
            select (Grid: grid, Header: row);
        if (tables.FirstOrDefault() is not ({ } table, { } header))
            throw new InputException($"expected a column '{ItemColumn}', and then one for each attribute.");
        var (item, columns) = (
            Find(header, ItemColumn),
            Array.ConvertAll(wanted, given => ColumnOf(header, given.Name))
        );
        var rows = new Dictionary<string, Attributes.Row>();
        foreach (var row in table.Below(header))
        {
            if (row.HasBadQuotes || row.Cells.Skip(header.Cells.Length).Any(cell => cell is not ""))
                throw new InputException("the row does not match the header. Check its quotes and commas.", row.Line);
            if (!rows.TryAdd(row[item], new(row[item], row.Line, Array.ConvertAll(columns, column => row[column]))))
                throw new InputException($"item {Row.Excerpt(row[item])} has a row already. Keep one.", row.Line);
        }
        return new Attributes(name, wanted, [.. rows.Values]);
    }

    private static int Find(Row header, string name) =>
        Array.IndexOf(header.Cells, name) is >= 0 and var exact
            ? exact
            : Array.FindIndex(header.Cells, cell => cell.Equals(name, StringComparison.OrdinalIgnoreCase));

    private static int ColumnOf(Row header, string name)
    {
        var column = Find(header, name);
        if (column < 0)
        {
            throw new InputException(
                $"a model is given '{name}', but the columns are {Row.Excerpts(header.Cells, 12)}.",
                header.Line
            );
        }
        if (header.Cells.Count(cell => cell == header[column]) > 1)
            throw new InputException($"two columns are called '{name}'. Keep one.", header.Line);
        return column;
    }
}
