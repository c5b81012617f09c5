namespace BoundedChoice.Models;

/// <summary>The parts of a primitive in a subject's own labels. Each result is valid until the next call.</summary>
internal sealed class PrimitiveText(Subject subject)
{
    private const int MostPieces = 10_000;

    private readonly Dictionary<(ItemSet Menu, ItemSet Considered), string> pieces = [];
    private readonly string[] labels = [.. subject.Alternatives.Select(Labels.Quote)];
    private readonly string?[]?[] pairs = new string?[subject.Alternatives.Length][];
    private (ItemSet Considered, string Text)[]? menus;
    private char[] text = new char[256];
    private int length;

    public ItemSet[] Menus => field ??= [.. Profile.DomainOf(subject).Menus];

    private ReadOnlySpan<char> WithoutFirstSeparator => length == 0 ? [] : text.AsSpan(1, length - 1);

    /// <summary>a&gt;b&gt;c, best first.</summary>
    public ReadOnlySpan<char> Order(Relation order)
    {
        length = 0;
        foreach (var item in order.Ranking())
            Append(length > 0 ? ">" : "").Append(labels[item]);
        return text.AsSpan(0, length);
    }

    /// <summary>a&gt;{b,c}&gt;d, where b and c tie. Unacceptable items are left out.</summary>
    public ReadOnlySpan<char> WeakOrder(Primitive primitive)
    {
        length = 0;
        var order = primitive.Preference!;
        for (var rest = primitive.Acceptable ?? ItemSet.All(order.Items); !rest.IsEmpty; rest -= order.Maximal(rest))
        {
            var best = order.Maximal(rest);
            Append(length > 0 ? ">" : "")
                .Append(best.Count > 1 ? "{" : "")
                .Append(best)
                .Append(best.Count > 1 ? "}" : "");
        }
        return text.AsSpan(0, length);
    }

    /// <summary>{a,b};{c,d,e}, each class of items that tie.</summary>
    public ReadOnlySpan<char> Ties(Relation ties)
    {
        length = 0;
        for (var item = 0; item < ties.Items; item++)
        {
            var alike = ties.BeatenBy(item) | ItemSet.Of(item);
            if (alike.Count > 1 && alike.First == item)
                Append(length > 0 ? ";{" : "{").Append(alike).Append("}");
        }
        return text.AsSpan(0, length);
    }

    /// <summary>a&gt;b;a&gt;c, every pair.</summary>
    public ReadOnlySpan<char> Pairs(Relation relation)
    {
        length = 0;
        for (var x = 0; x < relation.Items; x++)
        {
            foreach (var y in relation.BeatenBy(x))
                Append((pairs[x] ??= new string?[labels.Length])[y] ??= $";{labels[x]}>{labels[y]}");
        }
        return WithoutFirstSeparator;
    }

    /// <summary>{a,b}:{a};{a,c}:{a,c}, each observed menu with the items that a filter keeps.</summary>
    public ReadOnlySpan<char> Filter(Primitive primitive, Func<Primitive, int, ItemSet> keptAt)
    {
        length = 0;
        menus ??= new (ItemSet, string)[Menus.Length];
        for (var menu = 0; menu < menus.Length; menu++)
        {
            // Successive primitives mostly agree on a menu.
            var kept = keptAt(primitive, menu);
            if (menus[menu].Considered != kept)
                menus[menu] = (kept, PieceFor(Menus[menu], kept));

            Append(menus[menu].Text);
        }

        return WithoutFirstSeparator;
    }

    public string Show(ItemSet items) => Labels.Show(items, subject.Alternatives);

    /// <summary>a:3,b:0, a number for each item.</summary>
    public string Numbers(int[] values) =>
        string.Join(',', values.Select((value, item) => $"{Labels.Quote(subject.Alternatives[item])}:{value}"));

    /// <summary>{a,b}:a;{a,c}:{};{b,c}/b:{b,c}, each menu with any default and its answer.</summary>
    public static string Choices(IEnumerable<Observation> observations, Subject subject)
    {
        return string.Join(';', observations.Distinct().Select(Write));

        string Write(Observation row)
        {
            var start = row.Default is { } item ? $"/{Labels.Quote(subject.Alternatives[item])}" : "";
            var answer = row.Chosen.IsEmpty ? "{}" : Answer(row.Chosen, subject);
            return $"{{{subject.ListOf(row.Question)}}}{start}:{answer}";
        }
    }

    /// <summary>"b from {a,b}", for a person to read.</summary>
    public static string Phrase(Observation row, Subject subject)
    {
        var start = row.Default is { } item ? $" with default {Labels.Quote(subject.Alternatives[item])}" : "";
        return $"{Answer(row.Chosen, subject)} from {{{subject.ListOf(row.Question)}}}{start}";
    }

    public static string Answer(ItemSet chosen, Subject subject) =>
        chosen.Count switch
        {
            0 => "nothing",
            1 => Labels.Join(chosen, subject.Alternatives),
            _ => Labels.Show(chosen, subject.Alternatives),
        };

    private string Join(ItemSet items) => string.Join(',', items.Select(item => labels[item]));

    private string PieceFor(ItemSet menu, ItemSet considered)
    {
        if (pieces.Count > MostPieces)
            pieces.Clear();
        return pieces.TryGetValue((menu, considered), out var known)
            ? known
            : pieces[(menu, considered)] = $";{{{Join(menu)}}}:{{{Join(considered)}}}";
    }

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
        piece.CopyTo(text.AsSpan(length));
        length += piece.Length;
        return this;
    }
}
