using BoundedChoice.Analysis.Sampling;
using BoundedChoice.Analysis.Subjects;
using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Noise;

/// <summary>How often what might be said of one person is true of a twin, and so arises from noise alone.</summary>
/// <param name="People">How many were looked at.</param>
/// <param name="Lowest">By model: those for whom no model scores lower.</param>
/// <param name="Alone">By model: those for whom every other scores higher.</param>
/// <param name="Disagreeing">Those for whom two models reveal opposite preferences.</param>
internal sealed record TwinBenchmark(int People, int[] Lowest, int[] Alone, int Disagreeing)
{
    private const int LeastTwins = 20;
    private const int MostForSubject = 2;

    /// <summary>Finding what a twin reveals is charged as so many times their scores.</summary>
    private const int TimesScores = 3;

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

    /// <param name="sampler">The sampler that scored the twins.</param>
    /// <param name="bySubject">Each subject's twins. Some share one list.</param>
    /// <param name="groups">The number of groups that share the dataset's budget.</param>
    public static TwinBenchmark? Of(Sampler sampler, List<ScoredDraw>[] bySubject, int groups)
    {
        if (Array.Exists(bySubject, own => own[0].Draw.People.Design.Domain.Items > MostItems))
            return null;
        var twins = Sample(sampler, SplitMix.Named(sampler.Seed, "benchmark").Shuffled(bySubject));
        var allowance = new Allowance(sampler.Options.Budget.TwinsRevealed / NoiseTest.Kinds.Length / groups);
        var canDisagree = Welfare.CanDisagree(sampler.Models);
        var people = sampler.Pool.Spend<SubjectResult>(twins.Count, allowance, (worker, job) =>
        {
            var (draw, scores, steps) = twins[job];
            var opened = worker.Open(draw.People.ProfileOf(draw.Number));
            var results = sampler.Models.Zip(scores, (model, score) =>
                new ModelResult(
                    score,
                    Revealed: canDisagree && Welfare.HasPreference(model) ? opened.Reveal(model, score) : null
                )
            );
            return new(
                new SubjectResult("", draw.People.Design.Alternatives, 0, Score.Exactly(draw.Rational), [.. results]),
                TimesScores * steps
            );
        });
        return Of(people, sampler.Models);
    }

    public TwinBenchmark Plus(TwinBenchmark other) =>
        new(
            People + other.People,
            [.. Lowest.Zip(other.Lowest, (own, more) => own + more)],
            [.. Alone.Zip(other.Alone, (own, more) => own + more)],
            Disagreeing + other.Disagreeing
        );

    private static List<ScoredDraw> Sample(Sampler sampler, List<ScoredDraw>[] bySubject)
    {
        var taken = new Dictionary<List<ScoredDraw>, int>();
        var sample = new List<ScoredDraw>();
        var spent = 0.0;
        foreach (var own in Enumerable.Repeat(bySubject, MostForSubject).SelectMany(round => round))
        {
            if (spent > Budget.PlannedTwinsRevealed && sample.Count >= LeastTwins)
                break;

            var twin = own[(taken[own] = taken.GetValueOrDefault(own, -1) + 1) % own.Count];
            spent += sampler.PlannedSteps(twin.Draw.People.Design);
            sample.Add(twin);
        }

        return sample;
    }
}
