namespace BoundedChoice.Batch.Text;

/// <summary>Which search found the answers, and which solver confirmed them. People cite what this says.</summary>
internal static class Credit
{
    /// <param name="backend">As the options name it.</param>
    /// <param name="library">The solver that was loaded, with its version.</param>
    public static string Search(string backend, string library)
    {
        if (backend != "z3")
            return library;

        return library.StartsWith("Z3", StringComparison.Ordinal)
            ? $"its own search, with {library} in reserve"
            : "its own search";
    }

    /// <summary>Of several datasets together. One that was never verified still has its scores counted.</summary>
    public static string Confirmation(IEnumerable<Verification> parts)
    {
        var all = parts.Aggregate(new Verification(VerifyLevel.All, null), (sum, part) => sum.Plus(part));
        if (all.Z3 is null)
        {
            return all.Level == VerifyLevel.None
                ? "Z3 was not asked to confirm the scores."
                : "Z3 was not there, so it confirmed no score.";
        }

        var lists = all.Lists > 0 ? $" and {all.ConfirmedLists} of {all.Lists} complete lists" : "";
        var rest = all.ConfirmedScores < all.Scores ? " --verify all confirms every one." : "";
        return $"Z3 confirmed {all.ConfirmedScores} of {all.Scores} scores{lists} (version {all.Z3}).{rest}";
    }
}
