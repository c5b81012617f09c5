namespace BoundedChoice.Batch.Text;

/// <summary>Numbers and lists inside a sentence.</summary>
internal static class Words
{
    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    public static string LeftOut(int subjects, long leastChoices) =>
        $"--min-choices left out {Count(subjects, "subject")} with fewer than {Count(leastChoices, "choice")} from "
        + "menus of two or more.";

    /// <summary>"a, b and c".</summary>
    public static string List(IEnumerable<string> items)
    {
        var all = items.ToList();
        return all.Count < 2 ? string.Concat(all) : $"{string.Join(", ", all[..^1])} and {all[^1]}";
    }

    /// <summary>"a, b and 7 more".</summary>
    public static string Some(IReadOnlyCollection<string> items, int most) =>
        string.Join(", ", items.Take(most)) + (items.Count > most ? $" and {items.Count - most} more" : "");

    public static string YesOrNo(bool? answer, string unknown = "") =>
        answer switch
        {
            true => "yes",
            false => "no",
            null => unknown,
        };
}
