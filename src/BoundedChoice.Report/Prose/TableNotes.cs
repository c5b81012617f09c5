using BoundedChoice.Report.Statistics;

namespace BoundedChoice.Report.Prose;

/// <summary>Sentences that say whom a table is about.</summary>
internal static class TableNotes
{
    public static string Basis(this DatasetResults results) => $"The figures are for {results.Whom()}.";

    public static string Approximate(this DatasetResults results) =>
        results.ExcludesRationalChoice()
            ? "For rational choice, which fits none of them, its best approximate fits are taken. "
            : "";

    /// <summary>For a floor, one menu with two defaults is two menus.</summary>
    public static string WithItsDefault(this DatasetResults results) =>
        results.Facts.Shape.HasDefaults ? " with that default" : "";

    public static string Whom(this DatasetResults results)
    {
        var members = results.Study.Members.Count;
        if (results.Options.Power.Population == Population.All)
            return $"all {Words.Count(members, "subject")}";
        if (results.HasDeferrals() && results.Study.MembershipStop == StopReason.None)
            return $"the {Words.Count(members, "subject")} who deferred or {(members == 1 ? "was" : "were")} inconsistent";
        if (results.Study.MembershipStop == StopReason.None)
            return $"the {Words.Count(members, "non-rational subject")}";
        return $"the {Words.Count(members, "subject")} known not to be rational";
    }
}
