using BoundedChoice.Analysis.Noise;
using BoundedChoice.Analysis.Sampling;
using BoundedChoice.Batch.Text;
using BoundedChoice.Solving;

namespace BoundedChoice.Batch.Analyses.Noise;

/// <summary>
/// What a noise test comes to, in sentences. Whoever shows them must show <see cref="NoiseTest.Caveat"/> too.
/// </summary>
internal sealed class NoiseWords(NoiseTest test, Func<IEnumerable<int>, string> namesOf)
{
    /// <summary>Above this, a reader may take a "no" for a refutation, and must hear whom the power is for.</summary>
    public const double HighPower = 0.5;

    private readonly ILookup<NoiseVerdict, int> models = test.Models.ToLookup(test.VerdictOn);

    public static string Name(NoiseVerdict verdict) =>
        verdict switch
        {
            NoiseVerdict.Untestable => "cannot be tested here",
            NoiseVerdict.NotBeyondNoise => "not beyond noise",
            NoiseVerdict.NotBeyondTastes => "not beyond tastes",
            NoiseVerdict.TastesUntested => "tastes not tested",
            NoiseVerdict.Finding => "finding",
            _ => "unknown",
        };

    /// <param name="hasRepeats">Whether someone was shown a menu twice.</param>
    public string Verdict(bool hasRepeats) => string.Join(' ', [.. Results(), .. Limits(hasRepeats)]);

    public IEnumerable<string> Results() => test.IsOutOfScope ? [] : [.. Passed(), .. NotPassed()];

    /// <summary>What the test could not show.</summary>
    public IEnumerable<string> Limits(bool hasRepeats) =>
        test.IsOutOfScope
            ?
            [
                "No noise test was made, since it covers only single choices with no default. "
                    + "So a good fit may be noise and no more.",
            ]
            : [.. Power(), .. Untestable(hasRepeats), .. Unknown(), .. LeftOut(), .. OtherCauses(hasRepeats)];

    /// <summary>The figure is an approximation, so it is never given as certain.</summary>
    public static string Chance(double power) =>
        power switch
        {
            < 0.05 => "under 5%",
            > 0.95 => "over 95%",
            _ => $"{100 * power:0}%",
        };

    private string WithP(NoiseVerdict verdict, NoiseKind[] kinds) =>
        Words.List(
            models[verdict]
                .Select(model => $"{namesOf([model])} (adjusted {Words.PValue(test.AdjustedP(model, kinds)!.Value)})")
        );

    private IEnumerable<string> Passed()
    {
        if (models.Contains(NoiseVerdict.Finding))
        {
            yield return $"Beyond noise and varying tastes: {WithP(NoiseVerdict.Finding, NoiseTest.AllKinds)}. "
                + "The non-rational subjects score better "
                + "there than utility maximisers who are as far from rational, "
                + "whether those slip or change their minds.";
        }
        if (models.Contains(NoiseVerdict.NotBeyondTastes))
        {
            yield return $"Beyond noise, but no finding: {WithP(NoiseVerdict.NotBeyondTastes, NoiseTest.Kinds)}. "
                + "Rational people whose tastes vary could score as well.";
        }
        if (models.Contains(NoiseVerdict.TastesUntested))
        {
            yield return $"Beyond noise, but no finding: {WithP(NoiseVerdict.TastesUntested, NoiseTest.Kinds)}. "
                + "Rational people whose tastes vary often pass that test, and the one "
                + $"against them was not made, because {WhyUntested(models[NoiseVerdict.TastesUntested].First())}.";
        }
    }

    private IEnumerable<string> OtherCauses(bool hasRepeats)
    {
        if (!models.Contains(NoiseVerdict.Finding))
            yield break;
        yield return "A model can pass because people follow a similar one, so the test does not choose among models.";
        if (hasRepeats)
            yield return "People who remember their answer to a menu, and repeat it, would pass too.";
    }

    private IEnumerable<string> NotPassed()
    {
        var failed = models[NoiseVerdict.NotBeyondNoise].ToList();
        if (failed is [])
            yield break;

        var which = failed.Count == test.Models.Count ? "No model" : "No model that could be tested";
        yield return test.Models.Exists(model => test.VerdictOn(model) > NoiseVerdict.NotBeyondNoise)
            ? $"Not beyond noise: {namesOf(failed)}."
            : $"{which} is beyond noise: none fits the non-rational subjects significantly better than it fits "
                + "every kind of noisy utility maximiser who is as far from rational.";
    }

    private IEnumerable<string> Power()
    {
        var failed = models[NoiseVerdict.NotBeyondNoise].ToList();
        var known = failed.FindAll(model => test.PowerFor(model) is not null);
        if (known is not [])
        {
            var chances = known
                .OrderBy(model => test.PowerFor(model)!.Value.Value)
                .GroupBy(model => Chance(test.PowerFor(model)!.Value.Value));
            yield return "Had a quarter of the subjects followed a model, and slipped now and then, "
                + "the chance that it would beat slips (the power) would be "
                + $"{string.Join("; ", chances.Select(alike => $"{alike.Key} for {namesOf(alike)}"))}.";
        }

        if (known.FindAll(model => test.PowerFor(model)!.Value.Value > HighPower) is [_, ..] high)
            yield return StrongFollowers(high);
        if (known.Count < failed.Count)
        {
            yield return $"The power of the test is not known for {namesOf(failed.Except(known))}, "
                + "so that may say little.";
        }
    }

    private string StrongFollowers(List<int> followed)
    {
        var theirs = test.DesignPower!.Samples.Where(sample => followed.Contains(sample.Model))
            .Average(sample => sample.MeanRationalScore());
        var own = test.Population.Average(subject => subject.Rational.Lower);
        return "That is for strong followers, who give any answers that their model allows. "
            + $"Under rational choice they would make {theirs:0.0} mistakes on average, "
            + $"and the non-rational subjects here make {own:0.0}. "
            + "Milder followers can be missed even where the power is high.";
    }

    private IEnumerable<string> Untestable(bool hasRepeats)
    {
        if (!models.Contains(NoiseVerdict.Untestable))
            yield break;

        var who = hasRepeats
            ? "even random choosers do as well as their repeats allow"
            : "even random choosers fit perfectly";
        yield return $"On these menus {who} under {namesOf(models[NoiseVerdict.Untestable])}, "
            + "which therefore cannot be tested here.";
    }

    private IEnumerable<string> Unknown() =>
        from alike in models[NoiseVerdict.Unknown].GroupBy(WhyUntested)
        select "The noise test could not be made for "
            + $"{(alike.Count() == test.Models.Count ? "any model" : namesOf(alike))}, because {alike.Key}.";

    private IEnumerable<string> LeftOut()
    {
        var untested = test
            .Models.Where(model => test.VerdictOn(model) >= NoiseVerdict.NotBeyondNoise)
            .SelectMany(
                model => test.IsBeyondNoise(model) == true ? NoiseTest.AllKinds : NoiseTest.Kinds,
                (model, kind) => test[model, kind]
            )
            .Where(result => result.P is not null);
        if (untested.Select(result => result.Untested).DefaultIfEmpty().Max() is > 0 and var most)
        {
            yield return $"The test leaves out up to {Words.Count(most, "subject")} for whom no twin was found "
                + "within its limit of work.";
        }
    }

    private string WhyUntested(int model)
    {
        var kind = NoiseTest.AllKinds.First(each => test[model, each].P is null);
        return test[model, kind] switch
        {
            _ when !test.KindsSought.Contains(kind) => "an earlier version did this work; 'run' on its input adds it",
            { Status: SearchStatus.Empty } => "no non-rational subject was analysed",
            { Status: SearchStatus.Infeasible } => "some subject has no score",
            { Stop: StopReason.Limit } when kind == NoiseKind.Tastes =>
                $"no such twins were found; they need at most {RandomUtility.MostItems} alternatives",
            { Stop: StopReason.Limit } => "no twins were found within the budget",
            var result => result.Stop.Because(),
        };
    }
}
