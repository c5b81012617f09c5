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
}
