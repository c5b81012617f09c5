namespace BoundedChoice.Reading;

/// <summary>Makes the subjects of a table; those of a large one side by side.</summary>
internal sealed class TableSubjects(TableReading reading, int[]? counts)
{
    private const int LeastSubjectsInPart = 5000;

    private readonly int[] groups = reading.Header.Groups;

    public List<Subject> Build()
    {
        var members = reading.People.Members();
        var parts = Math.Clamp(members.Length / LeastSubjectsInPart, 1, reading.Options.Threads);
        var shares = members.Chunk((members.Length + parts - 1) / parts).ToList();

        // If several shares fail, the failure is that of the first, as it would be on one thread.
        var later = shares[1..]
            .ConvertAll(share => Task.Factory.StartNew(() => Build(share), TaskCreationOptions.LongRunning));
        return [.. Build(shares[0]), .. later.SelectMany(task => task.GetAwaiter().GetResult())];
    }

    private List<Subject> Build(int[][] members)
    {
        var builder = new SubjectBuilder(reading.Records, reading.Meanings);
        var subjects = new List<Subject>(members.Length);
        foreach (var entries in members)
        {
            var id = reading.IdOf(entries[0]);
            var group = groups.Length == 0 ? null : GroupOf(entries[0]);
            if (reading.Layout.HasRowForEachSubject)
            {
                subjects.AddRange(
                    Copies(id, entries).Select(copy => builder.Build(copy, entries, null).InGroup(group))
                );
            }
            else
            {
                subjects.Add(builder.Build(id, entries, counts).InGroup(group));
            }
        }

        return subjects;
    }

    /// <summary>Where a row is a whole subject, a count of 3 makes it the subjects 7/1, 7/2 and 7/3.</summary>
    private IEnumerable<string> Copies(string id, int[] entries)
    {
        if (entries.Length == 1)
            return counts is null ? [id] : Enumerable.Range(1, counts[entries[0]]).Select(copy => $"{id}/{copy}");

        throw new InputException(
            $"subject {Row.Excerpt(id)} already has a row, on line {reading.Records.Lines[entries[0]]}. "
                + "Give each subject one row, name the columns that tell them apart with --subject-column, or "
                + "split the rows with --by.",
            reading.Records.Lines[entries[1]]
        );
    }

    private string GroupOf(int entry)
    {
        var cells = Array.ConvertAll(groups, column => TableReading.GroupName(reading.Table.CellAt(column, entry)));
        return cells is [var only] ? only : Roster.Join(cells);
    }
}
