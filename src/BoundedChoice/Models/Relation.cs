namespace BoundedChoice.Models;

/// <summary>An immutable binary relation on alternatives, read as "beats".</summary>
public sealed class Relation
{
    private readonly ItemSet[] beaten;

    internal Relation(ItemSet[] beaten) => this.beaten = beaten;

    /// <summary>The number of alternatives.</summary>
    public int Items => beaten.Length;

    internal bool IsEmpty => Array.TrueForAll(beaten, row => row.IsEmpty);

    internal bool IsAsymmetric
    {
        get
        {
            for (var x = 0; x < Items; x++)
            {
                foreach (var y in beaten[x])
                {
                    if (Beats(y, x))
                        return false;
                }
            }
            return true;
        }
    }

    internal bool IsTransitive
    {
        get
        {
            foreach (var row in beaten)
            {
                foreach (var y in row)
                {
                    if (!beaten[y].IsSubsetOf(row))
                        return false;
                }
            }
            return true;
        }
    }

    internal bool IsAcyclic
    {
        get
        {
            var rest = ItemSet.All(Items);
            while (Maximal(rest) is { IsEmpty: false } top)
                rest -= top;
            return rest.IsEmpty;
        }
    }

    /// <summary>Whether this is a strict linear order.</summary>
    public bool IsLinearOrder => IsTournament && IsTransitive;

    /// <summary>Whether exactly one of each two distinct alternatives beats the other.</summary>
    public bool IsTournament
    {
        get
        {
            var pairs = 0;
            foreach (var row in beaten)
                pairs += row.Count;
            return pairs == Items * (Items - 1) / 2 && IsAsymmetric;
        }
    }

    /// <summary>Whether x beats y.</summary>
    public bool Beats(int x, int y) => beaten[x].Contains(y);

    /// <summary>M(R, A): the members of the menu that no member beats.</summary>
    public ItemSet Maximal(ItemSet menu)
    {
        // The evaluator spends most of its time here, and nearly always on one word.
        if (Items <= ItemSet.ItemsInWord)
        {
            var bits = menu.Bits;
            for (var rest = bits; rest != 0; rest &= rest - 1)
                bits &= ~beaten[BitOperations.TrailingZeroCount(rest)].Bits;
            return new(bits);
        }
        var maximal = menu;
        foreach (var item in menu)
            maximal -= beaten[item];
        return maximal;
    }

    /// <summary>The alternatives, those that beat most first. For a linear order, from best to worst.</summary>
    public int[] Ranking()
    {
        var keys = new int[Items];
        for (var item = 0; item < Items; item++)
            keys[item] = (Items - beaten[item].Count) * Subject.MostAlternatives + item;
        Array.Sort(keys);
        for (var place = 0; place < Items; place++)
            keys[place] %= Subject.MostAlternatives;
        return keys;
    }

    /// <summary>The same relation after alternative i is renamed <c>image[i]</c>.</summary>
    public Relation Relabel(ReadOnlySpan<int> image)
    {
        var rows = new ItemSet[Items];
        for (var item = 0; item < Items; item++)
            rows[image[item]] = beaten[item].Map(image);
        return new Relation(rows);
    }

    internal static Relation From(int items, Func<int, int, bool> beats)
    {
        var rows = new ItemSet[items];
        for (var x = 0; x < items; x++)
        {
            for (var y = 0; y < items; y++)
            {
                if (x != y && beats(x, y))
                    rows[x] |= ItemSet.Of(y);
            }
        }
        return new Relation(rows);
    }

    internal ItemSet BeatenBy(int item) => beaten[item];

    /// <summary>A linear order that contains this relation. Items on or below a cycle are left unranked.</summary>
    internal Relation LinearExtension()
    {
        var rows = new ItemSet[Items];
        var rest = ItemSet.All(Items);
        while (Maximal(rest) is { IsEmpty: false } top)
        {
            foreach (var item in top)
                rows[item] = rest = rest.Without(item);
        }
        return new Relation(rows);
    }

    internal Relation TransitiveClosure()
    {
        ItemSet[] rows = [.. beaten];
        for (var middle = 0; middle < Items; middle++)
        {
            for (var x = 0; x < Items; x++)
            {
                if (rows[x].Contains(middle))
                    rows[x] |= rows[middle];
            }
        }
        return new Relation(rows);
    }
}
