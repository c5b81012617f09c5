using BoundedChoice.Analysis.Sampling;
using BoundedChoice.Analysis.Statistics;
using BoundedChoice.Analysis.Subjects;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Noise;

/// <summary>One design of a group, and how to find its twins.</summary>
/// <param name="Number">Its number in the dataset.</param>
/// <param name="Subjects">By rational score, how many subjects have it.</param>
internal sealed record TwinDesign(int Number, Design Design, SortedDictionary<int, int> Subjects)
{
    /// <summary>
    /// The design whose draws show the chance of a score: this one, or the whole that it is a part of.
    /// </summary>
    public Design Surveyed { get; init; } = Design;

    /// <summary>Whether its twins under this kind of noise are exact.</summary>
    public bool IsExact { get; init; }

    /// <summary>The draws at each level from which the chance of a score is estimated.</summary>
    public int Draws { get; init; }

    /// <summary>How many people may be drawn in search of its twins.</summary>
    public long MostDraws { get; init; }

    public int TwinsOfSubject { get; init; }

    public int MostTwinsInStratum { get; init; }

    public int NotRational => Subjects.Where(stratum => stratum.Key > 0).Sum(stratum => stratum.Value);

    public int TwinsFor(int subjects) => (int)Math.Min((long)TwinsOfSubject * subjects, MostTwinsInStratum);
}

/// <summary>
/// How many twins who slip one group's designs should get, and how many people may be drawn to find them.
/// </summary>
/// <param name="groups">The number of groups that share the dataset's budget.</param>
/// <param name="mostTwins">For each subject.</param>
internal sealed class TwinPlan(Sampler sampler, int groups, int mostTwins)
{
    /// <summary>A design has at least so many draws at each level, unless the budget is short.</summary>
    public const int UsualLeastDraws = 60;

    private const int LeastDraws = 8;
    private const int LeastTwins = 5;
    private const int MostTwinsInStratum = 20_000;
    private const int MostCellsOfCheap = 2000;

    /// <summary>About how many people are drawn for each subject, to find a few twins.</summary>
    private const int DrawsForSubject = 50;

    /// <summary>So many groups are each planned as a dataset would be, and more share those plans.</summary>
    private const double WholeGroups = 4;

    private readonly double part = Math.Min(1, WholeGroups / groups);
    private readonly double drawing = (double)sampler.Budget.DrawingTwins / NoiseTest.Kinds.Length / groups;

    /// <summary>
    /// Whether a design is small enough for the budget. On a larger one the test takes far longer than the scores.
    /// </summary>
    public static bool Reaches(Design design, Budget budget) =>
        design.Domain.Cells
        <= budget.Times(SimulatedPeople.IsCheap(design) ? MostCellsOfCheap : DesignSize.MostCellsOfSmall);

    /// <summary>The designs whose subjects are tested.</summary>
    public List<TwinDesign> For(NoiseKind kind, List<SubjectResult> subjects, DesignIndex dataset)
    {
        var designs = subjects
            .GroupBy(subject => subject.Design, subject => subject.Rational.Lower)
            .Select(alike => new TwinDesign(
                alike.Key,
                dataset.Designs[alike.Key],
                new(alike.CountBy(score => score).ToDictionary())
            ))
            .Select(design =>
                design with
                {
                    IsExact = kind != NoiseKind.Probit && IsExact(design.Design, ShareOf([design])),
                }
            )
            .Select(design =>
                design with
                {
                    Surveyed = dataset.Parts.GetValueOrDefault(design.Number)?.Whole ?? design.Design,
                }
            )
            .ToList();
        var chosen = Affordable(designs);
        var simulated = chosen.FindAll(design => !design.IsExact);
        var surveys = simulated.GroupBy(design => design.Surveyed).ToDictionary(alike => alike.Key, ShareOf);
        var level = drawing / 2 / Mixture.Levels.Length;
        var least = Math.Clamp(level / surveys.Keys.Sum(SimulatedPeople.Steps), LeastDraws, UsualLeastDraws);
        var searched = Math.Max(1, simulated.Sum(design => design.NotRational));
        var twins = TwinsOfSubject(simulated);
        return chosen.ConvertAll(design =>
            design.IsExact
                ? design
                : design with
                {
                    Draws = (int)
                        Math.Max(
                            least,
                            Budget.PlannedNoiseLevel * surveys[design.Surveyed] / SimulatedPeople.Steps(design.Surveyed)
                        ),
                    MostDraws = (long)(
                        drawing / 2 * design.NotRational / searched / SimulatedPeople.Steps(design.Design)
                    ),
                    TwinsOfSubject = twins,
                    MostTwinsInStratum = Math.Max(MostTwinsInStratum, sampler.Options.Draws ?? 0),
                }
        );

        double ShareOf(IEnumerable<TwinDesign> some) =>
            part * some.Sum(design => design.Subjects.Values.Sum()) / subjects.Count;
    }

    /// <summary>Those that are exact, and of the others as many as the budget allows, in a seeded order.</summary>
    private List<TwinDesign> Affordable(List<TwinDesign> designs)
    {
        var chosen = designs.FindAll(design => design.IsExact);
        var surveyed = new HashSet<Design>();
        var left = drawing;
        var others = SplitMix
            .Named(sampler.Seed, "designs")
            .Shuffled([.. designs])
            .Where(design => !design.IsExact && Reaches(design.Design, sampler.Budget));
        foreach (var design in others.TakeWhile(_ => left > 0))
        {
            var forSurvey = surveyed.Add(design.Surveyed) ? LeastDraws * Mixture.Levels.Length : 0;
            left -= (forSurvey + DrawsForSubject * design.NotRational) * SimulatedPeople.Steps(design.Design);
            chosen.Add(design);
        }

        return [.. chosen.OrderBy(design => design.Number)];
    }

    private bool IsExact(Design design, double share) =>
        sampler.Options.Draws is null
        && ExactTwins.Suits(design)
        && (sampler.Options.Exact || DesignSize.RandomChoosers(design, share / sampler.BackendCost) is null);

    private int TwinsOfSubject(List<TwinDesign> designs)
    {
        if (sampler.Options.Draws is { } draws)
        {
            return Math.Max(
                LeastTwins,
                (int)Math.Ceiling(draws / Math.Max(1.0, designs.Sum(design => design.NotRational)))
            );
        }
        var steps = designs.Sum(design => design.NotRational * sampler.PlannedSteps(design.Design));
        return (int)Math.Clamp(part * Budget.PlannedTwins / steps, LeastTwins, mostTwins);
    }
}
