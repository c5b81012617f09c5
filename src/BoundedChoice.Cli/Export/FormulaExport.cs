namespace BoundedChoice.Cli.Export;

/// <summary>
/// One subject's MaxSAT problem in the formats that other solvers read. In each, the optimum is the score.
/// </summary>
internal sealed class FormulaExport
{
    private readonly List<Literal[]> hard;
    private readonly List<Mistake> mistakes = [];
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
        // A variable that is true for one fact and false for another is explained by the first.
        var meanings = encoding
            .Facts.Where(fact => fact.Literal.Variable > 0)
            .OrderBy(fact => fact.Literal.Code)
            .GroupBy(fact => fact.Literal.Variable);
        foreach (var facts in meanings)
        {
            var (fact, literal) = facts.First();
            var isOrder = facts.Count(each => each.Fact.Kind == FactKind.Prefers) == 2;
            var meaning = Meaning(fact, problem.Domain) + (isOrder ? " (if false, the reverse)" : "");
            comments.Add($"x{literal.Variable}: {(literal.IsNegated ? "false when " : "")}{meaning}");
        }

        foreach (var (row, count) in problem.Demands)
            AddMistake(formula, encoding.Explains(row), count, $"{Phrase(row)} is a mistake");
        if (problem.Lost > 0 || mistakes.Count == 0)
        {
            AddMistake(
                formula,
                problem.Lost > 0 ? Literal.False : Literal.True,
                Math.Max(1, problem.Lost),
                "the answers that are not one item are mistakes"
            );
        }
        hard = [.. Enumerable.Range(0, formula.Clauses).Select(clause => formula[clause].ToArray())];

        // Not every format has an empty clause, so it is written as x1 and not x1.
        if (hard.RemoveAll(clause => clause.Length == 0) > 0)
            hard.AddRange([new Literal(2)], [!new Literal(2)]);
        variables = formula.Variables - 1;
    }

    /// <summary>
    /// Comment lines that name the subject and the items. As JSON strings, a user's text cannot end a comment.
    /// </summary>
    public static IEnumerable<string> Heading(Subject subject, ChoiceModel? model)
    {
        var under = model is null ? "" : $", model {model.Name}, {ModelCatalog.NameOf(model.Semantics)} semantics";
        yield return $"Subject \"{JsonEncodedText.Encode(subject.Id)}\"{under}.";
        foreach (var (item, label) in subject.Alternatives.Index())
            yield return $"item {item + 1}: \"{JsonEncodedText.Encode(label)}\"";
    }

    public static string Numbers(ItemSet menu) => $"{{{string.Join(',', menu.ToArray().Select(item => item + 1))}}}";

    public IEnumerable<string> SmtLib() =>
        [
            .. comments.Select(comment => $"; {comment}"),
            .. Enumerable.Range(1, variables).Select(variable => $"(declare-const x{variable} Bool)"),
            .. hard.Select(SmtAssertion),
            .. mistakes.Select(soft => $"(assert-soft (not x{soft.Variable}) :weight {soft.Weight} :id mistakes)"),
            "(check-sat)",
            "(get-objectives)",
        ];

    /// <summary>The MaxSAT Evaluations' format marks a hard clause with h.</summary>
    public IEnumerable<string> Wcnf() => [.. comments.Select(comment => $"c {comment}"), .. WeightedClauses("h")];

    /// <summary>The older format has a header, and gives a hard clause a weight above any total.</summary>
    public IEnumerable<string> WcnfWithHeader()
    {
        var top = mistakes.Sum(soft => soft.Weight) + 1;
        return
        [
            .. comments.Select(comment => $"c {comment}"),
            $"p wcnf {variables} {hard.Count + mistakes.Count} {top}",
            .. WeightedClauses($"{top}"),
        ];
    }

    /// <summary>
    /// The pseudo-Boolean competition has had the longer header since 2024, and some older solvers refuse it.
    /// </summary>
    public IEnumerable<string> Opb(bool hasShortHeader) =>
        [
            $"* #variable= {variables} #constraint= {hard.Count}"
                + (hasShortHeader ? "" : $" #equal= 0 intsize= {IntegerBits()}"),
            .. comments.Select(comment => $"* {comment}"),
            $"min: {string.Join(' ', mistakes.Select(soft => $"+{soft.Weight} x{soft.Variable}"))} ;",
            .. hard.Select(Inequality),
        ];

    private static string Phrase(Observation row)
    {
        var start = row.Default is { } item ? $" with default {item + 1}" : "";
        return $"the choice of {(row.Choice >= 0 ? row.Choice + 1 : Numbers(row.Chosen))} from "
            + $"{Numbers(row.Menu)}{start}";
    }

    private static string Meaning(Fact fact, Domain domain)
    {
        var first = fact.NameFirst(item => $"{item + 1}", menu => Numbers(domain.Menus[menu]));
        return string.Format(fact.Type.Words.Variable, first, fact.Second + 1);
    }

    private static string SmtAssertion(Literal[] clause)
    {
        var terms = string.Join(
            ' ',
            clause.Select(literal => literal.IsNegated ? $"(not x{literal.Variable})" : $"x{literal.Variable}")
        );
        return clause.Length > 1 ? $"(assert (or {terms}))" : $"(assert {terms})";
    }

    /// <summary>A clause is a sum of at least 1, with 1 − x for a negated x.</summary>
    private static string Inequality(Literal[] clause)
    {
        var terms = clause.Select(literal => $"{(literal.IsNegated ? '-' : '+')}1 x{literal.Variable}");
        return $"{string.Join(' ', terms)} >= {1 - clause.Count(literal => literal.IsNegated)} ;";
    }

    /// <summary>
    /// The bits of the greatest sum of absolute values in the objective or in a constraint, with its right side.
    /// </summary>
    private int IntegerBits()
    {
        var sums = hard.Select(clause => clause.Length + Math.Abs(1 - clause.Count(literal => literal.IsNegated)));
        return 1 + int.Log2(sums.Append(mistakes.Sum(soft => soft.Weight)).Max());
    }

    /// <summary>
    /// A variable of its own for each mistake keeps negations out of the objective, where OPB has none.
    /// </summary>
    private void AddMistake(Formula formula, Literal explained, int weight, string meaning)
    {
        var mistake = formula.NewVariable();
        formula.Require(mistake, explained);
        mistakes.Add(new Mistake(mistake.Variable, weight));
        comments.Add($"x{mistake.Variable}: {meaning}");
    }

    private IEnumerable<string> WeightedClauses(string hardWeight)
    {
        foreach (var clause in hard)
        {
            var numbers = clause.Select(literal => literal.IsNegated ? -literal.Variable : literal.Variable);
            yield return $"{hardWeight} {string.Join(' ', numbers)} 0";
        }
        foreach (var soft in mistakes)
            yield return $"{soft.Weight} -{soft.Variable} 0";
    }

    private readonly record struct Mistake(int Variable, int Weight);
}
