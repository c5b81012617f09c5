namespace BoundedChoice.Models;

/// <summary>Rational choice: the best item under a strict linear order.</summary>
internal sealed class RationalPrimitive(Relation preference) : Primitive
{
    public override Relation Preference => preference;

    public override ItemSet Choose(ItemSet menu) => preference.Maximal(menu);

    public override Primitive Relabel(ReadOnlySpan<int> image) => new RationalPrimitive(preference.Relabel(image));
}
