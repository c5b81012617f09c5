using BoundedChoice.Encodings;
using BoundedChoice.Models;

namespace BoundedChoice.Solving;

/// <summary>A problem's plain encoding, less the primitives that a list holds or that those dominate.</summary>
internal sealed class ListedPrimitives
{
    private readonly Selection selection;
    private readonly Meaning[] held;
    private readonly Meaning[] grown;

    public ListedPrimitives(Problem problem, Selection selection, Deadline deadline)
    {
        this.selection = selection;
        Encoding = problem.Encode(deadline.Check);
        Encoding.Formula.Checkpoint = null;
        var facts = Encoding.Facts.ToLookup(pair => pair.Literal.Variable);
        held = Meanings(selection == Selection.All ? Encoding.Held.Concat(Encoding.Grown) : Encoding.Held);
        grown = Meanings(selection == Selection.All ? [] : Encoding.Grown);

        Meaning[] Meanings(IEnumerable<Literal> literals) =>
            [.. literals.Select(literal => new Meaning(literal, ReaderOf(literal)))];

        Func<Primitive, bool> ReaderOf(Literal literal) =>
            facts[literal.Variable].ToList() is [var (fact, own), ..]
                ? primitive => fact.HoldsIn(primitive) == (own == literal)
                : Encoding.DigitOf(literal);
    }

    public ModelEncoding Encoding { get; }

    public void Add(Primitive primitive)
    {
        var formula = Encoding.Formula;
        Literal[] differs =
        [
            .. held.Select(meaning => meaning.HoldsIn(primitive) ? !meaning.Literal : meaning.Literal),
        ];
        Literal[] hasMore = [.. grown.Where(meaning => !meaning.HoldsIn(primitive)).Select(meaning => meaning.Literal)];
        formula.Require([.. differs, .. hasMore]);
        if (selection != Selection.UndominatedAcrossOrders)
            return;

        // Whatever is held, a primitive that has nothing more must have nothing less.
        var hasAll = formula.And([.. grown.Select(meaning => meaning.Literal).Except(hasMore)]);
        formula.Require([hasAll, .. hasMore]);
    }

    /// <summary>A variable of the primitive, and how to read its value off one.</summary>
    private sealed record Meaning(Literal Literal, Func<Primitive, bool> HoldsIn);
}
