namespace BoundedChoice.Data.Reading;

/// <summary>Chooses the reader for a path, and puts the file's name on whatever goes wrong.</summary>
internal static class DatasetReader
{
    public static bool IsParameterFile(string path) => path.EndsWith(".param", StringComparison.OrdinalIgnoreCase);

    /// <summary>The .param files directly in a folder, in the order of their subjects.</summary>
    public static string[] ParameterFiles(string folder) =>
        [
            .. Directory
                .EnumerateFiles(folder)
                .Where(file => IsParameterFile(file) && !Path.GetFileName(file).StartsWith('.'))
                .OrderBy(file => Path.GetFileNameWithoutExtension(file), Labels.Order)
                .ThenBy(file => file, StringComparer.Ordinal),
        ];

    public static Dataset Read(string path, ReadOptions options) =>
        Directory.Exists(path)
            ? Blame(path, () => ReadFolder(path, options, error => throw error))
            : Blame(path, () =>
                ReadFile(path, options)
                ?? throw new InputException(
                    "found no header. Expected columns named like subject, menu and choice, or a column for each "
                        + "menu, such as AB, AC, ABC. "
                        + "Name other columns with --menu-column and --choice-column."
                )
            );

    /// <summary>
    /// Whether a file looks like choice data. One that cannot be told is taken to, so that its fault is reported.
    /// </summary>
    public static bool ShowsHeader(string path, ReadOptions options)
    {
        try
        {
            return Blame(path, () => FindTable(InputFile.ReadAllBytes(path), options)) is not null;
        }
        catch (InputException)
        {
            return true;
        }
    }

    /// <summary>
    /// A subject for each .param file. A bad file goes to <paramref name="report"/>, and the rest are read.
    /// </summary>
    public static Dataset ReadFolder(string folder, ReadOptions options, Action<InputException> report)
    {
        var files = ParameterFiles(folder);
        if (files.Length == 0)
        {
            throw new InputException(
                "this is a folder with no .param files. Name one file, or use 'run' for a whole folder."
            );
        }

        var subjects = new List<Subject>();
        foreach (var file in files)
        {
            try
            {
                subjects.AddRange(Read(file, options).Subjects);
            }
            catch (InputException error)
            {
                report(error);
            }
        }
        return new Dataset(subjects, $"Essence parameter files; {subjects.Count} subjects");
    }

    private static Dataset? ReadFile(string path, ReadOptions options)
    {
        var bytes = InputFile.ReadAllBytes(path);
        var records = new ChoiceRecords(options);
        string description;
        if (IsParameterFile(path))
        {
            EssenceParameters.Read(
                new TextFile(bytes, options.Encoding),
                Path.GetFileNameWithoutExtension(path),
                records
            );
            description = "Essence parameter file";
        }
        else
        {
            if (FindTable(bytes, options) is not var (grid, layout))
                return null;
            var line = layout.Header.Row.Line;
            layout.Read(grid.Rows.Where(row => row.Line > line), records);
            if (records.Subjects.Count == 0)
                throw new InputException("there are no rows below the header.", line);
            description = $"{grid.Description}, {(line > 1 ? $"header on line {line}, " : "")}{layout.Description}";
        }
        return new SubjectAssembler(records, options).Assemble(description);
    }

    private static (Grid, TableLayout)? FindTable(byte[] bytes, ReadOptions options)
    {
        if (bytes is [0xD0, 0xCF, 0x11, 0xE0, ..])
        {
            throw new InputException(
                "this is an old .xls workbook, or one with a password. Save it as a plain .xlsx or as CSV."
            );
        }

        var isWorkbook = Workbook.IsZip(bytes);
        var grids = (
            isWorkbook
                ? Workbook.Grids(bytes, options.Sheet)
                : DelimitedText.Grids(new TextFile(bytes, options.Encoding), options.Delimiter)
        ).ToList();

        // Long headers are tried first, because a title can pass for a row of menus.
        Layout[] kinds = options.Layout is { } given ? [given] : [Layout.MenuColumn, Layout.Wide];
        var found =
            from kind in kinds
            from grid in grids
            let layout = TableLayout.Detect(grid, options, kind)
            where layout is not null
            select (grid, layout);
        return (isWorkbook ? found.DistinctBy(table => table.grid) : found.Take(1)).ToList() switch
        {
            [] => null,
            [var only] => only,
            var several => throw new InputException(
                $"{string.Join(" and ", several.Select(table => table.grid.Description))} each hold choices. "
                    + "Name one with --sheet."
            ),
        };
    }

    public static T Blame<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException error) when (error.File is null)
        {
            throw new InputException(error.Cause, error.Line, path);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException || path.Length == 0)
        {
            throw new InputException("there is no such file. Check the path.", null, path);
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or CsvHelper.CsvHelperException)
        {
            throw new InputException($"the file cannot be read: {error.Message.Split('\n')[0].Trim()}", null, path);
        }
    }
}
