namespace BoundedChoice.Reading;

/// <summary>One sheet of a workbook, which is read when it is first needed.</summary>
internal sealed record Sheet(string Name, bool IsHidden, Func<SheetCells> Read);

/// <summary>An .xlsx or .xls file, as a grid for each sheet.</summary>
internal static class Workbook
{
    public static bool IsOne(byte[] bytes) => IsZip(bytes) || bytes is [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static List<Grid> Grids(byte[] bytes, string? wanted)
    {
        var sheets = Guard(() => IsZip(bytes) ? new XlsxFile(bytes).Sheets : XlsFile.Sheets(bytes));
        if (wanted is not null && !MeansAll(wanted, sheets.Select(sheet => sheet.Name)))
            sheets = [sheets[Pick(sheets.ConvertAll(sheet => sheet.Name), wanted)]];
        return sheets.ConvertAll(sheet => GridOf(sheet) with { HidesErrors = !IsZip(bytes) });
    }

    /// <summary>A sheet that is itself called "all" comes first.</summary>
    public static bool MeansAll(string? wanted, IEnumerable<string?> names) => IsAll(wanted) && !names.Any(IsAll);

    public static bool IsAll(string? name) => "all".Equals(name?.Trim(), StringComparison.OrdinalIgnoreCase);

    /// <summary>The place of the table that --sheet names, by its name or its number.</summary>
    public static int Pick(List<string> names, string wanted)
    {
        var named = names.FindIndex(name => name.Trim().Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase));
        if (named >= 0)
            return named;
        if (int.TryParse(wanted, CultureInfo.InvariantCulture, out var number) && number >= 1 && number <= names.Count)
            return number - 1;
        throw new InputException($"there is no sheet '{wanted}'. --sheet may be one of: {string.Join(", ", names)}.");
    }

    /// <summary>A date keeps its time, since ids that differ only in that are different people.</summary>
    public static string Text(object? value) =>
        value switch
        {
            DateTime { Year: < 1900 } time => Rounded(time).ToString("HH:mm:ss.FFF", CultureInfo.InvariantCulture),
            DateTime { TimeOfDay.Ticks: 0 } day => day.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
            DateTime moment => Rounded(moment).ToString("yyyy-MM-dd HH:mm:ss.FFF", CultureInfo.InvariantCulture),
            _ => Labels.Clean(Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""),
        };

    private static DateTime Rounded(DateTime moment) => moment.AddTicks(TimeSpan.TicksPerMillisecond / 2);

    private static bool IsZip(byte[] bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..];

    private static Grid GridOf(Sheet sheet)
    {
        var cells = new Lazy<SheetCells>(() => Guard(sheet.Read));
        var name = $"sheet '{sheet.Name}'";
        return new Grid(name, Rows())
        {
            Part = name,
            Name = sheet.Name,
            IsSheet = true,
            IsHidden = sheet.IsHidden,
        };

        IEnumerable<Row> Rows()
        {
            foreach (var row in cells.Value.Rows())
                yield return row;
        }
    }

    /// <summary>
    /// A damaged workbook can fail anywhere in the zip, XML and spreadsheet layers, each with its own exceptions.
    /// </summary>
    private static T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            throw new InputException(
                $"this is not a readable workbook ({error.Message.TrimEnd('.')}). "
                    + "Save it again with no password, or as CSV."
            );
        }
    }
}
