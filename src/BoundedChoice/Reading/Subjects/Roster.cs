namespace BoundedChoice.Reading;

/// <summary>Who each entry belongs to, and what each of them is called.</summary>
internal sealed record Roster(Partition People, string[] Ids)
{
    /// <summary>Several columns give ids such as 2/17. With none, subjects are numbered from 1.</summary>
    public static Roster Of(SubjectIds[] columns, int entries, bool hasRowForEachSubject)
    {
        var rosters = Array.ConvertAll(columns, column => column.Taken);
        if (rosters is [var only])
            return only;

        var start =
            rosters is [] && hasRowForEachSubject
                ? new Partition([.. Enumerable.Range(0, entries)], entries)
                : Partition.Whole(entries);
        var people = rosters.Aggregate(start, (parts, roster) => parts.Cross(roster.People));
        return new Roster(people, [.. people.Members().Select(IdOf)]);

        string IdOf(int[] rows, int number) =>
            rosters is [] ? $"{number + 1}" : Join(rosters.Select(roster => roster.Ids[roster.People[rows[0]]]));
    }

    /// <summary>A part that holds the slash is quoted, so that different ids never read alike.</summary>
    public static string Join(IEnumerable<string> parts) => string.Join('/', parts.Select(Quoted));

    /// <summary>Joins the ids that have one key. Each person keeps the first spelling of theirs.</summary>
    public Roster Merge(Func<string, string> keyOf, Func<string, string> nameOf)
    {
        var merged = Partition.Number(Ids.Select(keyOf));
        string[] names = [.. merged.Index().DistinctBy(id => id.Item).Select(id => nameOf(Ids[id.Index]))];
        return new Roster(names.Length == Ids.Length ? People : People.Merge(merged), names);
    }

    private static string Quoted(string part) => part.AsSpan().ContainsAny('/', '"') ? Labels.InQuotes(part) : part;
}
