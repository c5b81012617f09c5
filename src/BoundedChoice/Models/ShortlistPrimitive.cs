namespace BoundedChoice.Models;

/// <summary>What both rationales must be. Each class lies inside the next.</summary>
internal enum RationaleClass
{
    Order,
    Acyclic,
    Asymmetric,
}

/// <summary>Shortlisting (Manzini and Mariotti 2007): M(R2, M(R1, A)).</summary>
internal sealed class ShortlistPrimitive(Relation first, Relation second) : Primitive
{
    public override Relation Rationale1 => first;

    public override Relation Rationale2 => second;

    internal override string Class => NameOf(TightestClass);

    private RationaleClass TightestClass
    {
        get
        {
            if (!first.IsAcyclic || !second.IsAcyclic)
                return RationaleClass.Asymmetric;
            return first.IsTransitive && second.IsTransitive ? RationaleClass.Order : RationaleClass.Acyclic;
        }
    }

    public static string NameOf(RationaleClass rationales) =>
        rationales switch
        {
            RationaleClass.Order => "rs-order",
            RationaleClass.Acyclic => "rs-acyc",
            _ => "rs-asym",
        };

    public override ItemSet Choose(ItemSet menu) => second.Maximal(first.Maximal(menu));

    public override ItemSet Consider(ItemSet menu) => first.Maximal(menu);

    public override Primitive Relabel(ReadOnlySpan<int> image) =>
        new ShortlistPrimitive(first.Relabel(image), second.Relabel(image));

    public bool Satisfies(RationaleClass rationales, Semantics semantics, Domain domain) =>
        first.IsAsymmetric
        && second.IsAsymmetric
        && (rationales == RationaleClass.Asymmetric || TightestClass <= rationales)
        && semantics switch
        {
            Semantics.Essence => !first.IsEmpty && !second.IsEmpty && domain.Menus.All(menu => Choose(menu).Count == 1),
            Semantics.Complete => DecidesEveryMenu(),
            _ => true,
        };

    /// <summary>
    /// With R1 acyclic, a menu with no single choice has a part of two or three items with none
    /// (encodings/shortlisting.md).
    /// </summary>
    private bool DecidesEveryMenu()
    {
        for (var x = 0; x < first.Items; x++)
        {
            for (var y = 0; y < x; y++)
            {
                // z = y gives the pair itself.
                for (var z = 0; z <= y; z++)
                {
                    if (Choose(ItemSet.Of(x) | ItemSet.Of(y) | ItemSet.Of(z)).Count != 1)
                        return false;
                }
            }
        }
        return first.IsAcyclic;
    }
}
