using System.Buffers;
using BoundedChoice.Data;

namespace BoundedChoice.Reading;

/// <summary>Who each entry belongs to, and what each of them is called.</summary>
internal sealed record Roster(Partition People, string[] Ids);

/// <summary>Settles which spellings of an id are one person.</summary>
internal sealed class SubjectIds(ContextTable table, bool hasRowForEachSubject)
{
    private static readonly SearchValues<char> Unambiguous = SearchValues.Create(
        "0123456789abcdefghijklmnopqrstuvwxyz-_"
    );

    private readonly IdMatching? matching = table.Header.Options.SubjectIds;

    /// <summary>Several columns give ids such as 2/17.</summary>
    public Roster Of(int[] columns)
    {
        var rosters = Array.ConvertAll(columns, column => Of(column, isAlone: columns.Length == 1));
        if (rosters is [var only])
            return only;
        var people = rosters.Aggregate(Partition.Whole(table.Entries), (parts, roster) => parts.Cross(roster.People));
        return new Roster(
            people,
            Array.ConvertAll(people.Members(), rows =>
                Join(rosters.Select(roster => roster.Ids[roster.People[rows[0]]]))
            )
        );
    }

    /// <summary>A part that holds the slash is quoted, so that different ids never read alike.</summary>
    public static string Join(IEnumerable<string> parts) =>
        string.Join(
            '/',
            parts.Select(part =>
                part.AsSpan().ContainsAny('/', '"')
                    ? $"\"{part.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
                    : part
            )
        );

    /// <summary>Of two spellings of one id, at least one has a capital, a point or a zero in front.</summary>
    private static bool MayHaveTwin(string id) => id[0] == '0' || id.AsSpan().ContainsAnyExcept(Unambiguous);

    /// <summary>Without regard to case, or to the zeros in front of a number.</summary>
    private static string Loose(string id)
    {
        id = CellText.Plain(id);
        return id.Length > 1 && id[0] == '0' && id.All(char.IsAsciiDigit)
            ? id.TrimStart('0').PadLeft(1, '0')
            : id.ToUpperInvariant();
    }

    /// <summary>Each person keeps the first spelling of their id.</summary>
    private static Roster Merge(Roster roster, Func<string, string> keyOf, Func<string, string> nameOf)
    {
        var numbers = new Dictionary<string, int>(roster.Ids.Length);
        var names = new List<string>(roster.Ids.Length);
        var merged = Array.ConvertAll(roster.Ids, id =>
        {
            var key = keyOf(id);
            if (numbers.TryAdd(key, names.Count))
                names.Add(nameOf(id));
            return numbers[key];
        });
        return new Roster(names.Count == merged.Length ? roster.People : roster.People.Merge(merged), [.. names]);
    }

    private static string Example(Roster roster, Func<string, string> keyOf) =>
        string.Join(" and ", roster.Ids.GroupBy(keyOf).First(alike => alike.Count() > 1).Take(3).Select(Row.Excerpt));

    private Roster Of(int column, bool isAlone)
    {
        var spelt = new Roster(table.By(column), [.. table.Cells(column).Values]);
        foreach (var id in spelt.Ids)
            Check(id, column);
        if (matching == IdMatching.Exact || !Array.Exists(spelt.Ids, MayHaveTwin))
            return spelt;
        var plain = Merge(spelt, CellText.Plain, CellText.Plain);
        var loose = Merge(plain, Loose, id => id);
        if (matching == IdMatching.Loose)
            return loose;

        var where = $"in column {table.Header.Excerpt(column)}";
        if (plain.Ids.Length < spelt.Ids.Length)
        {
            table.Warn(
                $"{Example(spelt, CellText.Plain)} {where} are read as one subject. "
                    + "If they are not, pass --subject-ids exact; if they are, --subject-ids loose."
            );
        }
        if (loose.Ids.Length == plain.Ids.Length)
            return plain;

        var isClear = isAlone && !hasRowForEachSubject && CompleteEachOther(plain, loose);
        table.Warn(
            isClear
                ? $"{Example(plain, Loose)} {where} are read as one subject, since together they answer each menu "
                    + "once. If they are not, pass --subject-ids exact; if they are, --subject-ids loose."
                : $"{Example(plain, Loose)} {where} are read as different subjects. "
                    + "If they are one, pass --subject-ids loose; if not, --subject-ids exact."
        );
        return isClear ? loose : plain;
    }

    /// <summary>The spellings share no menu, and together each person answers all the menus of the file.</summary>
    private bool CompleteEachOther(Roster apart, Roster together)
    {
        var answered = together.People.Cross(table.Menus).Count;
        var shareNoMenu = answered == apart.People.Cross(table.Menus).Count;
        return shareNoMenu && together.Ids.Length > 1 && answered == (long)together.Ids.Length * table.Menus.Count;
    }

    private void Check(string id, int column)
    {
        if (id.Length == 0)
            throw Fault("the subject cell is empty. Give every row its subject, or delete the row.");
        if (table.Records.IsGap(id))
        {
            throw Fault(
                $"the subject {Row.Excerpt(id)} looks like a missing value. "
                    + "Correct it or, if it is a name, pass --missing-values \"\"."
            );
        }
        if (id.AsSpan().ContainsAny('\n', '\r'))
            throw Fault($"the subject {Row.Excerpt(id)} runs over a line end. Check the quotes on this line.");

        InputException Fault(string cause) => new(cause, table.FirstLine(column, id));
    }
}
