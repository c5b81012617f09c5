using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis;

/// <summary>
/// Some subjects set against their twins, under one model and one kind of noise. A null is a figure that is not known.
/// </summary>
internal sealed record NoiseResult
{
    /// <summary>Those who were tested.</summary>
    public int Subjects { get; init; }

    /// <summary>The others who are not rational, for whom no twin was found and scored.</summary>
    public int Untested { get; init; }

    public double? HitRate { get; init; }

    public double? ExpectedHitRate { get; init; }

    public double? MeanScore { get; init; }

    public double? ExpectedMeanScore { get; init; }

    /// <summary>The chance that one twin for each subject has a total score as low as theirs.</summary>
    public double? P { get; init; }

    public string Method { get; init; } = "";

    /// <summary>The twins that were simulated.</summary>
    public long? Draws { get; init; }

    public SearchStatus Status { get; init; }

    public StopReason Stop { get; init; }
}

/// <summary>
/// Whether a model fits a group's non-rational subjects better than it fits noisy utility maximisers who are as far
/// from rational.
/// </summary>
internal sealed class NoiseTest
{
    public const double Level = 0.05;

    /// <summary>To be said wherever a verdict is shown.</summary>
    public const string Caveat =
        "The test covers trembling, logit and probit noise and no other kind, and a model that is not beyond noise "
        + "is not refuted.";

    private readonly Dictionary<NoiseKind, TwinSet> twins;
    private readonly Dictionary<(NoiseKind Kind, int Design, int Rational), Stratum> strata = [];
    private readonly Dictionary<(int Model, NoiseKind Kind), NoiseResult> results = [];
    private readonly Dictionary<OwnCase, NoiseResult> ownResults = [];
    private readonly List<SubjectResult> population;

    /// <param name="subjects">One group's subjects.</param>
    /// <param name="models">The models that they and their twins were scored under.</param>
    /// <param name="sets">Their twins under each kind of noise.</param>
    public NoiseTest(IEnumerable<SubjectResult> subjects, IReadOnlyList<ChoiceModel> models, IEnumerable<TwinSet> sets)
    {
        population = [.. subjects.Where(IsInPopulation)];
        Models = [.. Enumerable.Range(0, models.Count).Where(model => !models[model].IsRationalChoice)];
        twins = sets.ToDictionary(set => set.Kind);
        foreach (var set in twins.Values)
        {
            foreach (var stratum in set.Strata)
                strata[(set.Kind, stratum.Design, stratum.Rational)] = stratum;
        }
    }

    public static NoiseKind[] Kinds { get; } = Enum.GetValues<NoiseKind>();

    /// <summary>The places of the models that are tested: all but rational choice.</summary>
    public List<int> Models { get; }

    /// <summary>Whether the subjects deferred, chose sets or had defaults that matter, as no twin does.</summary>
    public bool IsOutOfScope => twins.Values.Any(set => set.IsOutOfScope);

    public IReadOnlyList<SubjectResult> Population => population;

    public NoiseResult this[int model, NoiseKind kind] =>
        results.TryGetValue((model, kind), out var known)
            ? known
            : results[(model, kind)] = Test(population, model, kind);

    public NoiseResult Own(SubjectResult subject, int model, NoiseKind kind)
    {
        var key = new OwnCase(subject.Design, subject.Rational, subject.Models[model].Score, model, kind);
        return ownResults.TryGetValue(key, out var known) ? known : ownResults[key] = Test([subject], model, kind);
    }

    public static bool IsInPopulation(SubjectResult subject) =>
        subject.Rational.IsBelow(1) == false && subject.IsAnalysed;

    /// <summary>One kind of noise alone misleads, so a model is judged by the kind that suits it least.</summary>
    public static double? GreatestP(Func<NoiseKind, NoiseResult> resultOf)
    {
        var known = Kinds.Select(kind => resultOf(kind).P).OfType<double>().ToList();
        return known.Count == Kinds.Length ? known.Max() : null;
    }

    /// <summary>
    /// The greatest p-value after Holm's correction. A model that could not be tested counts among the models, with 1.
    /// </summary>
    public double? AdjustedP(int model)
    {
        if (GreatestP(kind => this[model, kind]) is not { } own)
            return null;
        var ascending = Models.Select(other => GreatestP(kind => this[other, kind]) ?? 1).Order().ToList();
        return Math.Min(
            1,
            ascending.TakeWhile(p => p <= own).Select((p, smaller) => p * (ascending.Count - smaller)).Max()
        );
    }

    public bool? IsBeyondNoise(int model) => AdjustedP(model) is { } p ? p < Level : null;

    private static NoiseResult Figures(List<Matched> matched)
    {
        var subjects = (double)matched.Sum(each => each.Own.Count);
        var simulated = matched.FindAll(each => each.Draws > 0);
        var total = matched.Sum(each => each.Own.Sum(score => (long)score));
        return new NoiseResult
        {
            HitRate = matched.Sum(each => each.Own.Count(score => score == 0)) / subjects,
            ExpectedHitRate =
                matched.Sum(each => each.Own.Count * each.Twins.Expected(score => score == 0 ? 1 : 0)) / subjects,
            MeanScore = total / subjects,
            ExpectedMeanScore = matched.Sum(each => each.Own.Count * each.Twins.Expected(score => score)) / subjects,
            P = matched.Select(TotalByChance).Aggregate((sum, next) => sum.Plus(next)).ChanceOfAtMost(total),
            Method = Power.MethodName(simulated.Count, matched.Count),
            Draws = simulated.Count == 0 ? null : simulated.Sum(each => (long)each.Draws),
        };
    }

    private static TotalScore TotalByChance(Matched matched)
    {
        var (own, twins, draws) = matched;
        if (draws == 0)
            return TotalScore.OfIndependent(twins.Weights, own.Count);
        var pool = new int[Math.Max(twins.Weights.Length, own.Max() + 1)];
        for (var score = 0; score < twins.Weights.Length; score++)
            pool[score] = (int)twins.Weights[score];
        foreach (var score in own)
            pool[score]++;
        return TotalScore.OfDrawn(pool, own.Count);
    }

    private static NoiseResult Unknown(int subjects, StopReason stop) =>
        new()
        {
            Subjects = subjects,
            Status = stop.Status(),
            Stop = stop,
        };

    private NoiseResult Test(List<SubjectResult> subjects, int model, NoiseKind kind)
    {
        if (twins[kind].Stop != StopReason.None)
            return Unknown(subjects.Count, twins[kind].Stop);
        if (subjects.Count == 0 || IsOutOfScope)
            return new NoiseResult { Status = SearchStatus.Empty };
        var tested = subjects
            .Where(subject => StratumOf(subject, kind) is { } stratum && stratum.Models[model].Stop != StopReason.Limit)
            .GroupBy(subject => StratumOf(subject, kind)!, subject => subject.Models[model].Score)
            .ToList();
        var count = tested.Sum(alike => alike.Count());
        if (count == 0)
            return Unknown(0, StopReason.Limit) with { Untested = subjects.Count };

        var stop = tested
            .SelectMany(alike => alike.Select(score => score.Stop).Append(alike.Key.Models[model].Stop))
            .Foremost();
        if (stop != StopReason.None)
            return Unknown(count, stop);
        if (
            tested.Exists(alike =>
                alike.Key.Models[model].Status != SearchStatus.Complete || alike.Any(score => score.Value is null)
            )
        )
        {
            return new NoiseResult { Subjects = count, Status = SearchStatus.Infeasible };
        }

        var figures = Figures(
            tested.ConvertAll(alike => new Matched(
                [.. alike.Select(score => score.Lower)],
                alike.Key.Models[model],
                alike.Key.Twins
            ))
        ) with
        {
            Subjects = count,
        };
        return count == subjects.Count
            ? figures
            : figures with
            {
                Untested = subjects.Count - count,
                Status = SearchStatus.Limit,
                Stop = StopReason.Limit,
            };
    }

    private Stratum? StratumOf(SubjectResult subject, NoiseKind kind) =>
        strata.GetValueOrDefault((kind, subject.Design, subject.Rational.Lower));

    /// <summary>All that one subject's own result depends on.</summary>
    private sealed record OwnCase(int Design, Score Rational, Score Score, int Model, NoiseKind Kind);

    /// <summary>The scores of one stratum's subjects and twins.</summary>
    private sealed record Matched(List<int> Own, TwinScores Twins, int Draws);
}
