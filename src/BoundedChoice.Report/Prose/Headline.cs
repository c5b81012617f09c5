using BoundedChoice.Analysis;
using BoundedChoice.Batch.Running;
using BoundedChoice.Batch.Text;
using BoundedChoice.Data;
using BoundedChoice.Solving;

namespace BoundedChoice.Report.Prose;

/// <summary>What one dataset shows, in a few sentences. None of them rests on a score that is not known.</summary>
internal sealed class Headline(DatasetResults results)
{
    private readonly Study study = results.Study;
    private readonly List<int> models = [.. results.Options.EachModel()];

    public List<string> Paragraphs()
    {
        if (study.Scored.Count == 0 && study.Subjects.Any(subject => subject.IsTooLarge))
            return ["No subject could be analysed: those who made a choice have too many alternatives."];
        if (study.Subjects.Count == 0)
            return ["None of its subjects was analysed."];
        if (study.Scored.Count == 0)
            return ["Nobody chose from a menu of two or more, so there is nothing to explain."];
        if (study.Scored is [var only])
            return [OneSubject(only)];
        IEnumerable<string>[] topics =
        [
            [Rationality(), .. OtherAnswers(), .. Repeats()],
            Noise(),
            Comparison(),
            new BestModels(results).Sentences(),
            new Predictions(results).Sentences(),
        ];
        return [.. topics.Select(sentences => string.Join(' ', sentences)).Where(paragraph => paragraph.Length > 0)];
    }

    private string OneSubject(SubjectResult subject)
    {
        var fitting = models.FindAll(model => subject.Models[model].Score.IsBelow(1) == true);
        var open = models.FindAll(model => subject.Models[model].Score.IsBelow(1) is null);
        var sentences = new List<string>();
        if (fitting.Count > 0)
        {
            sentences.Add($"Every choice of its one subject is explained by {results.Options.NamesOf(fitting)}.");
        }
        else if (open.Count == 0)
        {
            sentences.Add("No model explains every choice of its one subject.");
        }
        else if (open.Count < models.Count)
        {
            sentences.Add(
                $"Some choices of its one subject are not explained by {results.Options.NamesOf(models.Except(open))}."
            );
        }

        foreach (var alike in open.GroupBy(model => subject.Models[model].Score.Stop))
        {
            sentences.Add(
                $"Whether every choice is explained by {results.Options.NamesOf(alike)} is unknown, because "
                    + $"{alike.Key.Because()}."
            );
        }

        return string.Join(' ', sentences);
    }

    private string Rationality()
    {
        var rational = study.Scored.Count(subject => subject.Rational.Value == 0);
        var share = Phrases.Percent(rational / (double)study.Scored.Count);
        var verb = rational == 1 ? "is" : "are";
        var isOpen = study.Scored.Exists(subject => subject.Rational.IsBelow(1) is null);
        return $"Of {Words.Count(study.Scored.Count, "subject")}, {rational:N0} ({share}) {verb} "
            + $"{(isOpen ? "proved " : "")}rational.";
    }

    private IEnumerable<string> OtherAnswers()
    {
        var unanswered = study.Scored.Count(subject => subject.Rational.Value == 0 && subject.Dropped > 0);
        if (unanswered > 0)
        {
            yield return $"Rows with no choice were dropped, and {unanswered:N0} of the rational had some; "
                + "--missing keep counts those rows as deferrals.";
        }
        var answers = results.Facts.Shape.Answers;
        if (answers.HasFlag(AnswerKinds.Deferral))
            yield return "Rational here means one best item from every menu, with no deferral and no tie.";
        else if (answers.HasFlag(AnswerKinds.Sets))
            yield return "Rational here means one best item in every choice that was made, with no tie.";
    }

    private IEnumerable<string> Repeats()
    {
        var floor = study.Scored.Average(subject => subject.Floor);
        if (!results.HasRepeats() || floor is not > 0)
            yield break;
        yield return $"Menus were repeated, and on average {floor:0.##} of a subject's choices differ from their "
            + $"usual answer to the menu{results.WithItsDefault()}. No model explains those.";
        var known = models.FindAll(model => results.MeanAboveFloor(model) is not null);
        if (known.Count > 0)
        {
            yield return "Net of that floor, the mean score is "
                + $"{Words.List(known.Select(model => $"{results.MeanAboveFloor(model):0.00} for {results.Options.NameOf(model)}"))}.";
        }
    }

    private IEnumerable<string> Noise()
    {
        var hasRivals = Array.Exists(results.Options.Models, model => !model.IsRationalChoice);
        if (!hasRivals || !study.Scored.Exists(NoiseTest.IsInPopulation))
            return [];
        if (results.Noise is not { } test)
            return ["No noise test was made, so a good fit below may be noisy utility maximisation and no more."];
        var hasVerdict = test.Models.Exists(model => test.IsBeyondNoise(model) is not null);
        var verdict = new NoiseWords(test, results.Options.NameOf).Verdict(results.HasRepeats());
        return hasVerdict ? [verdict, NoiseTest.Caveat] : [verdict];
    }

    private IEnumerable<string> Comparison()
    {
        var scores = study.Members.SelectMany(subject => subject.Models, (_, result) => result.Score);
        var stop = scores
            .Where(score => score.IsBelow(1) is null)
            .Select(score => score.Stop)
            .Append(study.MembershipStop)
            .Foremost();
        if (stop != StopReason.None)
            return [$"Some scores are unknown, because {stop.Because()}, so the models are not ranked here."];
        var contenders = results.Contenders();
        if (study.Members.Count == 0 || contenders.Count == 0)
            return [];

        var among =
            study.Members.Count == study.Scored.Count
                ? "all subjects"
                : $"the {Words.Count(study.Members.Count, "non-rational subject")}";
        var fits = models.ConvertAll(model => study.Members.Count(subject => subject.Models[model].Score.Value == 0));
        var most = contenders.Max(model => fits[model]);
        if (most == 0)
        {
            var model = fits.Max() > 0 ? "model that counts mistakes" : "model";
            return [$"Among {among}, no {model} has a perfect fit.", .. new Measures(results).Sentences()];
        }
        var best = contenders.FindAll(model => fits[model] == most);
        var share = Phrases.Percent(most / (double)study.Members.Count);
        var verb = best.Count == 1 ? "fits" : "each fit";
        var isBeaten = fits.Max() > most;
        var lead = best.Count == contenders.Count || isBeaten ? "" : ", and no model fits more";
        return
        [
            $"Among {among}, {results.Options.NamesOf(best)} {verb} {share} perfectly{lead}.",
            .. new Measures(results).Sentences(),
        ];
    }
}
