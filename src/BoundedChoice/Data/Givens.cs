namespace BoundedChoice.Data;

internal enum GivenKind
{
    Number,
    Set,
    Order,
}

/// <summary>
/// Something that a model takes from the experimenter: a column of the attributes, or the order shown.
/// </summary>
internal sealed record Given(string Name, GivenKind Kind);

/// <summary>
/// What is given of one subject's items and menus. It tells items apart, so a domain that has it is never relabelled.
/// </summary>
internal sealed class Givens : IEquatable<Givens>
{
    private readonly Attributes attributes;
    private readonly Dictionary<string, decimal[]> columns;
    private readonly int[][] orders;

    /// <param name="attributes">The columns that some model needs.</param>
    /// <param name="labels">The items.</param>
    /// <param name="orders">From number 1 on, each <see cref="Question.Order"/> as the ranks in its places.</param>
    /// <exception cref="InputException">An item lacks a value.</exception>
    public Givens(Attributes attributes, IReadOnlyList<string> labels, int[][] orders)
    {
        (this.attributes, this.orders) = (attributes, orders);
        columns = attributes.Of(labels);
        var values = columns.Values.Select(column =>
            string.Join(',', column.Select(value => value.ToString("G29", CultureInfo.InvariantCulture)))
        );
        Key = string.Join(';', values.Concat(orders.Select(order => string.Join('>', order))));
    }

    public string Key { get; }

    /// <summary>By item. A set has 1 for its members, and 0 for the rest.</summary>
    public decimal[] this[Given column] => columns[column.Name];

    public ItemSet Members(Given set) => ItemSet.All(this[set].Length).Where(item => this[set][item] != 0);

    /// <summary>The items of a menu in the order shown.</summary>
    public int[] Shown(Question question) =>
        question.Order == 0 ? question.Menu.ToArray() : question.Menu.Arranged(orders[question.Order - 1]);

    /// <summary>The same orders, with the attributes of other items.</summary>
    public Givens For(IReadOnlyList<string> labels) => new(attributes, labels, orders);

    public bool Equals(Givens? other) => Key == other?.Key;

    public override bool Equals(object? obj) => Equals(obj as Givens);

    public override int GetHashCode() => StringComparer.Ordinal.GetHashCode(Key);
}
