namespace BoundedChoice.Models;

/// <summary>What the two numbers of a fact stand for.</summary>
internal enum FactShape
{
    /// <summary>An item, and one that it beats.</summary>
    Pair,

    /// <summary>Two items, the lower number first.</summary>
    UnorderedPair,

    /// <summary>The position of a menu, and an item.</summary>
    MenuItem,

    /// <summary>An item, and nothing.</summary>
    Item,

    /// <summary>The size of a menu, and nothing.</summary>
    Size,
}

/// <summary>
/// One kind of statement about a part of a primitive: how it is tested, named and said. Two are equal if tables name
/// them alike. In each form of words, {0} is the item or menu that comes first.
/// </summary>
internal sealed record FactType(FactKind Kind, string Name, FactShape Shape, Func<Primitive, int, int, bool> Holds)
{
    public static readonly FactType Prefers = new(FactKind.Prefers, "prefers", FactShape.Pair, (primitive, x, y) =>
        primitive.Preference!.Beats(x, y)
    )
    {
        Words = new("Revealed preference", "prefers {0} to {1}", "{0} is preferred to {1}"),
        IsTransitive = true,
    };
    public static readonly FactType Rationale1 = new(
        FactKind.Rationale1,
        "rationale1",
        FactShape.Pair,
        (primitive, x, y) => primitive.Rationale1!.Beats(x, y)
    )
    {
        Words = new("First rationale", "{0} keeps {1} off the shortlist", "{0} beats {1} under rationale 1"),
    };
    public static readonly FactType Rationale2 = new(
        FactKind.Rationale2,
        "rationale2",
        FactShape.Pair,
        (primitive, x, y) => primitive.Rationale2!.Beats(x, y)
    )
    {
        Words = new("Second rationale", "{0} beats {1} at the second stage", "{0} beats {1} under rationale 2"),
    };
    public static readonly FactType Attends = new(
        FactKind.Attends,
        "attends",
        FactShape.MenuItem,
        (primitive, menu, item) => primitive.ConsiderAt(menu).Contains(item)
    )
    {
        Words = new("Considered", "considers {1} in {0}", "{1} is considered in {0}"),
    };
    public static readonly FactType Ignores = Attends.Negated(
        FactKind.Ignores,
        "ignores",
        new("Ignored", "ignores {1} in {0}", "{1} is ignored in {0}")
    );
    public static readonly FactType Indifferent = new(
        FactKind.Indifferent,
        "indifferent",
        FactShape.UnorderedPair,
        (primitive, x, y) => primitive.Indifference!.Beats(x, y)
    )
    {
        Words = new("Ties", "is indifferent between {0} and {1}", "{0} ties with {1}"),
    };
    public static readonly FactType Incomparable = new(
        FactKind.Incomparable,
        "incomparable",
        FactShape.UnorderedPair,
        (primitive, x, y) =>
            !Prefers.Holds(primitive, x, y) && !Prefers.Holds(primitive, y, x) && !Indifferent.Holds(primitive, x, y)
    )
    {
        Words = new("Incomparable", "cannot compare {0} with {1}", "{0} and {1} are incomparable"),
    };
    public static readonly FactType Acceptable = new(
        FactKind.Acceptable,
        "acceptable",
        FactShape.Item,
        (primitive, item, _) => primitive.Acceptable!.Value.Contains(item)
    )
    {
        Words = new("Acceptable", "finds {0} acceptable", "{0} is acceptable"),
    };
    public static readonly FactType Unacceptable = Acceptable.Negated(
        FactKind.Unacceptable,
        "unacceptable",
        new("Unacceptable", "finds {0} unacceptable", "{0} is unacceptable")
    );
    public static readonly FactType Decides = new(FactKind.Decides, "decides", FactShape.Size, (primitive, size, _) =>
        size <= primitive.Threshold
    )
    {
        Words = new("Decided", "chooses from menus of {0}", "menus of {0} are not deferred"),
    };
    public static readonly FactType Overloaded = Decides.Negated(
        FactKind.Overloaded,
        "overloaded",
        new("Deferred", "defers from menus of {0}", "menus of {0} are deferred")
    );

    public required FactWords Words { get; init; }

    /// <summary>Whether a diagram may leave out the arrows that others imply.</summary>
    public bool IsTransitive { get; init; }

    /// <summary>The part, where a model's text names it.</summary>
    public string? Part { get; init; }

    public static int Compare(FactType left, FactType right) =>
        left.Kind != right.Kind ? left.Kind - right.Kind : string.CompareOrdinal(left.Name, right.Name);

    public FactType Negated(FactKind kind, string name, FactWords words) =>
        this with
        {
            Kind = kind,
            Name = name,
            Words = words,
            Holds = (primitive, first, second) => !Holds(primitive, first, second),
        };

    public bool Equals(FactType? other) => ReferenceEquals(this, other) || (Kind == other?.Kind && Name == other.Name);

    public override int GetHashCode() => 31 * (int)Kind + Name.Length;
}

/// <param name="Title">The heading of a diagram.</param>
/// <param name="Sentence">The form for a reader.</param>
/// <param name="Variable">The form that explains a variable in an exported formula.</param>
internal sealed record FactWords(string Title, string Sentence, string Variable);
