using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Areas;

/// <summary>
/// How many random subjects ended alike under one model. The number is text, as it can have any size.
/// </summary>
internal sealed record AreaCount(
    int Model,
    SearchStatus Status,
    int Lower,
    StopReason Stop,
    string Subjects,
    int? Upper = null
);

/// <summary>The scores of some random choosers on one design. A results folder stores this as it is.</summary>
/// <param name="IsExact">Whether the choosers are classes of all possible subjects.</param>
/// <param name="Counts">For some or all of the models.</param>
internal sealed record AreaPart(int Design, bool IsExact, IndexRange[] Subjects, AreaCount[] Counts)
{
    public bool IsThinned { get; init; }

    /// <summary>
    /// Whether it is a whole sample, as the budget allowed it. It replaces any other part for its models.
    /// </summary>
    public bool IsWhole { get; init; }

    /// <summary>Whether the budget allowed fewer draws than is usual, or only bounds.</summary>
    public bool IsCut { get; init; }

    public static AreaPart Of(
        AreaPlan plan,
        IEnumerable<IndexRange> subjects,
        IEnumerable<(int Model, ScoreDistribution Scores)> models
    )
    {
        var counts =
            from model in models
            from entry in model.Scores.Counts
            let key = entry.Key
            select new AreaCount(
                model.Model,
                key.Status,
                key.Lower,
                key.Stop,
                entry.Value.ToString(CultureInfo.InvariantCulture),
                key.Upper
            );
        return new AreaPart(plan.Number, plan.Draws is null, [.. subjects], [.. counts]) { IsThinned = plan.IsThinned };
    }
}
