namespace BoundedChoice.Language;

/// <summary>Takes a model's statements in order, and builds its tree.</summary>
internal sealed class StatementChecker
{
    private readonly ModelTree tree;
    private readonly HashSet<string> stated = [];
    private readonly ModelSource source;
    private readonly Dictionary<string, int> unused;
    private readonly List<string> parameters = [];
    private readonly TermChecker terms;
    private Scope scope = Scope.Initial;

    // In an axiom that is joined to others: its name for the choice function, which is the tree's first unknown.
    private string? shared;

    private StatementChecker(ModelSource source, string arguments, ModelTree tree)
    {
        (this.source, this.tree) = (source, tree);
        unused = ParseArguments(arguments);
        terms = new TermChecker(source, tree);
    }

    /// <param name="source">The text.</param>
    /// <param name="arguments">Values for some of its parameters, as in :k=3.</param>
    public static ModelTree Check(ModelSource source, string arguments)
    {
        var checker = new StatementChecker(source, arguments, new ModelTree());
        Parser.Parse(source).ForEach(checker.Add);
        if (!checker.stated.Contains("choose"))
        {
            throw source.Error(
                source.Text.TrimEnd().Length,
                "expected a statement 'choose(A) = ...', but the file ends."
            );
        }
        if (checker.unused.Keys.FirstOrDefault() is not { } absent)
            return checker.tree;

        var known = checker.parameters is [] ? "It has none." : $"It has {string.Join(", ", checker.parameters)}.";
        throw new InputException($"the model has no parameter '{absent}'. {known}", null, source.File);
    }

    /// <summary>The conditions of several axioms on one choice function. Their other unknowns become helpers.</summary>
    public static ModelTree Join(
        List<(ModelSource Source, string Arguments, Unknown Choice)> axioms,
        AnswerKinds answers
    )
    {
        var type = axioms.Exists(axiom => axiom.Choice.Type == UnknownType.Choice)
            ? UnknownType.Choice
            : UnknownType.Filter;
        var tree = new ModelTree { Answers = answers, Unknowns = { new Unknown(0, "c", type, IsPart: true) } };
        foreach (var (source, arguments, choice) in axioms)
        {
            var checker = new StatementChecker(source, arguments, tree) { shared = choice.Name };
            Parser
                .Parse(source)
                .FindAll(statement => statement.Form is not ("answers" or "preference" or "grow"))
                .ForEach(checker.Add);
        }
        return tree;
    }

    private Dictionary<string, int> ParseArguments(string arguments)
    {
        var values = new Dictionary<string, int>();
        foreach (var argument in arguments.Split(':').Skip(1))
        {
            var isSound =
                argument.Split('=') is [var name, var digits]
                && int.TryParse(digits, CultureInfo.InvariantCulture, out var value)
                && Math.Abs((long)value) <= TermChecker.LargestNumber
                && values.TryAdd(name, value);
            if (!isSound)
            {
                throw new InputException(
                    $"set each parameter once, to a whole number, as in :k=3, and not as ':{argument}'.",
                    null,
                    source.File
                );
            }
        }

        return values;
    }

    private void Add(Syntax statement)
    {
        var parts = statement.Parts;
        if (
            statement.Form is "title" or "source" or "answers" or "choose" or "preference"
            && !stated.Add(statement.Form)
        )
        {
            throw source.Error(statement.Offset, $"a model has only one '{statement.Form}'.");
        }

        switch (statement.Form)
        {
            case "title":
                tree.Title = parts[0].Text;
                break;
            case "source":
                tree.Source = parts[0].Text;
                break;
            case "answers":
                tree.Answers = Enum.Parse<AnswerKinds>(parts[0].Form, ignoreCase: true);
                break;
            case "param":
                AddParameter(parts[0], WholeNumber(parts[1]));
                break;
            case "given":
                Array.ForEach(parts[0].Parts, name =>
                    AddGiven(name, Enum.Parse<GivenKind>(parts[1].Form, ignoreCase: true))
                );
                break;
            case "find" or "helper":
                Array.ForEach(parts[0].Parts, name => AddUnknown(name, parts[1], isPart: statement.Form == "find"));
                break;
            case "let":
                terms.CheckDefinition(statement, scope);
                Declare(parts[0], new Scope(scope, parts[0].Text, null) { Definition = statement });
                break;
            case "require":
                tree.Requirements.Add(terms.Check(parts[0], scope, Sort.Truth));
                break;
            case "choose":
                AddChoice(parts[0].Parts, parts[1]);
                break;
            case "preference":
                tree.Preference = PreferenceNamed(parts[0]);
                break;
            default:
                tree.Grown.AddRange(parts[0].Parts.Select(GrownNamed));
                break;
        }
    }

    private void Declare(Syntax name, Scope declared)
    {
        if (scope.Find(name.Text) is not null)
            throw source.Error(name.Offset, $"'{name.Text}' is declared already. Choose another name.");

        scope = declared;
    }

    private void AddParameter(Syntax name, int usual)
    {
        parameters.Add(name.Text);
        var value = unused.Remove(name.Text, out var given) ? given : usual;
        Declare(name, scope.With(name.Text, new Term(Operation.Constant, Sort.Number) { Value = value }));
    }

    private int WholeNumber(Syntax number) =>
        terms.Check(number, scope, Sort.Number) is { Operation: Operation.Constant, Value: { Scale: 0 } value }
            ? (int)value
            : throw source.Error(number.Offset, "expected a whole number.");

    private void AddGiven(Syntax name, GivenKind kind)
    {
        var given = new Given(name.Text, kind);
        var sort = kind switch
        {
            GivenKind.Number => Sort.Measure,
            GivenKind.Set => Sort.Set,
            _ => Sort.Relation,
        };
        tree.Given.Add(given);
        Declare(name, scope.With(name.Text, new Term(Operation.Given, sort) { Given = given }));
    }

    private void AddUnknown(Syntax name, Syntax type, bool isPart)
    {
        var unknown = name.Text == shared ? tree.Unknowns[0] : NewUnknown(name, type, isPart && shared is null);
        var sort = unknown switch
        {
            { IsRelation: true } => Sort.Relation,
            { IsFilter: true } => Sort.Filter,
            { Type: UnknownType.Number } => Sort.Measure,
            _ => Sort.Set,
        };
        Declare(name, scope.With(name.Text, new Term(Operation.Unknown, sort) { Unknown = unknown }));
    }

    private Unknown NewUnknown(Syntax name, Syntax type, bool isPart)
    {
        var (least, most) = type.Parts is [var from, var to] ? (WholeNumber(from), WholeNumber(to)) : default;
        if (least > most)
            throw source.Error(type.Parts[1].Offset, $"expected a number of at least {least}.");
        tree.Unknowns.Add(
            new Unknown(tree.Unknowns.Count, name.Text, Enum.Parse<UnknownType>(type.Form, ignoreCase: true), isPart)
            {
                Range = (least, most),
            }
        );
        return tree.Unknowns[^1];
    }

    /// <summary>An abbreviation becomes a part that is required to equal it, so that it has facts to reveal.</summary>
    private Unknown PreferenceNamed(Syntax name)
    {
        if (terms.Find(name, scope).Value is not null)
        {
            return PartNamed(name) is { IsRelation: true } part
                ? part
                : throw source.Error(name.Offset, "expected a relation, since a preference compares items.");
        }
        var relation = NewUnknown(name, new Syntax("relation", name.Offset, ""), isPart: true);
        tree.Requirements.Add(terms.Equated(relation, name, scope));
        return relation;
    }

    private Unknown GrownNamed(Syntax name) =>
        PartNamed(name) is { Type: not UnknownType.Number } part
            ? part
            : throw source.Error(name.Offset, "expected a relation, a set or a filter, since numbers do not grow.");

    private void AddChoice(Syntax[] names, Syntax body)
    {
        if (names.Length > 2 || (names.Length == 2 && names[0].Text == names[1].Text))
        {
            throw source.Error(
                names[^1].Offset,
                "expected choose(A) for a menu, or choose(A, D) for a menu and its default."
            );
        }

        var inner = names
            .Index()
            .Aggregate(scope, (outer, name) =>
                outer.With(name.Item.Text, new Term(Operation.Slot, Sort.Set) { Number = name.Index })
            );
        tree.ReadsDefaults = names.Length == 2;
        terms.IsChoosing = true;
        tree.Choose = terms.Check(body, inner, Sort.Set);
        terms.IsChoosing = false;
    }

    private Unknown PartNamed(Syntax name) =>
        terms.Find(name, scope).Value?.Unknown is { IsPart: true } part
            ? part
            : throw source.Error(name.Offset, $"expected a name that 'find' declares, and '{name.Text}' is none.");
}
