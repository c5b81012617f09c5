using BoundedChoice.Batch.Analyses.Places;
using BoundedChoice.Report.Statistics;

namespace BoundedChoice.Report.Prose;

/// <summary>A finding: its one sentence, with no full stop, and one or two more.</summary>
internal sealed record Finding(string Title, string Detail = "")
{
    /// <summary>Whether some model is named; null if none could be tested.</summary>
    public bool? NamesModel { get; init; }
}

/// <summary>
/// What one dataset shows. It uses no code and no term, and nothing in it rests on a score that is not known.
/// </summary>
internal sealed class Headline(DatasetResults results, Comparison comparison)
{
    private const int MostLettersOfModels = 100;

    private readonly Study study = results.Study;
    private readonly List<ComparisonRow> rivals = comparison.Rows.FindAll(row => !row.IsBaseline);

    /// <summary>
    /// Where menus were repeated often and no model could be tested for its followers, the frequencies come first.
    /// </summary>
    public Finding Find()
    {
        var (finding, frequencies) = (WithPlaces(OfScores()), new FrequencyFindings(results).OfSubjects());
        if (frequencies is null)
            return finding;
        return results.Types is { Rows: [] } && study.Scored.Count > 1 && study.Scored.Exists(NoiseTest.IsInPopulation)
            ? new Finding(frequencies.Title, $"{frequencies.Detail} {finding.Title}. {finding.Detail}".Trim())
            : finding with
            {
                Detail = $"{finding.Detail} {frequencies.Title}.".Trim(),
            };
    }

    private Finding WithPlaces(Finding finding) =>
        results.FavourPlaces() is var leaning && 2 * leaning.Count > study.Scored.Count
            ? finding with
            {
                Detail =
                    $"{finding.Detail} Most subjects favoured one place, such as the left, and that may be why they are inconsistent.".Trim(),
            }
            : finding;

    private Finding OfScores()
    {
        if (study.Scored is [])
            return new Finding(WhyNobody());
        if (results.IsOfFrequencies)
            return new FrequencyFindings(results).OfPool();
        if (results.TestsNobody())
            return NobodyCouldFail();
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
            return AllRational();
        if (rivals is [])
            return new Finding(Rationality(), AmongRandomChoosers());
        if (results.Types is null)
            return results.Noise is null ? AgainstRandomChoosers() : WithoutTypes();
        return results.Types!.Rows is [] ? WithoutShares() : FromTypes();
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
        if (results.HasDeferrals())
            return $"{counted} and never {(rational == 1 ? "defers" : "defer")}";
        return results.RationalAtFloor() is { } more
            ? $"{counted} in every choice, and {more:N0} in their usual answer to each menu"
            : counted;
    }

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

    private Finding NobodyCouldFail() =>
        new(
            "These choices cannot show whether anyone is rational",
            study.Scored.TrueForAll(subject => subject.Observations == 1)
                ? "Each subject made one choice, and it takes two to be inconsistent."
                : "No subject's menus overlap enough for their answers to conflict, whatever they chose."
        );

    private Finding AllRational()
    {
        var testable = results.Testable().Count;
        return testable == study.Scored.Count
            ? new Finding($"All {testable:N0} subjects choose rationally", AmongRandomChoosers())
            : new Finding(
                $"No subject is inconsistent, but only {testable:N0} of the {study.Scored.Count:N0} could have been",
                "The others' answers could not conflict, whatever they chose."
            );
    }

    private Finding FromTypes()
    {
        var words = new TypeWords(results, Named);
        var names = results.Types!.Named() is not [];
        string[] meaning = names
            ?
            [
                "A follower departs from rational choice only in ways that the model allows, but for slips. The range is a 95% interval.",
                .. words.Confounds(),
            ]
            : [$"{Rationality()}.", .. words.Missable()];
        return WithDroppedRows(new Finding(words.Title(), string.Join(' ', [.. meaning, .. words.Disagreement()]))) with
        {
            NamesModel = names,
        };
    }

    private Finding WithoutShares()
    {
        if (rivals.TrueForAll(row => row.AddsNothing))
        {
            return new Finding(
                "No other model explains a single choice more than rational choice does",
                $"{Rationality()}."
            );
        }
        return rivals.TrueForAll(row => row.IsUntestable || row.AddsNothing)
            ? new Finding(
                "These menus cannot tell bounded rationality from noise",
                $"{Rationality()}. A good fit to another model says nothing here, since it would fit any answers to these menus."
            )
            : new Finding(Rationality(), new TypeWords(results, Named).WhyUntested());
    }

    /// <summary>Work of an earlier version, whose test against twins cannot say which model is followed.</summary>
    private Finding WithoutTypes() =>
        new(
            Rationality(),
            results.Noise!.IsOutOfDate
                ? NoiseWords.OutOfDate
                : "An earlier version did this work, and did not find how many follow each model. 'run' on its input adds that."
        );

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
