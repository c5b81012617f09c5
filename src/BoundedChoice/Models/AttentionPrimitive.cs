namespace BoundedChoice.Models;

internal enum FilterKind
{
    /// <summary>Removing an item that is ignored changes nothing (Masatlioglu, Nakajima and Ozbay 2012).</summary>
    Attention,

    /// <summary>
    /// An item noticed in a menu is noticed in each part of it (Lleras, Masatlioglu, Nakajima and Ozbay 2017).
    /// </summary>
    Competition,
}

/// <summary>The best item of a consideration set: M(≻, Γ(A)). Γ is held for the observed menus only.</summary>
internal sealed class AttentionPrimitive(Domain domain, Relation preference, ItemSet[] considered) : Primitive
{
    public override Relation Preference => preference;

    /// <summary>Γ of each menu of the domain.</summary>
    public ReadOnlySpan<ItemSet> Considered => considered;

    public override ItemSet Choose(ItemSet menu) => preference.Maximal(Consider(menu));

    public override ItemSet Consider(ItemSet menu)
    {
        if (menu.Count == 1)
            return menu;
        var index = domain.IndexOf(menu);
        return index >= 0
            ? considered[index]
            : throw new ArgumentException("Attention is known on observed menus only.", nameof(menu));
    }

    public override Primitive Relabel(ReadOnlySpan<int> image)
    {
        var items = image.ToArray();
        return Relabel(
            new Relabelling(domain, new Domain(domain.Items, [.. domain.Menus.Select(menu => menu.Map(items))]), items)
        );
    }

    public bool Satisfies(FilterKind filter, Semantics semantics, int floor, int wide)
    {
        var wideMenus = 0;
        for (var index = 0; index < considered.Length; index++)
        {
            var (menu, seen) = (domain.Menus[index], considered[index]);
            if (!seen.IsSubsetOf(menu) || seen.Count < Math.Clamp(floor, 1, menu.Count))
                return false;
            if (seen.Count > 1)
                wideMenus++;
        }
        if (wideMenus < wide || !preference.IsLinearOrder)
            return false;
        if (filter == FilterKind.Attention)
            return IsAttentionFilter(everyMenu: semantics == Semantics.Complete);
        return IsCompetitionFilter() && (semantics == Semantics.Definition || HasLeadingOrder());
    }

    internal override ItemSet ConsiderAt(int index) => considered[index];

    internal override ItemSet ChooseAt(int index, ItemSet menu) => preference.Maximal(considered[index]);

    internal override Primitive Relabel(Relabelling map)
    {
        var image = new ItemSet[considered.Length];
        for (var menu = 0; menu < image.Length; menu++)
            image[map.Menus[menu]] = considered[menu].Map(map.Items);
        return new AttentionPrimitive(map.Target, preference.Relabel(map.Items), image);
    }

    /// <summary>
    /// Two menus that shrink to the same one by losing ignored items (one each, or any number) must agree.
    /// </summary>
    private bool IsAttentionFilter(bool everyMenu)
    {
        var menus = domain.Menus.AsSpan();
        for (var s = 0; s < menus.Length; s++)
        {
            for (var t = 0; t < s; t++)
            {
                var common = menus[s] & menus[t];
                if (
                    (considered[s] | considered[t]).IsSubsetOf(common)
                    && considered[s] != considered[t]
                    && (everyMenu || menus[s].Count - common.Count <= 1)
                )
                {
                    return false;
                }
            }
        }
        return true;
    }

    private bool IsCompetitionFilter()
    {
        var menus = domain.Menus.AsSpan();
        for (var large = 0; large < menus.Length; large++)
        {
            for (var small = 0; small < large; small++)
            {
                if (
                    menus[small].IsSubsetOf(menus[large])
                    && !(considered[large] & menus[small]).IsSubsetOf(considered[small])
                )
                {
                    return false;
                }
            }
        }
        return true;
    }

    /// <summary>
    /// Whether some order has its top item of each menu inside Γ. An item that no remaining menu ignores can always go
    /// next.
    /// </summary>
    private bool HasLeadingOrder()
    {
        for (var rest = ItemSet.All(domain.Items); !rest.IsEmpty; )
        {
            var ignored = default(ItemSet);
            for (var index = 0; index < considered.Length; index++)
            {
                if (domain.Menus[index].IsSubsetOf(rest))
                    ignored |= domain.Menus[index] - considered[index];
            }

            if (ignored == rest)
                return false;
            rest = ignored;
        }
        return true;
    }
}
