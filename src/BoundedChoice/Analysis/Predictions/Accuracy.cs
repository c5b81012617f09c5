using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Predictions;

/// <summary>
/// How well one model predicts one subject's single choices, each menu held out in turn. The rates are means over the
/// choices.
/// </summary>
/// <param name="Choices">How many were predicted.</param>
/// <param name="Hits">One over the number of items predicted, where the choice is among them.</param>
/// <param name="Coverage">Whether the choice is among them.</param>
/// <param name="Chance">One over the size of the menu.</param>
/// <param name="Status">Unless it is complete, the first two rates mean nothing.</param>
internal sealed record Accuracy(int Choices, double Hits, double Coverage, double Chance, SearchStatus Status)
{
    public StopReason Stop { get; init; }

    /// <summary>Whether some of the subject's menus were left out.</summary>
    public bool IsSampled { get; init; }

    public bool IsKnown => Status == SearchStatus.Complete;

    /// <summary>The distinct menus of two or more from which the subject made a single choice.</summary>
    public static ItemSet[] MenusOf(Subject subject) =>
        subject.IsTooLarge
            ? []
            :
            [
                .. subject
                    .Observations.Where(IsPredicted)
                    .Select(row => row.Menu)
                    .Distinct()
                    .Order(Comparer<ItemSet>.Create(ItemSet.Compare)),
            ];

    /// <summary>By model, over the menus that were predicted.</summary>
    public static Accuracy[] Of(Subject subject, Dictionary<ItemSet, Answer<ItemSet>[]> predictions, int models)
    {
        var all = subject
            .Observations.Where(row => IsPredicted(row) && row.Question.Order == FirstOrder(subject, row.Menu))
            .ToList();
        var rows = all.FindAll(row => predictions.ContainsKey(row.Menu));
        var isSampled = rows.Count < all.Count;
        if (rows is not [])
        {
            return
            [
                .. Enumerable
                    .Range(0, models)
                    .Select(model => Of(rows, menu => predictions[menu][model]) with { IsSampled = isSampled }),
            ];
        }
        var stop =
            subject.IsTooLarge ? StopReason.TooLarge
            : isSampled ? StopReason.Limit
            : StopReason.None;
        var status = stop == StopReason.None ? SearchStatus.Empty : SearchStatus.Limit;
        return [.. Enumerable.Repeat(new Accuracy(0, 0, 0, 0, status) { Stop = stop, IsSampled = isSampled }, models)];
    }

    /// <summary>Where a model reads the order shown, a menu is predicted in the order that it first had.</summary>
    public static int FirstOrder(Subject subject, ItemSet menu) =>
        subject.Givens is null
            ? 0
            : subject.Observations.FirstOrDefault(row => row.Menu == menu && IsPredicted(row)).Question.Order;

    private static bool IsPredicted(Observation row) => row is { Choice: >= 0, Menu.Count: > 1 };

    private static Accuracy Of(List<Observation> rows, Func<ItemSet, Answer<ItemSet>> predicted)
    {
        var stop = rows.Select(row => predicted(row.Menu).Stop).Foremost();
        var isInfeasible = stop == StopReason.None && rows.Exists(row => predicted(row.Menu).Value.IsEmpty);
        var covered = rows.FindAll(row => predicted(row.Menu).Value.Contains(row.Choice));
        var hits = covered.Sum(row => 1.0 / predicted(row.Menu).Value.Count);
        return new Accuracy(
            rows.Count,
            hits / rows.Count,
            covered.Count / (double)rows.Count,
            rows.Average(row => 1.0 / row.Menu.Count),
            isInfeasible ? SearchStatus.Infeasible : stop.Status()
        )
        {
            Stop = stop,
        };
    }
}
