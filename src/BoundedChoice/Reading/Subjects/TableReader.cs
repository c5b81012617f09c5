using BoundedChoice.Data;

namespace BoundedChoice.Reading;

/// <summary>Reads a table under one layout: its cells, what they mean, and then who chose and how often.</summary>
internal sealed class TableReader
{
    /// <summary>Past this many, the other columns are not looked at for evidence.</summary>
    private const int MostEvidenceColumns = 200;

    /// <summary>Counts can make a small file stand for more choices than memory holds.</summary>
    private const long MostCountedChoices = 50_000_000;

    private const int LeastSubjectsInPart = 5000;

    private readonly TableLayout layout;
    private readonly Header header;
    private readonly Dictionary<int, string> roles;
    private readonly ChoiceRecords records;
    private readonly AnswerMeanings understood;
    private readonly ContextTable table;

    public TableReader(TableLayout layout)
    {
        this.layout = layout;
        header = layout.Header;
        roles = layout.Roles;
        records = ReadInParts() ?? Record(null, isFirst: true, header.Grid.ExpectedRows);
        if (records.Entries == 0)
            throw new InputException("there are no rows below the header.", header.Row.Line);
        understood = new AnswerMeanings(records);
        if (records.DefaultColumn is { } statusQuo && understood.ReadsDefaults)
            roles[statusQuo] = "default";
        table = new ContextTable(header, records, understood.Answers);
    }

    /// <summary>Whether it fits only because its choices were guessed to be numbers of places.</summary>
    public bool IsGuess => understood.Reading != ChoiceAs.Label && header.Options.ChoiceAs is null;

    private IEnumerable<int> Taken => roles.Keys.Except(layout.GuessedColumns);

    private IEnumerable<int> Ignored => table.Columns.Except(roles.Keys).Where(column => header[column].Length > 0);

    public Dataset Read()
    {
        var groups = header.Groups;
        Assign(groups, "group");
        Assign(header.Count is { } given ? [given] : [], "count");
        var subjectColumns = FindSubjectColumns();
        Assign(subjectColumns, "subject");

        var roster = RosterOf(subjectColumns);
        var people = roster.People.Cross(table.By(groups, GroupName));
        var count = header.Count ?? GuessCount(people);
        Assign(count is { } column ? [column] : [], "count");
        if (!layout.HasRowForEachSubject && subjectColumns.Length > 0 && header.Options.SubjectColumn is null)
            new ReusedNumbers(table, people).Check(subjectColumns, Ignored);

        var subjects = Build(roster, people, groups, count is { } counted ? CountColumn.Read(table, counted) : null);
        if (header.Grid.HidesErrors && Array.Exists(understood.Answers, answer => answer.Chosen.Length == 0))
        {
            table.Warn(
                "empty choices are read as deferrals, but in an .xls file an error such as #REF! reads as empty "
                    + "too. Save it as .xlsx to be sure."
            );
        }
        var dataset = understood.Conclude(subjects, Describe(subjectColumns, groups, count));
        dataset.Columns =
        [
            .. header.Row.Cells.Select(
                (name, place) => new ColumnRole(name, roles.GetValueOrDefault(place, "ignored"))
            ),
        ];
        return dataset;
    }

    /// <summary>
    /// Only the first part can judge a column by all that came before, so the others keep every column.
    /// </summary>
    private ChoiceRecords Record(IEnumerable<Row>? part, bool isFirst, int expectedRows)
    {
        var context = Array.ConvertAll(ContextColumns(), column =>
            isFirst ? column : new ContextColumn(column.Column, column.IsNeeded) { IsKept = true }
        );
        var found = new ChoiceRecords(header.Options, context) { DefaultColumn = FindDefault(), Part = part };
        found.Warnings.AddRange(header.Grid.Warnings);
        found.Reserve(expectedRows);
        layout.Read(found);
        return found;
    }

    /// <summary>Null unless the file is large, and its rows can be read side by side.</summary>
    private ChoiceRecords? ReadInParts()
    {
        if (
            !layout.ReadsRowsApart
            || (header.Grid.Rows as ISplittableRows)?.Split(header.Options.Threads) is not { Count: > 1 } parts
        )
        {
            return null;
        }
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

    private ContextColumn[] ContextColumns()
    {
        int?[] optional = [header.Count, layout.RowNames];
        int[] needed =
        [
            .. header.GivenSubject ?? [.. header.NamedSubjects],
            .. header.Groups,
            .. optional.OfType<int>(),
        ];
        var others = header.Columns.Except(Taken).Except(needed).Where(column => header[column].Length > 0);
        if (layout.HasRowForEachSubject)
        {
            others = others.Where(column =>
                ColumnNames.IsCount(header.Key(column)) || ColumnNames.IsPerson(header.Key(column))
            );
        }
        return
        [
            .. needed.Distinct().Select(column => new ContextColumn(column, true)),
            .. others.Take(MostEvidenceColumns).Select(column => new ContextColumn(column, false)),
        ];
    }

    /// <summary>A row that holds many menus seldom has one default for them all, so there it has to be named.</summary>
    private int? FindDefault()
    {
        if (header.GivenDefault is not null || layout.HasRowForEachSubject)
            return header.GivenDefault;
        var named = header.Defaults.Except([.. roles.Keys, .. header.Groups, .. header.GivenSubject ?? []]).ToList();
        return named.Count == 0 ? null : header.One(named, "default");
    }

    private void Assign(int[] columns, string role)
    {
        foreach (var column in columns)
            roles[column] = role;
    }

    private int[] FindSubjectColumns()
    {
        if (header.GivenSubject is { } given)
            return given;
        if (!layout.HasRowForEachSubject)
            return new SubjectColumn(table, [.. Taken]).Find();
        if (header.NamedSubjects is { Count: > 0 } named)
            return [header.One(named, "subject")];
        if (layout.RowNames is { } rowNames)
            return [rowNames];

        foreach (
            var column in Ignored.Where(column =>
                ColumnNames.IsPerson(header.Key(column))
                && table.By(column).Count is > 1 and var ids
                && ids < table.Entries
            )
        )
        {
            table.Warn(
                $"each row is read as a subject of its own, but column {header.Excerpt(column)} has the same cell "
                    + $"in several. If that is right, pass --ignore-columns {table.Typed(column)}; "
                    + "if not, give each person one row."
            );
        }
        return [];
    }

    private Roster RosterOf(int[] columns)
    {
        if (columns.Length > 0)
            return new SubjectIds(table, layout.HasRowForEachSubject).Of(columns);
        if (!layout.HasRowForEachSubject)
            return new Roster(Partition.Whole(table.Entries), ["1"]);
        int[] rows = [.. Enumerable.Range(0, table.Entries)];
        return new Roster(new Partition(rows, rows.Length), Array.ConvertAll(rows, row => $"{row + 1}"));
    }

    private int? GuessCount(Partition people)
    {
        if (!layout.HasRowForEachSubject)
            return new CountColumn(table, people).Find(Ignored);
        CountColumn.WarnOfPeople(table, Ignored);
        return null;
    }

    private List<Subject> Build(Roster roster, Partition people, int[] groups, int[]? counts)
    {
        if (
            counts is not null
            && counts.Select((count, entry) => (long)count * records.AnswersOf(entry).Length).Sum() > MostCountedChoices
        )
        {
            throw new InputException(
                $"the counts add up to more than {MostCountedChoices} choices, the limit. Split the file by subject."
            );
        }
        var members = people.Members();
        var parts = Math.Clamp(members.Length / LeastSubjectsInPart, 1, header.Options.Threads);
        var built = SideBySide.Run(parts, part =>
            Build(
                members[(int)((long)members.Length * part / parts)..(int)(members.Length * (part + 1L) / parts)],
                roster,
                groups,
                counts
            )
        );
        return [.. built.SelectMany(subjects => subjects)];
    }

    private List<Subject> Build(int[][] members, Roster roster, int[] groups, int[]? counts)
    {
        var builder = understood.NewBuilder();
        var subjects = new List<Subject>(members.Length);
        foreach (var entries in members)
        {
            var id = roster.Ids[roster.People[entries[0]]];
            var group = groups.Length == 0 ? null : GroupOf(entries[0], groups);
            if (layout.HasRowForEachSubject)
            {
                subjects.AddRange(
                    WholeSubjects(builder, id, entries, counts).Select(subject => subject.InGroup(group))
                );
            }
            else
            {
                subjects.Add(builder.Build(id, entries, counts).InGroup(group));
            }
        }
        return subjects;
    }

    /// <summary>A row with a count of 3 is the subjects 7/1, 7/2 and 7/3.</summary>
    private IEnumerable<Subject> WholeSubjects(SubjectBuilder builder, string id, int[] entries, int[]? counts)
    {
        if (entries.Length > 1)
        {
            throw new InputException(
                $"subject {Row.Excerpt(id)} already has a row, on line {records.Lines[entries[0]]}. "
                    + "Give each subject one row, name the columns that tell them apart with --subject-column, or "
                    + "split the rows with --by.",
                records.Lines[entries[1]]
            );
        }
        if (counts is null)
            return [builder.Build(id, entries, null)];
        return Enumerable.Range(1, counts[entries[0]]).Select(copy => builder.Build($"{id}/{copy}", entries, null));
    }

    /// <summary>Rows with an empty cell are a group too, called NA. As with labels, 1.0 is 1.</summary>
    private static string GroupName(string cell) =>
        cell.Length == 0 ? "NA" : CellText.Plain(cell).ReplaceLineEndings(" ");

    private string GroupOf(int entry, int[] groups)
    {
        var cells = Array.ConvertAll(groups, column => GroupName(table.CellAt(column, entry)));
        return cells is [var only] ? only : SubjectIds.Join(cells);
    }

    private string Describe(int[] subject, int[] groups, int? count)
    {
        var nobody = layout.HasRowForEachSubject ? "subjects numbered from 1" : "no subject column, so one subject";
        var who = subject.Length > 0 ? $"subject {Names(subject)}" : nobody;
        var ignored = Enumerable
            .Range(0, header.Row.Cells.Length)
            .Except(roles.Keys)
            .Select(column => header[column])
            .Where(name => name.Length > 0)
            .ToList();
        var others = "";
        if (groups.Length > 0)
            others += $", groups {Names(groups)}";
        if (count is { } column)
            others += $", counts {header.Excerpt(column)}";
        if (records.DefaultColumn is { } statusQuo && understood.ReadsDefaults)
            others += $", default {header.Excerpt(statusQuo)}";
        if (ignored.Count > 0)
            others += $"; ignored {Row.Excerpts(ignored, 6)}";
        var line = header.Row.Line > 1 ? $"header on line {header.Row.Line}, " : "";
        return $"{header.Grid.Description}, {line}{layout.Describe(who, others)}";

        string Names(int[] columns) => string.Join(" with ", columns.Select(header.Excerpt));
    }
}
