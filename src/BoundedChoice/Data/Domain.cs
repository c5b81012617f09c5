using System.Collections.Immutable;

namespace BoundedChoice.Data;

/// <summary>
/// The alternatives and the distinct observed menus of two or more of them. A one-item menu can add an alternative, but
/// is not listed.
/// </summary>
public sealed class Domain : IEquatable<Domain>
{
    private readonly int[] firstCell;
    private readonly int hash;

    internal Domain(int items, ReadOnlySpan<ItemSet> menus, Givens? givens = null)
    {
        var sorted = menus.ToArray().AsSpan();
        sorted.Sort(ItemSet.Compare);
        var count = 0;
        foreach (var menu in sorted)
        {
            if (menu.Count > 1 && (count == 0 || sorted[count - 1] != menu))
                sorted[count++] = menu;
        }

        Items = items;
        Menus = [.. sorted[..count]];
        firstCell = new int[count + 1];
        Givens = givens;
        hash = items + (givens?.GetHashCode() ?? 0);
        for (var menu = 0; menu < count; menu++)
        {
            firstCell[menu + 1] = firstCell[menu] + Menus[menu].Count;
            hash = hash * 31 + Menus[menu].GetHashCode();
        }
    }

    /// <summary>The number of alternatives. They are numbered from 0.</summary>
    public int Items { get; }

    /// <summary>The menus, smaller ones first.</summary>
    public ImmutableArray<ItemSet> Menus { get; }

    /// <summary>Null unless some model needs them.</summary>
    internal Givens? Givens { get; }

    internal Domain WithoutGivens => field ??= new Domain(Items, Menus.AsSpan());

    /// <summary>
    /// A cell is a menu with one of its items: one choice that could be observed. Cells are numbered menu by menu.
    /// </summary>
    internal int Cells => firstCell[^1];

    /// <summary>The only pairs that a score needs to rank.</summary>
    internal PairGraph Pairs => field ??= PairGraph.Of(this);

    /// <summary>The position of a menu in <see cref="Menus"/>, or -1 if it is not observed.</summary>
    public int IndexOf(ItemSet menu)
    {
        for (int low = 0, high = Menus.Length - 1; low <= high; )
        {
            var middle = (low + high) >>> 1;
            var order = ItemSet.Compare(Menus[middle], menu);
            if (order == 0)
                return middle;
            if (order < 0)
                low = middle + 1;
            else
                high = middle - 1;
        }
        return -1;
    }

    internal int FirstCell(int menu) => firstCell[menu];

    internal int Cell(int menu, int item) => firstCell[menu] + Menus[menu].RankOf(item);

    /// <summary>Every cell, in the order of its number.</summary>
    internal IEnumerable<(int Menu, int Item)> AllCells() =>
        Menus.SelectMany((menu, index) => menu.ToArray().Select(item => (index, item)));

    /// <inheritdoc/>
    public bool Equals(Domain? other) =>
        ReferenceEquals(this, other)
        || (
            other is not null
            && hash == other.hash
            && Items == other.Items
            && Equals(Givens, other.Givens)
            && Menus.AsSpan().SequenceEqual(other.Menus.AsSpan())
        );

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Domain);

    /// <inheritdoc/>
    public override int GetHashCode() => hash;
}
