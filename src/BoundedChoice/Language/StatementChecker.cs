using System.Globalization;

namespace BoundedChoice.Language;

/// <summary>Takes a model's statements in order, and builds its tree.</summary>
internal sealed class StatementChecker
{
    private readonly ModelTree tree = new();
    private readonly HashSet<string> stated = [];
    private readonly ModelSource source;
    private readonly Dictionary<string, int> unused;
    private readonly List<string> parameters = [];
    private readonly TermChecker terms;
    private Scope scope = Scope.Initial;

    private StatementChecker(ModelSource source, string arguments)
    {
        this.source = source;
        unused = ParseArguments(arguments);
        terms = new TermChecker(source, tree);
    }

    /// <param name="source">The text.</param>
    /// <param name="arguments">Values for some of its parameters, as in :k=3.</param>
    public static ModelTree Check(ModelSource source, string arguments)
    {
        var checker = new StatementChecker(source, arguments);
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
                AddParameter(parts[0], terms.Check(parts[1], scope, Sort.Number).Number);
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
                tree.Preference = PartNamed(parts[0]) is { IsRelation: true } relation
                    ? relation
                    : throw source.Error(parts[0].Offset, "expected a relation, since a preference compares items.");
                break;
            default:
                tree.Grown.AddRange(parts[0].Parts.Select(PartNamed));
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
        Declare(name, scope.With(name.Text, new Term(Operation.Constant, Sort.Number) { Number = value }));
    }

    private void AddUnknown(Syntax name, Syntax type, bool isPart)
    {
        var unknown = new Unknown(
            tree.Unknowns.Count,
            name.Text,
            Enum.Parse<UnknownType>(type.Form, ignoreCase: true),
            isPart
        );
        var sort = unknown switch
        {
            { IsRelation: true } => Sort.Relation,
            { IsFilter: true } => Sort.Filter,
            _ => Sort.Set,
        };
        tree.Unknowns.Add(unknown);
        Declare(name, scope.With(name.Text, new Term(Operation.Unknown, sort) { Unknown = unknown }));
    }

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
        tree.Choose = terms.Check(body, inner, Sort.Set);
    }

    private Unknown PartNamed(Syntax name) =>
        terms.Find(name, scope).Value?.Unknown is { IsPart: true } part
            ? part
            : throw source.Error(name.Offset, $"expected a name that 'find' declares, and '{name.Text}' is none.");
}
