using BoundedChoice.Encodings;

namespace BoundedChoice.Solving;

/// <summary>
/// Splits a count by which item of a linear order comes first. What is then left depends mostly on the set of the other
/// items, so that remembered components sum over 2^n subsets, where deciding pair after pair would visit n! orders.
/// </summary>
internal sealed class OrderCases
{
    private readonly Func<int, int, Literal> above;

    // By variable: the two items that it compares, or none.
    private readonly ItemSet[] pairs;

    public OrderCases(Func<int, int, Literal> above, int items, int variables)
    {
        this.above = above;
        pairs = new ItemSet[variables];
        for (var x = 0; x < items; x++)
        {
            for (var y = x + 1; y < items; y++)
                pairs[above(x, y).Variable] = ItemSet.Of(x) | ItemSet.Of(y);
        }
    }

    public bool Compares(int variable) => !pairs[variable].IsEmpty;

    /// <summary>
    /// Exactly one of these holds in each solution. None decides a variable of another component, since two open pairs
    /// with an item in common are joined by a clause against their cycle.
    /// </summary>
    public IEnumerable<Literal[]> Of(Component component)
    {
        var open = default(ItemSet);
        foreach (var variable in component.Variables)
            open |= pairs[variable];
        foreach (var first in open.ToArray())
            yield return open.Without(first).Select(other => above(first, other));
    }
}
