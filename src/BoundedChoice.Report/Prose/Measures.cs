using BoundedChoice.Report.Statistics;

namespace BoundedChoice.Report.Prose;

/// <summary>Which model Selten's two measures and Bronars' test clearly favour, if any.</summary>
internal sealed class Measures(DatasetResults results)
{
    public IEnumerable<string> Sentences()
    {
        var contenders = results.Contenders();
        var isSettled = results.Power is [_, ..] && results.Study.MembershipStop == Solving.StopReason.None;
        if (
            !isSettled
            || contenders.Count < 2
            || results.Study.Members.Count == 0
            || results.Options.Power.Intervals == IntervalMethod.Paper
        )
        {
            yield break;
        }

        // A model that nobody can pass is no rival, and one that beats only such models has won nothing.
        var passable = results.Comparable().FindAll(model => results.Power[model].Cutoff != 0);
        List<string> leads =
        [
            .. Leader("Selten's difference", contenders, power => power.Difference, least: 0),
            .. Leader(
                "Selten's ratio",
                contenders,
                power => power.HitRate == 0 ? new Estimate() : power.Ratio,
                least: 1
            ),
            .. Leader("Bronars' pass rate", passable, power => power.WilsonPassRate, least: 0),
        ];
        if (leads is [])
        {
            yield return "None of these measures shows one model to lead beyond sampling error.";
            yield break;
        }
        yield return $"Beyond sampling error, {Words.List(leads)}.";
        yield return "Rational people who slip beat random choosers too, "
            + "so this alone does not show bounded rationality.";
    }

    private IEnumerable<string> Leader(string name, List<int> models, Func<Power, Estimate?> measure, double least)
    {
        var figures = models.ToDictionary(model => model, model => measure(results.Power[model]));
        if (models.Count < 2 || results.Study.Members.Count < Lead.LeastSubjects || figures.ContainsValue(null))
            return [];
        return from model in models
            let own = figures[model]!.Value
            where
                own.Low > least
                && models.TrueForAll(other => other == model || Lead.IsAbove(own, figures[other]!.Value))
            select $"{name} is greatest for {results.Options.TitlesWithNames([model])}";
    }
}
