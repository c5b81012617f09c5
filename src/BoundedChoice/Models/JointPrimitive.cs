namespace BoundedChoice.Models;

/// <summary>
/// One primitive for each member of a conjunction. It chooses an item only where they all choose just that item.
/// </summary>
internal sealed class JointPrimitive(Primitive[] parts) : Primitive
{
    public IReadOnlyList<Primitive> Parts => parts;

    public override ItemSet Choose(ItemSet menu)
    {
        var chosen = parts[0].Choose(menu);
        return parts.All(part => part.Choose(menu) == chosen) ? chosen : default;
    }

    public override Primitive Relabel(ReadOnlySpan<int> image)
    {
        var items = image.ToArray();
        return new JointPrimitive(Array.ConvertAll(parts, part => part.Relabel(items)));
    }
}
