using BoundedChoice.Solving;

namespace BoundedChoice.Analysis;

/// <summary>Tremble and logit twins on a small design, from a visit to each class of its possible subjects.</summary>
internal sealed class ExactTwins
{
    private const int MostItems = 6;
    private const int MostRankSum = 150;
    private const double MostClasses = 200_000;
    private const double MostVisits = 2e7;

    private readonly Census census;
    private readonly ILookup<int, int> byScore;

    // By kind: the chance of each class at each level. One long array is far less work for the garbage collector.
    private readonly double[][] chances;

    // By rational score: the scores of those classes under each model.
    private readonly Dictionary<int, Score[][]> scored = [];
    private readonly Dictionary<(NoiseKind Kind, int Rational), double[]> likelihoods = [];
    private readonly int levels;

    public ExactTwins(WorkerPool pool, Design design, Census census, double[] levels)
    {
        this.levels = levels.Length;
        this.census = census;
        var classes = census.Classes;
        chances = [new double[classes.Count * levels.Length], new double[classes.Count * levels.Length]];
        var rational = new int[classes.Count];
        var answers = new AnswerChances(design, levels);
        var jobs = new IndexRange(0, classes.Count).Split(512).ToList();
        pool.ForEach(jobs.Count, (_, job) =>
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
        pool.Stopping.ThrowIfCancellationRequested();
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

    public TwinScores[] Scores(NoiseKind kind, int rational, double[] mixture, TwinScorer scorer)
    {
        var members = byScore[rational].ToArray();
        if (!scored.TryGetValue(rational, out var scores))
            scored[rational] = scores = scorer.Score(census, members, rational);
        var total = Mixture.Dot(mixture, Likelihood(kind, rational));
        return scorer.Summed(
            scores,
            Array.ConvertAll(members, index => Mixture.Dot(mixture, ChancesOf(kind, index)) / total)
        );
    }

    private Span<double> ChancesOf(NoiseKind kind, int index) => chances[(int)kind].AsSpan(index * levels, levels);
}
