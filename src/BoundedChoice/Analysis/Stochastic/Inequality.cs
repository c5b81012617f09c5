namespace BoundedChoice.Analysis.Stochastic;

/// <summary>
/// That an item's share of a large menu is at most the total share of some items of a part of that menu.
/// </summary>
/// <param name="Large">The place of the large menu.</param>
/// <param name="Small">That of its part.</param>
/// <param name="Bounding">The items of the part.</param>
internal readonly record struct Inequality(int Item, int Large, int Small, ItemSet Bounding)
{
    /// <summary>That an item is not chosen more often when others are added, for each item and two menus.</summary>
    public static List<Inequality> OfRegularity(Domain domain) =>
        [
            .. from large in domain.Menus.Index()
            from small in domain.Menus.Take(large.Index).Index()
            where small.Item.IsSubsetOf(large.Item)
            from item in small.Item.ToArray()
            select new Inequality(item, large.Index, small.Index, ItemSet.Of(item)),
        ];

    public (double Large, double Small) Sides(Domain domain, double[] shares)
    {
        var bound = 0.0;
        foreach (var item in Bounding)
            bound += shares[domain.Cell(Small, item)];
        return (shares[domain.Cell(Large, Item)], bound);
    }

    /// <summary>The excess over its standard error.</summary>
    public (double T, double Error) Test(Frequencies data)
    {
        var (large, small) = Sides(data.Domain, data.Shares);
        var variance =
            large * (1 - large) / data.EffectiveShowings[Large] + small * (1 - small) / data.EffectiveShowings[Small];
        if (variance > 1e-12)
            return ((large - small) / Math.Sqrt(variance), Math.Sqrt(variance));

        // Always against never has no error to go by, so each is given that of one choice the other way.
        return (
            large > small + 0.5
                ? 1 / double.Hypot(1 / data.EffectiveShowings[Large], 1 / data.EffectiveShowings[Small])
                : double.NegativeInfinity,
            0
        );
    }
}
