namespace BoundedChoice.Cli.Export;

/// <summary>The proof of one inclusion, as a formula, its refutation, and a text about both.</summary>
/// <param name="inner">The model that is said to lie within the other.</param>
internal sealed class Certificate(string folder, string inner, string outer)
{
    private const string Mark = "BoundedChoice certificate";

    public string Name { get; } = $"{Plain(inner)}-in-{Plain(outer)}";

    /// <summary>A proof has no room for a mark, so it may be replaced if its formula may.</summary>
    public void RequireReplaceable()
    {
        foreach (var extension in (string[])["cnf", "txt"])
        {
            EarlierOutput.RequireReplaceable(PathOf(extension), (_, text) =>
                text.Split('\n', 2)[0].Contains(Mark, StringComparison.Ordinal)
            );
        }
        if (!File.Exists(PathOf("cnf")))
            EarlierOutput.RequireReplaceable(PathOf("drat"), (_, _) => false);
    }

    /// <summary>An earlier proof must not outlive its claim.</summary>
    public void Delete()
    {
        foreach (var extension in (string[])["drat", "txt", "cnf"])
            File.Delete(PathOf(extension));
    }

    public void Write(Refutation proof, Design design, string designName)
    {
        var formula = proof.Encoding.Formula;
        var clauses = Enumerable.Range(0, formula.Clauses).Select(clause => Line(formula[clause].ToArray()));
        WriteLines("cnf", [$"c {Mark}: see {Name}.txt", $"p cnf {formula.Variables - 1} {formula.Clauses}"], clauses);
        WriteLines("drat", proof.Lemmas.Select(Line), ["0"]);
        WriteLines("txt", [Text(proof, design, designName)], Variables(proof, design));
    }

    private static string Plain(string name) =>
        string.Concat(name.Select(letter => char.IsLetterOrDigit(letter) || letter is '-' or '+' ? letter : '_'));

    private static string Line(Literal[] clause) =>
        string.Concat(clause.Select(literal => $"{Number(literal)} ")) + "0";

    private static int Number(Literal literal) => literal.IsNegated ? -literal.Variable : literal.Variable;

    private static IEnumerable<string> Variables(Refutation proof, Design design)
    {
        var subject = design.AnsweredBy("", []);
        var answers =
            from slot in proof.Subject.Slots
            from item in slot.Question.Menu.ToArray()
            select $"{Number(slot[item])}: the subject chooses {PrimitiveText.Phrase(slot.Question.Answered(ItemSet.Of(item)), subject)}";
        var labels = design.Alternatives;
        var facts =
            from each in proof
                .Encoding.Facts.Where(each => each.Literal.Variable > 0)
                .DistinctBy(each => each.Literal.Variable)
            let first = each.Fact.NameFirst(
                item => labels[item],
                menu => Labels.Show(design.Domain.Menus[menu], labels)
            )
            select $"{Number(each.Literal)}: {string.Format(each.Fact.Type.Words.Variable, first, labels[each.Fact.Second])}";
        return answers.Concat(facts);
    }

    private string PathOf(string extension) => Path.Combine(folder, $"{Name}.{extension}");

    private void WriteLines(string extension, IEnumerable<string> first, IEnumerable<string> rest)
    {
        using var file = new StreamWriter(PathOf(extension)) { NewLine = "\n" };
        foreach (var line in first.Concat(rest))
            file.WriteLine(line);
    }

    private string Text(Refutation proof, Design design, string designName) =>
        $"""
            {Mark}

            Claim
              On design {designName}, with {design.Domain.Items} items, {outer} explains every subject that {inner} does.
              A subject may answer: {AnswersInWords(proof.Subject.Kinds)}.

            How to check it
              {Name}.cnf has no solution. Any SAT solver can confirm that: cadical {Name}.cnf
              {Name}.drat is a proof of it, for any DRAT checker: drat-trim {Name}.cnf {Name}.drat

            What the formula says
              Its first {proof.Ends.Model} clauses: the first model explains the subject.
              The next {proof.Ends.Symmetry - proof.Ends.Model}: the symmetry below.
              The rest: none of some primitives of the second model explains the subject. Each of those primitives is a
              function of the subject's choices, put into that model's own clauses.

            The symmetry that was assumed
              Renaming items that the design treats alike turns any subject who separates the models into one who meets these.
            {string.Join('\n', proof.Assumptions.DefaultIfEmpty("Nothing was assumed.").Select(line => $"  - {line}"))}

            What this does not prove
              That the clauses say what is stated here. That rests on BoundedChoice's encodings and on the argument from symmetry.
              That the models' texts say what their authors mean.
              Anything about other designs, or more items.

            Variables (a minus sign means "false when"; those not listed are auxiliary)
            """;

    private static string AnswersInWords(AnswerKinds kinds) =>
        kinds switch
        {
            AnswerKinds.OneItem => "one item",
            AnswerKinds.Deferral => "one item or none",
            AnswerKinds.Sets => "one item or several",
            _ => "any part of the menu",
        };
}
