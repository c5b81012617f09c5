using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Batch.Tables;

namespace BoundedChoice.Batch.Analyses.Noise;

internal sealed record NoisePiece(
    TwinSet[]? Twins,
    [property: JsonPropertyName("sensitivities")] DesignPower[]? Powers,
    StoredUsual? Usual = null
);

/// <summary>
/// The scores of the usual answers. Those of a version are its rational one, and then one for each model.
/// </summary>
internal sealed record StoredUsual(int[] Designs, StoredScore[][] Scores, int[][] Rounds)
{
    public static StoredUsual Of(UsualScores usual) =>
        new(
            Array.ConvertAll(usual.Versions, version => version.Design),
            Array.ConvertAll(usual.Versions, version =>
                version.Models.Prepend(version.Rational).Select(StoredScore.Of).ToArray()
            ),
            usual.Rounds
        );

    public UsualScores Restore() =>
        new(
            [
                .. Designs.Zip(Scores, (design, own) =>
                    new VersionScores(design, own[0].Restore(), Array.ConvertAll(own[1..], score => score.Restore()))
                ),
            ],
            Rounds
        );
}

/// <summary>The non-rational subjects against their twins.</summary>
internal sealed class NoiseAnalysis()
    : DatasetAnalysis<NoisePiece, NoiseTest>("noise", Needs.Scores, new NoiseJson(StorageJson.Style).NoisePiece)
{
    public static NoiseAnalysis Instance { get; } = new();

    public override (Table, string)? Output => (Table.Noise, "noise.csv");

    public override bool IsWanted(AnalysisOptions options) => options.TestsNoise;

    /// <summary>Format 2 has only the twins who slip, and those make a test too.</summary>
    public override NoiseTest? ResultOf(List<NoisePiece> pieces, bool isComplete, DatasetResults results)
    {
        var group = results.Study.Group;
        var twins = pieces.SelectMany(piece => piece.Twins ?? []).Where(set => set.Group == group).ToList();
        if (!NoiseTest.Kinds.All(kind => twins.Exists(set => set.Kind == kind)))
            return null;
        var usual = pieces.Select(piece => piece.Usual).OfType<StoredUsual>().FirstOrDefault();
        return new NoiseTest(results.Study.Subjects, results.Options.Models, twins, usual?.Restore())
        {
            IsOutOfDate = usual is null && results.Facts.HasRepeats(),
            DesignPower = pieces.SelectMany(piece => piece.Powers ?? []).FirstOrDefault(power => power.Group == group),
        };
    }

    public override void AddRows(RowBuffer rows, DatasetResults results)
    {
        foreach (var group in results.Groups)
        {
            var test = group.Noise!;
            foreach (var model in test.Models)
            {
                foreach (var kind in test.KindsSought)
                    rows.AddNoise(results.Options.Models[model], test, model, kind, group.Label);
            }
        }
    }

    public override IEnumerable<string> Warnings(DatasetResults results) =>
        results.Groups.Exists(group => group.Noise!.IsOutOfDate) ? [NoiseWords.OutOfDate] : [];

    public override IEnumerable<StopReason> Stops(DatasetResults group) => group.Noise?.Stops ?? [];

    public override IEnumerable<string> LeftOut(DatasetResults group)
    {
        if (group.Noise is not { IsOutOfScope: false } test)
            yield break;
        if (test.Models.Exists(model => NoiseTest.Kinds.Any(kind => test[model, kind].Untested > 0)))
            yield return "Some or all of the non-rational subjects got no twins";
        else if (test.IsCut)
            yield return "Fewer twins than usual were scored";
        if (test.DesignPower is { IsCut: true })
            yield return "The power of the noise test was not found";
    }

    protected override string StoredName(DatasetFacts facts) => facts.HasRepeats() ? "noise of usual answers" : Name;

    /// <summary>One group under one kind of noise is a unit of work, and shards take the units in turn.</summary>
    protected override void Find(AnalysisInput input, List<NoisePiece> known, Action<NoisePiece> record)
    {
        // The slips come first, so that each stays with the shard that has it in format 2.
        var groups = input.Study.Value.Groups;
        var done = known.SelectMany(piece => piece.Twins ?? []).Select(set => (set.Group, set.Kind)).ToHashSet();
        var units = groups
            .SelectMany(_ => NoiseTest.Kinds, (group, kind) => (Study: group, Kind: kind))
            .Concat(groups.Select(group => (Study: group, Kind: NoiseKind.Tastes)))
            .Where(
                (unit, place) =>
                    place % input.Shard.Count == input.Block && !done.Contains((unit.Study.Group, unit.Kind))
            )
            .ToList();

        // A group in which everyone is rational needs no twins, and takes no share of the budget.
        var tested = Math.Max(1, groups.Count(group => group.Scored.Exists(NoiseTest.IsInPopulation)));
        var answers = new UsualAnswers(input.Dataset, input.Options.Models, input.Sampler.Seed);
        var usual = known.Select(piece => piece.Usual).OfType<StoredUsual>().FirstOrDefault()?.Restore();
        if (usual is null && UsualAnswers.AreNeeded(input.Dataset))
        {
            usual = UsualScores.Of(answers, input.Sampler);
            record(new(null, null, StoredUsual.Of(usual)));
        }

        var twins = new TwinFinder(input.Sampler, answers.Versions, tested)
        {
            HasBenchmarks = input.IsForReport && usual is null,
        };
        var powers = new DesignPowerFinder(input.Sampler, answers.Versions.Designs, tested);
        foreach (var (place, (own, kind)) in units.Index())
        {
            var group = usual?.NeedingTwins(own, kind) ?? own;
            var set = twins.Find(group, kind, share => input.Progress((place + share) / units.Count));
            record(new([set], kind == NoiseKind.Tastes ? [powers.Find(group)] : null));
        }
    }
}

internal static class NoiseResults
{
    extension(DatasetResults results)
    {
        public NoiseTest? Noise => results.Of(NoiseAnalysis.Instance);
    }
}

[JsonSerializable(typeof(NoisePiece))]
[JsonSourceGenerationOptions(UseStringEnumConverter = true)]
internal sealed partial class NoiseJson : JsonSerializerContext;
