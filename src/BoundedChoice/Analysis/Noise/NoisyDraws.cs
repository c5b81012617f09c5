using BoundedChoice.Data;
using BoundedChoice.Encodings;
using BoundedChoice.Solving;
using BoundedChoice.Solving.Scoring;

namespace BoundedChoice.Analysis;

/// <summary>One thread's stream of noisy maximisers on a design, each with their rational score.</summary>
internal sealed class NoisyDraws(Worker worker, Design design, NoiseKind kind, SplitMix random)
{
    private readonly NoisyMaximiser person = new(design.Domain.Items, kind, random);
    private readonly RationalSubsets? subsets = IsCheap(design) ? new RationalSubsets(design.Domain) : null;
    private readonly int[] counts = new int[design.Domain.Cells];

    /// <summary>The answers of the last draw.</summary>
    public Profile Profile
    {
        get
        {
            var drawn = new Profile(design.Domain, [.. counts]);
            if (design.IsPlain)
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
    public static bool IsCheap(Design design) => design.Domain.Items <= RationalSubsets.MostItems;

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
            return subsets.Score(counts);
        var score = new Case(worker, Profile, shared: null).Score(ModelCatalog.Parse("rc"));
        return score.Value ?? throw new SearchStoppedException(score.Stop);
    }
}
