using BoundedChoice.Analysis;
using BoundedChoice.Data;
using BoundedChoice.Encodings;
using BoundedChoice.Models;
using BoundedChoice.Solving;

namespace BoundedChoice.Cli.Output;

/// <summary>The rows of each <see cref="Table"/>, shared by the single commands and the batch.</summary>
internal static class ResultRows
{
    private static readonly string[] FactNames = ["prefers", "rationale1", "rationale2", "attends", "ignores"];

    public static string Name(SearchStatus status, string ifComplete = "complete") =>
        status switch
        {
            SearchStatus.Complete => ifComplete,
            SearchStatus.Timeout => "timeout",
            SearchStatus.Limit => "limit",
            SearchStatus.Empty => "empty",
            _ => "infeasible",
        };

    public static RowBuffer About(this RowBuffer rows, Subject subject, ChoiceModel model) =>
        rows.Text(subject.Id).About(model);

    public static RowBuffer Bounds(this RowBuffer rows, Score score) =>
        rows.Number(score.Value)
            .Number(score.Status is SearchStatus.Empty or SearchStatus.Infeasible ? null : score.Lower)
            .Number(score.Upper)
            .Text(Name(score.Status, "optimal"));

    public static void AddScore(this RowBuffer rows, Subject subject, ChoiceModel model, Score score) =>
        rows.About(subject, model).Number(subject.Observations.Length).Number(subject.Dropped).Bounds(score).End();

    public static void AddCount(
        this RowBuffer rows,
        Subject subject,
        ChoiceModel model,
        Score score,
        Listing listing
    ) =>
        rows.About(subject, model)
            .Number(score.Value)
            .Number(score.Value is null ? null : listing.Count)
            .Text(Name(listing.Status))
            .End();

    /// <summary>Returns what to call with each primitive of one subject and model.</summary>
    public static Action<Primitive> PrimitiveWriter(
        this RowBuffer rows,
        Subject subject,
        ChoiceModel model,
        Score score,
        Action afterRow
    )
    {
        var text = new PrimitiveText(subject);
        var index = 0L;
        return primitive =>
        {
            rows.About(subject, model)
                .Number(score.Value)
                .Number(++index)
                .Text(primitive.Class)
                .Text(text.Order(primitive.Preference))
                .Text(text.Pairs(primitive.Rationale1))
                .Text(text.Pairs(primitive.Rationale2))
                .Text(text.Attention(primitive))
                .End();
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
        SearchStatus status,
        Fact[] facts
    )
    {
        if (status is SearchStatus.Timeout or SearchStatus.Limit)
            rows.About(subject, model).Text("unknown").Text(Name(status)).Text("").End();
        var menus = new string?[domain.Menus.Length];
        foreach (var fact in facts)
        {
            var first = fact.IsAboutMenu
                ? menus[fact.First] ??= Labels.Show(domain.Menus[fact.First], subject.Alternatives)
                : subject.Alternatives[fact.First];
            rows.About(subject, model)
                .Text(FactNames[(int)fact.Kind])
                .Text(first)
                .Text(subject.Alternatives[fact.Second])
                .End();
        }
    }

    public static void AddChoices(this RowBuffer rows, Subject subject)
    {
        foreach (var (menu, choice) in subject.Observations)
        {
            var items = Labels.Join(menu, subject.Alternatives);
            rows.Text(subject.Id)
                .Text(char.IsLetterOrDigit(items[0]) ? items : $"{{{items}}}")
                .Text(subject.Alternatives[choice])
                .End();
        }
    }

    public static void AddArea(this RowBuffer rows, ChoiceModel model, ScoreDistribution random)
    {
        foreach (var status in random.Counts.Keys.Select(key => key.Status).Prepend(SearchStatus.Complete).Distinct())
        {
            var counts =
                status == SearchStatus.Complete
                    ? Enumerable.Range(0, random.HighestScore + 1).Select(score => ((int?)score, random.CountAt(score)))
                    :
                    [
                        (
                            null,
                            random
                                .Counts.Where(entry => entry.Key.Status == status)
                                .Select(entry => entry.Value)
                                .Aggregate((sum, count) => sum + count)
                        ),
                    ];
            foreach (var (score, count) in counts)
            {
                rows.About(model)
                    .Number(score)
                    .Count(count)
                    .Count(random.Total)
                    .Text(random.IsExact ? "exact" : "simulated")
                    .Text(Name(status, "optimal"))
                    .End();
            }
        }
    }

    public static void AddPower(this RowBuffer rows, ChoiceModel model, Power power) =>
        rows.About(model)
            .Number(power.Subjects)
            .Real(power.HitRate)
            .Real(power.Area)
            .Text(power.Method)
            .Interval(power.Difference)
            .Interval(power.Ratio)
            .Number(power.Cutoff)
            .Real(power.PassRate)
            .Number(power.Draws)
            .Number(power.Cutoffs?.Least)
            .Number(power.Cutoffs?.Greatest)
            .Text(power is { Subjects: 0, Status: SearchStatus.Complete } ? "empty" : Name(power.Status))
            .Text(string.Join("; ", Caveats(power)))
            .End();

    /// <summary>Why a figure of this row is empty.</summary>
    public static IEnumerable<string> Caveats(Power power)
    {
        if (power.Status == SearchStatus.Timeout)
            yield return "figures that depend on a search that timed out are left empty";
        else if (power.Subjects == 0)
            yield return "no subject is in the population";
        if (power.Status == SearchStatus.Limit)
            yield return "random subjects on so large a design are only tested for a perfect fit; --simulations N scores them in full";
        if (power is { Area: 0, Draws: { } draws })
            yield return $"none of {draws} simulated subjects fits, so the area is probably below {3.0 / draws:G2} and the ratio is undefined";
        if (power.Cutoffs is var (least, greatest) && least != greatest)
            yield return "each subject is held to the cut-off of their own design";
    }

    private static RowBuffer About(this RowBuffer rows, ChoiceModel model) =>
        rows.Text(model.Name).Text(ModelCatalog.NameOf(model.Semantics));

    private static RowBuffer Interval(this RowBuffer rows, Estimate? estimate) =>
        rows.Real(estimate?.Value).Real(estimate?.Low).Real(estimate?.High);
}
