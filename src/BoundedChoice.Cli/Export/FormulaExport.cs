using System.Text.Json;
using BoundedChoice.Data;
using BoundedChoice.Encodings;
using BoundedChoice.Models;

namespace BoundedChoice.Cli.Export;

/// <summary>
/// One subject's MaxSAT problem in the formats that other solvers read. In each, the optimum is the score.
/// </summary>
internal sealed class FormulaExport
{
    private readonly List<Literal[]> hard;
    private readonly List<(int Variable, int Weight)> mistakes = [];
    private readonly List<string> comments;
    private readonly int variables;

    public FormulaExport(Subject subject, ChoiceModel model)
    {
        var problem = new Problem(Profile.Of(subject), model);
        var encoding = problem.Encode();
        var formula = encoding.Formula;
        comments =
        [
            .. Heading(subject, model),
            "The least total weight of mistakes is the score. Variables not listed here are auxiliary.",
        ];
        comments.AddRange(
            encoding
                .Facts.Where(fact => !fact.Literal.IsNegated)
                .OrderBy(fact => fact.Literal.Variable)
                .Select(fact => $"x{fact.Literal.Variable}: {Meaning(fact.Fact)}")
        );

        // A variable of its own for each mistake keeps negations out of the objective, where OPB has none.
        foreach (var (menu, item, count) in problem.Profile.Choices())
        {
            var explained = encoding.Chooses(menu, item);
            var mistake = formula.NewVariable();
            formula.Require(mistake, explained);
            mistakes.Add((mistake.Variable, count));
            comments.Add(
                $"x{mistake.Variable}: the choice of {item + 1} from {Numbers(problem.Domain.Menus[menu])} is a mistake"
            );
        }
        hard = [.. Enumerable.Range(0, formula.Clauses).Select(clause => formula[clause].ToArray())];
        if (hard.RemoveAll(clause => clause.Length == 0) > 0)
            hard.AddRange([new Literal(2)], [!new Literal(2)]);
        variables = formula.Variables - 1;

        string Meaning(Fact fact) =>
            fact.Kind switch
            {
                FactKind.Prefers => $"{fact.First + 1} is preferred to {fact.Second + 1} (if false, the reverse)",
                FactKind.Attends => $"{fact.Second + 1} is considered in {Numbers(problem.Domain.Menus[fact.First])}",
                _ => $"{fact.First + 1} beats {fact.Second + 1} under rationale "
                    + $"{(fact.Kind == FactKind.Rationale1 ? 1 : 2)}",
            };
    }

    /// <summary>
    /// Comment lines that name the subject and the items. As JSON strings, a user's text cannot end a comment.
    /// </summary>
    public static IEnumerable<string> Heading(Subject subject, ChoiceModel? model) =>
        [
            "Subject "
                + $"\"{JsonEncodedText.Encode(subject.Id)}\"{(model is null ? "" : $", model {model.Name}, {ModelCatalog.NameOf(model.Semantics)} semantics")}.",
            .. subject.Alternatives.Select((label, item) => $"item {item + 1}: \"{JsonEncodedText.Encode(label)}\""),
        ];

    public static string Numbers(ItemSet menu) => $"{{{string.Join(',', menu.ToArray().Select(item => item + 1))}}}";

    public IEnumerable<string> SmtLib() =>
        [
            .. comments.Select(comment => $"; {comment}"),
            .. Enumerable.Range(1, variables).Select(variable => $"(declare-const x{variable} Bool)"),
            .. hard.Select(clause =>
                string.Join(
                    ' ',
                    clause.Select(literal => literal.IsNegated ? $"(not x{literal.Variable})" : $"x{literal.Variable}")
                )
                    is var terms
                && clause.Length > 1
                    ? $"(assert (or {terms}))"
                    : $"(assert {terms})"
            ),
            .. mistakes.Select(soft => $"(assert-soft (not x{soft.Variable}) :weight {soft.Weight} :id mistakes)"),
            "(check-sat)",
            "(get-objectives)",
        ];

    /// <summary>
    /// The MaxSAT Evaluations' format marks a hard clause with h; the older one has a header, and a weight above any
    /// total.
    /// </summary>
    public IEnumerable<string> Wcnf(bool withHeader)
    {
        var top = mistakes.Sum(soft => soft.Weight) + 1;
        return
        [
            .. comments.Select(comment => $"c {comment}"),
            .. withHeader ? [$"p wcnf {variables} {hard.Count + mistakes.Count} {top}"] : Array.Empty<string>(),
            .. hard.Select(clause =>
                $"{(withHeader ? top : "h")} "
                + $"{string.Join(' ', clause.Select(literal => literal.IsNegated ? -literal.Variable : literal.Variable))} 0"
            ),
            .. mistakes.Select(soft => $"{soft.Weight} -{soft.Variable} 0"),
        ];
    }

    /// <summary>A clause is a sum of at least 1, with 1 − x for a negated x.</summary>
    public IEnumerable<string> Opb() =>
        [
            $"* #variable= {variables} #constraint= {hard.Count}",
            .. comments.Select(comment => $"* {comment}"),
            $"min: {string.Join(' ', mistakes.Select(soft => $"+{soft.Weight} x{soft.Variable}"))} ;",
            .. hard.Select(clause =>
                $"{string.Join(' ', clause.Select(literal => $"{(literal.IsNegated ? '-' : '+')}1 x{literal.Variable}"))} >= {1 - clause.Count(literal => literal.IsNegated)} ;"
            ),
        ];
}
