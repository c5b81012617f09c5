namespace BoundedChoice.Reading;

/// <summary>The reading of a wide header that finds most menus, and the affix of its rival.</summary>
internal sealed record WideReading(WideColumns Columns, HeaderAffix? Rival = null)
{
    /// <summary>Cells that count places are believed only with this many menus, unless the user says so.</summary>
    private const int LeastCountedMenus = 3;

    /// <summary>Null if there are too few menus under every reading.</summary>
    public static WideReading? Best(Header header, Dictionary<int, HashSet<string>> cells)
    {
        var options = header.Options;
        var least = options.Layout == Layout.Wide ? 1 : 2;
        if (options.Coding is ChoiceAs.Position or ChoiceAs.Position0)
            return Best(header, cells, arePositions: true, least);
        var labelled = Best(header, cells, arePositions: false, least);

        var share = labelled?.Columns.ShareOfItems() ?? 0;
        if (share == 1 && labelled!.Columns.Affix.IsNone)
            return labelled;

        // A column such as price_1 holds a 1 now and then, and is no menu for that.
        if (options.Layout is null && share < 0.5)
            labelled = null;
        var counted = options.Coding is null ? Best(header, cells, arePositions: true, LeastCountedMenus) : null;
        return counted?.Columns.Menus.Count > (labelled?.Columns.Menus.Count ?? 0) ? counted : labelled;
    }

    private static WideReading? Best(
        Header header,
        Dictionary<int, HashSet<string>> cells,
        bool arePositions,
        int least
    )
    {
        var readings = HeaderAffix
            .ToTry(header)
            .Select(affix => new WideColumns(header, cells, affix, arePositions))
            .ToList();
        var most = readings.Max(reading => reading.Menus.Count);
        if (most < least)
            return null;
        readings = [.. readings.Where(reading => reading.Menus.Count == most).OrderBy(reading => reading.Affix.Length)];

        // Places say nothing of the items, so there the reading with fewest is the one that took all the affix off.
        if (arePositions)
        {
            return new WideReading(
                readings.MinBy(reading => reading.Menus.SelectMany(menu => menu.Items).Distinct().Count())!
            );
        }
        var shares = readings.ConvertAll(reading => readings.Count == 1 ? 1 : reading.ShareOfItems());
        return Choose([.. readings.Where((_, place) => shares[place] == shares.Max())], header.Options);
    }

    /// <summary>
    /// In a_b_z and a_c_z, z may be a suffix or an alternative that was always on offer. Only a usual word is sure to
    /// be none.
    /// </summary>
    /// <param name="readings">Those that find most menus, the shortest affix first.</param>
    private static WideReading Choose(List<WideColumns> readings, ReadOptions options)
    {
        var chosen = readings[0];
        foreach (var other in readings)
        {
            if (chosen.HasUnchosenItemFor(other) && other.Affix.AddsUsualWordTo(chosen.Affix))
                chosen = other;
        }
        return new WideReading(chosen, options.Layout is null ? readings.Find(chosen.HasUnchosenItemFor)?.Affix : null);
    }
}
