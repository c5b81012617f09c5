using BoundedChoice.Data;

namespace BoundedChoice.Reading;

/// <summary>Records the cells of a table under one layout: those of a large file in parts, side by side.</summary>
internal sealed class TableScan(TableLayout layout)
{
    /// <summary>Past this many, the other columns are not looked at for evidence.</summary>
    private const int MostEvidenceColumns = 200;

    private readonly Header header = layout.Header;

    public ChoiceRecords Read()
    {
        var records = ReadInParts() ?? Record(null, isFirst: true, header.Grid.ExpectedRows);
        return records.Entries > 0 ? records : throw header.NoRows();
    }

    /// <summary>Null unless the file is large, and its rows can be read side by side.</summary>
    private ChoiceRecords? ReadInParts()
    {
        var splittable = layout.ReadsRowsApart ? header.Grid.Rows as ISplittableRows : null;
        if (splittable?.Split(header.Options.Threads) is not { Count: > 1 } parts)
            return null;

        try
        {
            var rows = header.Grid.ExpectedRows;
            var read = SideBySide.Run(parts.Count, part =>
                Record(parts[part], part == 0, part == 0 ? rows : rows / parts.Count)
            );
            foreach (var later in read.Skip(1))
                read[0].Append(later);

            return read[0];
        }
        catch (UnsplittableException)
        {
            return null;
        }
    }

    private ChoiceRecords Record(IEnumerable<Row>? part, bool isFirst, int expectedRows)
    {
        var found = new ChoiceRecords(header.Options, Context(isFirst)) { DefaultColumn = FindDefault(), Part = part };
        found.Reserve(expectedRows);
        layout.Read(found);
        return found;
    }

    /// <summary>Only the first part can judge a column by all that came before, so the others keep them all.</summary>
    private ContextColumn[] Context(bool isFirst)
    {
        int?[] optional = [header.Count, layout.RowNames];
        int[] needed = [.. header.Subjects, .. header.Groups, .. optional.OfType<int>()];
        var others = header.Columns.Except([.. layout.Taken, .. needed]).Where(column => header[column].Length > 0);
        if (layout.HasRowForEachSubject)
            others = others.Where(column => header.IsCount(column) || header.IsPerson(column));

        return
        [
            .. needed.Distinct().Select(column => new ContextColumn(column, true)),
            .. others
                .Take(MostEvidenceColumns)
                .Select(column => new ContextColumn(column, false) { IsKept = !isFirst }),
        ];
    }

    /// <summary>A row that holds many menus seldom has one default for them all, so there it has to be named.</summary>
    private int? FindDefault()
    {
        if (header.GivenDefault is not null || layout.HasRowForEachSubject)
            return header.GivenDefault;

        var named = header
            .Defaults.Except([.. layout.Roles.Keys, .. header.Groups, .. header.GivenSubject ?? []])
            .ToList();
        return named.Count == 0 ? null : header.One(named, "default");
    }
}
