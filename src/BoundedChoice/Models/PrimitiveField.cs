namespace BoundedChoice.Models;

/// <summary>One part that a primitive may have: a column of the table of primitives, and some lines of prose.</summary>
internal abstract class PrimitiveField(string column)
{
    public static readonly PrimitiveField Class = new ClassField();
    public static readonly PrimitiveField Preference = new PreferenceField();
    public static readonly PrimitiveField Rationale1 = new PairsField("rationale1", "shortlists by", primitive =>
        primitive.Rationale1!
    );
    public static readonly PrimitiveField Rationale2 = new PairsField("rationale2", "then decides by", primitive =>
        primitive.Rationale2!
    );
    public static readonly PrimitiveField Attention = new AttentionField();

    public static readonly PrimitiveField Strict = new PairsField("strict", "strictly prefers", primitive =>
        primitive.Preference!
    );
    public static readonly PrimitiveField Ties = new TiesField();
    public static readonly PrimitiveField Acceptable = new AcceptableField();
    public static readonly PrimitiveField Threshold = new ThresholdField();

    /// <summary>In the order of their columns. A new one goes last.</summary>
    public static readonly PrimitiveField[] All =
    [
        Class,
        Preference,
        Rationale1,
        Rationale2,
        Attention,
        Strict,
        Ties,
        Acceptable,
        Threshold,
    ];

    public string Column => column;

    /// <summary>Valid until the text is used again.</summary>
    public abstract ReadOnlySpan<char> Cell(Primitive primitive, PrimitiveText text);

    public virtual IEnumerable<string> Describe(Primitive primitive, PrimitiveText text) => [];

    private sealed class ClassField() : PrimitiveField("class")
    {
        public override ReadOnlySpan<char> Cell(Primitive primitive, PrimitiveText text) => primitive.Class;
    }

    private sealed class PreferenceField() : PrimitiveField("preference")
    {
        public override ReadOnlySpan<char> Cell(Primitive primitive, PrimitiveText text) =>
            primitive.Indifference is null ? text.Order(primitive.Preference!) : text.WeakOrder(primitive);

        public override IEnumerable<string> Describe(Primitive primitive, PrimitiveText text) =>
            primitive.Acceptable is { IsEmpty: true } ? [] : [$"preference, best first: {Cell(primitive, text)}"];
    }

    private sealed class PairsField(string column, string verb, Func<Primitive, Relation> relation)
        : PrimitiveField(column)
    {
        public override ReadOnlySpan<char> Cell(Primitive primitive, PrimitiveText text) =>
            text.Pairs(relation(primitive));

        public override IEnumerable<string> Describe(Primitive primitive, PrimitiveText text) =>
            [relation(primitive).IsEmpty ? $"{verb}: nothing" : $"{verb}: {Cell(primitive, text)}"];
    }

    private sealed class AttentionField() : PrimitiveField("attention")
    {
        public override ReadOnlySpan<char> Cell(Primitive primitive, PrimitiveText text) =>
            text.Attention((AttentionPrimitive)primitive);

        public override IEnumerable<string> Describe(Primitive primitive, PrimitiveText text)
        {
            var narrowed = ((AttentionPrimitive)primitive)
                .Domain.Menus.Where(menu => primitive.Consider(menu) != menu)
                .ToList();
            foreach (var menu in narrowed)
                yield return $"in {text.Show(menu)}, considers only {text.Show(primitive.Consider(menu))}";
            yield return narrowed.Count == 0
                ? "considers everything in every menu"
                : "considers everything in any other observed menu";
        }
    }

    private sealed class TiesField() : PrimitiveField("ties")
    {
        public override ReadOnlySpan<char> Cell(Primitive primitive, PrimitiveText text) =>
            text.Ties(primitive.Indifference!);

        public override IEnumerable<string> Describe(Primitive primitive, PrimitiveText text) =>
            primitive.Indifference!.IsEmpty ? [] : [$"is indifferent within: {Cell(primitive, text)}"];
    }

    private sealed class AcceptableField() : PrimitiveField("acceptable")
    {
        public override ReadOnlySpan<char> Cell(Primitive primitive, PrimitiveText text) =>
            text.Show(primitive.Acceptable!.Value);

        public override IEnumerable<string> Describe(Primitive primitive, PrimitiveText text) =>
            [$"finds acceptable: {Cell(primitive, text)}"];
    }

    private sealed class ThresholdField() : PrimitiveField("threshold")
    {
        public override ReadOnlySpan<char> Cell(Primitive primitive, PrimitiveText text) => $"{primitive.Threshold}";

        public override IEnumerable<string> Describe(Primitive primitive, PrimitiveText text) =>
            [$"defers from any menu of more than {primitive.Threshold}"];
    }
}
