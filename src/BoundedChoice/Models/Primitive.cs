namespace BoundedChoice.Models;

/// <summary>
/// One instance of a choice model, such as one preference with one attention filter. It evaluates itself directly,
/// with no solver, and every solver's answer is checked against it.
/// </summary>
public abstract class Primitive
{
    /// <summary>The strict preference, if the model has one.</summary>
    public virtual Relation? Preference => null;

    /// <summary>Which distinct items tie, if the model allows ties.</summary>
    public virtual Relation? Indifference => null;

    /// <summary>The items that are better than choosing nothing, if the model has an outside option.</summary>
    public virtual ItemSet? Acceptable => null;

    /// <summary>The size of the largest menu that is not deferred, if the model has one.</summary>
    public virtual int? Threshold => null;

    /// <summary>The relation applied first, if the model has one.</summary>
    public virtual Relation? Rationale1 => null;

    /// <summary>The relation applied second, if the model has one.</summary>
    public virtual Relation? Rationale2 => null;

    /// <summary>The tightest class that holds the primitive, in a family of nested models.</summary>
    internal virtual string? Class => null;

    /// <summary>
    /// What is chosen from an observed menu. Anything but what was observed is a mistake. Unless the model chooses
    /// sets, the menu has two or more items.
    /// </summary>
    public abstract ItemSet Choose(ItemSet menu);

    /// <summary>The same, from a menu with a default. Unless this is overridden, the default changes nothing.</summary>
    public virtual ItemSet Choose(ItemSet menu, int statusQuo) => Choose(menu);

    /// <summary>
    /// The items of an observed menu that pass the first stage: the shortlist or the consideration set.
    /// </summary>
    public virtual ItemSet Consider(ItemSet menu) => menu;

    /// <summary>The relation that a model's text calls so; null if it has none.</summary>
    public virtual Relation? FindRelation(string part) => null;

    /// <summary>
    /// The set that a model's text calls so, or what such a filter keeps of an observed menu; else null.
    /// </summary>
    public virtual ItemSet? FindSet(string part, ItemSet? menu = null) => null;

    /// <summary>The same primitive after alternative i is renamed <c>image[i]</c>.</summary>
    public abstract Primitive Relabel(ReadOnlySpan<int> image);

    internal virtual ItemSet Answer(Question question) =>
        question.Default is { } item ? Choose(question.Menu, item) : Choose(question.Menu);

    /// <summary><see cref="Consider"/> for the menu at a position of the primitive's domain.</summary>
    internal virtual ItemSet ConsiderAt(int index) => throw new NotSupportedException();

    /// <summary>Itself, or a far smaller copy that has its parts but may not answer menus rightly.</summary>
    internal virtual Primitive PartsOnly() => this;

    internal virtual Primitive Relabel(Relabelling map) => Relabel(map.Items);

    /// <summary>
    /// <see cref="Choose(ItemSet)"/> for a caller that knows the menu's position in the primitive's domain.
    /// </summary>
    internal virtual ItemSet ChooseAt(int index, ItemSet menu) => Choose(menu);
}
