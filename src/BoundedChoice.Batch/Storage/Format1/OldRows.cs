using BoundedChoice.Batch.Options;
using Row = System.Collections.Generic.Dictionary<string, string>;

namespace BoundedChoice.Batch.Storage.Format1;

/// <summary>
/// Reads the rows in which format 1 kept its results. It recorded a status but no reason, so the reason is worked out
/// from the options.
/// </summary>
internal sealed class OldRows(RunSettings settings)
{
    private static readonly FactType[] Relations = [FactType.Prefers, FactType.Rationale1, FactType.Rationale2];

    private readonly AnalysisOptions options = settings.Analysis();

    // Format 1 called some size limits timeouts. With no time limit, that is all that they can be.
    private readonly StopReason cutShort = settings.Options.ContainsKey("timeout")
        ? StopReason.Timeout
        : StopReason.TooLarge;

    public ChoiceModel[] Models => options.Models;

    /// <param name="rows">Its results under each model.</param>
    /// <param name="score">One of its rows of scores.csv, if that is at hand.</param>
    public static StoredSubject Subject(Row[] rows, Row? score)
    {
        var revealed = rows.Select(row => row["revealed"]).FirstOrDefault(text => text.Length > 0);
        using var json = JsonDocument.Parse(revealed ?? "[[]]");
        string[] labels = [.. json.RootElement[0].EnumerateArray().Select(label => label.GetString()!)];

        // A colon in front kept the id from being guarded as a formula.
        return new StoredSubject(
            rows[0]["subject"][1..],
            labels,
            Number(rows[0]["design"]),
            StoredScore.Of(ScoreIn(rows[0], "rc_"))
        )
        {
            Observations = score is null ? 0 : Number(score["observations"]),
            Dropped = score is null ? 0 : Number(score["dropped"]),
        };
    }

    public static StoredError Error(Row row)
    {
        var member = row["file"] == row["dataset"] ? null : row["file"].Split('/')[^1];
        var cause = row["cause"] is ['\'', '=' or '+' or '-' or '@', ..] ? row["cause"][1..] : row["cause"];
        return new StoredError(member, row["line"].Length == 0 ? null : Number(row["line"]), cause);
    }

    public ModelResult Result(Row row, ChoiceModel model)
    {
        var score = ScoreIn(row, "");
        if (!model.HasPrimitives)
            return new ModelResult(score);
        return new ModelResult(
            score,
            ListingIn(row, "undominated", score, options.Limit),
            ListingIn(row, "compatible", score, options.CountAllLimit),
            Revealed(row, score)
        );
    }

    public IEnumerable<AreaPart> Random(IEnumerable<Row> rows) =>
        rows.GroupBy(row => Number(row["design"]))
            .Select(design => new AreaPart(design.Key, design.First()["exact"] == "1", [], [.. design.Select(Count)]));

    private static int Number(string cell) => int.Parse(cell, CultureInfo.InvariantCulture);

    private static Score ScoreIn(Row row, string prefix)
    {
        var upper = row[$"{prefix}upper"];
        return new Score(
            (SearchStatus)Number(row[$"{prefix}status"]),
            Number(row[$"{prefix}lower"]),
            upper.Length == 0 ? null : Number(upper)
        );
    }

    private static Listing? ListingIn(Row row, string column, Score score, long? limit)
    {
        if (row[column].Length == 0)
            return null;
        var listing = new Listing(
            (SearchStatus)Number(row[$"{column}_status"]),
            long.Parse(row[column], CultureInfo.InvariantCulture)
        );
        var isTooLarge = listing.Status == SearchStatus.Limit && (score.IsUnknown || (listing.Count == 0 && limit > 0));
        return isTooLarge ? Listing.Of(listing.Count, StopReason.TooLarge) : listing;
    }

    /// <summary>The cell is a JSON list: the labels, and then the pairs of each relation.</summary>
    private Answer<Fact[]> Revealed(Row row, Score score)
    {
        if (row["revealed"].Length == 0)
            return new([], score.Value is null ? score.Stop : cutShort);
        using var json = JsonDocument.Parse(row["revealed"]);
        var relations = Relations.Zip(json.RootElement.EnumerateArray().Skip(1), (type, pairs) =>
            pairs.EnumerateArray().Chunk(2).Select(pair => new Fact(type, pair[0].GetInt32(), pair[1].GetInt32()))
        );
        return new([.. relations.SelectMany(facts => facts)]);
    }

    private AreaCount Count(Row row)
    {
        var lower = Number(row["lower"]);
        var status = (SearchStatus)Number(row["status"]);
        var wasOnlyTestedForFit = lower == 1 && options.Power.Sampling is { Exact: false, Draws: null };
        var stop = status switch
        {
            SearchStatus.Timeout => cutShort,
            SearchStatus.Limit => wasOnlyTestedForFit ? StopReason.Limit : StopReason.TooLarge,
            _ => StopReason.None,
        };
        return new AreaCount(
            Number(row["model"]),
            stop == StopReason.None ? status : stop.Status(),
            lower,
            stop,
            row["count"]
        );
    }
}
