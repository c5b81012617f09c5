using BoundedChoice.Batch.Text;

namespace BoundedChoice.Batch.Tables;

/// <summary>
/// The columns of a result table. Scripts depend on these names, so a column may be added but never changed.
/// </summary>
/// <param name="Columns">
/// The names, with # in front of those that hold numbers. Those after a | came later than the group, and follow it.
/// </param>
internal sealed record Table(string Columns)
{
    public static Table Scores { get; } =
        new("subject,model,semantics,#observations,#dropped,#score,#lower,#upper,status");

    public static Table Counts { get; } = new("subject,model,semantics,#score,#primitives,status");

    public static Table Primitives { get; } =
        new($"subject,model,semantics,#score,#index,{string.Join(',', Part.Columns)}");

    public static Table Revealed { get; } = new("subject,model,semantics,fact,first,second");

    public static Table Area { get; } = new("model,semantics,#score,#count,#total,method,status");

    public static Table Fits { get; } = new("model,semantics,#fits,#total,status");

    public static Table Stochastic { get; } =
        new(
            "subject,model,semantics,#people,#choices,#menus,#share,#statistic,#p_value,#area,#draws,status"
                + "|#expected_share,#share_low,#statistic_high,#p_value_low,#memory_p"
        );

    public static Table Orders { get; } = new("subject,model,preference,#inequalities,#statistic,#p_value");

    public static Table Power { get; } =
        new(
            "model,semantics,#subjects,#hit_rate,#area,method,#difference,#difference_low,#difference_high,"
                + "#ratio,#ratio_low,#ratio_high,#cutoff,#pass_rate,"
                + "#draws,#cutoff_low,#cutoff_high,status,note,#pass_rate_low,#pass_rate_high"
        );

    public static Table Noise { get; } =
        new(
            "model,semantics,noise,#subjects,#hit_rate,#expected_hit_rate,#mean_score,#expected_mean_score,"
                + "#p_value,method,#draws,status|beyond_noise,#power,verdict,beyond_tastes"
        );

    public static Table NoiseBySubject { get; } =
        new("subject,model,semantics,noise,#rc_score,#score,#expected_score,#p_value,method,#draws,status");

    public static Table Types { get; } = new("type,#share,#share_low,#share_high,#p_value,named,status");

    public static Table TypesBySubject { get; } = new("subject,type,#probability");

    public static Table Welfare { get; } =
        new(
            "model,semantics,first,second,#subjects,#prefer_first,#prefer_second,#margin,#margin_low,#margin_high,status"
        );

    public static Table Ranking { get; } = new("model,semantics,#place,item,shared,#holds,status");

    public static Table Accuracy { get; } = new("subject,model,semantics,#choices,#accuracy,#coverage,#chance,status");

    public static Table Predictions { get; } = new("subject,model,semantics,menu,predicted,status");

    public static Table Menus { get; } = new("menu");

    public static Table Forecast { get; } =
        new("model,#subjects,#share,#noise,#area,#power,#power_low,#power_high,#strength,#power_named");

    public static Table Violations { get; } =
        new(
            "subject,#cycles,#strict_cycles,#binary_cycles,#strict_binary_cycles,#warp_pairs,#contraction_pairs,"
                + "#weak_transitivity,#moderate_transitivity,#strong_transitivity,#regularity"
        );

    public static Table Equivalence { get; } =
        new("left,right,design,semantics,verdict,only_left,only_right,only_left_conflict,only_right_conflict");

    public static Table Comparison { get; } =
        new("model,backend,#subjects,#disagreements,#seconds,#timeouts,#variables,#constraints");

    public static Table ComparisonBySubject { get; } =
        new("subject,model,backend,#score,#lower,#upper,status,agrees,#seconds");

    public static Table Models { get; } = new("model,title,summary,source");

    public static Table Exports { get; } = new("subject,model,semantics,file");

    public static Table Errors { get; } = new("file,#line,cause");

    public static Table Summary { get; } =
        new(
            "dataset,model,#subjects,#perfect_fits,#mean_score,#hit_rate,#area,#pass_rate,#unknown,"
                + "#population,#hits,beyond_noise,semantics|#power,verdict,beyond_tastes"
        );

    public string Layout => Columns.Replace('|', ',');

    public string Header => Layout.Replace("#", "", StringComparison.Ordinal);

    public string[] Names => Header.Split(',');

    public bool[] IsNumeric => Array.ConvertAll(Layout.Split(','), name => name[0] == '#');

    /// <summary>The same table in a batch, where a first column names the dataset.</summary>
    public Table InBatch => new($"dataset,{Columns}");

    public static Table Choices(bool hasDefaults) =>
        new(hasDefaults ? "subject,menu,choice,default" : "subject,menu,choice");

    /// <summary>
    /// The same, and where some model is written in the language, a last column for the parts of primitives.
    /// </summary>
    public Table For(bool hasGroups, IEnumerable<ChoiceModel> models) =>
        this == Primitives && HasSharedColumn(models)
            ? new Table($"{Columns}|{Part.SharedColumn}").Grouped(hasGroups)
            : Grouped(hasGroups);

    public static bool HasSharedColumn(IEnumerable<ChoiceModel> models) =>
        models.Any(model => model.Description.Text is not null);

    /// <summary>The same table with a column for the group, if there are groups.</summary>
    public Table Grouped(bool hasGroups) =>
        !hasGroups
            ? this
            : new(
                Columns.Contains('|') ? Columns.Replace("|", ",group,", StringComparison.Ordinal) : $"{Columns},group"
            );

    /// <summary>Reads back rows that a <see cref="RowBuffer"/> wrote.</summary>
    public static IEnumerable<string[]> Parse(Stream rows)
    {
        using var reader = new StreamReader(rows, Utf8.Text, false);
        foreach (var (_, cells, _) in new CsvParser(reader, ',', cell => cell).Rows())
        {
            if (cells is not [""])
                yield return cells;
        }
    }
}
