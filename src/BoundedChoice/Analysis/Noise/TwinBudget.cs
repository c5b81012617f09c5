using BoundedChoice.Solving;

namespace BoundedChoice.Analysis;

/// <summary>One design of a group, and how to find its twins.</summary>
/// <param name="Number">Its number in the dataset.</param>
/// <param name="Design">The design.</param>
/// <param name="Subjects">By rational score, how many subjects have it.</param>
internal sealed record TwinDesign(int Number, Design Design, SortedDictionary<int, int> Subjects)
{
    /// <summary>Whether its twins under this kind of noise are exact.</summary>
    public bool IsExact { get; init; }

    /// <summary>The draws at each level from which the chance of a score is estimated.</summary>
    public int Draws { get; init; }

    public int TwinsOfSubject { get; init; }

    public int MostTwinsInStratum { get; init; }

    public int NotRational => Subjects.Where(stratum => stratum.Key > 0).Sum(stratum => stratum.Value);

    public int TwinsFor(int subjects) => (int)Math.Min((long)TwinsOfSubject * subjects, MostTwinsInStratum);
}

/// <summary>
/// Shares a fixed amount of work among a group's designs. It goes by sizes alone, never by the clock.
/// </summary>
/// <param name="sampling">What the user asked for.</param>
/// <param name="backendCost">How many times dearer a twin is than on the default back end.</param>
/// <param name="groups">The number of groups in the dataset.</param>
internal sealed class TwinBudget(Sampling sampling, int backendCost, int groups)
{
    /// <summary>A design has at least so many draws at each level, unless there are very many designs.</summary>
    public const int UsualLeastDraws = 60;

    // The work at each level, in the units of NoisyDraws.Cost: what is shared out, and the most that the least draws
    // of all designs may add up to.
    private const double LevelWork = 200_000;
    private const double MostLevelWork = 10_000_000;
    private const int LeastDraws = 8;

    // The same for scoring twins, in the units of AreaPlan.CostOfSubject.
    private const double TwinWork = 30_000;
    private const double MostTwinWork = 1_000_000;
    private const int LeastTwins = 5;
    private const int MostTwinsOfReal = 250;

    /// <summary>
    /// Power needs only the twins' means and variances, and with so many it is the followers who limit its precision.
    /// </summary>
    private const int MostTwinsOfImagined = 60;

    private const int MostTwinsInStratum = 20_000;

    private const int MostCellsByDefault = 2000;
    private const int LeastTwinsOfTastes = 8;
    private const int TwinsOfTastesInAll = 120;
    private const int MostSubjectsWithTastes = 2000;

    /// <summary>So many groups have a whole budget each, and more share those.</summary>
    private const double WholeGroups = 4;

    private readonly double part = Math.Min(1, WholeGroups / groups);

    public bool IsImagined { get; init; }

    public Effort EffortOfTwin => sampling.Draws is null ? Budget.Usual.OneScore : Effort.Full;

    /// <summary>Whether a design is small enough to be tested unasked.</summary>
    public static bool Reaches(Design design) =>
        design.Domain.Cells <= (NoisyDraws.IsCheap(design) ? MostCellsByDefault : AreaPlan.MostCellsScored);

    /// <summary>A few subjects get more each, so that even one can have a p-value below 1%.</summary>
    public int TwinsOfTastes(int subjects) =>
        Math.Max(LeastTwinsOfTastes, (sampling.Draws ?? TwinsOfTastesInAll) / Math.Max(1, subjects));

    /// <summary>Those who get twins with varying tastes: all that have few enough items, or a seeded sample.</summary>
    public List<SubjectResult> ForTastes(IEnumerable<SubjectResult> population, IReadOnlyList<Design> designs)
    {
        var shuffled = SplitMix
            .Named(sampling.Seed, "tastes")
            .Shuffled([
                .. population.Where(subject => designs[subject.Design].Domain.Items <= RandomUtility.MostItems),
            ]);
        var work = 0.0;
        var chosen = sampling.Draws is not null
            ? shuffled
            : shuffled
                .Take(MostSubjectsWithTastes)
                .TakeWhile(subject =>
                    (work += LeastTwinsOfTastes * AreaPlan.CostOfSubject(designs[subject.Design]))
                    <= part * MostTwinWork
                );
        return [.. chosen.OrderBy(subject => subject.Number)];
    }

    /// <summary>The designs whose subjects are tested.</summary>
    public List<TwinDesign> Plan(NoiseKind kind, List<SubjectResult> subjects, IReadOnlyList<Design> designs)
    {
        var chosen = Affordable([
            .. subjects
                .GroupBy(subject => subject.Design, subject => subject.Rational.Lower)
                .Select(alike => new TwinDesign(
                    alike.Key,
                    designs[alike.Key],
                    new(alike.CountBy(score => score).ToDictionary())
                )),
        ]);
        var floor = sampling.Draws is null
            ? part * MostLevelWork / chosen.Sum(design => NoisyDraws.Cost(design.Design))
            : UsualLeastDraws;
        var least = Math.Clamp(floor, LeastDraws, UsualLeastDraws);
        var planned = chosen.ConvertAll(design =>
        {
            var share = part * design.Subjects.Values.Sum() / subjects.Count;
            return design with
            {
                IsExact = kind != NoiseKind.Probit && IsExact(design.Design, share),
                Draws = (int)Math.Max(least, LevelWork * share / NoisyDraws.Cost(design.Design)),
                MostTwinsInStratum = Math.Max(MostTwinsInStratum, sampling.Draws ?? 0),
            };
        });
        var each = TwinsOfSubject(planned.FindAll(design => !design.IsExact));
        return planned.ConvertAll(design => design with { TwinsOfSubject = each });
    }

    private static double CostOfTwins(TwinDesign design) => design.NotRational * AreaPlan.CostOfSubject(design.Design);

    /// <summary>
    /// On a large design the test takes far longer than the scores, so there it has to be asked for. Of too many
    /// designs, a seeded sample is taken.
    /// </summary>
    private List<TwinDesign> Affordable(TwinDesign[] designs)
    {
        if (sampling.Draws is not null)
            return [.. designs];
        var (levelWork, twinWork) = (0.0, 0.0);
        var chosen = new List<TwinDesign>();
        foreach (var design in SplitMix.Named(sampling.Seed, "designs").Shuffled(designs))
        {
            if (!Reaches(design.Design))
                continue;
            if (levelWork > part * MostLevelWork || twinWork > part * MostTwinWork)
                break;
            levelWork += LeastDraws * NoisyDraws.Cost(design.Design);
            twinWork += LeastTwins * CostOfTwins(design);
            chosen.Add(design);
        }
        return [.. chosen.OrderBy(design => design.Number)];
    }

    private bool IsExact(Design design, double share) =>
        sampling.Draws is null
        && ExactTwins.Suits(design)
        && (sampling.Exact || AreaPlan.Default(design, 0, share / backendCost).Draws is null);

    private int TwinsOfSubject(List<TwinDesign> designs)
    {
        if (sampling.Draws is { } draws)
        {
            return Math.Max(
                LeastTwins,
                (int)Math.Ceiling(draws / Math.Max(1.0, designs.Sum(design => design.NotRational)))
            );
        }
        var most = IsImagined ? MostTwinsOfImagined : MostTwinsOfReal;
        return (int)Math.Clamp(part * TwinWork / (designs.Sum(CostOfTwins) * backendCost), LeastTwins, most);
    }
}
