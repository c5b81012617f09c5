namespace BoundedChoice.Models;

/// <summary>What stands in for a primitive under an axiom: the one choice kept from each menu, or none.</summary>
internal sealed class PartialChoice(IReadOnlyDictionary<ItemSet, int> kept) : Primitive
{
    public override ItemSet Choose(ItemSet menu) => kept.TryGetValue(menu, out var item) ? ItemSet.Of(item) : default;

    public override Primitive Relabel(ReadOnlySpan<int> image)
    {
        var items = image.ToArray();
        return new PartialChoice(kept.ToDictionary(choice => choice.Key.Map(items), choice => items[choice.Value]));
    }
}
