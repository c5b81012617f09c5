using System.Diagnostics.CodeAnalysis;

namespace BoundedChoice.Data;

/// <summary>One answer to one menu.</summary>
/// <param name="Menu">The alternatives on offer.</param>
/// <param name="Choice">The alternative chosen, a member of the menu; -1 unless exactly one was chosen.</param>
[StructLayout(LayoutKind.Auto)]
public readonly record struct Observation(ItemSet Menu, int Choice)
{
    private readonly ItemSet several;

    // The low byte is one more than the default, or 0, and the rest is the order. A file may hold millions of
    // observations, and this keeps each small.
    private readonly int setting;

    /// <summary>Any answer: one item, several, or none.</summary>
    /// <param name="menu">The alternatives on offer.</param>
    /// <param name="chosen">Those chosen; empty for a deferral.</param>
    /// <param name="statusQuo">The default, if there was one.</param>
    public Observation(ItemSet menu, ItemSet chosen, int? statusQuo = null)
        : this(menu, chosen.Count == 1 ? chosen.First : -1)
    {
        several = chosen.Count > 1 ? chosen : default;
        setting = checked((byte)(statusQuo + 1 ?? 0));
    }

    internal Observation(Question question, ItemSet chosen)
        : this(question.Menu, chosen, question.Default) => setting |= question.Order << 8;

    /// <summary>All that was chosen; empty for a deferral.</summary>
    public ItemSet Chosen => Choice >= 0 ? ItemSet.Of(Choice) : several;

    /// <summary>The item that the subject started with, if any.</summary>
    public int? Default => (byte)setting == 0 ? null : (byte)setting - 1;

    internal Question Question => new(Menu, Default, setting >> 8);

    /// <summary>One item from a menu of two or more, with no default and no order.</summary>
    internal bool IsSingleChoice => Choice >= 0 && setting == 0 && Menu.Count > 1;

    /// <summary>Whether it could have gone otherwise even if one item had to be chosen, or is a deferral.</summary>
    internal bool IsReal => Menu.Count > 1 || Choice < 0;

    internal Observation Unordered => new(Menu, Chosen, Default);

    internal AnswerKinds Kind
    {
        get
        {
            if (Choice >= 0)
                return AnswerKinds.OneItem;
            return several.IsEmpty ? AnswerKinds.Deferral : AnswerKinds.Sets;
        }
    }

    internal static int Compare(Observation left, Observation right) =>
        Question.Compare(left.Question, right.Question) is not 0 and var order
            ? order
            : ItemSet.Compare(left.Chosen, right.Chosen);

    internal Observation Map(ReadOnlySpan<int> image) => Question.Map(image).Answered(Chosen.Map(image));

    [SuppressMessage("Style", "IDE0051", Justification = "The record's ToString calls it.")]
    private bool PrintMembers(StringBuilder text)
    {
        text.Append($"Menu = {Menu}, ").Append(Choice >= 0 ? $"Choice = {Choice}" : $"Chosen = {Chosen}");
        if (Default is { } item)
            text.Append($", Default = {item}");
        return true;
    }
}

/// <summary>An observation, and how often it was made.</summary>
internal readonly record struct Tally(Observation Observation, int Count)
{
    /// <summary>The runs that answer one question.</summary>
    public static List<Tally[]> ByQuestion(Tally[] sorted)
    {
        var runs = new List<Tally[]>();
        for (int start = 0, end = 1; end <= sorted.Length; end++)
        {
            if (
                end < sorted.Length
                && Question.Compare(sorted[end].Observation.Question, sorted[start].Observation.Question) == 0
            )
            {
                continue;
            }
            runs.Add(sorted[start..end]);
            start = end;
        }
        return runs;
    }
}

/// <summary>What a subject is asked.</summary>
/// <param name="Menu">The items on offer.</param>
/// <param name="Default">The one that they start with, if any.</param>
/// <param name="Order">The number of the order shown among the subject's <see cref="Givens"/>; 0 for the sorted one.</param>
internal readonly record struct Question(ItemSet Menu, int? Default = null, int Order = 0)
{
    public static int Compare(Question left, Question right) =>
        ItemSet.Compare(left.Menu, right.Menu) is not 0 and var order
            ? order
            : (left.Default ?? -1, left.Order).CompareTo((right.Default ?? -1, right.Order));

    public Observation Answered(ItemSet chosen) => new(this, chosen);

    public Question Map(ReadOnlySpan<int> image) =>
        new(Menu.Map(image), Default is { } item ? image[item] : null, Order);
}
