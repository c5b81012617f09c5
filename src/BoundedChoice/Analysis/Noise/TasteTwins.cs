using System.Collections.Concurrent;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis;

/// <summary>Finds twins who are rational at each moment, and whose tastes vary as one subject's seem to.</summary>
internal sealed class TasteTwins(WorkerPool pool, TwinScorer scorer, long seed)
{
    private const int MostDrawsForTwin = 200;
    private const int MostDomainsKept = 64;

    private readonly ConcurrentDictionary<Domain, RandomUtility> utilities = [];

    /// <param name="tested">Each subject with their design, in their own numbering of the items.</param>
    /// <param name="twins">How many each should have.</param>
    /// <param name="effort">For each twin and model.</param>
    /// <param name="progress">Is told the share that is done.</param>
    public Stratum[] Find(
        List<(SubjectResult Result, Subject Subject, Design Design)> tested,
        int twins,
        Effort effort,
        Action<double> progress
    )
    {
        var drawn = new List<Twin>[tested.Count];
        pool.ForEach(tested.Count, (worker, job) =>
            drawn[job] = Draw(
                worker,
                RowOf(tested[job].Subject, tested[job].Design),
                tested[job].Result.Rational.Lower,
                twins
            )
        );
        pool.Stopping.ThrowIfCancellationRequested();

        var found = tested
            .Zip(drawn, (each, own) => (each.Result, Twins: own))
            .Where(each => each.Twins.Count > 0)
            .ToList();
        var scores = scorer.Score(found.ConvertAll(each => each.Twins), effort, progress);
        return
        [
            .. found.Zip(scores, (each, own) =>
                new Stratum(each.Result.Design, each.Result.Rational.Lower, each.Twins.Count, own)
                {
                    Subject = each.Result.Number,
                }
            ),
        ];
    }

    private static List<Twin> Draw(Worker worker, DrawRow row, int rational, int wanted)
    {
        var draws = new NoisyDraws(row);
        var twins = new List<Twin>();
        while (twins.Count < wanted && row.Rational.Count < (long)MostDrawsForTwin * wanted)
        {
            var start = row.Rational.Count;
            row.Rational.AddRange(draws.RationalScores(worker, new IndexRange(start, start + 16)));
            twins.AddRange(
                Enumerable
                    .Range(start, 16)
                    .Where(draw => row.Rational[draw] == rational)
                    .Select(draw => new Twin(row, draw))
            );
        }

        return [.. twins.Take(wanted)];
    }

    /// <summary>Rows are answered independently, so only each cell's chance matters.</summary>
    private DrawRow RowOf(Subject subject, Design design)
    {
        if (utilities.Count > MostDomainsKept)
            utilities.Clear();

        var domain = design.Domain;
        var cells = utilities
            .GetOrAdd(domain, _ => new RandomUtility(domain))
            .Fit(Profile.Of(domain, subject.Observations.AsSpan()));
        var chances = domain
            .Menus.Select((menu, index) => cells.AsSpan(domain.FirstCell(index), menu.Count).ToArray())
            .ToList();
        return new DrawRow(design, NoiseKind.Tastes, 0, SplitMix.SeedFor(seed, subject.Id)) { Answers = Answer };

        void Answer(int draw, SplitMix random, int[] counts)
        {
            for (var menu = 0; menu < chances.Count; menu++)
            {
                for (var showing = 0; showing < design.Repeats[menu]; showing++)
                    counts[domain.FirstCell(menu) + Mixture.Pick(chances[menu], random)]++;
            }
        }
    }
}
