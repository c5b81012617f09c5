using BoundedChoice.Language;

namespace BoundedChoice.Cp;

/// <summary>
/// Translates a written model into MiniZinc, term by term. Its quantifiers, sets and sums stay as they are.
/// </summary>
internal sealed class MiniZincWriter(ModelTree tree)
{
    // By slot: whether its value depends on an unknown.
    private readonly bool[] isOpen = new bool[tree.Slots];

    /// <summary>The number keeps it apart from MiniZinc's own words.</summary>
    public static string NameOf(Unknown unknown) =>
        $"{(unknown.Name.All(char.IsAsciiLetterOrDigit) ? unknown.Name : "unknown")}_{unknown.Number + 1}";

    public string Text() =>
        $"""
            include "language.mzn";

            {string.Concat(tree.Unknowns.Select(Declaration))}
            {string.Concat(tree.Requirements.Select(requirement => $"constraint {Write(requirement)};\n"))}
            function array[Item] of var bool: choose(set of Item: v{ModelTree.MenuSlot}, set of Item: v{ModelTree.DefaultSlot}) = {Flags(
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

        var type = unknown.IsRelation ? "array[Item, Item] of var bool" : "array[Filtered] of var set of Item";
        return $"{type}: {name};\nconstraint {unknown.Type.ToString().ToLowerInvariant()}({name});\n";
    }

    private static string Search(Unknown unknown) =>
        unknown.IsRelation
            ? $"bool_search(array1d({NameOf(unknown)}), dom_w_deg, indomain_max)"
            : $"set_search({(unknown.IsFilter ? NameOf(unknown) : $"[{NameOf(unknown)}]")}, dom_w_deg, indomain_min)";

    /// <summary>A known set that holds whatever this one turns out to be.</summary>
    private string Bound(Term set)
    {
        if (!IsOpen(set))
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

    private bool IsOpen(Term term)
    {
        if (term.Operation == Operation.Let)
            isOpen[term.Number] = IsOpen(term[0]);

        return term.Unknown is not null
            || (term.Operation == Operation.Slot && isOpen[term.Number])
            || Array.Exists(term.Operands, IsOpen);
    }

    /// <summary>Any set as a flag for each item, which is how <see cref="Write"/> gives one that is open.</summary>
    private string Flags(Term set) => IsOpen(set) ? Write(set) : $"flags({Write(set)})";

    private string Write(Term term) => (IsOpen(term) ? OnOpenSets(term) : null) ?? Plainly(term);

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
            Operation.ForItems when IsOpen(term[0]) => Let(
                range,
                term[0],
                $"forall({slot} in {Bound(term[0])})({range}[{slot}] -> {Write(term[1])})"
            ),
            Operation.ForMenus when IsOpen(term[0]) => Let(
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
            Operation.Filtered =>
                $"{(IsOpen(term[0]) ? "kept_of" : "kept")}({NameOf(term.Unknown!)}, {Write(term[0])})",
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
            Operation.Constant => $"({term.Number})",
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
            Operation.If => $"(if {Write(term[0])} then {Write(term[1])} else {Write(term[2])} endif)",
            Operation.Let => Let(slot, term[0], Write(term[1])),
            _ => slot,
        };

        string Infix(string symbol) => $"({Write(term[0])} {symbol} {Write(term[1])})";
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
        return $"(let {{ {(IsOpen(value) ? open : plain)}: {name} = {Write(value)} }} in {body})";
    }
}
