using BoundedChoice.Analysis;
using BoundedChoice.Cli.Output;
using BoundedChoice.Encodings;
using BoundedChoice.Models;
using BoundedChoice.Solving;

namespace BoundedChoice.Cli.Report;

/// <summary>One dataset's results, and what can be said of them in words.</summary>
internal sealed class Findings(
    string name,
    string readAs,
    long dropped,
    ChoiceModel[] models,
    Study study,
    IntervalMethod? intervals
)
{
    /// <summary>A model that fits this share of random subjects is called uninformative.</summary>
    private const double NearlyEveryone = 0.9;

    private int? timeouts;
    private int? limits;

    public string Name => name;

    public string ReadAs => readAs;

    public ChoiceModel[] Models => models;

    public Study Study => study;

    public List<SubjectResult> Population { get; } = [.. study.Population];

    /// <summary>For each model; empty where random subjects were not scored.</summary>
    public Power[] Power { get; } =
        intervals is { } method ? [.. models.Select((_, model) => study.Power(model, method))] : [];

    public int Timeouts =>
        timeouts ??=
            Results(TimedOut)
            + study.Random.Values.Sum(distributions => distributions.Count(random => random.Has(SearchStatus.Timeout)))
            + (
                Array.Exists(models, model => model is RationalChoice)
                    ? 0
                    : study.Subjects.Count(subject => subject.Rational.Status == SearchStatus.Timeout)
            );

    public int Limits => limits ??= Results((result, _) => Has(result, SearchStatus.Limit));

    public static string Percent(double share) =>
        share is > 0 and < 0.0005 ? "under 0.1%"
        : share is > 0.9995 and < 1 ? "over 99.9%"
        : $"{share * 100:0.#}%";

    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    public string Headline()
    {
        var scored = study.Subjects.Count(subject => !subject.IsEmpty);
        if (study.Subjects.Count == 0)
            return "None of its subjects was analysed.";
        if (scored == 0)
            return "Nobody chose from a menu of two or more, so there is nothing to explain.";
        if (scored == 1 && Timeouts == 0)
        {
            var results = study.Subjects.Single(subject => !subject.IsEmpty).Models;
            var fitting = models
                .Where((_, model) => results[model].Score.Value == 0)
                .Select(model => model.Name)
                .ToList();
            return fitting.Count == 0
                ? "No model explains every choice of its one subject."
                : $"Every choice of its one subject is explained by {List(fitting)}.";
        }
        var rational = study.Subjects.Count(subject => subject.Rational.Value == 0);
        var text =
            $"Of {Count(scored, "subject")}, {rational:N0} ({Percent(rational / (double)scored)}) "
            + $"{(rational == 1 ? "is" : "are")} {(Timeouts > 0 ? "proved " : "")}rational.";
        if (
            Timeouts > 0
            && study.Subjects.Any(subject =>
                subject.Rational.IsUnknown || subject.Models.Any(result => result.Score.IsUnknown)
            )
        )
        {
            return $"{text} Some scores timed out, so the models are not ranked here.";
        }

        if (Population.Count == 0)
            return text;

        var among = Population.Count == scored ? "all of them" : $"the {Population.Count:N0} who are not";
        var fits = models
            .Select((_, model) => Population.Count(subject => subject.Models[model].Score.Value == 0))
            .ToList();
        if (fits.Max() == 0)
            return $"{text} Among {among}, no perfect fit was found for any model.";
        text +=
            $" Among {among}, the most perfect fits go to {Best(model => fits[model])} "
            + $"({Percent(fits.Max() / (double)Population.Count)}).";
        return Power.Length == 0 || Array.Exists(Power, power => power.Difference is null) ? text
            : Power.Max(power => power.Difference!.Value.Value) is > 0 and var lead
                ? $"{text} Set against random choice, the lead on Selten's difference goes to "
                    + $"{Best(model => Power[model].Difference!.Value.Value)} ({lead:0.000})."
            : $"{text} No model fits them more often than it fits random subjects.";
    }

    public IEnumerable<string> Uninformative()
    {
        var permissive = models.Zip(Power).Where(pair => pair.Second.Area >= NearlyEveryone).ToList();
        if (permissive.Count == 0)
            yield break;
        yield return $"{List([.. permissive.Select(pair => $"{pair.First.Name} fits {Percent(pair.Second.Area!.Value)} of random subjects")])} here, so such a fit is uninformative. "
            + (
                permissive.TrueForAll(pair => pair.First.Semantics == Semantics.Complete)
                    ? "Only more menus can make it a test."
                    : "Try --semantics complete, which also tests a model on any menus that were not shown."
            );
    }

    /// <summary>What a reader must know before using the numbers.</summary>
    public IEnumerable<string> Cautions()
    {
        if (Timeouts > 0)
            yield return $"{Count(Timeouts, "result")} timed out. Unknown scores are shown as ranges, and figures that depend on them are left out.";
        if (Limits > 0)
            yield return $"{Count(Limits, "result")} stopped at a limit. Figures marked ≥ are lower bounds.";
        if (dropped > 0)
            yield return $"{Count(dropped, "row")} had no choice, and {(dropped == 1 ? "was" : "were")} dropped.";
        if (study.Subjects.Count(subject => subject.IsEmpty) is > 0 and var empty)
            yield return $"{Count(empty, "subject")} made no choice from a menu of two or more, and no rate counts them.";
        foreach (
            var caveat in models
                .Zip(Power)
                .SelectMany(pair => ResultRows.Caveats(pair.Second), (pair, text) => (pair.First.Name, Text: text))
                .GroupBy(caveat => caveat.Text, caveat => caveat.Name)
        )
        {
            yield return $"For {(caveat.Count() == models.Length ? "every model" : string.Join(", ", caveat))}: {caveat.Key}.";
        }
    }

    public string AreaMethod()
    {
        var designs = study.DesignsNeeded.Count();
        var method = Power[0] switch
        {
            { Draws: null } => "exact, from every possible subject",
            { Method: "mixed", Draws: var draws } =>
                $"exact for some designs, and simulated for the others from at least {draws:N0} uniform random "
                    + "subjects each",
            { Draws: var draws } => $"simulated, from {(designs > 1 ? "at least " : "")}{draws:N0} uniform random "
                + $"subjects{(designs > 1 ? " for each design" : "")}",
        };
        return $"Areas are {method}{(designs > 1 ? $", and averaged over the subjects' {designs} designs" : "")}.";
    }

    private static string List(List<string> parts) =>
        parts is [.. { Count: > 0 } most, var last] ? $"{string.Join(", ", most)} and {last}" : parts[0];

    private static bool Has(ModelResult result, SearchStatus status) =>
        result.Score.Status == status || result.Undominated?.Status == status || result.Compatible?.Status == status;

    private static bool TimedOut(ModelResult result, ChoiceModel model) =>
        Has(result, SearchStatus.Timeout)
        || (model.HasPrimitives && result is { Score.Value: not null, Revealed: null });

    private int Results(Func<ModelResult, ChoiceModel, bool> test) =>
        study.Subjects.Sum(subject => subject.Models.Where((result, model) => test(result, models[model])).Count());

    private string Best(Func<int, double> measure)
    {
        var best = Enumerable.Range(0, models.Length).Max(measure);
        return List([.. models.Where((_, model) => measure(model) == best).Select(model => model.Name)]);
    }
}
