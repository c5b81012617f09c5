namespace BoundedChoice.Language;

/// <summary>
/// Gives an expression its sort, or says what was expected where. An abbreviation is checked and written out at each
/// use, which is why its arguments may be of any sort.
/// </summary>
internal sealed class TermChecker(ModelSource source, ModelTree tree)
{
    public const int LargestNumber = 1_000_000;

    /// <summary>Abbreviations that use each other can double a model with each line.</summary>
    private const int MostTerms = 500_000;

    private static readonly Term Anything = new(Operation.Slot, Sort.Any);

    private string? defining;
    private int depth;
    private int terms;

    /// <summary>Whether a menu is being asked, so that its items have an order.</summary>
    public bool IsChoosing { get; set; }

    public Term Check(Syntax syntax, Scope scope, params Sort[] expected)
    {
        if (++depth > ModelSource.MostDepth || ++terms > MostTerms)
        {
            throw source.Error(
                syntax.Offset,
                "with its abbreviations written out, the model is too large or too deep here."
            );
        }

        var term = Build(syntax, scope);
        depth--;
        if (expected is [] || term.Sort == Sort.Any || expected.Contains(term.Sort))
            return term;

        var advice = (expected[0], term.Sort) switch
        {
            (Sort.Set, Sort.Item) => " An item in braces, as in {x}, is a set.",
            (Sort.Relation, Sort.Measure or Sort.Number) =>
                " To rank by a number, write 'let above(x, y) = u(x) > u(y)'.",
            (_, Sort.Measure) => " Give it an item, as in u(x).",
            (Sort.Number, Sort.Item) => " The language has no order of items but a relation's. Write R(x, y).",
            _ => "",
        };
        throw source.Error(
            syntax.Offset,
            $"expected {string.Join(" or ", expected.Select(InWords))}, but this is {InWords(term.Sort)}.{advice}"
        );
    }

    /// <summary>Finds what is wrong with an abbreviation whatever its arguments, even if it is never used.</summary>
    public void CheckDefinition(Syntax statement, Scope scope)
    {
        var (names, slots) = (statement.Parts[1].Parts, tree.Slots);
        if (names.CountBy(name => name.Text).FirstOrDefault(name => name.Value > 1).Key is { } twice)
            throw source.Error(names[^1].Offset, $"'{twice}' names two arguments.");

        defining = statement.Parts[0].Text;
        Check(statement.Parts[2], names.Aggregate(scope, (outer, name) => outer.With(name.Text, Anything)));
        (defining, tree.Slots) = (null, slots);
    }

    /// <summary>The condition that an unknown relation is the one that an expression gives.</summary>
    public Term Equated(Unknown relation, Syntax expression, Scope scope)
    {
        var (x, y, all) = (NewSlot(Sort.Item), NewSlot(Sort.Item), Scope.Initial.Value!);
        var own = new Term(Operation.Related, Sort.Truth, x, y) { Unknown = relation };
        var other = Related(Check(expression, scope, Sort.Relation), [x, y], expression);
        return ForEach(x, all, ForEach(y, all, Truth(Operation.Iff, own, other)));
    }

    public Scope Find(Syntax name, Scope scope)
    {
        if (scope.Find(name.Text) is { } found)
            return found;
        if (name.Text == defining)
            throw source.Error(name.Offset, $"'{name.Text}' uses itself, which an abbreviation may not.");

        if (Gaps.Of(name.Text) is { } gap)
            throw source.Error(name.Offset, $"there is no '{name.Text}', and {gap}");
        var known = scope.All().Select(each => each.Name).Concat(["size", "max"]);
        var advice =
            Spelling.Nearest(name.Text, known) is { } near && name.Text.Length > 1
                ? $"Did you mean '{near}'?"
                : "A name is declared before it is used.";
        throw source.Error(name.Offset, $"there is no '{name.Text}'. {advice}");
    }

    private static string InWords(Sort sort) =>
        sort switch
        {
            Sort.Truth => "a condition",
            Sort.Item => "an item",
            Sort.Measure => "a number for each item",
            _ => $"a {sort.ToString().ToLowerInvariant()}",
        };

    private static Term Truth(Operation operation, params Term[] operands) => new(operation, Sort.Truth, operands);

    private static Term Not(Term term) => term.Operation == Operation.Not ? term[0] : Truth(Operation.Not, term);

    private static Term ForEach(Term item, Term range, Term condition) =>
        new(Operation.ForItems, Sort.Truth, range, condition) { Number = item.Number };

    private static Term AsSet(Term item) => new(Operation.Singleton, Sort.Set, item);

    private Term Build(Syntax syntax, Scope scope)
    {
        var parts = syntax.Parts;
        return syntax.Form switch
        {
            Syntax.Number => Constant(syntax),
            Syntax.Name or Syntax.Call => Reference(syntax, scope),
            Syntax.List => Listed(parts, scope),
            Syntax.Comprehension => Comprehension(parts[0], parts[1], scope),
            "forall" => Quantified(parts[0].Parts, scope, inner => Check(parts[1], inner, Sort.Truth)),
            "exists" => Not(Quantified(parts[0].Parts, scope, inner => Not(Check(parts[1], inner, Sort.Truth)))),
            "if" => Conditional(parts, scope),
            "not" => Not(Part(0, Sort.Truth)),
            "and" => Truth(Operation.And, Part(0, Sort.Truth), Part(1, Sort.Truth)),
            "or" => Truth(Operation.Or, Part(0, Sort.Truth), Part(1, Sort.Truth)),
            "->" => Truth(Operation.Or, Not(Part(0, Sort.Truth)), Part(1, Sort.Truth)),
            "<->" => Truth(Operation.Iff, Part(0, Sort.Truth), Part(1, Sort.Truth)),
            "=" => Equality(parts, scope),
            "!=" => Not(Equality(parts, scope)),
            "<" or ">" or "<=" or ">=" => Order(syntax.Form, Part(0, Sort.Number), Part(1, Sort.Number)),
            "in" => Truth(Operation.Subset, AsSet(Part(0, Sort.Item)), Part(1, Sort.Set)),
            "notin" => Not(Truth(Operation.Subset, AsSet(Part(0, Sort.Item)), Part(1, Sort.Set))),
            "subset" => Truth(Operation.Subset, Part(0, Sort.Set), Part(1, Sort.Set)),
            "&" => new Term(Operation.Intersection, Sort.Set, Part(0, Sort.Set), Part(1, Sort.Set)),
            "*" => Product(syntax, Part(0, Sort.Number), Part(1, Sort.Number)),
            _ => Sum(syntax, scope),
        };

        Term Part(int place, Sort sort) => Check(parts[place], scope, sort);
    }

    private Term Constant(Syntax digits)
    {
        if (
            !decimal.TryParse(digits.Text, CultureInfo.InvariantCulture, out var value)
            || Math.Abs(value) > LargestNumber
        )
        {
            throw source.Error(digits.Offset, $"expected a number of at most {LargestNumber}.");
        }
        tree.Places = Math.Max(tree.Places, value.Scale);
        return new Term(Operation.Constant, Sort.Number) { Value = value };
    }

    private Term Product(Syntax times, Term left, Term right) =>
        left.IsOpen && right.IsOpen
            ? throw source.Error(
                times.Offset,
                "the language has no product of two unknowns. One side must be known, such as 2 or a given number."
            )
            : new Term(Operation.Multiply, Sort.Number, left, right);

    private static Term Order(string symbol, Term left, Term right) =>
        symbol switch
        {
            "<" => Truth(Operation.Less, left, right),
            ">" => Truth(Operation.Less, right, left),
            "<=" => Not(Truth(Operation.Less, right, left)),
            _ => Not(Truth(Operation.Less, left, right)),
        };

    /// <summary>Two operands of one sort, which is among those allowed.</summary>
    private (Term Left, Term Right, Sort Sort) Alike(ReadOnlySpan<Syntax> parts, Scope scope, params Sort[] allowed)
    {
        var left = Check(parts[0], scope, allowed);
        var right = Check(parts[1], scope, left.Sort == Sort.Any ? allowed : [left.Sort]);
        return (left, right, left.Sort == Sort.Any ? right.Sort : left.Sort);
    }

    private Term Equality(Syntax[] parts, Scope scope)
    {
        var (left, right, sort) = Alike(parts, scope, Sort.Set, Sort.Item, Sort.Number, Sort.Truth);
        return Truth(
            sort switch
            {
                Sort.Truth => Operation.Iff,
                Sort.Number => Operation.SameNumber,
                _ => Operation.SameSet,
            },
            left,
            right
        );
    }

    private Term Sum(Syntax syntax, Scope scope)
    {
        var (left, right, sort) = Alike(syntax.Parts, scope, Sort.Set, Sort.Number);
        var operation = (syntax.Form, sort) switch
        {
            ("+", Sort.Number) => Operation.Add,
            (_, Sort.Number) => Operation.Subtract,
            ("+", _) => Operation.Union,
            _ => Operation.Difference,
        };
        return new Term(operation, sort, left, right);
    }

    private Term Conditional(Syntax[] parts, Scope scope)
    {
        var condition = Check(parts[0], scope, Sort.Truth);
        var (yes, no, sort) = Alike(parts.AsSpan(1), scope, Sort.Set, Sort.Item, Sort.Number, Sort.Truth);
        return new Term(Operation.If, sort, condition, yes, no);
    }

    private Term Listed(Syntax[] items, Scope scope)
    {
        if (items.Length > ModelSource.MostDepth)
            throw source.Error(items[0].Offset, "this set lists too many items.");

        return items is []
            ? new Term(Operation.Nothing, Sort.Set)
            : items
                .Select(item => AsSet(Check(item, scope, Sort.Item)))
                .Aggregate((some, next) => new Term(Operation.Union, Sort.Set, some, next));
    }

    private Term NewSlot(Sort sort, bool isOpen = false) =>
        new(Operation.Slot, sort) { Number = tree.Slots++, IsOpen = isOpen };

    private Term Comprehension(Syntax binder, Syntax condition, Scope scope)
    {
        var (range, item) = (Check(binder.Parts[0], scope, Sort.Set), NewSlot(Sort.Item));
        return new Term(Operation.Where, Sort.Set, range, Check(condition, scope.With(binder.Text, item), Sort.Truth))
        {
            Number = item.Number,
        };
    }

    private Term Quantified(Syntax[] binders, Scope scope, Func<Scope, Term> body)
    {
        if (binders is not [var binder, ..])
            return body(scope);
        if (++depth > ModelSource.MostDepth)
            throw source.Error(binder.Offset, "there are too many binders here.");

        var (operation, name, range) = binder.Form switch
        {
            "in" => (Operation.ForItems, binder, Check(binder.Parts[0], scope, Sort.Set)),
            "menu" => (
                Operation.ForMenus,
                binder.Parts[0],
                binder.Parts is [_, var whole] ? Check(whole, scope, Sort.Set) : Scope.Initial.Value
            ),
            _ => (Operation.ForObserved, binder.Parts[0], null),
        };
        tree.ReadsObserved |= operation == Operation.ForObserved;
        var bound = NewSlot(operation == Operation.ForItems ? Sort.Item : Sort.Set);
        var inner = Quantified(binders[1..], scope.With(name.Text, bound), body);
        depth--;
        return new Term(operation, Sort.Truth, range is null ? [inner] : [range, inner]) { Number = bound.Number };
    }

    private Term Reference(Syntax use, Scope scope)
    {
        var isBuiltIn = use.Text is "size" or "max" && scope.Find(use.Text) is null;
        if (isBuiltIn && use.Text == "size")
            return new Term(Operation.Size, Sort.Number, Arguments(use, scope, Sort.Set));
        if (isBuiltIn)
            return Maximal(Arguments(use, scope, Sort.Relation, Sort.Set), use);

        var named = Find(use, scope);
        return named.Value switch
        {
            null when use.Form == Syntax.Name && named.Arity == 2 => new Term(Operation.Slot, Sort.Relation)
            {
                Abbreviation = named,
            },
            null => WrittenOut(use, named, Arguments(use, scope, [.. Enumerable.Repeat(Sort.Any, named.Arity)])),
            var value when use.Form == Syntax.Name => value,
            { Sort: Sort.Relation } relation => Related(relation, Arguments(use, scope, Sort.Item, Sort.Item), use),
            { Sort: Sort.Filter } filter => new Term(Operation.Filtered, Sort.Set, Arguments(use, scope, Sort.Set))
            {
                Unknown = filter.Unknown,
            },
            { Sort: Sort.Measure } number => new Term(Operation.ValueAt, Sort.Number, Arguments(use, scope, Sort.Item))
            {
                Unknown = number.Unknown,
                Given = number.Given,
            },
            { Sort: Sort.Any } => new Term(
                Operation.Slot,
                Sort.Any,
                Array.ConvertAll(use.Parts, part => Check(part, scope))
            ),
            var other => throw source.Error(
                use.Offset,
                $"expected a relation, a filter or an abbreviation, but this is {InWords(other.Sort)}."
            ),
        };
    }

    private Term Related(Term relation, Term[] items, Syntax use)
    {
        if (relation.Abbreviation is { } abbreviation)
        {
            var holds = WrittenOut(use, abbreviation, items);
            return holds.Sort is Sort.Truth or Sort.Any
                ? Truth(Operation.And, Not(Truth(Operation.SameSet, items)), holds)
                : throw source.Error(
                    use.Offset,
                    $"expected a relation, but '{abbreviation.Name}' gives {InWords(holds.Sort)}."
                );
        }
        if (relation.Given is null)
            return new Term(Operation.Related, Sort.Truth, items) { Unknown = relation.Unknown };
        return IsChoosing || defining is not null
            ? Truth(Operation.Earlier, items)
            : throw source.Error(
                use.Offset,
                "only the menu in hand has an order shown, so that may be used only in 'choose'."
            );
    }

    /// <summary>For a relation that is no unknown, {x in S : forall y in S : not R(y, x)}.</summary>
    private Term Maximal(Term[] operands, Syntax use)
    {
        var (relation, set) = (operands[0], operands[1]);
        if (relation is { Abbreviation: null, Given: null })
            return new Term(Operation.Maximal, Sort.Set, set) { Unknown = relation.Unknown };
        var (range, x, y) = (NewSlot(Sort.Set, set.IsOpen), NewSlot(Sort.Item), NewSlot(Sort.Item));
        var unbeaten = new Term(
            Operation.Where,
            Sort.Set,
            range,
            ForEach(y, range, Not(Related(relation, [y, x], use)))
        )
        {
            Number = x.Number,
        };
        return new Term(Operation.Let, Sort.Set, set, unbeaten) { Number = range.Number };
    }

    private Term[] Arguments(Syntax use, Scope scope, params Sort[] sorts)
    {
        if (use.Parts.Length != sorts.Length)
        {
            throw source.Error(
                use.Offset,
                $"expected {sorts.Length} {(sorts.Length == 1 ? "argument" : "arguments")} after '{use.Text}', "
                    + $"but found {use.Parts.Length}."
            );
        }

        return [.. use.Parts.Zip(sorts, (part, sort) => Check(part, scope, sort == Sort.Any ? [] : [sort]))];
    }

    /// <summary>An argument that takes work is worked out once, in a slot.</summary>
    private Term WrittenOut(Syntax use, Scope abbreviation, Term[] arguments)
    {
        var (names, body) = (abbreviation.Definition!.Parts[1].Parts, abbreviation.Definition.Parts[2]);

        var values = Array.ConvertAll(arguments, argument =>
            argument.Operands is [] ? argument : NewSlot(argument.Sort, argument.IsOpen)
        );
        var inner = names
            .Zip(values)
            .Aggregate(abbreviation.Outer!, (outer, pair) => outer.With(pair.First.Text, pair.Second));

        depth += names.Length;
        var term = CheckBody(body, inner, use);
        depth -= names.Length;
        foreach (var (argument, value) in arguments.Zip(values).Where(pair => pair.First != pair.Second))
        {
            term = term.Sort is Sort.Relation or Sort.Filter or Sort.Measure
                ? term
                : new Term(Operation.Let, term.Sort, argument, term) { Number = value.Number };
        }

        return term;
    }

    /// <summary>
    /// A body passed its own check, so a fault in it now is one of the arguments, and the use is blamed.
    /// </summary>
    private Term CheckBody(Syntax body, Scope scope, Syntax use)
    {
        try
        {
            return Check(body, scope);
        }
        catch (InputException fault)
        {
            var cause = fault.Cause.Split('\n')[0];
            throw source.Error(
                use.Offset,
                cause.Contains("with these arguments", StringComparison.Ordinal)
                    ? cause
                    : $"with these arguments, on line {fault.Line}: {cause}"
            );
        }
    }
}
