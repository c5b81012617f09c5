using BoundedChoice.Analysis.Noise;
using BoundedChoice.Batch.Analyses;
using BoundedChoice.Batch.Analyses.Noise;
using BoundedChoice.Batch.Text;
using BoundedChoice.Report.Statistics;
using BoundedChoice.Solving;

namespace BoundedChoice.Report.Prose;

/// <summary>The comparison of the models, in words.</summary>
internal static class ComparisonWords
{
    public static string VerdictInWords(this ComparisonRow row) =>
        row.Verdict switch
        {
            _ when row.IsBaseline => "The baseline",
            NoiseVerdict.Finding => "Better than noise",
            NoiseVerdict.NotBeyondTastes => "Varying tastes could explain it",
            NoiseVerdict.TastesUntested => "Better than slips; tastes not tested",
            NoiseVerdict.Untestable => "Cannot be tested here",
            _ when row.AddsNothing => "No better than rational choice",
            _ when row.FitsAlmostAnyone => "Fits almost anyone",
            NoiseVerdict.NotBeyondNoise => "Not shown to beat noise",
            _ => "Not tested against noise",
        };

    /// <summary>"power 15%"; null unless the verdict is a "no" whose power is known.</summary>
    public static string? PowerInWords(this ComparisonRow row)
    {
        if (!row.WasTested || row.Power is not var (low, high))
            return null;
        var range = string.Join(" to ", ((double[])[low, high]).Select(NoiseWords.Chance).Distinct());
        return row.HasHighPower ? $"power {range} for strong followers" : $"power {range}";
    }

    /// <summary>Where everyone is rational, they are compared all the same.</summary>
    public static string WhomCompared(this DatasetResults results) =>
        results.Study.Members is [] && results.Study.MembershipStop == StopReason.None
            ? $"all {Words.Count(results.Study.Scored.Count, "subject")}"
            : results.Whom();

    /// <summary>Empty, or a sentence and a space.</summary>
    public static string Menus(this BestModels best) =>
        best.LeavesOutOneItem
            ? "Menus of one item are left out here, except in Bronars' test, "
                + "since some models excuse any answer to them. "
            : "";

    public static IEnumerable<string> Sentences(this BestModels best, DatasetResults results)
    {
        if (best.OftenLowest() is not { } front)
            yield break;
        if (front is not [var leader])
        {
            yield return "No one model has a subject's lowest score clearly more often than the others.";
            yield break;
        }
        yield return "The lowest score, alone or shared, is most often that of "
            + $"{results.Options.TitlesWithNames(front)}: "
            + $"for {best.Lowest(leader):N0} of "
            + $"{results.Whom()}{(best.LeavesOutOneItem ? ", leaving out the menus of one item" : "")}.";
        yield return results.Noise?.Benchmark is { } twins
            ? $"It is also the lowest for {Words.Percent(twins.Lowest[leader] / (double)twins.People)} of their "
                + "twins who only slip, so a lowest score says little about one person."
            : "A permissive model scores low for anyone, so a lowest score says little about one person.";
    }
}
