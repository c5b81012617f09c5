namespace BoundedChoice.Reading;

/// <summary>A table whose menus and choices are understood, for judging what its other columns mean.</summary>
internal sealed class ContextTable(Header header, ChoiceRecords records, ResolvedAnswer[] answers)
{
    private readonly Dictionary<int, ContextColumn> context = records
        .Context.Where(column => !column.IsAbandoned)
        .ToDictionary(column => column.Column);
    private readonly Dictionary<int, Partition> partitions = [];

    public Header Header => header;

    public ChoiceRecords Records => records;

    public int Entries => records.Entries;

    public IEnumerable<int> Columns => context.Keys;

    /// <summary>For a table with a row for each choice: the rows by their menu, however it is spelt.</summary>
    public Partition Menus => field ??= ByAnswer(answer => string.Join(',', answer.Menu.Order()));

    /// <summary>The same, by what was chosen too.</summary>
    public Partition Answers =>
        field ??= ByAnswer(answer => $"{string.Join(',', answer.Menu.Order())}:{string.Join(',', answer.Chosen)}");

    public ResolvedAnswer AnswerOf(int entry) => answers[records.AnswersOf(entry)[0]];

    public ContextColumn Cells(int column) => context[column];

    public Partition By(int column) =>
        partitions.TryGetValue(column, out var known) ? known : partitions[column] = Partition.Of(context[column]);

    public Partition By(IEnumerable<int> columns) =>
        columns.Aggregate(Partition.Whole(Entries), (parts, column) => parts.Cross(By(column)));

    /// <summary>By the names of the cells, of which several may have one.</summary>
    public Partition By(IEnumerable<int> columns, Func<string, string> nameOf) =>
        columns.Aggregate(Partition.Whole(Entries), (parts, column) =>
            parts.Cross(By(column).Merge(Partition.Number(context[column].Values.Select(nameOf))))
        );

    public string CellAt(int column, int entry) => context[column].Values[context[column].Codes[entry]];

    public int FirstLine(int column, string cell) =>
        records.Lines[context[column].Codes.IndexOf(context[column].Values.IndexOf(cell))];

    private Partition ByAnswer(Func<ResolvedAnswer, string> keyOf)
    {
        var byAnswer = new int[Entries];
        for (var entry = 0; entry < byAnswer.Length; entry++)
            byAnswer[entry] = records.AnswersOf(entry)[0];
        return new Partition(byAnswer, answers.Length).Merge(Partition.Number(answers.Select(keyOf)));
    }

    /// <summary>In words, how the first few of these columns split the rows.</summary>
    public string Splits(List<int> columns) => string.Join(", and ", columns.Take(3).Select(Split));

    private string Split(int column) =>
        $"column {header.Excerpt(column)} splits the rows into {By(column).Count} parts";
}
