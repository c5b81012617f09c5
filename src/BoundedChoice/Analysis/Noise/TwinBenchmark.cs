using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis;

/// <summary>How often what might be said of one person is true of a twin, and so arises from noise alone.</summary>
/// <param name="People">How many were looked at.</param>
/// <param name="Lowest">By model: those for whom no model scores lower.</param>
/// <param name="Alone">By model: those for whom every other scores higher.</param>
/// <param name="Disagreeing">Those for whom two models reveal opposite preferences.</param>
internal sealed record TwinBenchmark(int People, int[] Lowest, int[] Alone, int Disagreeing)
{
    // In the units of AreaPlan.CostOfSubject.
    private const double Work = 600;
    private const int LeastTwins = 20;
    private const int MostForSubject = 2;

    /// <summary>On more alternatives, finding what twins reveal would take longer than the rest of a run.</summary>
    private const int MostItems = 16;

    /// <summary>Null if something is not known of one of them.</summary>
    public static TwinBenchmark? Of(IReadOnlyList<SubjectResult> people, IReadOnlyList<ChoiceModel> models)
    {
        var comparable = BestFit.Comparable(models);
        var best = people.Select(person => BestFit.Of(person, comparable)).ToList();
        var disagree = people.Select(Welfare.DoModelsDisagree).ToList();
        if (people.Count == 0 || best.Contains(null) || disagree.Contains(null))
            return null;

        return new TwinBenchmark(
            people.Count,
            [.. models.Select((_, model) => best.Count(some => some!.Contains(model)))],
            [.. models.Select((_, model) => best.Count(some => some is [var only] && only == model))],
            disagree.Count(verdict => verdict == true)
        );
    }

    /// <param name="pool">The threads.</param>
    /// <param name="models">The twins have been scored under these.</param>
    /// <param name="bySubject">Each subject's twins, in a random order of the subjects. Some share one list.</param>
    public static TwinBenchmark? Of(WorkerPool pool, IReadOnlyList<ChoiceModel> models, List<Twin>[] bySubject)
    {
        if (Array.Exists(bySubject, own => own[0].Row.Design.Domain.Items > MostItems))
            return null;
        var twins = Sample(bySubject, pool.First.Backend.CostOf(models));
        var canDisagree = Welfare.CanDisagree(models);
        var people = new SubjectResult[twins.Count];
        pool.ForEach(twins.Count, (worker, job) =>
        {
            var (row, draw) = twins[job];
            var opened = worker.Open(new NoisyDraws(row).ProfileOf(draw));
            var results = models.Zip(row.Scores[draw], (model, score) =>
                new ModelResult(
                    score,
                    Revealed: canDisagree && Welfare.HasPreference(model) ? opened.Reveal(model, score) : null
                )
            );
            people[job] = new SubjectResult(
                "",
                row.Design.Alternatives,
                0,
                Score.Exactly(row.Rational[draw]),
                [.. results]
            );
        });
        pool.Stopping.ThrowIfCancellationRequested();
        return Of(people, models);
    }

    public TwinBenchmark Plus(TwinBenchmark other) =>
        new(
            People + other.People,
            [.. Lowest.Zip(other.Lowest, (own, more) => own + more)],
            [.. Alone.Zip(other.Alone, (own, more) => own + more)],
            Disagreeing + other.Disagreeing
        );

    private static List<Twin> Sample(List<Twin>[] bySubject, int backendCost)
    {
        var taken = new Dictionary<List<Twin>, int>();
        var sample = new List<Twin>();
        var spent = 0.0;
        foreach (var own in Enumerable.Repeat(bySubject, MostForSubject).SelectMany(round => round))
        {
            if (spent > Work && sample.Count >= LeastTwins)
                break;

            var twin = own[(taken[own] = taken.GetValueOrDefault(own, -1) + 1) % own.Count];
            spent += backendCost * AreaPlan.CostOfSubject(twin.Row.Design);
            sample.Add(twin);
        }

        return sample;
    }
}
