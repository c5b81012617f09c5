using BoundedChoice.Data;
using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis;

/// <summary>One thread's stream of noisy maximisers on a design, each with their rational score.</summary>
internal sealed class NoisyDraws(Worker worker, Design design, NoiseKind kind, SplitMix random)
{
    private const int MostCheapItems = 14;

    private readonly NoisyMaximiser person = new(design.Domain.Items, kind, random);
    private readonly RationalSubsets? subsets = IsCheap(design) ? new RationalSubsets(design.Domain.Items) : null;
    private readonly int[] counts = new int[design.Domain.Cells];

    private readonly Wins[] rows =
    [
        .. design.Domain.AllCells().Select(cell => new Wins((int)design.Domain.Menus[cell.Menu].Bits, cell.Item, 0)),
    ];

    /// <summary>The answers of the last draw.</summary>
    public Profile Profile
    {
        get
        {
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
    }

    /// <summary>Whether a rational score needs no solver.</summary>
    public static bool IsCheap(Design design) => design.Domain.Items <= MostCheapItems;

    /// <summary>The work of one draw, in steps of some nanoseconds.</summary>
    public static double Cost(Design design)
    {
        const double SolverCall = 50_000;
        var domain = design.Domain;
        var answering = domain.Menus.Select((menu, index) => (double)menu.Count * design.Repeats[index]).Sum();
        return 20 + answering + (IsCheap(design) ? (domain.Items << domain.Items) / 4.0 : SolverCall);
    }

    /// <exception cref="SearchStoppedException">The score was not found.</exception>
    public int Next(double level)
    {
        person.Answer(design, level, counts);
        if (subsets is not null)
        {
            for (var cell = 0; cell < rows.Length; cell++)
                rows[cell] = rows[cell] with { Count = counts[cell] };
            return subsets.Score(rows);
        }
        var score = new SubjectSolver(worker, Profile, shared: null).Score(ModelCatalog.Parse("rc"));
        return score.Value ?? throw new SearchStoppedException(score.Stop);
    }
}
