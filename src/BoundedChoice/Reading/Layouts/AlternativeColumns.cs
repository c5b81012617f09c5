namespace BoundedChoice.Reading;

/// <summary>
/// The columns of a table with a row for each alternative. They are judged by whether they give choices with one chosen
/// row each.
/// </summary>
/// <param name="Chosen">The flag on the chosen row.</param>
/// <param name="Alternative">The label, or the attributes of a bundle; none if no column tells.</param>
/// <param name="Available">The flag on the rows that were on offer.</param>
/// <param name="Task">What tells a subject's choices apart.</param>
/// <param name="Key">The task's columns with the subject's and the group's.</param>
internal sealed record AlternativeColumns(int Chosen, int[] Alternative, int? Available, int[] Task, int[] Key)
{
    /// <summary>The share of choices that must have one chosen row, which leaves room for deferrals.</summary>
    private const double LeastShare = 0.5;

    public static AlternativeColumns? Find(Header header)
    {
        var options = header.Options;
        var flags = header.PossibleChoices.FindAll(header.MarksChoices);
        if (flags.Count == 0 || options.MenuColumn is not null)
            return null;
        var chosen = header.One(flags, "choice");
        var available = options.AvailableColumn is { } given
            ? header.One(header.Require(given, "--available-column"), "available")
            : header.Named(ColumnNames.Available).Where(header.HoldsFlags).Cast<int?>().FirstOrDefault();

        int[] who = [.. header.GivenSubject ?? [.. header.Columns.Where(header.IsPerson)], .. header.Groups];
        var free = header.Columns.Except([.. who, chosen, available ?? -1, .. header.Defaults]).ToList();
        var task = options.TaskColumn is { } named
            ? header.Require(named, "--task-column")
            : GuessTask(header, who, free, chosen);
        if (task is null)
            return null;

        int[] key = [.. who, .. task];
        var alternative = options.AlternativeColumn is { } label
            ? header.Require(label, "--alternative-column")
            : GuessAlternative(header, key, [.. free.Except(task)]);
        return new AlternativeColumns(chosen, alternative, available, task, key);
    }

    /// <summary>The columns that differ within a choice. They describe alternatives, as a price does.</summary>
    public IEnumerable<int> Attributes(Header header)
    {
        var choices = Choices(header.Sample, Key);
        return header.Columns.Where(column =>
            2 * choices.Count(rows => rows.Exists(row => row[column] != rows[0][column])) > choices.Count
        );
    }

    public List<int> OtherAttributes(Header header) =>
        [
            .. Attributes(header)
                .Except([Chosen, Available ?? -1, .. Alternative])
                .Where(column => header[column].Length > 0),
        ];

    /// <summary>The column that says where each alternative stood, if the rows of every choice differ in it.</summary>
    public int? Place(Header header) =>
        header
            .Columns.Except([Chosen, .. Alternative, .. Key])
            .Where(column => header.Key(column) is "position" or "pos" or "place" or "slot" or "side")
            .Where(column =>
                header
                    .Values(column)
                    .All(cell =>
                        CellText.IsDigits(CellText.Plain(cell)) || ColumnNames.Sides.Contains(cell.ToLowerInvariant())
                    )
            )
            .Where(column =>
                Choices(header.Sample, Key)
                    .TrueForAll(rows => rows.DistinctBy(row => row[column]).Count() == rows.Count)
            )
            .Cast<int?>()
            .FirstOrDefault();

    /// <summary>How to read the alternatives as bundles of their attributes; null if they have none.</summary>
    public string? BundleAdvice(Header header) =>
        OtherAttributes(header) is [_, ..] attributes
            ? $"If an alternative is a bundle of attributes, name them with --alternative-column {header.Typed(attributes)}."
            : null;

    public static string KeyOf(Row row, int[] key) => string.Join('\0', Array.ConvertAll(key, column => row[column]));

    /// <summary>
    /// The sample's choices under a key: by adjacent rows or, in a file sorted by alternative, wherever they stand.
    /// </summary>
    public static List<List<Row>> Choices(List<Row> rows, int[] key)
    {
        var runs = new List<List<Row>>();
        foreach (var row in rows)
        {
            if (runs.Count == 0 || KeyOf(runs[^1][0], key) != KeyOf(row, key))
                runs.Add([]);
            runs[^1].Add(row);
        }
        if (2 * runs.Count(run => run.Count > 1) > runs.Count)
            return runs;
        return [.. rows.GroupBy(row => KeyOf(row, key)).Select(choice => choice.ToList())];
    }

    /// <summary>
    /// No column at all comes first, for one choice a subject; then those named like a task, which win a tie.
    /// </summary>
    private static int[]? GuessTask(Header header, int[] who, List<int> free, int chosen)
    {
        var candidates = free.Where(column => !ColumnNames.Alternative.Contains(header.Key(column)))
            .OrderByDescending(column => ColumnNames.IsSequence(header.Key(column)))
            .Select(column => new[] { column })
            .Prepend([])
            .ToList();
        return Best(header.Sample)
            ?? (header.Sample.Count < Header.SampleRows ? null : Best(FirstSubjects(header, who)))
            ?? candidates.Find(task => IsTaskByName(header, who, task));

        bool IsChosen(Row row) => Flags.IsChosen(header, row[chosen]);

        int[]? Best(List<Row> rows)
        {
            var best = candidates.MaxBy(task => ShareOfSoundChoices(rows, [.. who, .. task], IsChosen))!;
            return ShareOfSoundChoices(rows, [.. who, .. best], IsChosen) >= LeastShare ? best : null;
        }
    }

    /// <summary>Where most answers are sets or deferrals, the flags say little, and the names have to agree.</summary>
    private static bool IsTaskByName(Header header, int[] who, int[] task)
    {
        if (task is not [var column] || !ColumnNames.IsSequence(header.Key(column)))
            return false;
        var choices = Choices(header.Sample, [.. who, column]);
        return 3 * choices.Count <= 2 * header.Sample.Count
            && header
                .Named(ColumnNames.Alternative)
                .Exists(label => choices.TrueForAll(rows => rows.DistinctBy(row => row[label]).Count() == rows.Count));
    }

    /// <summary>A long file that is sorted by alternative has no whole choice among its first rows.</summary>
    private static List<Row> FirstSubjects(Header header, int[] who)
    {
        var first = header.Sample.Select(row => KeyOf(row, who)).Distinct().Take(10).ToHashSet();
        return [.. header.Rows.Where(row => first.Contains(KeyOf(row, who))).Take(20 * Header.SampleRows)];
    }

    private static double ShareOfSoundChoices(List<Row> rows, int[] key, Func<Row, bool> isChosen)
    {
        var choices = Choices(rows, key);
        var sound = choices.Where(choice => choice.Count > 1 && choice.Count(isChosen) == 1);
        return sound.Sum(choice => choice.Count) / (double)rows.Count;
    }

    /// <summary>
    /// Labels differ within a choice. Words win over numbers, which may be places; a number must have a telling name.
    /// </summary>
    private static int[] GuessAlternative(Header header, int[] key, List<int> free)
    {
        var choices = Choices(header.Sample, key);
        var distinct = free.FindAll(column =>
            choices.Count(choice => choice.DistinctBy(row => row[column]).Count() == choice.Count)
            >= 0.9 * choices.Count
        );
        var named = distinct.FindAll(column => ColumnNames.Alternative.Contains(header.Key(column)));
        var namedWords = named.FindAll(IsWords);
        if (namedWords.Count > 0)
            named = namedWords;
        if (named.Count > 0)
            return [named.MaxBy(column => header.Values(column).Distinct().Count())];

        var words = distinct.FindAll(column =>
            IsWords(column) && 2 * header.Values(column).Distinct().Count() <= header.Sample.Count
        );
        return words.Count > 0 ? [header.One(words, "alternative")] : [];

        bool IsWords(int column) => header.Values(column).Any(cell => cell.Any(char.IsLetter));
    }
}
