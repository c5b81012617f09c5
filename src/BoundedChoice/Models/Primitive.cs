using BoundedChoice.Data;

namespace BoundedChoice.Models;

/// <summary>
/// One instance of a choice model, such as one preference with one attention filter. It evaluates itself directly,
/// with no solver, and every solver's answer is checked against it.
/// </summary>
public abstract class Primitive
{
    /// <summary>The strict linear order, if the model has one.</summary>
    public virtual Relation? Preference => null;

    /// <summary>The relation applied first, if the model has one.</summary>
    public virtual Relation? Rationale1 => null;

    /// <summary>The relation applied second, if the model has one.</summary>
    public virtual Relation? Rationale2 => null;

    /// <summary>The tightest class that holds the primitive, in a family of nested models.</summary>
    internal virtual string? Class => null;

    /// <summary>
    /// What is chosen from an observed menu of two or more. Anything but the one item observed is a mistake.
    /// </summary>
    public abstract ItemSet Choose(ItemSet menu);

    /// <summary>
    /// The items of an observed menu that pass the first stage: the shortlist or the consideration set.
    /// </summary>
    public virtual ItemSet Consider(ItemSet menu) => menu;

    /// <summary>The same primitive after alternative i is renamed <c>image[i]</c>.</summary>
    public abstract Primitive Relabel(ReadOnlySpan<int> image);

    internal virtual Primitive Relabel(Relabelling map) => Relabel(map.Items);

    /// <summary><see cref="Choose"/> for a caller that knows the menu's position in the primitive's domain.</summary>
    internal virtual ItemSet ChooseAt(int index, ItemSet menu) => Choose(menu);
}
