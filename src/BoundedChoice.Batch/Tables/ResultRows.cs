using BoundedChoice.Analysis.Predictions;

namespace BoundedChoice.Batch.Tables;

/// <summary>The rows about a subject, shared by the single commands and the batch.</summary>
internal static class ResultRows
{
    public static string Name(SearchStatus status, string ifComplete = "complete") =>
        status switch
        {
            SearchStatus.Complete => ifComplete,
            SearchStatus.Timeout => "timeout",
            SearchStatus.Limit => "limit",
            SearchStatus.Empty => "empty",
            _ => "infeasible",
        };

    public static RowBuffer About(this RowBuffer rows, ChoiceModel model) =>
        rows.Text(model.Name).Text(ModelCatalog.NameOf(model.Semantics));

    public static RowBuffer About(this RowBuffer rows, Subject subject, ChoiceModel model) =>
        rows.Text(subject.Id).About(model);

    public static RowBuffer Bounds(this RowBuffer rows, Score score)
    {
        int? lower = score.Status is SearchStatus.Empty or SearchStatus.Infeasible ? null : score.Lower;
        return rows.Number(score.Value).Number(lower).Number(score.Upper).Text(Name(score.Status, "optimal"));
    }

    public static void AddScore(this RowBuffer rows, Subject subject, ChoiceModel model, Score score) =>
        rows.About(subject, model).Number(subject.Rows).Number(subject.Dropped).Bounds(score).End(subject.Group);

    public static void AddCount(this RowBuffer rows, Subject subject, ChoiceModel model, Score score, Listing listing)
    {
        BigInteger? count = score.Value is null ? null : listing.ExactCount;
        rows.About(subject, model).Number(score.Value).Count(count).Text(Name(listing.Status)).End(subject.Group);
    }

    /// <summary>Returns what to call with each primitive of one subject and model.</summary>
    public static Action<Primitive> PrimitiveWriter(
        this RowBuffer rows,
        Subject subject,
        ChoiceModel model,
        Score score,
        bool hasSharedColumn,
        Action afterRow
    )
    {
        var text = new PrimitiveText(subject);
        var parts = model.Description.Parts;
        var columns = Array.ConvertAll(Part.Columns, column => Array.Find(parts, part => part.Column == column));
        var others = Array.FindAll(parts, part => part.Column == Part.SharedColumn);
        var start = rows.Alike().About(subject, model).Number(score.Value);
        var index = 0L;
        return primitive =>
        {
            rows.Begin(start).Number(++index);
            foreach (var part in columns)
                rows.Text(part is null ? [] : part.Cell(primitive, text));
            rows.Group(subject.Group);
            if (hasSharedColumn)
                rows.Text(string.Join(" | ", others.Select(part => $"{part.Name}={part.Cell(primitive, text)}")));

            rows.End();
            afterRow();
        };
    }

    /// <summary>
    /// A search that was cut short leaves one row that says so, since no rows would mean that nothing is revealed.
    /// </summary>
    public static void AddFacts(
        this RowBuffer rows,
        Subject subject,
        ChoiceModel model,
        Domain domain,
        Answer<Fact[]> facts
    )
    {
        if (!facts.IsKnown)
            rows.About(subject, model).Text("unknown").Text(Name(facts.Stop.Status())).Text("").End(subject.Group);
        var start = rows.Alike().About(subject, model);
        var menus = new string?[domain.Menus.Length];
        foreach (var fact in facts.Value)
        {
            var first = fact.NameFirst(item => subject.Alternatives[item], MenuText);
            rows.Begin(start)
                .Text(fact.Type.Name)
                .Text(first)
                .Text(fact.HasSecond ? subject.Alternatives[fact.Second] : "")
                .End(subject.Group);
        }

        string MenuText(int menu) => menus[menu] ??= Labels.Show(domain.Menus[menu], subject.Alternatives);
    }

    /// <summary>The rows of <see cref="Table.Choices"/>.</summary>
    public static void AddChoices(this RowBuffer rows, Subject subject, bool hasDefaults, string? trueModel = null)
    {
        foreach (var row in subject.Observations)
        {
            rows.Text(subject.Id).Text(List(subject.ListOf(row.Question)));
            rows.Text(
                row.Choice >= 0 ? subject.Alternatives[row.Choice] : List(Labels.Join(row.Chosen, subject.Alternatives))
            );
            if (hasDefaults)
                rows.Text(row.Default is { } item ? subject.Alternatives[item] : "");
            rows.End(trueModel);
        }

        static string List(string items) => items is "" || char.IsLetterOrDigit(items[0]) ? items : $"{{{items}}}";
    }

    public static void AddAccuracy(this RowBuffer rows, ChoiceModel model, Accuracy accuracy, string? group)
    {
        rows.About(model)
            .Number(accuracy.Choices)
            .Real(accuracy.IsKnown ? accuracy.Hits : null)
            .Real(accuracy.IsKnown ? accuracy.Coverage : null);
        rows.Real(accuracy.Choices > 0 ? accuracy.Chance : null)
            .Text(Name(accuracy.Status, accuracy.IsSampled ? "sampled" : "complete"))
            .End(group);
    }
}
