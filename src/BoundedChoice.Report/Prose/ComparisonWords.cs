using BoundedChoice.Report.Statistics;

namespace BoundedChoice.Report.Prose;

/// <summary>The comparison of the models, in words.</summary>
internal static class ComparisonWords
{
    public static string VerdictInWords(this ComparisonRow row) =>
        row switch
        {
            { IsBaseline: true } => "The baseline",
            { Type.IsNamed: true } => $"Followed by about {row.Type.Share.Value:0%}",
            { AddsNothing: true } => "No better than rational choice",
            { IsUntestable: true } => "Cannot be tested here",
            { Type: not null } => "Not shown to be followed",
            _ => "Not tested",
        };

    /// <summary>What stands under a verdict: the interval of a finding, or the power of a "no".</summary>
    public static string? DetailInWords(this ComparisonRow row)
    {
        if (row.Type is { IsNamed: true } type)
            return $"{type.Share.Low:0%} to {type.Share.High:0%}{(type.Models.All(row.Models.Contains) ? "" : ", with its relatives")}";
        if (row is not { MildPower: { } mild, StrongPower: { } strong })
            return null;
        return Chances(mild) == Chances(strong)
            ? $"power {Chances(mild)}"
            : $"power {Chances(mild)} for mild followers, {Chances(strong)} for strong";

        static string Chances(ShareRange range) =>
            string.Join(" to ", ((double[])[range.Low, range.High]).Select(NoiseWords.Chance).Distinct());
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
