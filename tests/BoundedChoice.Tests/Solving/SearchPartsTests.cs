using BoundedChoice.Solving.Sat;
using BoundedChoice.Solving.Scoring;
using BoundedChoice.Solving.Z3;

namespace BoundedChoice.Tests.Solving;

[TestClass]
public class SearchPartsTests
{
    [TestMethod]
    public void TheOrderedSearchFindsTheGreatestSolutionOrATrueCore()
    {
        const int Variables = 9;
        for (var seed = 0; seed < 150; seed++)
        {
            var (random, formula) = (new Random(seed), new Formula());
            Literal[] variables = [.. Enumerable.Range(0, Variables).Select(_ => formula.NewVariable())];
            var search = new ClauseLearning(formula, variables);
            var solutions = Enumerable.Range(0, 1 << Variables).Reverse().ToList();
            Literal[] assumptions = [];
            while (solutions.Count > 0)
            {
                var clause = Draw(random, variables, random.Next(8) == 0 ? random.Next(1, 3) : random.Next(3, 6));
                formula.Require(clause);
                solutions.RemoveAll(bits => !clause.Any(literal => Holds(bits, literal)));
                if (random.Next(2) == 0)
                    assumptions = [.. assumptions.Take(random.Next(4)), .. Draw(random, variables, random.Next(3))];

                var greatest = solutions
                    .Where(bits => assumptions.All(literal => Holds(bits, literal)))
                    .Cast<int?>()
                    .FirstOrDefault();
                Assert.AreEqual(greatest is not null, search.Solve(assumptions, int.MaxValue), $"seed {seed}");
                if (greatest is { } best)
                {
                    Assert.IsTrue(
                        variables.All(variable => search.Holds(variable) == Holds(best, variable)),
                        $"seed {seed}"
                    );
                }
                else if (search.Core is var core)
                {
                    Assert.IsTrue(
                        core.All(assumptions.Contains)
                            && !solutions.Exists(bits => core.All(literal => Holds(bits, literal))),
                        $"seed {seed}"
                    );
                }
            }
        }

        static bool Holds(int bits, Literal literal) =>
            (bits >> Variables - literal.Variable & 1) != 0 != literal.IsNegated;
    }

    [TestMethod]
    public void BothModesAgreeWithZ3WhileGivingUpAndForgetting()
    {
        var (random, formula, deadline) = (new Random(1), new Formula(), new Deadline(null, default));
        Literal[] variables = [.. Enumerable.Range(0, 120).Select(_ => formula.NewVariable())];
        for (var clause = 0; clause < 440; clause++)
            formula.Require(Draw(random, variables, 3));
        using var z3 = new Z3Solver(formula);
        var search = new ClauseLearning(formula, variables);
        var answers = new List<bool?>();
        for (var question = 0; question < 400; question++)
        {
            var assumptions = Draw(random, variables, 5);
            answers.Add(search.Solve(assumptions, 200, ordered: question % 3 == 0));
            if (answers[^1] is { } answer)
                Assert.AreEqual(z3.Solve(assumptions, deadline), answer);
            if (answers[^1] == false)
                Assert.IsFalse(z3.Solve(search.Core, deadline));
        }
        Assert.HasCount(3, answers.Distinct().ToList());
    }

    [TestMethod]
    public void VectorScansEqualScalarOnes()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var (random, table) = (new Random(seed), new PatternTable());
            for (var row = 0; row < seed; row++)
            {
                table.Add(
                    Bits() & Bits() & Bits() & Bits(),
                    seed % 3 == 0 ? Bits() & Bits() & Bits() & Bits() & Bits() & Bits() : 0
                );
            }

            var (subject, from) = (Bits() | Bits() | Bits(), random.Next(seed + 1));
            List<int> vector = [],
                scalar = [];
            table.FindContained(subject, from, vector);
            table.FindContained(subject, from, scalar, vectorised: false);
            CollectionAssert.AreEqual(
                Enumerable
                    .Range(0, table.Count)
                    .Where(row => row >= from && (table.Pattern(row) & ~subject) == 0)
                    .ToList(),
                vector
            );
            CollectionAssert.AreEqual(scalar, vector);
            var greatest = table.GreatestOverlap(subject, int.MaxValue, vectorised: false);
            Assert.AreEqual(
                (greatest, greatest),
                (table.GreatestOverlap(subject, int.MaxValue), table.GreatestOverlap(subject, Math.Max(1, greatest)))
            );

            UInt128 Bits() =>
                new(
                    seed % 2 == 0 ? 0 : (ulong)random.NextInt64(long.MinValue, long.MaxValue),
                    (ulong)random.NextInt64(long.MinValue, long.MaxValue)
                );
        }
    }

    [TestMethod]
    public void HittingSetsAreLeast()
    {
        var family = new HittingSets();
        for (var seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            var sets = Enumerable
                .Range(0, seed % 40)
                .Select(_ => (ulong)(1 << random.Next(10) | 1 << random.Next(10) | random.Next(2) << random.Next(10)))
                .ToList();
            family.Reset(long.MaxValue);
            sets.ForEach(family.Add);
            var least = Enumerable
                .Range(0, 1024)
                .Where(hit => sets.TrueForAll(set => (set & (uint)hit) != 0))
                .Min(int.PopCount);
            Assert.IsTrue(
                family.TryFind(least, out var found)
                    && sets.TrueForAll(set => (set & found) != 0)
                    && (int)ulong.PopCount(found) == least,
                $"seed {seed}"
            );
            Assert.IsTrue(least == 0 || !family.TryFind(least - 1, out _), $"seed {seed}");
        }
    }

    private static Literal[] Draw(Random random, Literal[] variables, int count) =>
        [.. random.GetItems(variables, count).Select(variable => random.Next(2) == 0 ? variable : !variable)];
}
