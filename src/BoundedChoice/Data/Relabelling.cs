namespace BoundedChoice.Data;

/// <summary>A renaming of alternatives that carries the menus of one domain onto those of another.</summary>
internal sealed class Relabelling
{
    /// <param name="source">The domain before the renaming.</param>
    /// <param name="target">The domain after it.</param>
    /// <param name="items">The new number of each alternative.</param>
    public Relabelling(Domain source, Domain target, int[] items)
    {
        Source = source;
        Target = target;
        Items = items;
        IsIdentity = items.SequenceEqual(Enumerable.Range(0, items.Length));
        Debug.Assert(items.Order().SequenceEqual(Enumerable.Range(0, source.Items)), "It is a permutation.");
        Debug.Assert(
            source.Menus.Select(menu => menu.Map(items)).ToHashSet().SetEquals(target.Menus),
            "It carries the menus onto the target's."
        );
        Menus = new int[source.Menus.Length];
        Cells = new int[source.Cells];
        for (int menu = 0, cell = 0; menu < Menus.Length; menu++)
        {
            Menus[menu] = target.IndexOf(source.Menus[menu].Map(items));
            foreach (var item in source.Menus[menu])
                Cells[cell++] = target.Cell(Menus[menu], items[item]);
        }
    }

    public Domain Source { get; }

    public Domain Target { get; }

    public bool IsIdentity { get; }

    public int[] Items { get; }

    public int[] Menus { get; }

    public int[] Cells { get; }

    /// <summary>The image of a set of cells, where there are at most 128.</summary>
    [MethodImpl(Hot.Loop)]
    public UInt128 MapCells(UInt128 cells)
    {
        Span<ulong> image = [0, 0];
        foreach (var cell in new ItemSet((ulong)cells))
            image[Cells[cell] >> 6] |= 1UL << Cells[cell];
        foreach (var cell in new ItemSet((ulong)(cells >> 64)))
            image[Cells[64 + cell] >> 6] |= 1UL << Cells[64 + cell];
        return new UInt128(image[1], image[0]);
    }
}
