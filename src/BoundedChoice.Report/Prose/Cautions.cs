using BoundedChoice.Batch.Analyses.Places;
using BoundedChoice.Report.Statistics;

namespace BoundedChoice.Report.Prose;

/// <summary>What a reader must know before using one dataset's numbers.</summary>
internal sealed class Cautions(DatasetResults results)
{
    private bool HasNoiseQuestion =>
        Array.Exists(results.Options.Models, model => !model.IsRationalChoice)
        && results.Study.Scored.Exists(NoiseTest.IsInPopulation);

    /// <summary>What the study cannot show, each caution once.</summary>
    public IEnumerable<string> ForPage() =>
        [.. results.Facts.ModelFaults, .. OfTypes(), .. Unfailing(), .. OfAnyFigure(), .. MeaningOfRational()];

    /// <summary>Work that was not done, each with the way to have it done.</summary>
    public IEnumerable<string> Omitted()
    {
        // The finding about a pool of people rests on no work about any one of them.
        var cut = results.LeftOutOf(analysis => !results.IsOfFrequencies || analysis is FrequencyAnalysis);
        foreach (var sentence in cut)
            yield return sentence;
        if (!results.Options.FindsLists && !results.IsOfFrequencies)
            yield return "The primitives were not listed or counted. The same command without --no-lists adds them, and marks each subject's mistakes.";
        if (
            results.Study.Members.Exists(subject =>
                Array.Exists(subject.Models, result => result.Refined is { Stop: StopReason.Limit })
            )
        )
        {
            yield return "Some refined facts were not found, to save time. The command 'revealed --undominated' finds them.";
        }
    }

    /// <summary>For a table that stands in a paper, without the page around it.</summary>
    public IEnumerable<string> ForExport() =>
        [
            $"Semantics: {ModelCatalog.NameOf(results.Options.Semantics)}.",
            .. results.Facts.ModelFaults,
            .. Unfailing(),
            .. OfAnyFigure(),
            .. Uncounted(),
            .. PowerCaveats(),
            .. results.Facts.Warnings.Select(doubt => $"Check how the file was read: {doubt}"),
            .. Faults(),
        ];

    /// <summary>Empty, or a sentence and a space.</summary>
    public string RandomAnswers() =>
        results.Facts.Shape.Answers == AnswerKinds.OneItem
            ? ""
            : "Random subjects defer, or choose several items, only if some of the people that they stand beside did. ";

    public string AreaMethod()
    {
        if (results.Power is not [var power, ..])
            return "";
        var designs = results.Study.DesignsNeeded.Count;
        var method = power switch
        {
            { Draws: null } => "exact, from every possible subject",
            { Method: "mixed" } =>
                $"exact for some designs, and simulated for the others from at least {power.Draws:N0} uniform "
                    + "random subjects each",
            _ when designs > 1 => $"simulated, from at least {power.Draws:N0} uniform random subjects for each design",
            _ => $"simulated, from {power.Draws:N0} uniform random subjects",
        };
        var averaged = designs > 1 ? $", and averaged over the subjects' {designs} designs" : "";
        return $"{RandomAnswers()}Areas are {method}{averaged}.";
    }

    private IEnumerable<string> OfAnyFigure() =>
        [
            .. Places(),
            .. Uninformative(),
            .. Excused(),
            .. Indices(),
            .. Defaults(),
            .. Repeats(),
            .. Unknowns(),
            .. LeftOut(),
        ];

    private IEnumerable<string> OfTypes()
    {
        if (!HasNoiseQuestion)
            return [];
        if (results.Types is null)
        {
            return results.Missing is null && results.Noise is null
                ? ["No noise test was made, so a good fit may be noisy utility maximisation and no more."]
                : [];
        }
        var words = new TypeWords(results, results.Options.TitlesOf);
        return results.Types!.Rows is [] ? [words.WhyUntested()] : [.. words.Power(), .. words.Limits()];
    }

    private IEnumerable<string> Places()
    {
        if (results.FavourPlaces() is not [_, ..] leaning)
            yield break;
        var tested = results.Study.Scored.Count(subject => results.HabitOf(subject) is not null);
        var share =
            (double)leaning.Sum(subject => subject.Rational.Lower)
            / results.Study.Scored.Sum(subject => subject.Rational.Lower);
        yield return $"{leaning.Count:N0} of the {Words.Count(tested, "subject")} whose menus were shown in varied order favoured one place, such as the left. "
            + $"They made {Words.Percent(share)} of the choices that rational choice leaves unexplained, so a habit of place may be the cause. "
            + "The column favoured_place of subjects.csv names them.";
    }

    private IEnumerable<string> Unfailing()
    {
        if (results.Study.Scored.Count - results.Testable().Count is > 0 and var safe)
        {
            yield return $"{Words.Count(safe, "subject")} could not have been inconsistent, whatever they chose, "
                + "so their score of 0 is no evidence of rationality.";
        }
    }

    /// <summary>Of the models that the test of types has not called untestable already.</summary>
    private IEnumerable<string> Uninformative()
    {
        var permissive = results
            .Options.EachModel()
            .Where(model => results.Power.ElementAtOrDefault(model)?.Area >= Comparison.NearlyEveryone)
            .ToList();
        var untold = permissive.FindAll(model =>
            !HasNoiseQuestion || results.Types is not { Rows: [_, ..] } types || types.RowOf(model) is not null
        );
        if (untold is not [])
        {
            yield return $"Here {ShareRange.Of(untold.Select(model => results.Power[model].Area))} of random "
                + $"choosers are fitted perfectly by {results.Options.NamesOf(untold)}, "
                + "so such a fit is uninformative.";
        }

        var stricter = permissive.FindAll(model =>
            results.Options.Models[model]
                is { Semantics: not Semantics.Complete, ChoosesSets: false, Description.Text: null }
        );
        if (stricter is not [] && results.Facts.Outline is { ShowsEveryMenu: false })
        {
            yield return $"With --semantics complete, {results.Options.NamesOf(stricter)} must also hold on the "
                + "menus that were not shown, which can be a stricter test.";
        }
    }

    private IEnumerable<string> MeaningOfRational()
    {
        var answers = results.Facts.Shape.Answers;
        if (answers.HasFlag(AnswerKinds.Deferral))
        {
            yield return "Rational here means one best item from every menu, with no deferral and no tie. "
                + "Someone who defers may be just as consistent, under a model of deferral.";
        }
        else if (answers.HasFlag(AnswerKinds.Sets))
        {
            yield return "Rational here means one best item in every choice that was made, with no tie.";
        }
    }

    public IEnumerable<string> Unpassable()
    {
        var models = results.Power.Index().Where(model => model.Item.Cutoff == 0).Select(model => model.Index).ToList();
        if (models.Count > 0)
        {
            yield return $"On these menus nobody can pass Bronars' test for {results.Options.NamesOf(models)}, as "
                + "too many random subjects fit perfectly.";
        }
    }

    private IEnumerable<string> Excused()
    {
        var fair =
            results.LargerMenus.Count > 0
                ? " The main table and the lowest scores leave those menus out, but the other tables, "
                    + "the figures and subjects.csv keep them."
                : "";
        var models = results.Options.ModelsThat(model => model.Description.ExcusesOneItem);
        if (
            results.Facts.Outline is { DefersOneItem: true }
            && models.Count > 0
            && models.Count < results.Options.Models.Length
        )
        {
            yield return $"A menu of one item is never a mistake under {results.Options.NamesOf(models)}. Where "
                + "such menus were deferred, that is an advantage over the other models."
                + fair;
        }
    }

    private IEnumerable<string> Indices()
    {
        var indices = results.Options.EachModel().Except(results.Comparable()).ToList();
        if (indices.Count == 0)
            yield break;
        var free =
            results.Facts.Shape.Answers == AnswerKinds.OneItem
                ? ""
                : " Deferrals and sets add nothing to it, so a score of 0 need not explain them.";
        yield return $"The score of {results.Options.NamesOf(indices)} is an index, not a number of mistakes, and is "
            + $"not ranked with the others.{free}";
    }

    private IEnumerable<string> Defaults()
    {
        if (results.Options.Choice.IgnoresDefaults(results.Facts.Shape))
            yield return $"Some rows have a default. {ModelChoice.DefaultsAdvice}";
    }

    private IEnumerable<string> Repeats()
    {
        if (results.HasRepeats() && results.Study.Scored.Exists(subject => subject.Floor > 0))
        {
            yield return "Menus were repeated, and no model explains two answers to one menu. "
                + $"On average {results.Study.Scored.Average(subject => subject.Floor):0.##} of a subject's choices "
                + $"differ from their usual answer{results.WithItsDefault()}. That is the floor under every score. "
                + "Where two answers are equally usual, either may be taken.";
        }
    }

    private IEnumerable<string> Faults()
    {
        if (results.Facts.Errors.Length > 0)
            yield return $"{Words.Count(results.Facts.Errors.Length, "file")} of this dataset could not be read.";
    }

    private IEnumerable<string> Unknowns()
    {
        const string Ranges = "Unknown scores are shown as ranges, and figures that depend on them are left out.";
        if (results.Unknowns[StopReason.Timeout] is > 0 and var late)
            yield return $"{Words.Count(late, "result")} timed out. {Ranges}";
        if (results.Unknowns[StopReason.Interrupt] is > 0 and var open)
            yield return $"{Words.Count(open, "result")} {(open == 1 ? "is" : "are")} not finished. {Ranges}";
        if (results.Unknowns[StopReason.TooLarge] is > 0 and var large)
        {
            yield return $"{Words.Count(large, "result")} could not be found, because the problem is too large to "
                + $"encode. {Ranges}";
        }
    }

    public IEnumerable<string> Uncounted()
    {
        if (results.Unknowns[StopReason.Limit] is > 0 and var limited)
        {
            yield return $"In {Words.Count(limited, "case")}, the ways in which a model can explain a subject "
                + "were too many to count. Such a count is a lower bound, and no score depends on it.";
        }
    }

    private string RationalByDropping() =>
        results.Study.Scored.Count(subject => subject.Rational.Value == 0 && subject.Dropped > 0) is > 0 and var some
            ? $"Of the rational subjects, {some:N0} had such a row. "
            : "";

    public IEnumerable<string> LeftOut()
    {
        if (results.Facts.Outline is { LeftOut: > 0 and var few })
        {
            yield return (results.Study.Group is null ? "" : "Over all groups, ")
                + Words.LeftOut(few, results.Options.Input.LeastChoices);
        }
        if (results.Study.Dropped is > 0 and var dropped)
        {
            yield return $"{Words.Count(dropped, "row")} had no choice, and {(dropped == 1 ? "was" : "were")} dropped. "
                + $"{RationalByDropping()}--missing keep analyses such rows as deferrals.";
        }
        var tooLarge = results.Study.Subjects.Count(subject => subject.IsTooLarge);
        if (tooLarge > 0)
        {
            yield return $"{Words.Count(tooLarge, "subject")} had more than {Subject.MostAlternatives} "
                + "alternatives, the limit, "
                + "and no rate counts them.";
        }
        if (results.Study.Subjects.Count - results.Study.Scored.Count - tooLarge is > 0 and var empty)
        {
            yield return $"{Words.Count(empty, "subject")} made no choice from a menu of two or more, and no rate "
                + "counts them.";
        }
    }

    public IEnumerable<string> PowerCaveats()
    {
        var caveats =
            from power in results.Power.Index()
            from caveat in PowerRows.Caveats(power.Item)
            group results.Options.NameOf(power.Index) by caveat;
        foreach (var models in caveats)
        {
            yield return "For "
                + $"{(models.Count() == results.Power.Length ? "every model" : string.Join(", ", models))}: "
                + $"{models.Key}.";
        }
    }
}
