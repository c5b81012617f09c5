using BoundedChoice.Encodings;
using BoundedChoice.Solving;
using BoundedChoice.Solving.Scoring;

namespace BoundedChoice.Analysis.Sampling;

/// <summary>Adds one person's choices to the count of each cell.</summary>
internal delegate void Answering(int draw, SplitMix random, int[] counts);

/// <summary>One of some simulated people.</summary>
internal readonly record struct Draw(SimulatedPeople People, int Number)
{
    public int Rational => People.Rational[Number];
}

/// <summary>A draw with its score under each model, and the steps that those were charged.</summary>
internal sealed record ScoredDraw(Draw Draw, Score[] Scores, long Steps);

/// <summary>
/// As many people of one kind as are asked for, who make single choices on one design. Each has a random stream of
/// their own, so a draw is the same whoever asks for it, and what is found of it serves every group and file on the
/// design.
/// </summary>
/// <param name="kind">With the level, it names the streams.</param>
/// <param name="level">That of the noise.</param>
/// <param name="answering">Null for utility maximisers with that noise.</param>
internal sealed class SimulatedPeople(
    Design design,
    NoiseKind kind,
    double level,
    long seed,
    Answering? answering = null
)
{
    /// <summary>
    /// In place of a rational score that the budget did not reach. Such a person is far from rational.
    /// </summary>
    public const int Unscored = int.MaxValue;

    private const int StepsOfSolver = 50_000;

    private readonly long streams = SplitMix.SeedFor(seed, $"{kind} {design.Key} {level:G12}");
    private readonly Dictionary<int, Dictionary<int, int>> histograms = [];

    public Design Design => design;

    /// <summary>The rational scores of the first draws.</summary>
    public List<int> Rational { get; } = [];

    /// <summary>By number, the draws that have been scored under the models.</summary>
    public Dictionary<int, ScoredDraw> Scored { get; } = [];

    /// <summary>What a cache knows them by; null if none holds them.</summary>
    public object? Key { get; set; }

    /// <summary>Whether a rational score needs no solver.</summary>
    public static bool IsCheap(Design design) => design.Domain.Items <= RationalLanes.MostItems;

    /// <summary>The steps to draw one person and find their rational score.</summary>
    public static double Steps(Design design)
    {
        var domain = design.Domain;
        var answers = domain.Menus.Select((menu, index) => (double)menu.Count * design.Repeats[index]).Sum();
        return 20 + answers + (IsCheap(design) ? (domain.Items << domain.Items) / 16.0 : StepsOfSolver);
    }

    /// <summary>How many of the first draws have each rational score.</summary>
    public Dictionary<int, int> Histogram(int draws) =>
        histograms.TryGetValue(draws, out var known)
            ? known
            : histograms[draws] = Rational.Take(draws).CountBy(score => score).ToDictionary();

    public Profile ProfileOf(int draw)
    {
        var drawn = new Profile(design.Domain, Counts(new IndexRange(draw, draw + 1)).First());
        if (design.AsksOnlySingleChoices)
            return drawn;
        // The answers to a menu and its showings come in the same order.
        var chosen = drawn
            .Tallies.SelectMany(tally => Enumerable.Repeat(tally.Observation.Chosen, tally.Count))
            .Zip(design.Showings().Where(question => question.Menu.Count > 1), (answer, question) =>
                question.Answered(answer)
            );
        var forced = design
            .Showings()
            .Where(question => question.Menu.Count == 1)
            .Select(question => question.Answered(question.Menu));
        return Profile.Of(design.Domain, [.. chosen, .. forced]);
    }

    /// <exception cref="SearchStoppedException">Time ran out.</exception>
    public int[] RationalScores(Worker worker, IndexRange draws, Effort effort)
    {
        if (IsCheap(design))
            return new RationalLanes(design.Domain).Scores(Counts(draws));
        return [.. Enumerable.Range((int)draws.Start, (int)draws.Length).Select(Search)];

        int Search(int draw)
        {
            var score = new SubjectSolver(worker, ProfileOf(draw), shared: null).Score(
                ModelCatalog.Parse("rc"),
                effort
            );
            return score.Value
                ?? (score.Stop == StopReason.Limit ? Unscored : throw new SearchStoppedException(score.Stop));
        }
    }

    /// <summary>How often each draw chooses each cell. One array serves them all.</summary>
    private IEnumerable<int[]> Counts(IndexRange draws)
    {
        var random = new SplitMix(0, 0);
        var person = new NoisyMaximiser(design.Domain.Items, kind, random);
        var counts = new int[design.Domain.Cells];
        for (var draw = (int)draws.Start; draw < draws.End; draw++)
        {
            random.Restart(streams, draw);
            Array.Clear(counts);
            if (answering is null)
                person.Answer(design, level, counts);
            else
                answering(draw, random, counts);
            yield return counts;
        }
    }
}
