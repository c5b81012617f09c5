using System.Numerics;
using BoundedChoice.Analysis.Violations;

namespace BoundedChoice.Tests.Analysis;

[TestClass]
public sealed class ViolationTests
{
    [TestMethod]
    public void CountsAreThoseOfListingEveryCycleAndPair()
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var subject = GeneralBruteForce.Subject(seed, 4);
            var rows = subject.Observations.ToArray();
            var pairs = rows.SelectMany(
                    (one, place) => rows.Take(place),
                    (one, other) => new[] { (one, other), (other, one) }
                )
                .ToList();
            var binary = Array.FindAll(rows, row => row.Menu.Count == 2);
            var counts = new ViolationCounts(subject);
            Assert.AreEqual(Cycles(rows), (counts.Cycles, counts.StrictCycles), subject.Id);
            Assert.AreEqual(Cycles(binary), (counts.BinaryCycles, counts.StrictBinaryCycles), subject.Id);
            Assert.AreEqual(
                pairs.Count(ways =>
                    ways.Any(way =>
                        way.Item1.Chosen.ToArray().Any(way.Item2.Menu.Contains) && Reverses(way.Item1, way.Item2)
                    )
                ),
                counts.WarpPairs,
                subject.Id
            );
            Assert.AreEqual(
                pairs.Count(ways =>
                    ways.Any(way =>
                        way.Item1.Menu != way.Item2.Menu
                        && way.Item1.Menu.IsSubsetOf(way.Item2.Menu)
                        && Reverses(way.Item1, way.Item2)
                    )
                ),
                counts.ContractionPairs,
                subject.Id
            );
        }

        static bool Reverses(Observation one, Observation other) =>
            other.Chosen.ToArray().Any(x => one.Menu.Contains(x) && !one.Chosen.Contains(x));
    }

    [TestMethod]
    public void SharesAreComparedAsDefined()
    {
        // a beats b always, b beats c 2 times in 3, and a beats c half the time. c does better among all three.
        var counts = new ViolationCounts(Subjects.Parse("ab:a bc:b bc:b bc:c ac:a ac:c abc:c"));
        Assert.AreEqual(
            (2, 3, 3, 2),
            (counts.WeakTransitivity, counts.ModerateTransitivity, counts.StrongTransitivity, counts.Regularity)
        );
    }

    [TestMethod]
    [DataRow(9, 1)]
    [DataRow(9, 1000)]
    [DataRow(12, 100_000)]
    public void CyclesAreCountedAtAnySize(int items, int weight)
    {
        var weights = new long[items, items];
        for (var pair = 0; pair < weights.Length; pair++)
            weights[pair / items, pair % items] = weight;

        // There are n! / ((n − k)! k) cycles of length k.
        var expected = Enumerable
            .Range(2, items - 1)
            .Select(k =>
                Enumerable
                    .Range(items - k + 1, k)
                    .Aggregate(BigInteger.Pow(weight, k), (product, factor) => product * factor) / k
            );
        Assert.AreEqual(expected.Aggregate(BigInteger.Add), CycleSums.Of(weights));
    }

    [TestMethod]
    public void CyclesThroughManyItemsAreLeftEmptyWithANote()
    {
        using var space = new Workspace();
        var ring = Enumerable.Range(0, 20).Select(item => $"ring,{item} {(item + 1) % 20},{item}\n");
        var chain = ring.Skip(1).Select(row => row.Replace("ring", "chain"));
        var file = space.Write("a.csv", string.Concat(["subject,menu,choice\n", .. ring, .. chain]));
        var outcome = Workspace.Run("violations", file).Expect(0, "empty for 1 subject", "16 alternatives");
        Assert.AreEqual((" 0", "0 0"), (outcome.Column("cycles"), outcome.Column("warp_pairs")));
    }

    private static (BigInteger?, BigInteger?) Cycles(Observation[] rows)
    {
        var cycles = Symmetry
            .Permutations(4)
            .SelectMany(order => new[] { order[..2], order[..3], order })
            .Where(cycle => cycle[0] == cycle.Min())
            .DistinctBy(cycle => string.Concat(cycle))
            .ToList();
        return (
            Sum((row, y) => row.Menu.Contains(y)) - Sum((row, y) => row.Chosen.Contains(y)),
            Sum((row, y) => (row.Menu - row.Chosen).Contains(y))
        );

        long Sum(Func<Observation, int, bool> reaches) =>
            cycles.Sum(cycle =>
                cycle
                    .Select(
                        (x, place) =>
                            rows.Count(row => row.Chosen.Contains(x) && reaches(row, cycle[(place + 1) % cycle.Length]))
                    )
                    .Aggregate(1L, (product, count) => product * count)
            );
    }
}
