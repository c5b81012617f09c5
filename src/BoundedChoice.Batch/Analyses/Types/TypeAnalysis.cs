using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Batch.Tables;
using BoundedChoice.Batch.Text;

namespace BoundedChoice.Batch.Analyses.Types;

/// <summary>How many of the subjects follow each model, and who they are.</summary>
internal sealed class TypeAnalysis()
    : DatasetAnalysis<TypeResult, TypeResult>("types", Needs.Models, new TypeJson(StorageJson.Style).TypeResult)
{
    public static TypeAnalysis Instance { get; } = new();

    public override (Table, string)? Output => (Table.Types, "types.csv");

    /// <summary>"rational", or the models' names with bars between.</summary>
    public static string NameOf(TypeShare type, AnalysisOptions options) =>
        type.Models is []
            ? "rational"
            : string.Join('|', type.Models.Select(model => options.NameOf(options.Models[model])));

    /// <summary>Why a type has no row of figures.</summary>
    public static string StatusOf(TypeResult types)
    {
        if (types.HasTooFew())
            return "too few";
        return ResultRows.Name(types.Stop.Status(), ifComplete: "untestable");
    }

    public override bool IsWanted(AnalysisOptions options) => options.TestsNoise;

    public override TypeResult? ResultOf(List<TypeResult> pieces, bool isComplete, DatasetResults results) =>
        pieces.Find(piece => piece.Group == results.Study.Group);

    public override void AddRows(RowBuffer rows, DatasetResults results)
    {
        foreach (var group in results.Groups)
        {
            foreach (var (name, row) in group.TypeRows)
            {
                rows.Text(name).Real(row?.Share.Value).Real(row?.Share.Low).Real(row?.Share.High).Real(row?.P);
                rows.Text(Words.YesOrNo(row?.IsNamed == true)).Text(row is null ? StatusOf(group.Types!) : "complete");
                rows.End(group.Label);
            }
        }
    }

    public override IEnumerable<StopReason> Stops(DatasetResults group) => [group.Types?.Stop ?? StopReason.None];

    public override IEnumerable<string> LeftOut(DatasetResults group) =>
        group.Types is { Stop: StopReason.Limit } ? ["The shares of the types were not found"] : [];

    /// <summary>Shards take the groups in turn.</summary>
    protected override void Find(AnalysisInput input, List<TypeResult> known, Action<TypeResult> record)
    {
        var finder = new TypeFinder(input.Sampler, input.Dataset) { StatesPower = input.IsForReport };
        var groups = input.Dataset.Subjects.Select(subject => subject.Group).Distinct().DefaultIfEmpty().ToList();
        foreach (var (place, group) in groups.Index())
        {
            if (place % input.Shard.Count == input.Block && !known.Exists(piece => piece.Group == group))
                record(finder.Find(group, done => input.Progress((place + done) / groups.Count)));
            if (place + 1 < groups.Count)
                input.Progress((place + 1.0) / groups.Count);
        }
    }
}

internal static class TypeResults
{
    extension(DatasetResults results)
    {
        public TypeResult? Types => results.Of(TypeAnalysis.Instance);

        /// <summary>The rational type, and each model once. Those that were not tested have no figures.</summary>
        public IEnumerable<(string Name, TypeShare? Row)> TypeRows =>
            results
                .Options.Models.Index()
                .Where(model => !model.Item.IsRationalChoice)
                .Select(model => (Name: results.Options.NameOf(model.Item), Row: results.Types!.RowOf(model.Index)))
                .Prepend((Name: "rational", Row: results.Types!.Rows.FirstOrDefault()))
                .Select(each => (each.Row is { } row ? TypeAnalysis.NameOf(row, results.Options) : each.Name, each.Row))
                .Distinct();
    }
}

[JsonSerializable(typeof(TypeResult))]
[JsonSourceGenerationOptions(UseStringEnumConverter = true)]
internal sealed partial class TypeJson : JsonSerializerContext;
