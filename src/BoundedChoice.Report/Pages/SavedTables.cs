using BoundedChoice.Report.Prose;
using BoundedChoice.Report.Tables;

namespace BoundedChoice.Report.Pages;

/// <summary>The report's tables. Scripts read their files, whose names are these with hyphens.</summary>
internal enum Exported
{
    Table1Scores,
    Table2Selten,
    Table3Primitives,
    Table4Bronars,
    Noise,
    Floor,
    Combinations,
    PrimitivesByFit,
    Welfare,
    Groups,
    BestModels,
    Benchmarks,
    Prediction,
    GroupContrasts,
    Main,
    Types,
    TypesByGroup,
    TypesCrossed,
    Ranking,
    Frequencies,
    FrequenciesBySubject,
}

/// <summary>A table reaches the page only through here, so every one that is shown is exported.</summary>
internal sealed class SavedTables
{
    // The paper's four have files even when no dataset could be read.
    private readonly OrderedDictionary<Exported, TableFile> files = new(
        Enum.GetValues<Exported>()[..4].Select(name => KeyValuePair.Create(name, new TableFile(StemOf(name))))
    );

    // A dataset's tables come one after another, and all carry its cautions.
    private (DatasetResults? Results, string Cautions) latest;

    public static IEnumerable<string> Names => Enum.GetValues<Exported>().Select(StemOf).SelectMany(TableFile.Names);

    public static string StemOf(Exported name) => JsonNamingPolicy.KebabCaseLower.ConvertName($"{name}");

    /// <returns>The table as HTML.</returns>
    public string Keep(Exported name, ReportTable? table, DatasetResults results, bool isOpen = false)
    {
        if (table is null)
            return "";
        if (!files.TryGetValue(name, out var file))
            files[name] = file = new TableFile(StemOf(name));
        if (latest.Results != results)
            latest = (results, string.Join(' ', new Cautions(results).ForExport()));
        file.Add(table, results, latest.Cautions);
        return Html.Table(table, StemOf(name), isOpen);
    }

    public void Save(OwnedFiles folder)
    {
        foreach (var file in files.Values)
            file.Save(folder);
    }
}
