using BoundedChoice.Analysis.Sampling;
using BoundedChoice.Analysis.Statistics;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Noise;

/// <summary>Tremble and logit twins on a small design, from a visit to each class of its possible subjects.</summary>
internal sealed class ExactTwins
{
    private const int MostItems = 6;
    private const int MostRankSum = 150;
    private const double MostClasses = 200_000;
    private const double MostVisits = 2e7;

    private readonly Sampler sampler;
    private readonly SubjectClasses classes;
    private readonly ILookup<int, int> byScore;

    // By kind: the chance of each class at each level. One long array is far less work for the garbage collector.
    private readonly double[][] chances;

    // By rational score: the scores of those classes under each model.
    private readonly Dictionary<int, Score[][]> scored = [];
    private readonly Dictionary<(NoiseKind Kind, int Rational), double[]> likelihoods = [];
    private readonly int levels;

    private ExactTwins(Sampler sampler, Design design, double[] levels)
    {
        this.levels = levels.Length;
        this.sampler = sampler;
        classes = sampler.ClassesOf(design);
        chances = [new double[classes.Count * levels.Length], new double[classes.Count * levels.Length]];
        var rational = new int[classes.Count];
        var answers = new AnswerChances(design, levels);
        var jobs = new IndexRange(0, classes.Count).Split(512).ToList();
        sampler.Pool.ForEach(jobs.Count, (_, job) =>
        {
            var subsets = new RationalSubsets(design.Domain.Items);
            for (var index = (int)jobs[job].Start; index < jobs[job].End; index++)
            {
                var (profile, subjects) = classes[index];
                var size = (double)subjects;
                rational[index] = subsets.Score(Wins.Of(profile.SingleChoices));
                Vectors.AddMultiple(ChancesOf(NoiseKind.Tremble, index), answers.Tremble(profile), size);
                Vectors.AddMultiple(ChancesOf(NoiseKind.Logit, index), answers.Logit(profile), size);
            }
        });

        byScore = Enumerable.Range(0, classes.Count).ToLookup(index => rational[index]);
    }

    /// <summary>
    /// Each class is weighed under each order. Few rows keep the chances within the range of a double.
    /// </summary>
    public static bool Suits(Design design)
    {
        var items = design.Domain.Items;
        if (items > MostItems || design.Repeats.Sum() * items > MostRankSum)
            return false;
        var classes = SubjectClasses.Estimate(design).Classes;
        return classes <= MostClasses
            && classes * Enumerable.Range(1, items).Aggregate(1, (product, next) => product * next) <= MostVisits;
    }

    public static ExactTwins On(Sampler sampler, Design design, double[] levels) =>
        sampler.Remember(
            (typeof(ExactTwins), design.Key, string.Join(' ', levels.Except(Mixture.Levels))),
            (long)SubjectClasses.Estimate(design).Classes * (16 * levels.Length + 100),
            () => new ExactTwins(sampler, design, levels)
        );

    /// <summary>By level, the chance of a rational score.</summary>
    public double[] Likelihood(NoiseKind kind, int rational)
    {
        if (likelihoods.TryGetValue((kind, rational), out var known))
            return known;
        var sum = new double[levels];
        foreach (var index in byScore[rational])
            Vectors.AddMultiple(sum, ChancesOf(kind, index), 1);
        return likelihoods[(kind, rational)] = sum;
    }

    public TwinScores[] Scores(NoiseKind kind, int rational, double[] mixture)
    {
        var members = byScore[rational].ToArray();
        var stops = new StopReason[sampler.Models.Count];
        if (!scored.TryGetValue(rational, out var scores))
        {
            scored[rational] = scores = sampler.Pool.Map(members.Length, (worker, job) =>
                sampler.Score(worker.Open(classes[members[job]].Profile), rational, _ => Effort.Full, stops)
            );
        }

        var total = Mixture.Dot(mixture, Likelihood(kind, rational));
        var weights = Array.ConvertAll(members, index => Mixture.Dot(mixture, ChancesOf(kind, index)) / total);
        return TwinScores.Of(scores, stops.Length, weights);
    }

    private Span<double> ChancesOf(NoiseKind kind, int index) => chances[(int)kind].AsSpan(index * levels, levels);
}
