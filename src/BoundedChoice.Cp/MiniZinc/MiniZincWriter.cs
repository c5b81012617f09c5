namespace BoundedChoice.Cp;

/// <summary>
/// Translates a written model into MiniZinc, term by term. Its quantifiers, sets and sums stay as they are.
/// </summary>
internal sealed class MiniZincWriter(ModelTree tree)
{
    // By slot: the degree of the number in it.
    private readonly int[] degrees = new int[tree.Slots];

    /// <summary>The number keeps it apart from MiniZinc's own words.</summary>
    public static string NameOf(Unknown unknown) =>
        $"{(unknown.Name.All(char.IsAsciiLetterOrDigit) ? unknown.Name : "unknown")}_{unknown.Number + 1}";

    public string Text() =>
        $"""
            include "language.mzn";{(tree.Given is [] && tree.Places == 0 ? "" : "\ninclude \"given.mzn\";")}

            {string.Concat(tree.Unknowns.Select(Declaration))}
            {string.Concat(tree.Requirements.Select(requirement => $"constraint {Write(requirement)};\n"))}
            function array[Item] of var bool: choose(set of Item: v{ModelTree.MenuSlot}, set of Item: v{ModelTree.DefaultSlot}, int: row) = {Flags(
                tree.Choose
            )};

            relation_search = seq_search([{string.Join(
                ", ",
                tree.Unknowns.Where(unknown => unknown.IsRelation).Select(Search)
            )}]);
            part_search = seq_search([{string.Join(
                ", ",
                tree.Unknowns.Where(unknown => !unknown.IsRelation).Select(Search)
            )}]);

            """;

    private static string Declaration(Unknown unknown)
    {
        var name = NameOf(unknown);
        if (unknown.Type == UnknownType.Set)
            return $"var set of Item: {name};\n";

        if (unknown.Type == UnknownType.Number)
            return $"array[Item] of var {unknown.Range.Least}..{unknown.Range.Most}: {name};\n";
        var type = unknown.IsRelation ? "array[Item, Item] of var bool" : "array[Filtered] of var set of Item";
        return $"{type}: {name};\nconstraint {unknown.Type.ToString().ToLowerInvariant()}({name});\n";
    }

    /// <summary>A relation's diagonal is constant, and Chuffed refuses to search on a constant.</summary>
    private static string Search(Unknown unknown) =>
        unknown switch
        {
            { IsRelation: true } =>
                $"bool_search([{NameOf(unknown)}[x, y] | x, y in Item where x != y], dom_w_deg, indomain_max)",
            { Type: UnknownType.Number } => $"int_search({NameOf(unknown)}, dom_w_deg, indomain_split)",
            _ =>
                $"set_search({(unknown.IsFilter ? NameOf(unknown) : $"[{NameOf(unknown)}]")}, dom_w_deg, indomain_min)",
        };

    /// <summary>A known set that holds whatever this one turns out to be.</summary>
    private string Bound(Term set)
    {
        if (!set.IsOpen)
            return Write(set);

        return
            set.Operation
                is Operation.Maximal
                    or Operation.Filtered
                    or Operation.Where
                    or Operation.Difference
                    or Operation.Intersection
            ? Bound(set[0])
            : "Item";
    }

    /// <summary>MiniZinc has whole numbers, so a number of degree d is written as its multiple by unit^d.</summary>
    private int Degree(Term term)
    {
        if (term.Operation == Operation.Let)
            degrees[term.Number] = Degree(term[0]);
        return term.Operation switch
        {
            _ when term.Sort != Sort.Number => 0,
            Operation.Constant => term.Value.Scale > 0 ? 1 : 0,
            Operation.ValueAt => term.Given is null ? 0 : 1,
            Operation.Slot => degrees[term.Number],
            Operation.Let => Degree(term[1]),
            Operation.Multiply => term.Operands.Sum(Degree),
            _ => term.Operands.Max(Degree),
        };
    }

    /// <summary>An operand, with the greatest degree that any of them has.</summary>
    private string Aligned(Term term, int operand) =>
        term.Operands.Max(Degree) - Degree(term[operand]) is > 0 and var lacking
            ? $"({Write(term[operand])} * pow(unit, {lacking}))"
            : Write(term[operand]);

    private int RowOf(Term term) => tree.Given.IndexOf(term.Given!) + 1;

    /// <summary>Any set as a flag for each item, which is how <see cref="Write"/> gives one that is open.</summary>
    private string Flags(Term set) => set.IsOpen ? Write(set) : $"flags({Write(set)})";

    private string Write(Term term)
    {
        if (term.Operation == Operation.Let)
            degrees[term.Number] = Degree(term[0]);
        return (term.IsOpen ? OnOpenSets(term) : null) ?? Plainly(term);
    }

    /// <summary>Null for a term that needs no flags.</summary>
    private string? OnOpenSets(Term term)
    {
        var slot = $"v{term.Number}";
        var range = $"range{term.Number}";
        return term.Operation switch
        {
            Operation.Subset when term[0].Operation == Operation.Singleton =>
                $"({Flags(term[1])})[{Write(term[0][0])}]",
            Operation.Subset => Call("within"),
            Operation.SameSet when term[0].Sort == Sort.Set => Call("same"),
            Operation.ForItems when term[0].IsOpen => Let(
                range,
                term[0],
                $"forall({slot} in {Bound(term[0])})({range}[{slot}] -> {Write(term[1])})"
            ),
            Operation.ForMenus when term[0].IsOpen => Let(
                range,
                term[0],
                $"forall({slot} in parts({Bound(term[0])}))(within(flags({slot}), {range}) -> {Write(term[1])})"
            ),
            Operation.Size => Call("sum"),
            Operation.Singleton => $"[x = {Write(term[0])} | x in Item]",
            Operation.Union => Call("join"),
            Operation.Difference => Call("less"),
            Operation.Intersection => Call("meet"),
            Operation.Where =>
                $"meet({Flags(term[0])}, [if {slot} in {Bound(term[0])} then {Write(term[1])} else false endif | "
                    + $"{slot} in Item])",
            Operation.Maximal => $"maximal({NameOf(term.Unknown!)}, {Flags(term[0])})",
            Operation.Filtered => $"{(term[0].IsOpen ? "kept_of" : "kept")}({NameOf(term.Unknown!)}, {Write(term[0])})",
            Operation.Unknown => $"flags({NameOf(term.Unknown!)})",
            Operation.If when term.Sort == Sort.Set => $"either({Write(term[0])}, {Flags(term[1])}, {Flags(term[2])})",
            Operation.Let when term.Sort == Sort.Set => Let(slot, term[0], Flags(term[1])),
            _ => null,
        };

        string Call(string function) => $"{function}({string.Join(", ", term.Operands.Select(Flags))})";
    }

    private string Plainly(Term term)
    {
        var slot = $"v{term.Number}";
        return term.Operation switch
        {
            Operation.Not => $"(not {Write(term[0])})",
            Operation.And => Infix("/\\"),
            Operation.Or => Infix("\\/"),
            Operation.Iff => Infix("<->"),
            Operation.Subset => Infix("subset"),
            Operation.SameSet or Operation.SameNumber => Infix("="),
            Operation.Less => Infix("<"),
            Operation.Related => $"{NameOf(term.Unknown!)}[{Write(term[0])}, {Write(term[1])}]",
            Operation.ForItems => $"forall({slot} in {Write(term[0])})({Write(term[1])})",
            Operation.ForMenus => $"forall({slot} in parts({Write(term[0])}))({Write(term[1])})",
            Operation.ForObserved => $"forall({slot} in observed)({Write(term[0])})",
            Operation.Earlier => $"earlier(row, {Write(term[0])}, {Write(term[1])})",
            Operation.Constant when term.Value.Scale == 0 => $"({term.Value})",
            Operation.Constant =>
                $"({term.Value.ToString(CultureInfo.InvariantCulture).Replace(".", "", StringComparison.Ordinal)} * (unit div pow(10, {term.Value.Scale})))",
            Operation.Multiply => $"({Write(term[0])} * {Write(term[1])})",
            Operation.ValueAt when term.Given is null => $"{NameOf(term.Unknown!)}[{Write(term[0])}]",
            Operation.ValueAt => $"given[{RowOf(term)}, {Write(term[0])}]",
            Operation.Given => $"members({RowOf(term)})",
            Operation.Size => $"card({Write(term[0])})",
            Operation.Add => Infix("+"),
            Operation.Subtract => Infix("-"),
            Operation.Everything => "Item",
            Operation.Nothing => "nothing",
            Operation.Singleton => $"{{{Write(term[0])}}}",
            Operation.Union => Infix("union"),
            Operation.Difference => Infix("diff"),
            Operation.Intersection => Infix("intersect"),
            Operation.Where => $"{{{slot} | {slot} in {Write(term[0])} where {Write(term[1])}}}",
            Operation.If => $"(if {Write(term[0])} then {Aligned(term, 1)} else {Aligned(term, 2)} endif)",
            Operation.Let => Let(slot, term[0], Write(term[1])),
            _ => slot,
        };

        string Infix(string symbol) => $"({Aligned(term, 0)} {symbol} {Aligned(term, 1)})";
    }

    private string Let(string name, Term value, string body)
    {
        var plain = value.Sort switch
        {
            Sort.Truth => "bool",
            Sort.Set => "set of Item",
            _ => "int",
        };
        var open = value.Sort == Sort.Set ? "array[Item] of var bool" : $"var {plain}";
        return $"(let {{ {(value.IsOpen ? open : plain)}: {name} = {Write(value)} }} in {body})";
    }
}
