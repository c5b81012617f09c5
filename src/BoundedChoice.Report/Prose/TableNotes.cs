using BoundedChoice.Analysis;
using BoundedChoice.Batch.Running;
using BoundedChoice.Batch.Tables;
using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Report.Prose;

/// <summary>Sentences that say whom a table is about.</summary>
internal static class TableNotes
{
    public static string Basis(this DatasetResults results) =>
        $"Population: {Members(results)}. Semantics: {ModelCatalog.NameOf(results.Options.Semantics)}.";

    public static string Approximate(this DatasetResults results) =>
        results.Contenders().Count < results.Options.Models.Length
            ? "For rational choice, which fits none of them, its best approximate fits are taken. "
            : "";

    private static string Members(DatasetResults results)
    {
        var members = results.Study.Members.Count;
        if (results.Options.Power.Population == Population.All)
            return $"all {Words.Count(members, "subject")}";
        if (results.Study.MembershipStop == StopReason.None)
            return $"the {Words.Count(members, "non-rational subject")}";
        return $"the {Words.Count(members, "subject")} known not to be rational";
    }
}
