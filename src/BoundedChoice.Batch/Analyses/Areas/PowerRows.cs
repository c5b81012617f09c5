using BoundedChoice.Batch.Tables;

namespace BoundedChoice.Batch.Analyses.Areas;

/// <summary>The rows about random subjects.</summary>
internal static class PowerRows
{
    private const string Bounded =
        "random subjects on so large a design, or so many, are only bounded, so the cut-off is a range, "
        + "and there is a pass "
        + "rate only if no subject is inside it; --effort all scores them in full";

    public static void AddArea(this RowBuffer rows, ChoiceModel model, ScoreDistribution random)
    {
        for (var score = 0; score <= random.HighestScore; score++)
            Add(score, random.CountAt(score), SearchStatus.Complete);
        var unscored = random.Counts.Where(entry => entry.Key.Status != SearchStatus.Complete);
        foreach (var alike in unscored.GroupBy(entry => entry.Key.Status, entry => entry.Value))
            Add(null, alike.Aggregate(BigInteger.Add), alike.Key);

        void Add(int? score, BigInteger count, SearchStatus status)
        {
            rows.About(model).Number(score).Count(count).Count(random.Total);
            rows.Text(random.IsExact ? "exact" : "simulated").Text(ResultRows.Name(status, "optimal")).End();
        }
    }

    public static void AddPower(this RowBuffer rows, ChoiceModel model, Power power, string? group)
    {
        var status = power is { Subjects: 0, Status: SearchStatus.Complete } ? SearchStatus.Empty : power.Status;
        rows.About(model).Number(power.Subjects).Real(power.HitRate).Real(power.Area).Text(power.Method);
        rows.Interval(power.Difference).Interval(power.Ratio).Number(power.Cutoff).Real(power.PassRate);
        rows.Number(power.Draws).Number(power.Cutoffs?.Least).Number(power.Cutoffs?.Greatest);
        rows.Text(ResultRows.Name(status)).Text(string.Join("; ", Caveats(power)));
        rows.Real(power.PassInterval?.Low).Real(power.PassInterval?.High).End(group);
    }

    /// <summary>Why a figure of this row is empty.</summary>
    public static IEnumerable<string> Caveats(Power power)
    {
        if (power.Stop != StopReason.None)
            yield return power is { Stop: StopReason.Limit, Cutoffs: not null } ? Bounded : Caveat(power.Stop);
        else if (power.Subjects == 0)
            yield return "no subject is in the population";
        if (power is { Stop: StopReason.None, IsCutoffOpen: true, Cutoffs: not null })
            yield return Bounded;
        if (power is { Area: 0, Draws: { } draws })
        {
            yield return $"none of {draws} simulated subjects fits, so the area is probably below {3.0 / draws:G2} "
                + "and the ratio is undefined";
        }
        if (power is { Cutoffs: not null, Cutoff: null, IsCutoffOpen: false })
            yield return "each subject is held to the cut-off of their own design";
    }

    private static string Caveat(StopReason stop) =>
        stop switch
        {
            StopReason.TooLarge => "figures that depend on a problem too large to encode are left empty",
            StopReason.Limit => "random subjects on so large a design, or so many, are only tested for a perfect fit; "
                + "--effort all scores them in full",
            StopReason.Interrupt => "figures that depend on a search that has not finished are left empty",
            _ => "figures that depend on a search that timed out are left empty",
        };

    private static RowBuffer Interval(this RowBuffer rows, Estimate? estimate) =>
        rows.Real(estimate?.Value).Real(estimate?.Low).Real(estimate?.High);
}
