using BoundedChoice.Report.Statistics;

namespace BoundedChoice.Report.Prose;

/// <summary>How well the models predict, in words.</summary>
internal sealed class PredictionWords(DatasetResults results, HeldOutFit held)
{
    /// <summary>Which choices are left out: empty, or sentences and a space.</summary>
    public string Scope =>
        (
            results.Facts.Shape.Answers == AnswerKinds.OneItem
                ? ""
                : "Only choices of one item are predicted, so a model earns nothing there for deferrals or sets. "
        ) + (held.IsSampled ? $"{SampleCaveat()} " : "");

    public IEnumerable<string> Sentences()
    {
        if (held.Subjects < 2 || held.Models.Count < 2)
            yield break;
        var front = held.Front();
        var rates =
            $"{Words.Percents(front.Min(held.Hits), front.Max(held.Hits))} of held-out choices, "
            + $"against {Words.Percent(held.Chance)} by chance";
        yield return front switch
        {
            [_] => $"{Phrases.Capital(results.Options.TitlesOf(front))} predicts best: {rates}.",
            _ when front.Count == held.Models.Count => $"No model clearly predicts best. They get {rates}.",
            _ when front.Contains(held.Rational) => "No model clearly predicts better than rational choice, "
                + $"which gets {Words.Percent(held.Hits(held.Rational))} of held-out choices, "
                + $"against {Words.Percent(held.Chance)} by chance.",
            _ => $"{Phrases.Capital(results.Options.NamesOf(front))} predict best: {rates}.",
        };
        if (results.Facts.Shape.Answers != AnswerKinds.OneItem)
            yield return "That leaves out deferrals and sets.";
        if (held.IsSampled)
            yield return SampleCaveat();
    }

    private string SampleCaveat()
    {
        var margin = held.Margin;
        var error = margin is > 0.01 and < 0.25
            ? $"may be off by {Math.Ceiling(100 * margin.Value):0} points"
            : "are rough";
        return $"Only a sample of {Words.Count(held.Choices, "choice")} was predicted, "
            + $"so the figures {error}. The command 'predict' takes all.";
    }
}
