using BoundedChoice.Analysis.Areas;
using BoundedChoice.Analysis.Sampling;
using BoundedChoice.Analysis.Statistics;
using BoundedChoice.Analysis.Subjects;
using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Noise;

/// <summary>
/// Whether a model fits a group's non-rational subjects better than it fits noisy utility maximisers who are as far
/// from rational.
/// </summary>
internal sealed class NoiseTest
{
    public const double Level = 0.05;

    /// <summary>To be said wherever a verdict is shown.</summary>
    public const string Caveat =
        "The noise test covers three kinds of slip and varying tastes, and no other noise. "
        + "A model that does not pass it is not refuted.";

    /// <summary>
    /// Tastes that are fitted to few choices are not quite the subject's own, and people who switch between two orders
    /// beat such twins a little. So a finding must beat them by this many standard deviations for each subject.
    /// </summary>
    private const double AllowanceForTastes = 0.05;

    private readonly Dictionary<NoiseKind, TwinSet> twins;
    private readonly Dictionary<(NoiseKind Kind, int Design, int Rational, int? Subject), Stratum> strata = [];
    private readonly Dictionary<(int Model, NoiseKind Kind), NoiseResult> results = [];
    private readonly Dictionary<OwnCase, NoiseResult> ownResults = [];
    private readonly Dictionary<int, SubjectResult>? asTested;

    // One for each way of breaking the ties between usual answers. The first serves for single subjects.
    private readonly List<List<SubjectResult>> populations;
    private readonly List<SubjectResult> population;
    private readonly List<SubjectResult> analysed;
    private readonly Dictionary<int, Estimate?> powers = [];
    private readonly Dictionary<NoiseKind[], double?[]> adjusted = [];

    /// <param name="subjects">One group's subjects.</param>
    /// <param name="models">The models that they and their twins were scored under.</param>
    /// <param name="sets">Their twins under each kind of noise.</param>
    /// <param name="usual">If given, these stand in for the subjects' own scores.</param>
    public NoiseTest(
        IReadOnlyList<SubjectResult> subjects,
        IReadOnlyList<ChoiceModel> models,
        IEnumerable<TwinSet> sets,
        UsualScores? usual = null
    )
    {
        var rounds = usual?.For(subjects)
            ??
            [
                [.. subjects],
            ];
        asTested = usual is null
            ? null
            : subjects.Zip(rounds[0]).ToDictionary(pair => pair.First.Number, pair => pair.Second);
        analysed = rounds[0].FindAll(subject => subject.IsAnalysed);
        populations = rounds.ConvertAll(round => round.FindAll(IsInPopulation));
        population = populations[0];
        Models = [.. Enumerable.Range(0, models.Count).Where(model => !models[model].IsRationalChoice)];
        twins = sets.ToDictionary(set => set.Kind);
        foreach (var set in twins.Values)
        {
            foreach (var stratum in set.Strata)
                strata[(set.Kind, stratum.Design, stratum.Rational, stratum.Subject)] = stratum;
        }
    }

    /// <summary>The slips around one taste.</summary>
    public static NoiseKind[] Kinds { get; } = [NoiseKind.Tremble, NoiseKind.Logit, NoiseKind.Probit];

    public static NoiseKind[] AllKinds { get; } = Enum.GetValues<NoiseKind>();

    /// <summary>Whether the budget allowed fewer twins than were planned.</summary>
    public bool IsCut => twins.Values.Any(set => set.IsCut);

    /// <summary>For each kind of noise, why some twins' scores are not known.</summary>
    public IEnumerable<StopReason> Stops =>
        twins.Values.Select(set =>
            set.Strata.SelectMany(stratum => stratum.Models, (_, scores) => scores.Stop).Append(set.Stop).Foremost()
        );

    /// <summary>Null for work that an earlier version did.</summary>
    public DesignPower? DesignPower { get; init; }

    /// <summary>Whether menus were repeated, so that it sees only each subject's usual answers.</summary>
    public bool TakesUsualAnswers => asTested is not null;

    /// <summary>
    /// Whether an earlier version made it from repeated answers, which people who remember them can pass.
    /// </summary>
    public bool IsOutOfDate { get; init; }

    /// <summary>The kinds whose twins were sought.</summary>
    public IEnumerable<NoiseKind> KindsSought => AllKinds.Where(twins.ContainsKey);

    /// <summary>Over the kinds of slip whose twins were drawn.</summary>
    public TwinBenchmark? Benchmark =>
        Kinds
            .Select(kind => twins[kind].Benchmark)
            .OfType<TwinBenchmark>()
            .Aggregate((TwinBenchmark?)null, (sum, next) => sum?.Plus(next) ?? next);

    public IEnumerable<NoiseKind> KindsInBenchmark => Kinds.Where(kind => twins[kind].Benchmark is not null);

    /// <summary>The places of the models that are tested: all but rational choice.</summary>
    public List<int> Models { get; }

    /// <summary>Whether the subjects deferred, chose sets or had defaults that matter, as no twin does.</summary>
    public bool IsOutOfScope => twins.Values.Any(set => set.IsOutOfScope);

    public IReadOnlyList<SubjectResult> Population => population;

    public NoiseResult this[int model, NoiseKind kind] =>
        results.TryGetValue((model, kind), out var known) ? known : results[(model, kind)] = Middle(model, kind);

    /// <summary>A subject of the study, with the scores that the test takes for theirs.</summary>
    public SubjectResult AsTested(SubjectResult subject) => asTested?[subject.Number] ?? subject;

    public NoiseResult Own(SubjectResult subject, int model, NoiseKind kind)
    {
        var key = new OwnCase(StratumOf(subject, kind), subject.Models[model].Score, model, kind);
        return ownResults.TryGetValue(key, out var known) ? known : ownResults[key] = Test([subject], model, kind);
    }

    public static bool IsInPopulation(SubjectResult subject) =>
        subject.Rational.IsBelow(1) == false && subject.IsAnalysed;

    /// <summary>One kind of noise alone misleads, so a model is judged by the kind that suits it least.</summary>
    public static double? GreatestP(Func<NoiseKind, NoiseResult> resultOf, NoiseKind[]? kinds = null)
    {
        var all = Array.ConvertAll(kinds ?? Kinds, kind => resultOf(kind).CautiousP);
        return all.Contains(null) ? null : all.Max();
    }

    /// <summary>The greatest p-value, of the slips or of these kinds, after Holm's correction for the models.</summary>
    public double? AdjustedP(int model, NoiseKind[]? kinds = null)
    {
        kinds ??= Kinds;
        if (!adjusted.TryGetValue(kinds, out var all))
        {
            all = adjusted[kinds] = Holm.Adjusted(
                Models.ConvertAll(other => GreatestP(kind => this[other, kind], kinds))
            );
        }
        return all[Models.IndexOf(model)];
    }

    public bool? IsBeyondNoise(int model) => AdjustedP(model) is { } p ? p < Level : null;

    /// <summary>A fourth p-value can only raise the greatest, so a "no" to noise settles this too.</summary>
    public bool? IsBeyondTastes(int model) =>
        IsBeyondNoise(model) == false ? false
        : AdjustedP(model, AllKinds) is { } p ? p < Level
        : null;

    public NoiseVerdict VerdictOn(int model)
    {
        // Someone who stays above their floor shows that the model can fail on these menus.
        var fitsAnyone =
            DesignPower?.Untestable.Contains(model) == true
            && analysed.TrueForAll(subject => !(subject.Models[model].Score.Lower > (subject.Floor ?? 0)));
        return (IsBeyondNoise(model), IsBeyondTastes(model)) switch
        {
            _ when fitsAnyone => NoiseVerdict.Untestable,
            (null, _) => NoiseVerdict.Unknown,
            (false, _) => NoiseVerdict.NotBeyondNoise,
            (_, null) => NoiseVerdict.TastesUntested,
            (_, false) => NoiseVerdict.NotBeyondTastes,
            _ => NoiseVerdict.Finding,
        };
    }

    /// <summary>The chance that the model would be beyond noise if a quarter of these subjects followed it.</summary>
    public Estimate? PowerFor(int model)
    {
        if (powers.TryGetValue(model, out var known))
            return known;
        if (
            DesignPower?.Samples.FirstOrDefault(sample => sample.Model == model) is not { } followers
            || IsBeyondNoise(model) is null
        )
        {
            return null;
        }

        var twinsOf = followers.Twins ?? OwnTwins(model, DesignPower.Design);

        // Those for whom no twin was found add nothing to the test.
        var leftOut = Kinds.Max(kind => this[model, kind].Untested);
        var subjects = (int)Math.Round(analysed.Count * (1 - leftOut / (double)population.Count));
        return powers[model] = new TestPower(followers with { Twins = twinsOf }, Models.Count).At(
            subjects,
            DesignPower.Share
        );
    }

    /// <summary>
    /// The models that are beyond noise for one subject alone; null if too few twins, or none, leave that open.
    /// </summary>
    public List<int>? BeyondNoiseFor(SubjectResult subject)
    {
        var corrected = Holm.Adjusted(Models.ConvertAll(model => GreatestP(kind => Own(subject, model, kind))));
        var beyond = Models.Where((_, place) => corrected[place] < Level).ToList();
        return beyond is [] && Models.Exists(IsOpen) ? null : beyond;

        bool IsOpen(int model) =>
            Array.TrueForAll(Kinds, kind =>
                Own(subject, model, kind) is var own
                && (own.P is not { } p || p < Level / Models.Count || (own.Draws + 1) * p < 1.5)
            )
            && VerdictOn(model) != NoiseVerdict.Untestable;
    }

    private static NoiseResult Figures(List<Matched> matched, double allowance)
    {
        var subjects = (double)matched.Sum(each => each.Own.Count);
        var simulated = matched.FindAll(each => each.Draws > 0);
        var total = matched.Sum(each => each.Own.Sum(score => (long)score));
        var byChance = matched.Select(TotalByChance).Aggregate((sum, next) => sum.Plus(next));
        var margin = (long)Math.Round(allowance * Math.Sqrt(subjects * byChance.Variance));
        return new NoiseResult
        {
            HitRate = matched.Sum(each => each.Own.Count(score => score == 0)) / subjects,
            ExpectedHitRate =
                matched.Sum(each => each.Own.Count * each.Twins.Expected(score => score == 0 ? 1 : 0)) / subjects,
            MeanScore = total / subjects,
            ExpectedMeanScore = matched.Sum(each => each.Own.Count * each.Twins.Expected(score => score)) / subjects,
            P = byChance.ChanceOfAtMost(total),
            CautiousP = byChance.ChanceOfAtMost(total + margin),
            Method = PowerMeasures.MethodName(simulated.Count, matched.Count),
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

    private NoiseResult Middle(int model, NoiseKind kind) =>
        populations
            .Select(round => Test(round, model, kind))
            .OrderBy(result => result.P ?? 2)
            .ElementAt(populations.Count / 2);

    private NoiseResult Test(List<SubjectResult> subjects, int model, NoiseKind kind)
    {
        if (!twins.TryGetValue(kind, out var found))
            return Unknown(0, StopReason.Limit) with { Untested = subjects.Count };
        if (found.Stop != StopReason.None)
            return Unknown(subjects.Count, found.Stop);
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
            )),
            kind == NoiseKind.Tastes ? AllowanceForTastes : 0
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

    /// <summary>Where no design is common, the twins of all must stand in.</summary>
    private TwinMoments[][] OwnTwins(int model, int design)
    {
        var isCommon = 4 * population.Count(subject => subject.Design == design) >= population.Count;
        return Array.ConvertAll(Kinds, kind =>
            TwinMoments.Of(twins[kind].Strata.Where(stratum => !isCommon || stratum.Design == design), model)
        );
    }

    private Stratum? StratumOf(SubjectResult subject, NoiseKind kind) =>
        strata.GetValueOrDefault(
            (kind, subject.Design, subject.Rational.Lower, kind == NoiseKind.Tastes ? subject.Number : null)
        );

    /// <summary>All that one subject's own result depends on.</summary>
    private sealed record OwnCase(Stratum? Stratum, Score Score, int Model, NoiseKind Kind);

    /// <summary>The scores of one stratum's subjects and twins.</summary>
    private sealed record Matched(List<int> Own, TwinScores Twins, int Draws);
}
