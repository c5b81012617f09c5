using BoundedChoice.Analysis.Preferences;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Batch.Tables;

namespace BoundedChoice.Batch.Analyses.Preferences;

/// <summary>
/// What the subjects as a whole prefer, by model. It follows from what is revealed of each, and stores nothing.
/// </summary>
internal sealed class WelfareAnalysis()
    : DatasetAnalysis<bool, GroupPreference[]>("welfare", Needs.Revealed, new WelfareJson(StorageJson.Style).Boolean)
{
    public const string NoPreference = "no preference";

    public static WelfareAnalysis Instance { get; } = new();

    public override (Table, string)? Output => (Table.Welfare, "welfare.csv");

    public static string NameOf(Sharing shared) => shared == Sharing.None ? "" : shared.ToString().ToLowerInvariant();

    public override GroupPreference[] ResultOf(List<bool> pieces, bool isComplete, DatasetResults results) =>
        [.. results.Options.Models.Select((_, model) => new GroupPreference(results.Study.Subjects, model))];

    public override void AddRows(RowBuffer rows, DatasetResults results)
    {
        var cases =
            from own in results.Groups
            from each in results.Options.Models.Zip(own.Preferences!)
            from pair in each.Second.Pairs
            select (own.Label, each.First, each.Second.Items, pair);
        foreach (var (label, model, items, pair) in cases)
        {
            var hasPreference = Welfare.HasPreference(model);
            var margin = hasPreference ? pair.Margin : null;
            rows.About(model).Text(items[pair.First]).Text(items[pair.Second]);
            rows.Number(pair.Subjects).Number(pair.PreferFirst).Number(pair.PreferSecond);
            rows.Real(margin?.Value).Real(margin?.Low).Real(margin?.High);
            rows.Text(hasPreference ? ResultRows.Name(pair.Stop.Status()) : NoPreference).End(label);
        }
    }

    protected override void Find(AnalysisInput input, List<bool> known, Action<bool> record) { }
}

internal static class WelfareResults
{
    extension(DatasetResults results)
    {
        public GroupPreference[]? Preferences => results.Of(WelfareAnalysis.Instance);
    }
}

[JsonSerializable(typeof(bool))]
internal sealed partial class WelfareJson : JsonSerializerContext;
