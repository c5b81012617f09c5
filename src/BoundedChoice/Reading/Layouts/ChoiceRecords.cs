namespace BoundedChoice.Reading;

/// <summary>What a position would count in a table's menus.</summary>
internal enum PlaceKind
{
    /// <summary>The items, in the order that a cell or header lists them.</summary>
    Order,

    /// <summary>Columns that are places on the screen.</summary>
    Columns,

    /// <summary>Columns of flags, one for each alternative.</summary>
    Flags,

    /// <summary>Nothing: the choices are labels by the table's very shape.</summary>
    None,
}

/// <summary>A menu with a choice cell, and the line where the pair first stands.</summary>
internal readonly record struct RecordedAnswer(RecordedMenu Menu, string Choice, int Line)
{
    /// <summary>Joins the labels of several flagged items. No cell holds it.</summary>
    public const char And = '\0';

    /// <summary>The cell of the default; empty if there is none.</summary>
    public string Default { get; init; } = "";
}

/// <summary>
/// The cells that a layout finds, before they are understood. An entry is one row's worth of them: one choice, or a
/// whole subject's. Each distinct menu and answer is kept once.
/// </summary>
/// <param name="context">The columns that may say who chose, or how often.</param>
/// <param name="expected">About how many entries there will be.</param>
internal sealed class ChoiceRecords(ReadOptions options, ContextColumn[] context, int expected = 0)
{
    private readonly Dictionary<string, RecordedMenu> menus = [];

    // By entry, where its answers start. It stays empty where each entry is one choice.
    private readonly List<int> starts = [];
    private readonly List<int> answersInOrder = new(expected);

    public ReadOptions Options => options;

    public ContextColumn[] Context => context;

    public IEnumerable<int> NeededColumns => context.Where(column => column.IsNeeded).Select(column => column.Column);

    public IEnumerable<RecordedMenu> Menus => menus.Values;

    public List<RecordedAnswer> Answers { get; } = [];

    public int Entries => Lines.Count;
    public int Choices => answersInOrder.Count;

    public bool HasEntryForEachChoice => starts.Count == 0;

    /// <summary>By entry.</summary>
    public List<int> Lines { get; } = new(expected);

    public PlaceKind Places { get; set; }

    /// <summary>Whether a menu's items may stand in the order in which they were shown.</summary>
    public bool HasPlaces
    {
        get => field || Places is PlaceKind.Order or PlaceKind.Columns;
        set;
    }

    /// <summary>The words that name a place, such as "left".</summary>
    public Dictionary<string, int> Sides { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>What stands between the items in the headers of a wide table.</summary>
    public HashSet<string> HeaderSeparators { get; } = [];

    public int? DefaultColumn { get; init; }

    /// <summary>Those with neither a menu nor a choice.</summary>
    public int BlankRows { get; set; }

    /// <summary>Those that --where leaves out.</summary>
    public int FilteredRows { get; set; }

    public bool IsMissing(string cell) =>
        cell.Length == 0 || (options.MissingValues?.Contains(cell) ?? CellText.IsUsuallyMissing(cell));

    /// <summary>
    /// Only the exact marks that programs write count, since "Na" could be a label. An empty list of missing values
    /// turns them off.
    /// </summary>
    public bool IsGap(string cell) =>
        cell.Length == 0
        || (
            options.MissingValues is not []
            && cell is "NA" or "N/A" or "#N/A" or "<NA>" or "NaN" or "nan" or "NULL" or "."
        );

    public bool IsBlankPosition(string cell) => IsGap(cell) || options.MissingValues?.Contains(cell) == true;

    /// <summary>An entry's answers, as places in <see cref="Answers"/>.</summary>
    public ReadOnlySpan<int> AnswersOf(int entry)
    {
        var all = CollectionsMarshal.AsSpan(answersInOrder);
        return starts.Count == 0
            ? all.Slice(entry, 1)
            : all[starts[entry]..(entry + 1 < starts.Count ? starts[entry + 1] : all.Length)];
    }

    /// <summary>By answer: how often it stands.</summary>
    public int[] Tally()
    {
        var times = new int[Answers.Count];
        foreach (var answer in answersInOrder)
            times[answer]++;

        return times;
    }

    public RecordedMenu Menu(string text, int line) =>
        CollectionsMarshal.GetValueRefOrAddDefault(menus, text, out _) ??= new RecordedMenu(text, line);

    /// <summary>A menu whose items the layout gives apart. A place that holds none is null.</summary>
    public RecordedMenu Menu(string?[] slots, int line) =>
        CollectionsMarshal.GetValueRefOrAddDefault(menus, string.Join('\0', slots), out _) ??= new RecordedMenu(
            slots,
            line
        );

    /// <summary>A menu with a cell for each place, of which some may be blank.</summary>
    public RecordedMenu MenuOfPlaces(string[] cells, int line)
    {
        ref var menu = ref CollectionsMarshal.GetValueRefOrAddDefault(menus, string.Join('\0', cells), out _);
        return menu ??= new RecordedMenu([.. cells.Select(cell => IsBlankPosition(cell) ? null : cell)], line)
        {
            Cells = cells,
        };
    }

    /// <summary>Starts an entry of any number of choices.</summary>
    public void Begin(Row row)
    {
        starts.Add(answersInOrder.Count);
        Enter(row);
    }

    public string DefaultIn(Row row)
    {
        if (DefaultColumn is not { } column)
            return "";
        return row.Has(column, CellMark.Uncomputed)
            ? throw TableLayout.Uncomputed("the default", row.Line)
            : row[column];
    }

    /// <summary>Adds to the entry that was last begun.</summary>
    public void Add(RecordedMenu menu, string choice, int line, string statusQuo)
    {
        var key = statusQuo.Length == 0 ? choice : $"{choice}\n{statusQuo}";
        if (!menu.Answers.TryGetValue(key, out var answer))
        {
            answer = menu.Answers[key] = Answers.Count;
            Answers.Add(new RecordedAnswer(menu, choice, line) { Default = statusQuo });
        }

        answersInOrder.Add(answer);
    }

    /// <summary>An entry of one choice.</summary>
    public void Add(Row row, RecordedMenu menu, string choice, string? statusQuo = null)
    {
        Enter(row);
        Add(menu, choice, row.Line, statusQuo ?? DefaultIn(row));
    }

    private void Enter(Row row)
    {
        Lines.Add(row.Line);
        foreach (var column in context)
            column.Add(row[column.Column]);
    }
}

/// <summary>A menu as the file writes it.</summary>
internal sealed class RecordedMenu(string text, int line)
{
    public RecordedMenu(string?[] slots, int line)
        : this(string.Join(',', slots.OfType<string>()), line) => Slots = slots;

    public string Text => text;

    public int Line => line;

    /// <summary>
    /// What stands in each place. Null until the file's spelling of menus is settled, unless the layout gives the items
    /// apart.
    /// </summary>
    public string?[]? Slots { get; set; }

    /// <summary>Where each place has a column: its cell, blank or not.</summary>
    public string[] Cells { get; init; } = [];
    public Dictionary<string, int> Answers { get; } = [];
}
