namespace BoundedChoice.Models;

/// <summary>
/// How a preference, which may have ties or gaps, leads to a set. docs/reference/definitions.md defines each.
/// </summary>
internal enum ChoiceRule
{
    Rational,
    Outside,
    Overload,
    Dominant,
    Maximal,
    Partial,
    PartialForced,
    StatusQuo,
    TopTwo,
}

/// <summary>A reflexive and transitive relation ≿, with the rule that chooses by it.</summary>
/// <param name="weak">
/// x ≿ y, for distinct items. An unacceptable item is as good as no other, and below each acceptable one.
/// </param>
/// <param name="acceptable">Only with an outside option.</param>
/// <param name="threshold">Only under overload.</param>
internal sealed class PreferencePrimitive(
    ChoiceRule rule,
    Relation weak,
    ItemSet? acceptable = null,
    int? threshold = null
) : Primitive
{
    private Relation? strict;
    private Relation? ties;

    public ChoiceRule Rule => rule;

    public Relation Weak => weak;

    public override Relation Preference =>
        strict ??= Relation.From(weak.Items, (x, y) => weak.Beats(x, y) && !weak.Beats(y, x));

    public override Relation Indifference =>
        ties ??= Relation.From(weak.Items, (x, y) => weak.Beats(x, y) && weak.Beats(y, x));

    public override ItemSet? Acceptable => acceptable;

    public override int? Threshold => threshold;

    public bool IsComplete => Everything.ToArray().All(IsComparableToAll);

    private ItemSet Everything => ItemSet.All(weak.Items);

    public override ItemSet Choose(ItemSet menu) =>
        rule switch
        {
            ChoiceRule.Rational or ChoiceRule.Dominant => Best(menu),
            ChoiceRule.Outside => Best(menu & acceptable!.Value),
            ChoiceRule.Overload => menu.Count <= threshold ? Best(menu) : default,
            ChoiceRule.Maximal or ChoiceRule.StatusQuo => Preference.Maximal(menu),
            ChoiceRule.Partial => MaximalThatBeat(menu, menu),
            ChoiceRule.PartialForced => MaximalThatBeat(menu, menu) is { IsEmpty: false } some ? some : menu,
            _ => Best(menu) | Best(menu - Best(menu)),
        };

    public override ItemSet Choose(ItemSet menu, int statusQuo)
    {
        if (rule != ChoiceRule.StatusQuo)
            return Choose(menu);
        var kept = ItemSet.Of(statusQuo);
        return MaximalThatBeat(menu, kept) is { IsEmpty: false } better ? better : kept;
    }

    public override Primitive Relabel(ReadOnlySpan<int> image) =>
        new PreferencePrimitive(rule, weak.Relabel(image), acceptable?.Map(image), threshold);

    public bool IsWellFormed()
    {
        foreach (var x in Everything)
        {
            foreach (var y in weak.BeatenBy(x))
            {
                if (!weak.BeatenBy(y).IsSubsetOf(NoBetterThan(x)))
                    return false;
            }
        }
        return rule switch
        {
            ChoiceRule.Outside => acceptable is { } set
                && Everything.ToArray().All(x => set.Contains(x) ? IsComparableToAll(x) : weak.BeatenBy(x).IsEmpty),
            ChoiceRule.Overload => IsComplete && threshold >= 0 && threshold <= weak.Items,
            ChoiceRule.Rational or ChoiceRule.TopTwo => IsComplete,
            _ => true,
        };
    }

    private ItemSet NoBetterThan(int item) => weak.BeatenBy(item) | ItemSet.Of(item);

    private bool IsComparableToAll(int x)
    {
        foreach (var y in Everything - NoBetterThan(x))
        {
            if (!weak.Beats(y, x))
                return false;
        }
        return true;
    }

    private ItemSet Best(ItemSet menu)
    {
        var best = default(ItemSet);
        foreach (var item in menu)
        {
            if (menu.IsSubsetOf(NoBetterThan(item)))
                best |= ItemSet.Of(item);
        }
        return best;
    }

    /// <summary>The items of Max(menu) that beat one of the rivals.</summary>
    private ItemSet MaximalThatBeat(ItemSet menu, ItemSet rivals)
    {
        var winners = default(ItemSet);
        foreach (var item in Preference.Maximal(menu))
        {
            if (!(Preference.BeatenBy(item) & rivals).IsEmpty)
                winners |= ItemSet.Of(item);
        }
        return winners;
    }
}
