using BoundedChoice.Analysis.Sampling;
using BoundedChoice.Analysis.Statistics;
using BoundedChoice.Analysis.Subjects;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Noise;

/// <summary>Finds twins who are rational at each moment, and whose tastes vary as one subject's seem to.</summary>
internal sealed class TasteTwins(Sampler sampler, DesignIndex dataset, int groups)
{
    private const int LeastTwins = 8;
    private const int TwinsInAll = 120;
    private const int MostSubjects = 2000;
    private const int MostDrawsForTwin = 200;
    private const int DrawsAtOnce = 16;

    /// <summary>For all the subjects who have few enough items, or within the budget for a seeded sample.</summary>
    public TwinSet Find(TwinSet empty, List<SubjectResult> subjects, Action<double>? progress)
    {
        SubjectResult[] eligible =
        [
            .. subjects.Where(subject =>
                NoiseTest.IsInPopulation(subject)
                && dataset.Designs[subject.Design].Domain.Items <= RandomUtility.MostItems
            ),
        ];
        var tested = SplitMix
            .Named(sampler.Seed, "tastes")
            .Shuffled(eligible)
            .Take(int.CreateSaturating(sampler.Budget.Times(MostSubjects)))
            .ToList();

        // A few subjects get more each, so that even one can have a p-value below 1%.
        var twins = Math.Max(LeastTwins, (sampler.Options.Draws ?? TwinsInAll) / Math.Max(1, tested.Count));
        var drawing = new Allowance(sampler.Budget.TasteTwins / groups / 2);
        var scoring = new Allowance(drawing.Left);
        var mostSteps = drawing.Left;
        var drawn = sampler.Pool.Spend(tested.Count, drawing, (worker, job) =>
            Draw(worker, tested[job], twins, mostSteps)
        );
        var found = tested.Zip(drawn).OrderBy(each => each.First.Design).ThenBy(each => each.First.Number).ToList();
        var scores = sampler.Score(found.ConvertAll(each => each.Second), scoring, progress);
        var strata = found
            .Zip(scores, (each, own) => (Subject: each.First, Twins: own))
            .Where(each => each.Twins.Count > 0)
            .Select(each => Stratum.Of(each.Subject.Design, each.Twins) with { Subject = each.Subject.Number });
        return empty with
        {
            Strata = [.. strata.OrderBy(stratum => stratum.Subject)],
            IsCut = scoring.IsSpent || drawn.Count < eligible.Length,
        };
    }

    private Charged<List<Draw>> Draw(Worker worker, SubjectResult result, int wanted, long mostSteps)
    {
        var subject = dataset.Subjects[result.Number];
        var design = Design.Of(subject).For(sampler.Models);
        var utility = sampler.Remember((typeof(RandomUtility), design.Domain), 20_000L * design.Repeats.Length, () =>
            new RandomUtility(design.Domain)
        );
        var choices = Profile.Of(design.Domain, subject.Observations.AsSpan());
        var people = new SimulatedPeople(
            design,
            NoiseKind.Tastes,
            0,
            SplitMix.SeedFor(sampler.Seed, subject.Id),
            AnswersBy(utility.Fit(choices), design)
        );
        var steps = SimulatedPeople.Steps(design);
        var mostDraws = Math.Min((double)MostDrawsForTwin * wanted, mostSteps / steps);
        var twins = new List<Draw>();
        for (var start = 0; twins.Count < wanted && start < mostDraws; start += DrawsAtOnce)
        {
            sampler.Pool.Stopping.ThrowIfCancellationRequested();
            people.Rational.AddRange(
                people.RationalScores(worker, new IndexRange(start, start + DrawsAtOnce), Effort.Full)
            );
            twins.AddRange(
                Enumerable
                    .Range(start, DrawsAtOnce)
                    .Select(number => new Draw(people, number))
                    .Where(draw => draw.Rational == result.Rational.Lower)
            );
        }

        return new([.. twins.Take(wanted)], utility.StepsToFit(choices) + (long)(steps * people.Rational.Count));
    }

    /// <summary>Rows are answered independently, so only each cell's chance matters.</summary>
    private static Answering AnswersBy(double[] cells, Design design)
    {
        var domain = design.Domain;
        var chances = domain
            .Menus.Select((menu, index) => cells.AsSpan(domain.FirstCell(index), menu.Count).ToArray())
            .ToList();
        return (_, random, counts) =>
        {
            for (var menu = 0; menu < chances.Count; menu++)
            {
                for (var showing = 0; showing < design.Repeats[menu]; showing++)
                    counts[domain.FirstCell(menu) + Mixture.Pick(chances[menu], random)]++;
            }
        };
    }
}
