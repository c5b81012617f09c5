using System.Text;
using BoundedChoice.Analysis;
using BoundedChoice.Cli.Options;
using BoundedChoice.Cli.Output;
using BoundedChoice.Data;
using BoundedChoice.Encodings;
using BoundedChoice.Models;
using BoundedChoice.Solving;

namespace BoundedChoice.Cli.Commands;

/// <summary>One subject's results, as prose.</summary>
internal sealed class ExplainCommand(Invocation call, Worker worker, Subject subject)
{
    private readonly StringBuilder text = new();
    private readonly Case opened = worker.Open(subject);

    public static int Run(Invocation call)
    {
        var models = call.Settings.Models;
        using var pool = call.StartWorkers();
        Backends.RequirePrimitives(pool);
        var subjects = call.ReadSubjects();
        if (subjects.Count != 1 && call.Settings[Flag.Subject] is null)
        {
            throw new InputException(
                $"there are {subjects.Count} subjects. "
                    + "Name one with "
                    + $"--subject{(subjects is [var first, ..] ? $", such as --subject {first.Id}" : "")}.",
                null,
                call.Operands[0]
            );
        }

        foreach (var subject in subjects)
            new ExplainCommand(call, pool.First, subject).Explain(models);
        return call.Finish();
    }

    private static string Count(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    private void Explain(ChoiceModel[] models)
    {
        call.Terminal.Print(
            $"Subject {subject.Id} made {Count(subject.Observations.Length, "choice")} among "
                + $"{Count(subject.Alternatives.Length, "alternative")}"
                + $"{(subject.Dropped > 0 ? $", and left {Count(subject.Dropped, "menu")} unanswered" : "")}.\n"
                + (
                    opened.Profile.Total == 0
                        ? "None was from a menu of two or more, so there is nothing to explain.\n"
                        : ""
                )
        );
        foreach (var model in opened.Profile.Total == 0 ? [] : models)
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
        call.Observe(score.Status);
        text.Append($"\n{model.Name} ({ModelWords.Title(model)}; {ModelCatalog.NameOf(model.Semantics)} semantics): ")
            .Append(
                score switch
                {
                    { Value: 0 } => "score 0. It explains every choice.\n",
                    { Value: { } mistakes } => $"score {mistakes}. At best it counts {Count(mistakes, "choice")} as "
                        + $"{(mistakes == 1 ? "a mistake" : "mistakes")}.\n",
                    { Status: SearchStatus.Infeasible } => "no score. Its conditions cannot be met on these menus.\n",
                    _ => $"score unknown ({ResultRows.Name(score.Status)}). "
                        + "It is at least "
                        + $"{score.Lower}{(score.Upper is { } upper ? $" and at most {upper}" : "")}.\n",
                }
            );
        if (score.Value is null)
            return;

        if (
            opened.Enumerate(model, score, Selection.Undominated, 1, primitive => Describe(primitive, model)).Count == 0
        )
        {
            Unknown("One best primitive");
        }

        if (score.Value > 0)
        {
            if (Conflicts.Minimal(worker, subject, model) is { } conflict)
            {
                Section(
                    "It cannot explain these choices together, though it can if any one is left out:",
                    conflict.Select(choice => PrimitiveText.Phrase(choice, subject))
                );
            }
            else
            {
                Unknown("A minimal conflict");
            }
        }
        if (!model.HasPrimitives)
            return;
        var (status, facts) = opened.Reveal(model, score);
        if (status != SearchStatus.Complete)
        {
            Unknown("What is revealed");
        }
        else
        {
            Section(
                facts.Length == 0
                    ? "Nothing is revealed: the best primitives agree on no fact."
                    : "Revealed, since it holds in every best primitive:",
                Revealed(facts)
            );
        }
    }

    private void Describe(Primitive primitive, ChoiceModel model)
    {
        var parts = new PrimitiveText(subject);
        var lines = new List<string>();
        if (primitive.Preference is { } order)
            lines.Add($"preference, best first: {parts.Order(order)}");
        if (primitive.Rationale1 is { } first)
            lines.Add($"shortlists by: {(first.IsEmpty ? "nothing" : parts.Pairs(first))}");
        if (primitive.Rationale2 is { } second)
            lines.Add($"then decides by: {(second.IsEmpty ? "nothing" : parts.Pairs(second))}");
        if (primitive is AttentionPrimitive attention)
        {
            var narrowed = attention.Domain.Menus.Where(menu => attention.Consider(menu) != menu).ToList();
            lines.AddRange(
                narrowed.Select(menu => $"in {Show(menu)}, considers only {Show(attention.Consider(menu))}")
            );
            lines.Add(
                narrowed.Count == 0
                    ? "considers everything in every menu"
                    : "considers everything in any other observed menu"
            );
        }
        if (model.HasPrimitives)
            Section("One best primitive:", lines);

        var mistakes = subject
            .Observations.Where(choice =>
                choice.Menu.Count > 1 && primitive.Choose(choice.Menu) != ItemSet.Of(choice.Choice)
            )
            .CountBy(choice => choice)
            .ToList();
        if (mistakes.Count == 0)
            return;
        Section(
            model.HasPrimitives ? "Its mistakes:" : "One least set of choices to drop:",
            mistakes.Select(mistake =>
                PrimitiveText.Phrase(mistake.Key, subject)
                + (mistake.Value > 1 ? $", {mistake.Value} times" : "")
                + (
                    !model.HasPrimitives ? ""
                    : primitive.Choose(mistake.Key.Menu) is { Count: 1 } chosen
                        ? $" (it would choose {Labels.Join(chosen, subject.Alternatives)})"
                    : " (it makes no single choice)"
                )
            )
        );
    }

    private IEnumerable<string> Revealed(Fact[] facts) =>
        from fact in facts
        group fact.Second by (fact.Kind, fact.First) into alike
        let items = Labels.Join(
            alike.Aggregate(default(ItemSet), (set, item) => set | ItemSet.Of(item)),
            subject.Alternatives
        )
        select alike.Key switch
        {
            (FactKind.Prefers, var item) => $"prefers {Label(item)} to {items}",
            (FactKind.Rationale1, var item) => $"{Label(item)} keeps {items} off the shortlist",
            (FactKind.Rationale2, var item) => $"{Label(item)} beats {items} at the second stage",
            var (kind, menu) => $"{(kind == FactKind.Attends ? "considers" : "ignores")} {items} in "
                + $"{Show(opened.Profile.Domain.Menus[menu])}",
        };

    private string Label(int item) => Labels.Quote(subject.Alternatives[item]);

    private string Show(ItemSet items) => Labels.Show(items, subject.Alternatives);

    private void Section(string heading, IEnumerable<string> lines) =>
        text.Append($"  {heading}\n").AppendJoin("", lines.Select(line => $"    {line}\n"));

    private void Unknown(string what)
    {
        call.Observe(SearchStatus.Timeout);
        Section($"{what}: unknown, because time ran out.", []);
    }
}
