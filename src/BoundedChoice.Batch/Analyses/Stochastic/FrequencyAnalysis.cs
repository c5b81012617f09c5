using BoundedChoice.Analysis.Stochastic;
using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Storage;

namespace BoundedChoice.Batch.Analyses;

/// <summary>What the frequencies of one group show. In each result, the test of rational choice comes first.</summary>
/// <param name="Pooled">Null where people can be judged one by one.</param>
/// <param name="BySubject">Those who saw each menu many times.</param>
internal sealed record GroupFrequencies(FrequencyResult? Pooled, List<FrequencyResult> BySubject)
{
    /// <summary>The pooled p-value of rational choice, after Holm's correction for the number of groups.</summary>
    public double? Corrected { get; init; }

    /// <summary>Whether the pooled test is the finding.</summary>
    public bool Leads => Pooled?.Tests[0] is { Testability: Testability.Testable, Stop: not StopReason.TooLarge };

    public bool IsRejected => Corrected < RandomAttention.Level;
}

/// <summary>
/// Random utility, for the studies that it suits. Where it fails for a pool of people, the other models are tried.
/// </summary>
internal sealed class FrequencyAnalysis()
    : DatasetAnalysis<FrequencyResult[], GroupFrequencies>(
        "frequencies",
        Needs.Models,
        new FrequencyJson(StorageJson.Style).FrequencyResultArray
    )
{
    /// <summary>
    /// A group of one subject who answered each menu so often is taken for counts of many people's choices.
    /// </summary>
    private const int LeastShowingsOfCounts = 30;
    private const int MostSubjects = 2000;

    public static FrequencyAnalysis Instance { get; } = new();

    public override bool IsWanted(AnalysisOptions options) => options.TestsNoise;

    public override GroupFrequencies? ResultOf(List<FrequencyResult[]> pieces, bool isComplete, DatasetResults results)
    {
        if (pieces is not [var all, ..])
            return null;
        var pooled = Array.FindAll(all, each =>
            each.Subject is null
            && (each.Tests[0].Testability == Testability.Testable || each.Group == results.Study.Group)
        );
        var own = Array.FindIndex(pooled, each => each.Group == results.Study.Group);
        return new(
            pooled.ElementAtOrDefault(own),
            [.. all.Where(each => each.Subject is not null && each.Group == results.Study.Group)]
        )
        {
            Corrected = Holm.Adjusted([.. pooled.Select(each => each.Tests[0].P)]).ElementAtOrDefault(own),
        };
    }

    public override IEnumerable<string> LeftOut(DatasetResults group) =>
        group.Frequencies is { } own
        && own.BySubject.Append(own.Pooled).Any(each => each?.Tests.Any(test => test.Stop == StopReason.Limit) == true)
            ? ["Some tests of the frequencies were cut short"]
            : [];

    /// <summary>Of the shards, one makes them for all.</summary>
    protected override void Find(AnalysisInput input, List<FrequencyResult[]> known, Action<FrequencyResult[]> record)
    {
        if (input.Block != 0 || known.Count > 0)
            return;
        var (pools, alone) = Units(input.Dataset);
        var (pool, options) = (input.Sampler.Pool, input.Sampler.Options);
        var rational = ModelCatalog.Parse("rc", input.Options.Semantics);
        var data = pools.Concat(alone).Select(Frequencies.Of).ToList();
        var tester = TesterFor(data.Count);
        var results = pool.Map(
            data.Count,
            (worker, unit) =>
            {
                var isPooled = unit < pools.Count;
                var test = (tester with { IsBrief = !isPooled }).Test(worker, data[unit], rational, rational.Name);
                return FrequencyTester.Outline(
                    data[unit],
                    isPooled ? pools[unit] : alone[unit - pools.Count],
                    isPooled
                ) with
                {
                    Tests = [test],
                };
            },
            input.Progress
        );

        var others = Array.FindAll(input.Options.Models, model =>
            model is { IsRationalChoice: false, ChoosesSets: false }
        );
        var jobs = (
            from unit in Enumerable.Range(0, pools.Count)
            where results[unit].Tests[0].P < RandomAttention.Level
            from model in others
            select (Unit: unit, Model: model)
        ).ToList();
        tester = TesterFor(jobs.Count);
        var more = pool.Map(jobs.Count, (worker, job) =>
            tester.Test(worker, data[jobs[job].Unit], jobs[job].Model, input.Options.NameOf(jobs[job].Model)) with
            {
                Cells = [],
            }
        );
        foreach (var (job, test) in jobs.Zip(more))
            results[job.Unit] = results[job.Unit] with { Tests = [.. results[job.Unit].Tests, test] };
        record(results);

        // Holm's correction needs p-values below the level over the number of groups.
        FrequencyTester TesterFor(int tests) =>
            new(pool, options.Seed, options.Budget.Frequencies / Math.Max(1, tests))
            {
                MostDraws = Math.Max(1000, 100 * pools.Count) - 1,
            };
    }

    /// <summary>
    /// The groups in which most people could not have been inconsistent, and the subjects who saw each menu often.
    /// </summary>
    private static (List<List<Subject>> Pools, List<List<Subject>> Alone) Units(DesignIndex dataset)
    {
        var (pools, alone) = (new List<List<Subject>>(), new List<List<Subject>>());
        var canFail = dataset.Designs.Select(Consistency.CanFail).ToList();
        var showings = dataset
            .Designs.Select(design => design.Repeats.Order().ElementAtOrDefault(design.Repeats.Length / 2))
            .ToList();
        var people = dataset
            .Subjects.Select((subject, place) => (Subject: subject, Design: dataset[place]))
            .Where(each => each.Design >= 0);
        foreach (var group in people.GroupBy(each => each.Subject.Group, (_, own) => own.ToList()))
        {
            if (group.Exists(each => dataset.Designs[each.Design].Answers != AnswerKinds.OneItem))
                continue;
            var areCounts = group is [var only] && showings[only.Design] >= LeastShowingsOfCounts;
            if (areCounts || 2 * group.Count(each => canFail[each.Design]) < group.Count)
            {
                pools.Add(group.ConvertAll(each => each.Subject));
            }
            else
            {
                alone.AddRange(
                    group
                        .Where(each => showings[each.Design] >= FrequencyTester.LeastShowings)
                        .Select(each => new List<Subject> { each.Subject })
                );
            }
        }
        return (pools, alone.Count > MostSubjects ? [] : alone);
    }
}

internal static class FrequencyResults
{
    extension(DatasetResults results)
    {
        public GroupFrequencies? Frequencies => results.Of(FrequencyAnalysis.Instance);

        /// <summary>Whether the finding is about frequencies, in the dataset or in most of its groups.</summary>
        public bool IsOfFrequencies =>
            2 * results.Groups.Count(group => group.Frequencies?.Leads == true) > results.Groups.Count;
    }
}

[JsonSerializable(typeof(FrequencyResult[]))]
[JsonSourceGenerationOptions(UseStringEnumConverter = true)]
internal sealed partial class FrequencyJson : JsonSerializerContext;
