using BoundedChoice.Analysis;
using BoundedChoice.Batch.Running;
using BoundedChoice.Batch.Text;

namespace BoundedChoice.Report.Prose;

/// <summary>Which models Selten's two measures and Bronars' test favour, and whether they agree.</summary>
internal sealed class Measures(DatasetResults results)
{
    private readonly List<int> contenders = results.Contenders();

    public IEnumerable<string> Sentences()
    {
        if (results.Power.Length == 0 || contenders.Count < 2)
            return [];
        Favoured[] all =
        [
            Favour("Selten's difference", contenders, power => power.Difference?.Value, least: 0),
            Favour("Selten's ratio", contenders, power => power.HitRate == 0 ? 0 : power.Ratio?.Value, least: 1),
            Favour("Bronars' pass rate", results.Comparable(), power => power.PassRate, least: 0),
        ];
        var deciding = Array.FindAll(all, measure => measure.Models.Count > 0);
        if (deciding.Length == 0)
            return [];

        var clauses = Words.List(deciding.Select(measure => $"{measure.Name} is greatest for {Names(measure.Models)}"));
        var agree = contenders.Exists(model => Array.TrueForAll(deciding, measure => measure.Models.Contains(model)));
        return
        [
            agree
                ? $"Against uniform random choice, {clauses}."
                : $"Against uniform random choice the measures disagree: {clauses}.",
            "Noisy utility maximisers beat uniform choice too, so this alone does not show bounded rationality.",
        ];
    }

    /// <summary>
    /// Nobody is favoured where a figure is unknown, all tie, or none does better than random choice.
    /// </summary>
    private Favoured Favour(string name, List<int> models, Func<Power, double?> measure, double least)
    {
        var values = models.ToDictionary(model => model, model => measure(results.Power[model]));
        var best = values.Values.Max();
        var isOpen = values.Values.Any(value => value is null or double.PositiveInfinity);
        if (isOpen || best <= least || values.Values.All(value => value == best))
            return new Favoured(name, []);
        return new Favoured(name, models.FindAll(model => values[model] == best));
    }

    private string Names(List<int> models) =>
        models.Count == 1
            ? results.Options.NameOf(models[0])
            : $"{string.Join(", ", models.Select(results.Options.NameOf))} (tied)";

    private sealed record Favoured(string Name, List<int> Models);
}
