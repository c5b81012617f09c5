namespace BoundedChoice.Reading;

/// <summary>A row for each alternative of each choice, with a flag on the chosen one (mlogit, Stata, xlogit).</summary>
internal sealed class AlternativeRowsLayout(Header header, AlternativeColumns columns) : TableLayout(header)
{
    private readonly int? place = columns.Place(header);

    /// <summary>Once the rows are read: the menus in which a bundle stands twice.</summary>
    public int MenusWithRepeat { get; private set; }

    /// <summary>Null where one column names the alternative.</summary>
    public Bundles? Bundles { get; } = columns.Alternative.Length > 1 ? new(header, columns.Alternative) : null;

    public AlternativeColumns Columns => columns;

    /// <summary>Once the rows are read: the first that is a choice all by itself.</summary>
    public int? LoneLine { get; private set; }
    public override Dictionary<int, string> Roles
    {
        get
        {
            var roles = columns.Task.ToDictionary(column => column, _ => "which choice the row belongs to");
            foreach (var column in columns.Alternative)
                roles[column] = "alternative";
            roles[columns.Chosen] = "whether it is chosen";
            if (columns.Available is { } available)
                roles[available] = "whether it is in the menu";
            if (place is { } where)
                roles[where] = "where it stood";
            return roles;
        }
    }

    /// <summary>Where people take turns row by row, a column that names them tells the choices apart as well.</summary>
    public override int[] GuessedColumns => Header.Options.TaskColumn is null ? columns.Task : [];

    public static AlternativeRowsLayout? Match(Header header) =>
        AlternativeColumns.Find(header) is { Alternative: [_, ..] } columns
            ? new AlternativeRowsLayout(header, columns)
            : null;

    public override IEnumerable<int> Taken => base.Taken.Union(columns.Attributes(Header));
    protected override int[] AnswerColumns => [.. columns.Alternative, columns.Chosen];

    public override string Describe(string subject, string others)
    {
        var task = columns.Task.Length == 0 ? "one choice each" : $"task {Header.Joint(columns.Task)}";
        var available = columns.Available is { } column ? $", available {Header.Excerpt(column)}" : "";
        var repeats =
            MenusWithRepeat > 0 ? $"; a bundle stands twice in {MenusWithRepeat} of the menus, and counts once" : "";
        return $"a row for each alternative ({subject}, {task}, alternative {Header.Joint(columns.Alternative)}, "
            + $"chosen {Header.Excerpt(columns.Chosen)}{available}{others}){repeats}";
    }

    protected override void Read(ChoiceRecords records)
    {
        records.Places = PlaceKind.None;
        var tasks = Gather(records).SelectMany(Separate).OrderBy(task => task.First.Line).ToList();
        LoneLine = tasks.Find(task => task.Items.Count == 1)?.First.Line;
        // Some programs put the chosen row first.
        records.HasPlaces =
            place is not null
            || !tasks.TrueForAll(task => task.Items[0].IsChosen || !task.Items.Exists(item => item.IsChosen));
        var flagsDefault =
            tasks.TrueForAll(task => task.Items.TrueForAll(item => Flags.Parse(item.Default) is not null))
            && tasks.Exists(task =>
                task.Items.Exists(item => item.Default != task.Items[0].Default) || task.Items[0].Default == "0"
            );
        foreach (var task in tasks)
        {
            var shown = place is null ? task.Items : [.. task.Items.OrderBy(item => item.Place)];
            var offered = shown.Where(item => item.IsAvailable).Select(item => item.Label);
            var chosen = task.Items.Where(item => item.IsChosen).Select(item => item.Label);
            var menu = records.Menu([.. offered], task.First.Line);
            records.Add(task.First, menu, string.Join(RecordedAnswer.And, chosen), DefaultOf(task, flagsDefault));
        }
    }

    /// <summary>The column flags the default's row, or names the default on some or all of the rows.</summary>
    private static string DefaultOf(Run task, bool isFlagged)
    {
        var labels = isFlagged
            ? task.Items.Where(item => Flags.Parse(item.Default) == true).Select(item => item.Label)
            : task.Items.Select(item => item.Default).Where(cell => cell.Length > 0).Distinct();
        return string.Join(RecordedAnswer.And, labels);
    }

    private static bool AreDistinct(List<Item> items)
    {
        var labels = new HashSet<string>(items.Count);
        return items.TrueForAll(item => labels.Add(item.Label));
    }

    /// <summary>For each key, its stretches of adjacent rows.</summary>
    private List<List<Run>> Gather(ChoiceRecords records)
    {
        var runs = new OrderedDictionary<string, List<Run>>();
        var labels = new HashSet<string>();
        Run? run = null;
        foreach (var row in DataRows(records))
        {
            if (run is null || Array.Exists(columns.Key, column => row[column] != run.First[column]))
            {
                var key = AlternativeColumns.KeyOf(row, columns.Key);
                runs.TryAdd(key, []);
                runs[key].Add(run = new Run(row, []));
            }
            run.Items.Add(ItemIn(row, labels) with { Default = records.DefaultIn(row) });
        }
        Bundles?.RequireEveryAttribute();
        return [.. runs.Values];
    }

    private Item ItemIn(Row row, HashSet<string> labels)
    {
        var label = Bundles?.LabelIn(row) ?? row[columns.Alternative[0]];
        if (label.Length == 0)
        {
            throw new InputException(
                $"column {Header.Joint(columns.Alternative)} names no alternative. Fill it in, or delete the row.",
                row.Line
            );
        }

        // One copy of each label serves all its rows.
        if (!labels.Add(label))
            labels.TryGetValue(label, out label);
        var isAvailable = columns.Available is not { } available || Flags.Read(Header, row, available);
        var isChosen = Flags.ReadChosen(Header, row, columns.Chosen);
        if (isChosen && !isAvailable)
        {
            throw new InputException(
                $"{Row.Excerpt(label!)} is chosen, but is not available. Correct one of its flags.",
                row.Line
            );
        }
        var rank = place is { } column && row[column] is not "" ? ColumnFamily.Rank(CellText.Plain(row[column])) : 0;
        return new Item(label!, isChosen, isAvailable, rank);
    }

    /// <summary>
    /// Rows with one key are one choice, wherever they stand, unless the key was plainly used again for another.
    /// </summary>
    private List<Run> Separate(List<Run> runs)
    {
        var eachIsWhole = runs.TrueForAll(run => run.Items.Count > 1 && AreDistinct(run.Items));
        if (eachIsWhole && (runs.Count == 1 || runs.Count(run => run.Items.Exists(item => item.IsChosen)) > 1))
            return runs;
        var all = runs.SelectMany(run => run.Items).ToList();
        if (AreDistinct(all))
            return [new Run(runs[0].First, all)];
        if (eachIsWhole)
            return runs;
        // A design of attributes may show one bundle twice.
        if (Bundles is not null && runs.Count == 1 && all.Count(item => item.IsChosen) == 1)
        {
            MenusWithRepeat++;
            var once = all.GroupBy(
                item => item.Label,
                (_, same) => same.MaxBy(item => (item.IsChosen, item.IsAvailable))
            );
            return [new Run(runs[0].First, [.. once])];
        }

        var twice = all.CountBy(item => item.Label).First(label => label.Value > 1).Key;
        throw new InputException(
            $"the choice that starts here lists {Row.Excerpt(twice)} twice. "
                + "Name the columns that tell one choice from the next with --task-column, and the subject with "
                + "--subject-column.",
            runs[0].First.Line
        );
    }

    private readonly record struct Item(string Label, bool IsChosen, bool IsAvailable, int Place, string Default = "");

    private sealed record Run(Row First, List<Item> Items);
}
