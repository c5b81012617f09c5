using BoundedChoice.Data;

namespace BoundedChoice.Models;

/// <summary>The parts of a primitive in a subject's own labels. Each result is valid until the next call.</summary>
internal sealed class PrimitiveText(Subject subject)
{
    private readonly string[] labels = [.. subject.Alternatives.Select(Labels.Quote)];
    private char[] text = new char[256];
    private int length;

    /// <summary>a&gt;b&gt;c, best first.</summary>
    public ReadOnlySpan<char> Order(Relation order)
    {
        length = 0;
        foreach (var item in order.Ranking())
            Append(length > 0 ? ">" : "").Append(labels[item]);
        return text.AsSpan(0, length);
    }

    /// <summary>a&gt;b;a&gt;c, every pair.</summary>
    public ReadOnlySpan<char> Pairs(Relation relation)
    {
        length = 0;
        for (var x = 0; x < relation.Items; x++)
        {
            foreach (var y in relation.BeatenBy(x))
                Append(length > 0 ? ";" : "").Append(labels[x]).Append(">").Append(labels[y]);
        }
        return text.AsSpan(0, length);
    }

    /// <summary>{a,b}:{a};{a,c}:{a,c}, each observed menu with the items considered.</summary>
    public ReadOnlySpan<char> Attention(AttentionPrimitive attention)
    {
        length = 0;

        for (var menu = 0; menu < attention.Considered.Length; menu++)
        {
            Append(menu > 0 ? ";{" : "{")
                .Append(attention.Domain.Menus[menu])
                .Append("}:{")
                .Append(attention.Considered[menu])
                .Append("}");
        }

        return text.AsSpan(0, length);
    }

    public string Show(ItemSet items) => Labels.Show(items, subject.Alternatives);

    /// <summary>{a,b}:a;{a,c}:c, each menu with its choice.</summary>
    public static string Choices(IEnumerable<Observation> observations, Subject subject) =>
        string.Join(
            ';',
            observations
                .Distinct()
                .Select(choice =>
                    $"{Labels.Show(choice.Menu, subject.Alternatives)}:{Labels.Quote(subject.Alternatives[choice.Choice])}"
                )
        );

    /// <summary>"b from {a,b}", for a person to read.</summary>
    public static string Phrase(Observation choice, Subject subject) =>
        $"{Labels.Quote(subject.Alternatives[choice.Choice])} from {Labels.Show(choice.Menu, subject.Alternatives)}";

    private PrimitiveText Append(ItemSet items)
    {
        foreach (var item in items)
            Append(item == items.First ? "" : ",").Append(labels[item]);
        return this;
    }

    private PrimitiveText Append(string piece)
    {
        if (length + piece.Length > text.Length)
            Array.Resize(ref text, 2 * (length + piece.Length));
        foreach (var letter in piece)
            text[length++] = letter;
        return this;
    }
}
