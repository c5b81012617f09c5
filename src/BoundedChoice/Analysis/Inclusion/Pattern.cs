namespace BoundedChoice.Analysis.Inclusion;

/// <summary>That an item is chosen from a menu, or that it is not.</summary>
internal readonly record struct Claim(ItemSet Menu, int Item, bool IsChosen) : IComparable<Claim>
{
    public Claim Map(int[] image) => new(Menu.Map(image), image[Item], IsChosen);

    public int CompareTo(Claim other) =>
        ItemSet.Compare(Menu, other.Menu) is not 0 and var order
            ? order
            : (!IsChosen, Item).CompareTo((!other.IsChosen, other.Item));
}

/// <summary>Claims that no subject of a model meets together, though any fewer can be met.</summary>
/// <param name="Images">The sorted claims under each relabelling that keeps them on the design. The least comes first.</param>
internal sealed record Pattern(List<Claim[]> Images)
{
    public static Comparer<Claim[]> Order { get; } =
        Comparer<Claim[]>.Create((one, other) => one.SequenceCompareTo(other));

    public Claim[] Claims => Images[0];

    public ItemSet Items => Claims.Aggregate(default(ItemSet), (items, claim) => items | claim.Menu);

    public static Pattern Of(Claim[] claims, IEnumerable<int[]> relabellings, Domain domain)
    {
        var images = relabellings
            .Select(image => claims.Select(claim => claim.Map(image)).Order().ToArray())
            .Where(image => image.All(claim => domain.IndexOf(claim.Menu) >= 0));
        return new([.. new SortedSet<Claim[]>(images, Order)]);
    }
}
