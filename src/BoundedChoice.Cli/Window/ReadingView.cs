namespace BoundedChoice.Cli.Window;

/// <summary>A row of the file, and how it was understood.</summary>
internal sealed record ShownRow(int Line, string[] Cells, string[] Understood);

/// <summary>The first rows of a file beside what was made of them, or beside the reason why nothing was.</summary>
internal sealed record ReadingView(List<string> Files, string File)
{
    private const int RowsShown = 8;
    private const int MostColumns = 80;

    public string? Error { get; init; }

    public string Summary { get; init; } = "";

    public string Description { get; init; } = "";

    public List<string> Warnings { get; init; } = [];

    /// <summary>The names of the models that suit the data.</summary>
    public string[] Models { get; init; } = [];

    public ColumnRole[] Columns { get; init; } = [];

    public ShownRow[] Rows { get; init; } = [];

    public static ReadingView Of(StudyFolder study, string? file, Plan plan, CancellationToken interrupt)
    {
        var files = study.Files;
        var view = new ReadingView(
            files,
            file
                ?? files.Find(name => Path.GetExtension(name).ToLowerInvariant() is ".csv" or ".xlsx")
                ?? files.FirstOrDefault()
                ?? ""
        );
        var (path, reading) = (study.PathOf(view.File), new ReadOptions());
        Dataset? dataset = null;
        try
        {
            var options = InputOptions.From(new Settings(plan.Options.GetValueOrDefault));
            reading = options.Reading with { Interrupt = interrupt, ExampleRows = 4 * RowsShown };
            dataset = Dataset.Read(path, reading);
            var (subjects, choice) = (options.Select(dataset), new ModelChoice(null, default));
            view = view with
            {
                Summary =
                    $"{Words.Count(subjects.Count, "subject")} and {Words.Count(subjects.Sum(subject => (long)subject.Rows), "choice")}",
                Description = dataset.Description,
                Warnings = [.. dataset.Warnings, .. choice.Warnings(dataset.Shape, reading)],
                Models = choice.NamesFor(dataset.Shape),
            };
        }
        catch (InputException fault)
        {
            view = view with { Error = fault.Line is { } line ? $"line {line}: {fault.Cause}" : fault.Cause };
        }
        return view.WithRows(path, reading, dataset);
    }

    /// <summary>
    /// Of the ways to see the file as a table, the one with the columns that were read, or else the widest.
    /// </summary>
    private ReadingView WithRows(string path, ReadOptions reading, Dataset? dataset)
    {
        var roles = (dataset?.Columns ?? [])
            .DistinctBy(column => column.Name)
            .ToDictionary(column => column.Name, column => column.Role);
        try
        {
            var headers =
                from view in DatasetReader.Tables(DatasetReader.ReadBytes(path), reading).SelectMany(views => views)
                from row in view.Top(reading.HeaderLine)
                select (Grid: view, Header: row);
            if (
                headers
                    .DefaultIfEmpty()
                    .MaxBy(each => (each.Header?.Cells.Count(roles.ContainsKey), each.Header?.Cells.Length))
                is not
                ({ } grid, { } header)
            )
            {
                return this;
            }
            var said = (dataset?.Examples ?? [])
                .Select(example => example.Split(": ", 2))
                .ToLookup(parts => parts[0], parts => parts[^1]);
            return this with
            {
                Columns =
                [
                    .. header
                        .Cells.Take(MostColumns)
                        .Select(name => new ColumnRole(name, roles.GetValueOrDefault(name, ""))),
                ],
                Rows =
                [
                    .. grid.Below(header)
                        .Take(RowsShown)
                        .Select(row => new ShownRow(
                            row.Line,
                            [.. row.Cells.Take(MostColumns).Select(Row.Short)],
                            [.. said[$"line {row.Line}"].Concat(said[$"line {row.Line} of {grid.Part}"]).Take(3)]
                        )),
                ],
            };
        }
        catch (InputException)
        {
            // The reading has met the same fault, and tells of it.
            return this;
        }
    }
}
