namespace BoundedChoice.Reading;

/// <summary>All that is decided about a table under one layout: what its cells mean, who chose and how often.</summary>
internal sealed class TableReading
{
    public TableReading(TableLayout layout)
    {
        Layout = layout;
        Roles = layout.Roles;
        Records = layout.Record();
        Meanings = new AnswerMeanings(Records);
        Table = new ContextTable(Header, Records, Meanings.Answers);
        Assign("default", DefaultColumn);
        Assign("group", [.. Header.Groups]);
        Assign("count", Header.Count);

        Subject = new SubjectColumn(Table, layout, [.. Roles.Keys.Except(layout.GuessedColumns)]);
        Assign("subject", [.. Subject.Columns]);
        var mayJoinSpellings = Subject.Columns.Length == 1 && !layout.HasRowForEachSubject;
        Ids = Array.ConvertAll(Subject.Columns, column => new SubjectIds(Table, column, mayJoinSpellings));
        Roster = Roster.Of(Ids, Table.Entries, layout.HasRowForEachSubject);
        People = Roster.People.Cross(Table.By(Header.Groups, GroupName));

        Count = new CountColumn(Table, People, [.. Ignored], layout.HasRowForEachSubject);
        Assign("count", Count.Column);
    }

    public TableLayout Layout { get; }
    public Header Header => Layout.Header;
    public ReadOptions Options => Header.Options;
    public ChoiceRecords Records { get; }
    public AnswerMeanings Meanings { get; }
    public ContextTable Table { get; }
    public Dictionary<int, string> Roles { get; }
    public SubjectColumn Subject { get; }
    public SubjectIds[] Ids { get; }
    public Roster Roster { get; }
    public CountColumn Count { get; }

    /// <summary>The entries of each subject. A person in two groups is two subjects.</summary>
    public Partition People { get; }
    public Partition SubjectMenus => field ??= People.Cross(Table.Menus);
    public int? DefaultColumn => Meanings.Defaults.Stray is null ? Records.DefaultColumn : null;
    public IEnumerable<int> Ignored => Table.Columns.Except(Roles.Keys).Where(column => Header[column].Length > 0);

    /// <summary>Rows with an empty cell are a group too, called NA. As with labels, 1.0 is 1.</summary>
    public static string GroupName(string cell) =>
        cell.Length == 0 ? Data.Subject.NoGroup : CellText.Plain(cell).ReplaceLineEndings(" ");

    public string IdOf(int entry) => Roster.Ids[Roster.People[entry]];

    public Dataset ToDataset()
    {
        var counts = Count.Read();
        var entries = Enumerable
            .Range(0, Records.Entries)
            .Where(entry => counts?[entry] != 0)
            .Select(entry => (entry, IdOf(entry)));
        var dataset = new DatasetBuilder(Records, Meanings).Build(
            new TableSubjects(this, counts).Build(),
            Describe(),
            entries
        );
        dataset.Warnings = [.. Doubts.About(this), .. dataset.Warnings];
        dataset.Columns =
        [
            .. Header.Row.Cells.Select(
                (name, place) => new ColumnRole(name, Roles.GetValueOrDefault(place, "ignored"))
            ),
        ];
        return dataset;
    }

    private void Assign(string role, params int?[] columns)
    {
        foreach (var column in columns.OfType<int>())
            Roles[column] = role;
    }

    private string Describe()
    {
        var nobody = Layout.HasRowForEachSubject ? "subjects numbered from 1" : "no subject column, so one subject";
        var who = Subject.Columns.Length > 0 ? $"subject {Header.Joint(Subject.Columns)}" : nobody;
        var ignored = Enumerable
            .Range(0, Header.Row.Cells.Length)
            .Except(Roles.Keys)
            .Where(column => Header[column].Length > 0)
            .ToList();
        var others = "";
        if (Header.Groups.Length > 0)
            others += $", groups {Header.Joint(Header.Groups)}";
        if (Count.Column is { } count)
            others += $", counts {Header.Excerpt(count)}";
        if (DefaultColumn is { } statusQuo)
            others += $", default {Header.Excerpt(statusQuo)}";
        if (ignored.Count > 0)
            others += $"; ignored {Header.Excerpts(ignored, 6)}";

        var line = Header.Row.Line > 1 ? $"header on line {Header.Row.Line}, " : "";
        return $"{Header.Grid.Description}, {line}{Layout.Describe(who, others)}";
    }
}
