using BoundedChoice.Report.Prose;
using BoundedChoice.Report.Tables;

namespace BoundedChoice.Report.Pages;

/// <summary>The name of a table's files, without their extension.</summary>
internal sealed record Exported(string Stem)
{
    public static readonly Exported Scores = new("table1-scores");
    public static readonly Exported Selten = new("table2-selten");
    public static readonly Exported Primitives = new("table3-primitives");
    public static readonly Exported Bronars = new("table4-bronars");
    public static readonly Exported Noise = new("noise");
    public static readonly Exported Floor = new("floor");
    public static readonly Exported Combinations = new("combinations");
    public static readonly Exported PrimitivesByFit = new("primitives-by-fit");
    public static readonly Exported Welfare = new("welfare");
    public static readonly Exported Groups = new("groups");
    public static readonly Exported BestModels = new("best-models");
    public static readonly Exported Benchmarks = new("benchmarks");
    public static readonly Exported Prediction = new("prediction");
    public static readonly Exported Contrasts = new("group-contrasts");
    public static readonly Exported Main = new("main");
    public static readonly Exported Types = new("types");
    public static readonly Exported TypesByGroup = new("types-by-group");
    public static readonly Exported TypesCrossed = new("types-crossed");
    public static readonly Exported Ranking = new("ranking");
    public static readonly Exported Frequencies = new("frequencies");
    public static readonly Exported FrequenciesBySubject = new("frequencies-by-subject");

    /// <summary>These have files even when no dataset could be read.</summary>
    public static Exported[] OfPaper => [Scores, Selten, Primitives, Bronars];

    public static Exported[] All =>
        [
            .. OfPaper,
            Noise,
            Floor,
            Combinations,
            PrimitivesByFit,
            Welfare,
            Groups,
            BestModels,
            Benchmarks,
            Prediction,
            Contrasts,
            Main,
            Types,
            TypesByGroup,
            TypesCrossed,
            Ranking,
            Frequencies,
            FrequenciesBySubject,
        ];
}

/// <summary>A table reaches the page only through here, so every one that is shown is exported.</summary>
internal sealed class SavedTables
{
    private readonly OrderedDictionary<Exported, TableFile> files = new(
        Exported.OfPaper.Select(name => KeyValuePair.Create(name, new TableFile(name.Stem)))
    );

    // A dataset's tables come one after another, and all carry its cautions.
    private (DatasetResults? Results, string Cautions) latest;

    public static IEnumerable<string> Names => Exported.All.SelectMany(name => TableFile.Names(name.Stem));

    /// <returns>The table as HTML.</returns>
    public string Keep(Exported name, ReportTable table, DatasetResults results, bool isOpen = false)
    {
        if (!files.TryGetValue(name, out var file))
            files[name] = file = new TableFile(name.Stem);
        if (latest.Results != results)
            latest = (results, string.Join(' ', new Cautions(results).ForExport()));
        file.Add(table, results, latest.Cautions);
        return Html.Table(table, name.Stem, isOpen);
    }

    public void Save(OwnedFiles folder)
    {
        foreach (var file in files.Values)
            file.Save(folder);
    }
}
