using BoundedChoice.Models;

namespace BoundedChoice.Language;

/// <summary>A primitive of a written model, with values of the helpers that bear it out.</summary>
internal sealed class WrittenPrimitive(ModelTree tree, Domain domain, Valuation values) : Primitive
{
    private const int MostUnobservedKept = 32;

    // A primitive is shared between threads, and an interpreter has slots to write in. One that is in use is not here.
    private Interpreter? spare;

    public Valuation Values => values;
    public override Relation? Preference => tree.Preference is { } relation ? values.Relations[relation.Number] : null;

    public bool IsAdmitted => new Interpreter(tree, domain, values).Admits();

    public override ItemSet Choose(ItemSet menu) => Answer(new Question(menu));

    public override ItemSet Choose(ItemSet menu, int statusQuo) => Answer(new Question(menu, statusQuo));

    public override Relation? FindRelation(string part) =>
        PartNamed(part) is { } found ? values.Relations[found.Number] : null;

    public override ItemSet? FindSet(string part, ItemSet? menu = null) =>
        PartNamed(part) switch
        {
            { Type: UnknownType.Set } set => values.Sets[set.Number],
            { IsFilter: true } filter when menu is { } whole && domain.IndexOf(whole) >= 0 => values.Kept(
                filter,
                whole
            ),
            _ => null,
        };

    public ItemSet KeptAt(Unknown filter, int menu) => values.Kept(filter, domain.Menus[menu]);

    public override Primitive Relabel(ReadOnlySpan<int> image)
    {
        var items = image.ToArray();
        return Relabel(items, new Domain(domain.Items, [.. domain.Menus.Select(menu => menu.Map(items))]));
    }

    internal override ItemSet Answer(Question question)
    {
        var interpreter = Interlocked.Exchange(ref spare, null) ?? new Interpreter(tree, domain, values);
        var chosen = interpreter.Choose(question);
        spare = interpreter;
        return chosen;
    }

    internal override Primitive Relabel(Relabelling map) => Relabel(map.Items, map.Target);

    /// <summary>A filter that is known on every menu of a dozen items takes a quarter of a megabyte.</summary>
    internal override Primitive PartsOnly()
    {
        if (values.Filters.Sum(filter => filter?.Count - domain.Menus.Length) <= MostUnobservedKept)
            return this;

        var observed = tree.Unknowns.Select(unknown =>
            unknown.IsFilter ? domain.Menus.ToDictionary(menu => menu, menu => values.Kept(unknown, menu)) : null
        );
        return new WrittenPrimitive(tree, domain, values with { Filters = [.. observed] });
    }

    private WrittenPrimitive Relabel(int[] image, Domain target) =>
        new(
            tree,
            target,
            new Valuation(
                Array.ConvertAll(values.Relations, relation => relation?.Relabel(image)),
                Array.ConvertAll(values.Sets, set => set.Map(image)),
                Array.ConvertAll(values.Filters, filter =>
                    filter?.ToDictionary(kept => kept.Key.Map(image), kept => kept.Value.Map(image))
                ),
                Array.ConvertAll(values.Numbers, number =>
                    number is null ? null : Array.ConvertAll(Symmetry.Inverse(image), item => number[item])
                )
            )
        );

    private Unknown? PartNamed(string name) => tree.Unknowns.Find(unknown => unknown.IsPart && unknown.Name == name);
}
