namespace BoundedChoice.Reading;

/// <summary>Chooses the reader for a path, and puts the file's name on whatever goes wrong.</summary>
internal static class DatasetReader
{
    /// <summary>
    /// Raise this when a file may be read otherwise than before, so that stored results are checked against it.
    /// </summary>
    public const int Revision = 7;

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

    /// <summary>Throws for an option that no file could be read with.</summary>
    public static void Check(ReadOptions options)
    {
        ChoiceCodes.Of(options);
        foreach (var condition in options.Where)
            RowFilter.Parse(condition);
    }

    public static Dataset Read(string path, ReadOptions options) =>
        NamingFile(path, () =>
            Directory.Exists(path)
                ? ReadFolder(path, options, error => throw error)
                : Read(ReadBytes(path), path, options)
        );

    /// <summary>Reads what has no path, such as standard input.</summary>
    public static Dataset Read(Stream content, string name, ReadOptions options) =>
        NamingFile(name, () => Read(Prepared(name, InputFile.ReadToEnd(content)), name, options));

    /// <summary>The design of a file that lists menus and no choices; null for any other file.</summary>
    public static Design? ReadMenus(string path, ReadOptions options) =>
        File.Exists(path) && !IsParameterFile(path)
            ? NamingFile(path, () =>
                MenuList.Read(Tables(ReadBytes(path), options).SelectMany(views => views), options)
            )
            : null;

    /// <summary>Whether a file looks like choice data; null if it cannot be read far enough to tell.</summary>
    public static bool? ShowsHeader(string path, ReadOptions options)
    {
        try
        {
            return NamingFile(path, () =>
                Tables(ReadBytes(path), options).Exists(new LayoutChooser(options).Recognises)
            );
        }
        catch (InputException)
        {
            return null;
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

        var read = new List<Dataset>();
        foreach (var file in files)
        {
            try
            {
                read.Add(Read(file, options));
            }
            catch (InputException error)
            {
                report(error);
            }
        }
        return new Dataset(
            [.. read.SelectMany(file => file.Subjects)],
            $"Essence parameter files; {read.Count} subjects"
        )
        {
            Examples = read.FirstOrDefault()?.Examples ?? [],
        };
    }

    public static byte[] ReadBytes(string path) => Prepared(path, InputFile.ReadAllBytes(path));

    private static byte[] Prepared(string path, byte[] content)
    {
        var bytes = InputFile.Unpacked(content);
        ForeignFormats.Refuse(path, bytes);
        return bytes;
    }

    private static Dataset Read(byte[] bytes, string path, ReadOptions options)
    {
        if (IsParameterFile(path))
            return ReadParameters(new TextFile(bytes, options.Encoding), path, options);

        var tables = Tables(bytes, options);
        var stack = Workbook.IsOne(bytes) ? SheetStack.Of([.. tables.Select(views => views[0])], options) : null;
        if (stack is not null)
            return stack.Read(all => Read([Alone(all)], options with { HeaderLine = null }));

        var dataset = Read(tables, options);
        if (Workbook.IsOne(bytes) && Workbook.IsAll(options.Sheet) && Workbook.Grids(bytes, null).Count > 1)
        {
            dataset.Warnings =
            [
                .. dataset.Warnings,
                "--sheet all names one sheet of this workbook, so only that is read. To read every sheet, rename that one.",
            ];
        }
        return dataset;
    }

    private static Dataset Read(List<List<Grid>> tables, ReadOptions options)
    {
        // A hidden sheet is mostly an old copy, so it is read only where no visible one holds choices.
        var chooser = new LayoutChooser(options);
        foreach (var alike in tables.GroupBy(views => views[0].IsHidden).OrderBy(alike => alike.Key))
        {
            if (alike.Select(chooser.Read).OfType<Attempt>().ToList() is { Count: > 0 } attempts)
                return Conclude(attempts);
        }
        throw NoLayout.Explain(tables.SelectMany(views => views), options);
    }

    private static Dataset ReadParameters(TextFile file, string path, ReadOptions options)
    {
        if (options.GroupColumn is not null)
            throw new InputException("a .param file has no columns, so --by cannot split it.");
        if (options.Where.Count > 0)
            throw new InputException("a .param file has no columns, so --where cannot choose among its rows.");
        var records = new ChoiceRecords(options, []) { Places = PlaceKind.None };
        EssenceParameters.Read(file, records);
        return DatasetBuilder.OfOneSubject(records, Path.GetFileNameWithoutExtension(path), "Essence parameter file");
    }

    /// <summary>The file's tables, each as the ways to see it.</summary>
    public static List<List<Grid>> Tables(byte[] bytes, ReadOptions options)
    {
        if (Workbook.IsOne(bytes))
        {
            var sheets = Workbook.Grids(bytes, options.Sheet).Select(Headed);
            return [.. sheets.SelectMany(sheet => Exports.PlainTables(sheet, options)).Select(Alone)];
        }
        var file = new TextFile(bytes, options.Encoding);
        if (file.IsJson)
            return [Alone(new JsonRows(file.AsUtf8()).ToGrid(options.Interrupt))];
        List<Grid> views = [.. DelimitedText.Grids(file, options.Delimiter).Select(Headed)];
        foreach (var view in views)
        {
            var parts = Exports.PlainTables(view, options);
            if (ReferenceEquals(parts[0], view))
                continue;
            if (options.Sheet is { } wanted && parts.Count > 1)
                parts = [parts[Workbook.Pick(parts.ConvertAll(part => part.Name!), wanted)]];
            return parts.ConvertAll(Alone);
        }
        return [views];

        Grid Headed(Grid grid) => options.HeaderLine == Row.NoLine ? grid.Numbered() : grid;
    }

    /// <summary>A table that can be seen in only one way.</summary>
    private static List<Grid> Alone(Grid grid) => [grid];

    /// <summary>A table whose header announces its layout wins over one that only the data suggest.</summary>
    private static Dataset Conclude(List<Attempt> attempts)
    {
        var remedy = attempts[0].Grid.IsSheet
            ? "To read them all, pass --sheet all; or name one with --sheet."
            : "Name one with --sheet.";
        var read = attempts.FindAll(attempt => attempt.Dataset is not null);
        var likeliest = attempts.FindAll(attempt => attempt.IsAnnounced);
        if (likeliest.Count == 0)
            likeliest = read.Count > 0 ? read : attempts[..1];
        if (likeliest is not [var only])
            throw new InputException($"{Parts(likeliest)} each hold choices. {remedy}");

        if (only.Error is { } error)
        {
            var where = only.Grid.Part is { } part ? $"in {part}, " : "";
            throw new InputException($"{where}{error.Cause}{TriedReading.OtherMenu(only)}", error.Line);
        }
        read.Remove(only);
        if (read.Count > 0)
        {
            only.Dataset!.Warnings =
            [
                .. only.Dataset.Warnings,
                $"{only.Grid.Part} is read, but there are choices in {Parts(read)} too. {remedy}",
            ];
        }
        return only.Dataset!;

        static string Parts(List<Attempt> some) => Row.Some(some.ConvertAll(attempt => attempt.Grid.Part ?? ""), 5);
    }

    public static T NamingFile<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException error) when (error.File is null)
        {
            throw new InputException(error.Cause, error.Line == Row.NoLine ? null : error.Line, path);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException || path.Length == 0)
        {
            throw new InputException("there is no such file. Check the path.", null, path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"the file cannot be read: {error.Message.Split('\n')[0].Trim()}", null, path);
        }
    }
}
