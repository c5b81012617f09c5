namespace BoundedChoice.Cli.Commands;

/// <summary>One subject's results, as prose.</summary>
internal sealed class ExplainCommand(Invocation call, Worker worker, Subject subject)
{
    private readonly StringBuilder text = new();
    private readonly SubjectSolver opened = worker.Open(subject);
    private readonly PrimitiveText parts = new(subject);

    public static Usage Usage() =>
        new(
            Operands.File,
            "explain choices.csv --subject 7",
            [ModelOptions.Models, .. Invocation.Common.Except([Invocation.Format])],
            Run
        )
        {
            Main = [InputOptions.Subject, ModelOptions.Models],
            Unlisted = [SolverOptions.ThreadsFlag],
        };

    private static void Run(Invocation call)
    {
        using var pool = call.StartWorkers(needsPrimitives: true);
        var (subjects, models) = call.ReadWorkload();
        if (subjects.Count != 1 && !call.Settings.IsGiven(InputOptions.Subject))
        {
            var example = subjects is [var first, ..] ? $", such as --subject {first.Id}" : "";
            throw new InputException(
                $"there are {subjects.Count} subjects. Name one with --subject{example}.",
                null,
                call.Operands[0]
            );
        }
        foreach (var subject in subjects)
            new ExplainCommand(call, pool.First, subject).Explain(models);
    }

    private static string Verdict(Score score, ChoiceModel model)
    {
        if (score.Status == SearchStatus.Empty)
            return "no score. None of the choices bears on it.";
        if (score.Value is { } index && !model.Description.CountsMistakes)
            return $"score {index}. At best, the items ranked above a single choice add up to that.";
        if (score.Status == SearchStatus.Infeasible)
            return "no score. Its conditions cannot be met on these menus.";
        if (score.Value == 0)
            return "score 0. It explains every choice.";
        if (score.Value == 1)
            return "score 1. At best it counts 1 choice as a mistake.";
        if (score.Value is { } mistakes)
            return $"score {mistakes}. At best it counts {mistakes} choices as mistakes.";
        var atMost = score.Upper is { } upper ? $" and at most {upper}" : "";
        return $"score unknown, because {score.Stop.Because()}. It is at least {score.Lower}{atMost}.";
    }

    private void Explain(ChoiceModel[] models)
    {
        var choices = Words.Count(subject.Rows, "choice");
        var alternatives = Words.Count(subject.Alternatives.Length, "alternative");
        var unanswered = subject.Dropped > 0 ? $", and left {Words.Count(subject.Dropped, "menu")} unanswered" : "";
        var group = subject.Group is null ? "" : $" in group {subject.Group}";
        call.Terminal.Print($"Subject {subject.Id}{group} made {choices} among {alternatives}{unanswered}.\n");
        if (subject.IsTooLarge)
        {
            call.Observe(StopReason.TooLarge);
            call.Terminal.Print($"That is past the limit of {Subject.MostAlternatives}, so the scores are unknown.\n");
            return;
        }
        if (Array.TrueForAll(models, model => new Problem(opened.Profile, model).IsEmpty))
        {
            call.Terminal.Print("None was from a menu of two or more, so there is nothing to explain.\n");
            return;
        }
        foreach (var model in models)
        {
            call.Terminal.Interrupt.ThrowIfCancellationRequested();
            Explain(model);
            call.Terminal.Print(text.ToString());
            text.Clear();
        }
    }

    private void Explain(ChoiceModel model)
    {
        var score = opened.Score(model);
        call.Observe(score.Stop);
        var semantics = model.Description.Text is null ? $"; {ModelCatalog.NameOf(model.Semantics)} semantics" : "";
        text.Append($"\n{model.Name} ({model.Description.Title}{semantics}): {Verdict(score, model)}\n");
        if (score.Value is null)
            return;

        var listing = opened.Enumerate(model, score, Selection.Undominated, 1, primitive => Describe(primitive, model));
        if (listing.Count == 0)
            Unknown("One best primitive", listing.Stop);
        if (score.Value > 0)
            DescribeConflict(Conflicts.Minimal(worker, subject, model));
        if (model.HasPrimitives)
            DescribeRevealed(opened.Reveal(model, score));
    }

    private void Describe(Primitive primitive, ChoiceModel model)
    {
        if (model.HasPrimitives)
        {
            Section("One best primitive:", model.Description.Parts.SelectMany(part => part.Describe(primitive, parts)));
        }

        var mistakes = subject
            .Observations.Where(choice => model.Cost(primitive, choice) > 0)
            .CountBy(choice => choice)
            .ToList();
        if (mistakes.Count == 0)
            return;

        if (model.HasPrimitives)
        {
            Section(
                "Its mistakes:",
                mistakes.Select(mistake => Repeated(mistake) + Instead(primitive, mistake.Key, model))
            );
        }
        else
        {
            Section("One least set of choices to drop:", mistakes.Select(Repeated));
        }
    }

    private string Repeated(KeyValuePair<Observation, int> choice) =>
        PrimitiveText.Phrase(choice.Key, subject) + (choice.Value > 1 ? $", {choice.Value} times" : "");

    private string Instead(Primitive primitive, Observation row, ChoiceModel model) =>
        ShownChoice.Instead(model, primitive, row) is { } chosen
            ? $" (it would choose {PrimitiveText.Answer(chosen, subject)})"
            : " (it makes no single choice)";

    private void DescribeConflict(Answer<IReadOnlyList<Observation>> conflict)
    {
        if (!conflict.IsKnown)
        {
            Unknown("A minimal conflict", conflict.Stop);
            return;
        }
        Section(
            conflict.Value.Count == 1
                ? "It cannot explain this choice, even alone:"
                : "It cannot explain these choices together, though it can if any one is left out:",
            conflict.Value.Select(choice => PrimitiveText.Phrase(choice, subject))
        );
    }

    private void DescribeRevealed(Answer<Fact[]> facts)
    {
        if (!facts.IsKnown)
        {
            Unknown("What is revealed", facts.Stop);
        }
        else if (facts.Value.Length == 0)
        {
            Section("Nothing is revealed: the best primitives agree on no fact.", []);
        }
        else
        {
            Section(
                "Revealed, since it holds in every best primitive:",
                facts.Value.GroupBy(fact => fact with { Second = 0 }).Select(Sentence)
            );
        }
    }

    /// <summary>Says at once the facts that differ only in their second item.</summary>
    private string Sentence(IGrouping<Fact, Fact> alike)
    {
        var first = alike.Key.NameFirst(
            item => Labels.Quote(subject.Alternatives[item]),
            menu => parts.Show(opened.Profile.Domain.Menus[menu])
        );
        var seconds = string.Join(',', alike.Select(fact => Labels.Quote(subject.Alternatives[fact.Second])));
        return string.Format(alike.Key.Type.Words.Sentence, first, seconds);
    }

    private void Section(string heading, IEnumerable<string> lines)
    {
        text.Append($"  {heading}\n");
        foreach (var line in lines)
            text.Append($"    {line}\n");
    }

    private void Unknown(string what, StopReason stop)
    {
        call.Observe(stop);
        Section($"{what}: unknown, because {stop.Because()}.", []);
    }
}
