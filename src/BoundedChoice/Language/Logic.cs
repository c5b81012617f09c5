using BoundedChoice.Encodings;

namespace BoundedChoice.Language;

/// <summary>
/// A set that may depend on unknowns: each item is surely in it, or in it if its literal is true, or not.
/// </summary>
internal readonly record struct OpenSet(ItemSet Sure, ItemSet Open = default, Literal[]? Literals = null)
{
    public ItemSet Possible => Sure | Open;

    public Literal this[int item] =>
        Open.Contains(item) ? Literals![item]
        : Sure.Contains(item) ? Literal.True
        : Literal.False;

    public static OpenSet Of(ItemSet possible, Func<int, Literal> holds)
    {
        var set = default(OpenSet);
        foreach (var item in possible)
        {
            var literal = holds(item);
            if (literal == Literal.True)
                set = set with { Sure = set.Sure | ItemSet.Of(item) };
            if (literal.Variable == 0)
                continue;

            set = set with
            {
                Open = set.Open | ItemSet.Of(item),
                Literals = set.Literals ?? new Literal[possible.ToArray()[^1] + 1],
            };
            set.Literals[item] = literal;
        }

        return set;
    }

    public ItemSet Decode(IAssignment assignment)
    {
        var set = Sure;
        foreach (var item in Open)
        {
            if (assignment.Holds(Literals![item]))
                set |= ItemSet.Of(item);
        }

        return set;
    }
}

/// <summary>What a back end offers a model that is being grounded. A literal stands for any of its Booleans.</summary>
internal abstract class Logic
{
    /// <summary>Is called now and then, and throws to abandon the work.</summary>
    public abstract void Check();

    /// <summary>At least one of these is true.</summary>
    public abstract void Require(ReadOnlySpan<Literal> clause);

    /// <summary>True exactly when all are, of two or more distinct literals that are not constant.</summary>
    public abstract Literal And(Literal[] conjuncts);

    /// <summary>True exactly when a number, which is not constant, is above 0.</summary>
    public abstract Literal IsPositive(WholeSum number);

    /// <summary>"x beats y" for a new relation of the unknown's type.</summary>
    public abstract Func<int, int, Literal> NewRelation(Unknown relation, int items);

    /// <summary>A new part of a set: any for an unknown set, and for a filter what its type may keep.</summary>
    public abstract OpenSet NewPart(Unknown unknown, ItemSet whole);
}
