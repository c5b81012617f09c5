using BoundedChoice.Analysis.Noise;
using BoundedChoice.Analysis.Subjects;
using BoundedChoice.Batch.Analyses;
using BoundedChoice.Batch.Analyses.Areas;
using BoundedChoice.Batch.Analyses.Noise;
using BoundedChoice.Batch.Text;
using BoundedChoice.Data;
using BoundedChoice.Report.Statistics;
using BoundedChoice.Solving;

namespace BoundedChoice.Report.Prose;

/// <summary>A finding: its one sentence, with no full stop, and one or two more.</summary>
internal sealed record Finding(string Title, string Detail = "")
{
    /// <summary>Whether some model is beyond noise and varying tastes; null if none could be tested.</summary>
    public bool? BeatsNoise { get; init; }
}

/// <summary>
/// What one dataset shows. It uses no code and no term, and nothing in it rests on a score that is not known.
/// </summary>
internal sealed class Headline(DatasetResults results, Comparison comparison)
{
    private const int MostLettersOfModels = 100;

    private readonly Study study = results.Study;
    private readonly List<ComparisonRow> rivals = comparison.Rows.FindAll(row => !row.IsBaseline);

    public Finding Find()
    {
        if (study.Scored is [])
            return new Finding(WhyNobody());
        if (study.Scored is [var only])
            return OneSubject(only);
        if (OpenScores() is not StopReason.None and var stop)
        {
            return new Finding(
                Rationality(),
                $"Some scores are unknown, because {stop.Because()}, so the models are not compared."
            );
        }
        if (!study.Scored.Exists(NoiseTest.IsInPopulation))
            return new Finding($"All {study.Scored.Count:N0} subjects choose rationally", AmongRandomChoosers());
        if (rivals is [])
            return new Finding(Rationality(), AmongRandomChoosers());
        return rivals.Exists(row => row.Verdict != NoiseVerdict.Unknown) ? AgainstNoise() : AgainstRandomChoosers();
    }

    /// <summary>
    /// With repeats, hardly anyone is rational in every choice, so those who come as near as they can are counted too.
    /// </summary>
    public string Rationality()
    {
        var rational = study.Scored.Count(subject => subject.Rational.Value == 0);
        var proved = study.Scored.Exists(subject => subject.Rational.IsBelow(1) is null) ? "proved " : "";
        var counted =
            $"Of {Words.Count(study.Scored.Count, "subject")}, {rational:N0} "
            + $"({Words.Percent(rational / (double)study.Scored.Count)}) {(rational == 1 ? "is" : "are")} "
            + $"{proved}rational";
        return results.RationalAtFloor() is { } more
            ? $"{counted} in every choice, and {more:N0} in their usual answer to each menu"
            : counted;
    }

    private static List<int> ModelsOf(IEnumerable<ComparisonRow> rows) =>
        [.. rows.SelectMany(row => row.Models).Order()];

    private string WhyNobody() =>
        study.Subjects switch
        {
            [] => "None of its subjects was analysed",
            var all when all.Any(subject => subject.IsTooLarge) =>
                "No subject could be analysed: those who made a choice have too many alternatives",
            _ => "Nobody chose from a menu of two or more, so there is nothing to explain",
        };

    private StopReason OpenScores() =>
        study
            .Members.SelectMany(subject => subject.Models, (_, result) => result.Score)
            .Where(score => score.IsBelow(1) is null)
            .Select(score => score.Stop)
            .Append(study.MembershipStop)
            .Foremost();

    private string Named(List<int> models)
    {
        var titles = results.Options.ShortTitlesOf(models);
        if (models.Count == 1 || titles.Length <= MostLettersOfModels)
            return titles;
        var others = models.Count(model => !results.Options.Models[model].IsRationalChoice);
        var rest =
            others == results.Options.Models.Count(model => !model.IsRationalChoice) ? $"all {others}" : $"{others}";
        return others == models.Count
            ? $"{rest} models of bounded rationality"
            : $"rational choice and {rest} other models";
    }

    private Finding OneSubject(SubjectResult subject)
    {
        var byFit = results.Options.EachModel().ToLookup(model => subject.Models[model].Score.IsBelow(1));
        var title =
            byFit.Contains(true) ? $"Every choice of this one subject is explained by {Named([.. byFit[true]])}"
            : !byFit.Contains(null) ? "No model explains every choice of this one subject"
            : "Some scores of this one subject are unknown";
        var open = byFit[null]
            .GroupBy(model => subject.Models[model].Score.Stop)
            .Select(alike =>
                $"Whether every choice is explained by {Named([.. alike])} is unknown, because {alike.Key.Because()}."
            );
        return new Finding(title, string.Join(' ', open.Append("One subject's fit is weak evidence for a model.")));
    }

    private string AmongRandomChoosers() =>
        Array.FindIndex(results.Options.Models, model => model.IsRationalChoice) is >= 0 and var rational
        && results.Power.ElementAtOrDefault(rational)?.Area is { } area
            ? $"Among random choosers on these menus, {(area == 0 ? "hardly any" : Words.Percent(area))} would "
                + "be rational."
            : "";

    private Finding AgainstNoise()
    {
        var strongest = rivals.Max(row => row.Verdict);
        var passed = rivals.FindAll(row => row.Verdict == strongest);
        if (strongest > NoiseVerdict.NotBeyondNoise)
        {
            var better = $"The choices fit {Named(ModelsOf(passed))} better than";
            var title = strongest switch
            {
                NoiseVerdict.Finding when results.HasRepeats() =>
                    $"{better} slips or varying tastes can explain, but memory was not ruled out",
                NoiseVerdict.Finding => $"{better} slips or varying tastes can explain",
                NoiseVerdict.NotBeyondTastes => $"{better} slips can explain, but varying tastes could do it",
                _ => $"{better} slips can explain, but varying tastes were not tested",
            };
            var memory = results.HasRepeats()
                ? " Menus were repeated, so people who remember their answers could give this too."
                : "";
            return new Finding(title, Advantage(passed.MaxBy(row => row.Fit?.Value)!) + memory)
            {
                BeatsNoise = strongest == NoiseVerdict.Finding,
            };
        }

        var tested = rivals.FindAll(row => row.WasTested);
        if (tested is [])
            return NothingToTest();
        var which = tested.Count == rivals.Count ? "No model" : "No model that could be tested";
        return new Finding(
            $"{which} explains these choices clearly better than rational choice with slips",
            $"{Fit(tested.MaxBy(row => row.Fit?.Value)!)} {Power(tested)}".Trim()
        )
        {
            BeatsNoise = false,
        };
    }

    private Finding NothingToTest()
    {
        var alike = rivals.FindAll(row => row.AddsNothing);
        if (alike.Count == rivals.Count)
        {
            return new Finding(
                "No other model explains a single choice more than rational choice does",
                $"{Rationality()}."
            );
        }
        var permissive = rivals.FindAll(row =>
            !row.AddsNothing && (row.FitsAlmostAnyone || row.Verdict == NoiseVerdict.Untestable)
        );
        var title = rivals.Exists(row => row.Verdict == NoiseVerdict.Unknown)
            ? "No model could be tested against noise on these menus"
            : "These menus cannot tell bounded rationality from noise";
        var why = results.HasRepeats()
            ? "random answers would fit too, if they were kept to when a menu is repeated"
            : "random choices would fit about as well";
        return new Finding(
            title,
            permissive is []
                ? $"{Rationality()}."
                : $"{Rationality()}. A good fit to {Named(ModelsOf(permissive))} says nothing here, since {why}."
        );
    }

    /// <summary>The test counts mistakes, so a model can pass with no more perfect fits than twins have.</summary>
    private string Advantage(ComparisonRow row)
    {
        if (row.Fit?.Value > row.Twins?.High)
            return Fit(row);

        var test = results.Noise!;
        var slips = Array.ConvertAll(NoiseTest.Kinds, kind => test[row.Models[0], kind]);
        var nearest = slips.MinBy(result => result.ExpectedMeanScore - result.MeanScore)!;
        return $"Under {Named(row.Models)}, the non-rational subjects make {nearest.MeanScore:0.00} mistakes "
            + $"on average, against {nearest.ExpectedMeanScore:0.00} or more for simulated people "
            + "who are just as inconsistent but only slip.";
    }

    private string Fit(ComparisonRow row)
    {
        if (row is not { Fit: { } fit, Twins: { } twins })
            return $"{Rationality()}.";
        var share = Words.Percent(fit.Value);
        var own = comparison.CountsChoices
            ? $"{share} of the choices of {results.WhomCompared()}"
            : $"all the choices of {share} of {results.WhomCompared()}";
        return $"{Phrases.Capital(Named(row.Models))} can explain {own}, "
            + $"against {twins} for simulated people who are just as inconsistent but only noisy.";
    }

    private string Power(List<ComparisonRow> tested) =>
        tested.FindAll(row => row.Power?.Low < NoiseWords.HighPower) is [_, ..] weak
            ? $"A study of this size and design could easily miss {Named(ModelsOf(weak))}."
        : tested.Exists(row => row.Power is null) ? "It is not known how easily such a study would miss a model."
        : "";

    private Finding AgainstRandomChoosers()
    {
        const string Untested = "No test against noise was made, so a good fit may be no more than slips.";
        var best = comparison.Best;
        if (best.Front() is not { } front || front.Count == best.Models.Count)
            return new Finding(Rationality(), Untested);
        var winner = new Finding(
            "Set against random choosers, the subjects are best described by "
                + $"{Named(front)}{(front.Count > 1 ? ", with no clear winner" : "")}",
            $"Under {(front.Count == 1 ? "it" : "these")}, {results.WhomCompared()} make "
                + $"{ShareRange.Of(front.Select(best.Avoided))} fewer mistakes than random choosers. {Untested}"
        );
        return WithDroppedRows(winner);
    }

    /// <summary>A model of deferral may lose only because the rows that it would explain were dropped.</summary>
    private Finding WithDroppedRows(Finding winner)
    {
        var someModelDefers = Array.Exists(results.Options.Models, model =>
            model.Description.Answers.HasFlag(AnswerKinds.Deferral)
        );
        if (study.Dropped == 0 || !someModelDefers)
            return winner;

        return new Finding(
            $"{winner.Title}, but this leaves out {Words.Count(study.Dropped, "row")} with no choice",
            $"{winner.Detail} If people were free to choose nothing, add --missing keep: another model may then win."
        );
    }
}
