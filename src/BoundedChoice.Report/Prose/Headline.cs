using BoundedChoice.Analysis;
using BoundedChoice.Batch.Running;
using BoundedChoice.Batch.Tables;
using BoundedChoice.Solving;

namespace BoundedChoice.Report.Prose;

/// <summary>What one dataset shows, in a few sentences. None of them rests on a score that is not known.</summary>
internal sealed class Headline(DatasetResults results)
{
    private readonly Study study = results.Study;
    private readonly List<int> models = [.. results.Options.EachModel()];

    public string Text()
    {
        if (study.Subjects.Count == 0)
            return "None of its subjects was analysed.";
        if (study.Scored.Count == 0)
            return "Nobody chose from a menu of two or more, so there is nothing to explain.";
        if (study.Scored is [var only])
            return OneSubject(only);
        return string.Join(' ', Comparison().Prepend(Rationality()));
    }

    private string OneSubject(SubjectResult subject)
    {
        var fitting = models.FindAll(model => subject.Models[model].Score.IsBelow(1) == true);
        var open = models.FindAll(model => subject.Models[model].Score.IsBelow(1) is null);
        var sentences = new List<string>();
        if (fitting.Count > 0)
            sentences.Add($"Every choice of its one subject is explained by {Names(fitting)}.");
        else if (open.Count == 0)
            sentences.Add("No model explains every choice of its one subject.");
        else if (open.Count < models.Count)
            sentences.Add($"Some choices of its one subject are not explained by {Names(models.Except(open))}.");

        foreach (var alike in open.GroupBy(model => subject.Models[model].Score.Stop))
        {
            sentences.Add(
                $"Whether every choice is explained by {Names(alike)} is unknown, because {alike.Key.Because()}."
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
        if (study.Members.Count == 0)
            return [];

        var among =
            study.Members.Count == study.Scored.Count ? "all of them" : $"the {study.Members.Count:N0} who are not";
        var fits = models.ConvertAll(model => study.Members.Count(subject => subject.Models[model].Score.Value == 0));
        if (fits.Max() == 0)
            return [$"Among {among}, no perfect fit was found for any model."];

        var share = Phrases.Percent(fits.Max() / (double)study.Members.Count);
        return
        [
            $"Among {among}, the most perfect fits go to {Best(model => fits[model])} ({share}).",
            .. AgainstRandomChoice(),
        ];
    }

    private IEnumerable<string> AgainstRandomChoice()
    {
        var differences = results.Power.Select(power => power.Difference?.Value).OfType<double>().ToList();
        if (differences.Count < models.Count)
            return [];
        if (differences.Max() <= 0)
            return ["No model fits them more often than it fits random subjects."];
        return
        [
            "Set against random choice, the lead on Selten's difference goes to "
                + $"{Best(model => differences[model])} ({differences.Max():0.000}).",
        ];
    }

    private string Best(Func<int, double> measure)
    {
        var best = models.Max(measure);
        return Names(models.Where(model => measure(model) == best));
    }

    private string Names(IEnumerable<int> some) => Words.List(some.Select(results.Options.NameOf));
}
