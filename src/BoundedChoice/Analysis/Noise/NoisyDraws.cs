using BoundedChoice.Encodings;
using BoundedChoice.Solving;
using BoundedChoice.Solving.Scoring;

namespace BoundedChoice.Analysis;

/// <summary>
/// An endless row of noisy maximisers on one design, at one level. Each has a random stream of their own, so a draw is
/// the same whoever asks for it, and what is found of it serves every group and file on the design.
/// </summary>
internal sealed class DrawRow(Design design, NoiseKind kind, double level, long seed)
{
    /// <summary>
    /// Fills in a draw's count for each cell, where the row is of other people than noisy maximisers.
    /// </summary>
    public Answering? Answers { get; init; }

    public double Level => level;

    public Design Design => design;

    public NoiseKind Kind => kind;

    public long Seed { get; } = SplitMix.SeedFor(seed, $"{kind} {design.Key} {level:G12}");

    /// <summary>The rational scores of the first draws.</summary>
    public List<int> Rational { get; } = [];

    /// <summary>The scores under each model of the draws that have been twins.</summary>
    public Dictionary<int, Score[]> Scores { get; } = [];

    /// <summary>By a number of first draws: how many of them have each rational score.</summary>
    private Dictionary<int, Dictionary<int, int>> Histograms { get; } = [];

    public Dictionary<int, int> Histogram(int draws) =>
        Histograms.TryGetValue(draws, out var known)
            ? known
            : Histograms[draws] = Rational.Take(draws).CountBy(score => score).ToDictionary();
}

internal delegate void Answering(int draw, SplitMix random, int[] counts);

/// <summary>Makes the draws of a row. One thread may use an instance.</summary>
internal sealed class NoisyDraws
{
    private readonly DrawRow row;
    private readonly Design design;
    private readonly SplitMix random = new(0, 0);
    private readonly NoisyMaximiser person;
    private readonly int[] counts;

    public NoisyDraws(DrawRow row)
    {
        this.row = row;
        design = row.Design;
        person = new NoisyMaximiser(design.Domain.Items, row.Kind, random);
        counts = new int[design.Domain.Cells];
    }

    /// <summary>Whether a rational score needs no solver.</summary>
    public static bool IsCheap(Design design) => design.Domain.Items <= RationalLanes.MostItems;

    /// <summary>The work of one draw, in steps.</summary>
    public static double Cost(Design design)
    {
        const double SolverCall = 50_000;
        var domain = design.Domain;
        var answering = domain.Menus.Select((menu, index) => (double)menu.Count * design.Repeats[index]).Sum();
        return 20 + answering + (IsCheap(design) ? (domain.Items << domain.Items) / 16.0 : SolverCall);
    }

    public Profile ProfileOf(int draw)
    {
        Answer(draw);
        var drawn = new Profile(design.Domain, [.. counts]);
        if (design.AsksOnlySingleChoices)
            return drawn;
        var chosen = drawn.Tallies.SelectMany(tally => Enumerable.Repeat(tally.Observation, tally.Count));
        var forced = design
            .Showings()
            .Where(question => question.Menu.Count == 1)
            .Select(question => question.Answered(question.Menu));
        return Profile.Of(design.Domain, [.. chosen, .. forced]);
    }

    /// <exception cref="SearchStoppedException">A score was not found.</exception>
    public int[] RationalScores(Worker worker, IndexRange draws)
    {
        var scores = new int[draws.Length];
        if (!IsCheap(design))
        {
            for (var place = 0; place < scores.Length; place++)
            {
                var score = new SubjectSolver(worker, ProfileOf((int)draws.Start + place), shared: null).Score(
                    ModelCatalog.Parse("rc")
                );
                scores[place] = score.Value ?? throw new SearchStoppedException(score.Stop);
            }
            return scores;
        }

        var lanes = new RationalLanes(design.Domain);
        for (var first = 0; first < scores.Length; first += RationalLanes.Width)
        {
            var used = Math.Min(RationalLanes.Width, scores.Length - first);
            for (var lane = 0; lane < used; lane++)
            {
                Answer((int)draws.Start + first + lane);
                lanes.Set(lane, counts);
            }
            var found = lanes.Scores();
            for (var lane = 0; lane < used; lane++)
                scores[first + lane] = found[lane];
        }
        return scores;
    }

    private void Answer(int draw)
    {
        random.Restart(row.Seed, draw);
        if (row.Answers is null)
        {
            person.Answer(design, row.Level, counts);
            return;
        }

        Array.Clear(counts);
        row.Answers(draw, random, counts);
    }
}
