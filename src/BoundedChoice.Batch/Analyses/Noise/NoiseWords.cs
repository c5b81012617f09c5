using BoundedChoice.Batch.Text;

namespace BoundedChoice.Batch.Analyses.Noise;

/// <summary>
/// What a noise test comes to, in sentences. Whoever shows them must show <see cref="NoiseTest.Caveat"/> too.
/// </summary>
internal sealed class NoiseWords(NoiseTest test, Func<IEnumerable<int>, string> namesOf)
{
    /// <summary>Above this, a reader may take a "no" for a refutation, and must hear whom the power is for.</summary>
    public const double HighPower = 0.5;

    public const string OutOfDate =
        "The test against twins is out of date: it was made from every answer to the repeated menus, "
        + "and people who remember their answers can pass it. 'run' on its input makes it again.";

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

    /// <summary>All of it, with the power of this test.</summary>
    public string Verdict() => string.Join(' ', [.. Results(), .. Power(), .. Limits()]);

    public IEnumerable<string> Results() => test.IsOutOfScope ? [] : [.. Passed(), .. NotPassed()];

    /// <summary>What the test could not show.</summary>
    public IEnumerable<string> Limits() =>
        test.IsOutOfScope
            ? ["No test against twins was made, since it covers only single choices with no default."]
            : [.. Repeats(), .. Untestable(), .. Unknown(), .. LeftOut(), .. OtherCauses()];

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
            yield return $"Beyond noise, but not beyond tastes: {WithP(NoiseVerdict.NotBeyondTastes, NoiseTest.Kinds)}. "
                + "Rational people whose tastes vary could score as well.";
        }
        if (models.Contains(NoiseVerdict.TastesUntested))
        {
            yield return $"Beyond noise only: {WithP(NoiseVerdict.TastesUntested, NoiseTest.Kinds)}. "
                + "Rational people whose tastes vary often pass that test, and the one "
                + $"against them was not made, because {WhyUntested(models[NoiseVerdict.TastesUntested].First())}.";
        }
    }

    private IEnumerable<string> OtherCauses() =>
        models.Contains(NoiseVerdict.Finding)
            ? ["A model can pass because people follow another, so this test does not choose among models."]
            : [];

    public IEnumerable<string> Repeats()
    {
        if (test.IsOutOfDate)
            yield return OutOfDate;
        if (test.TakesUsualAnswers)
            yield return "Menus were repeated, so the test sees only each subject's most frequent answer to each.";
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

    private IEnumerable<string> Untestable()
    {
        if (!models.Contains(NoiseVerdict.Untestable))
            yield break;

        yield return $"On these menus even random choosers fit perfectly under {namesOf(models[NoiseVerdict.Untestable])}, "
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
            yield return $"The test leaves out up to {Words.Count(most, "subject")} for whom no equally inconsistent person could be simulated "
                + "within its limit of work.";
        }
    }

    private string WhyUntested(int model)
    {
        var kind = NoiseTest.AllKinds.First(each => test[model, each].P is null);
        return test[model, kind] switch
        {
            _ when !test.KindsSought.Contains(kind) => "an earlier version did this work; 'run' on its input adds it",
            { Status: SearchStatus.Empty } when test.TakesUsualAnswers => "everyone is rational in their usual answers",
            { Status: SearchStatus.Empty } => "no non-rational subject was analysed",
            { Status: SearchStatus.Infeasible } => "some subject has no score",
            { Stop: StopReason.Limit } when kind == NoiseKind.Tastes =>
                $"it needs at most {RandomUtility.MostItems} alternatives, and simulated people as inconsistent as the subjects",
            { Stop: StopReason.Limit } =>
                "simulating people who are as inconsistent as the subjects would take too long on these menus",
            var result => result.Stop.Because(),
        };
    }
}
