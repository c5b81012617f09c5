using BoundedChoice.Cp.MiniZinc;
using BoundedChoice.Language;
using static BoundedChoice.Tests.Language.AllValues;

namespace BoundedChoice.Tests.Language;

/// <summary>The compilers against the interpreter, which tries every value of the unknowns on three items.</summary>
[TestClass]
public sealed class RandomModelTests
{
    [TestMethod]
    [DataRow("z3", 0, 300)]
    [DataRow("z3-handover", 100_000, 60)]
    [DataRow("z3-optimize", 200_000, 60)]
    [DataRow("z3-optimize", 500_480, 20)] // Z3's usual settings get one of these wrong.
    [DataRow("cp-sat", 300_000, 80)]
    public void WholeSetsOfPrimitivesAgree(string backend, int first, int count)
    {
        using var pool = Subjects.Pool(backend);
        var withDominated = Enumerable
            .Range(first, count * Scale)
            .Count(seed => AssertAgrees(pool.First, new Case(seed)));
        Assert.IsGreaterThan(count / 20, withDominated);
    }

    [TestMethod]
    public void MiniZincFindsTheSameScores()
    {
        Workspace.Need("minizinc");
        using var pool = new WorkerPool(() => new MiniZincBackend("gecode"), 1, null, CancellationToken.None);
        foreach (var test in Enumerable.Range(400_000, 40 * Scale).Select(seed => new Case(seed)))
            AssertScore(pool.First.Open(test.Subject), test);
    }

    [TestMethod]
    public void Z3ConfirmsTheirScoresAndLists()
    {
        using var pool = Subjects.Pool();
        using var verifier = new Verifier(pool, VerifyLevel.All, Selection.Undominated);
        foreach (var test in Enumerable.Range(500_000, 40 * Scale).Select(seed => new Case(seed)))
        {
            var opened = pool.First.Open(test.Subject);
            var result = opened.Examine(test.Model, opened.Score(test.Model), new Inquiry { Limit = long.MaxValue });
            var confirmed = verifier.Run([test.Subject], [test.Model], _ => result, _ => { });
            Assert.AreEqual(
                (confirmed.Scores, confirmed.Lists),
                (confirmed.ConfirmedScores, confirmed.ConfirmedLists),
                test.Context
            );
        }
    }

    [TestMethod]
    public void AMutatedTextIsAModelOrAnErrorWithALine()
    {
        string[] junk =
        [
            "(",
            ")",
            "{",
            "}",
            ":",
            ",",
            "\"",
            "\n",
            "#",
            "-",
            "forall",
            "menu",
            "X",
            "A",
            "size",
            "max",
            "99999999999",
            "\0",
            "é",
            "\ud83d",
            "let",
            "=",
            "in",
        ];
        var texts = ModelCatalog
            .LibraryNames.Select(name => ModelCatalog.Parse(name).Description.Text!)
            .Concat(Enumerable.Range(0, 20).Select(seed => new RandomModel(seed).Text))
            .ToList();
        var random = new Random(1);
        var accepted = 0;
        for (var trial = 0; trial < 4000 * Scale; trial++)
        {
            var text = texts[trial % texts.Count];
            for (var edits = random.Next(1, 4); edits > 0; edits--)
            {
                var (place, from) = (random.Next(text.Length), random.Next(text.Length));
                var put = random.Next(3) switch
                {
                    0 => "",
                    1 => junk[random.Next(junk.Length)],
                    _ => text.Substring(from, Math.Min(random.Next(30), text.Length - from)),
                };
                text = text[..place] + put + text[Math.Min(text.Length, place + random.Next(6))..];
            }

            try
            {
                new WrittenModel("m", "", ModelSource.Of("m.choice", text), default).Encode(
                    new Formula(),
                    Design.Parse("3").Domain
                );
                accepted++;
            }
            catch (InputException error)
            {
                Assert.IsInRange(1, text.Count('\n') + 1, error.Line!.Value, text);
                Assert.EndsWith("^", error.Message, text);
            }
        }

        Assert.IsGreaterThan(100, accepted);
    }

    private static List<WrittenPrimitive> AssertScore(SubjectSolver opened, Case test)
    {
        var best = Admitted(test.Model.Tree, opened.Profile.Domain)
            .GroupBy(primitive => test.Subject.Observations.Sum(row => test.Model.Cost(primitive, row)))
            .MinBy(alike => alike.Key);
        var score = opened.Score(test.Model);
        if (score.Status == SearchStatus.Empty)
            return [];

        Assert.AreEqual(
            (best is null ? SearchStatus.Infeasible : SearchStatus.Complete, best?.Key),
            (score.Status, score.Value),
            test.Context
        );
        return [.. best ?? Enumerable.Empty<WrittenPrimitive>()];
    }

    /// <returns>Whether some primitive was dominated.</returns>
    private static bool AssertAgrees(Worker worker, Case test)
    {
        var (model, context) = (test.Model, test.Context);
        var opened = worker.Open(test.Subject);
        Fact[] facts = [.. Fact.Candidates(model.Description.Facts, opened.Profile.Domain)];
        var best = AssertScore(opened, test).Select(BitsOf).Distinct().ToList();
        if (best is [])
            return false;

        var grown = Mask(fact => fact.Kind != FactKind.NotMember && model.Tree.Grown.Contains(PartOf(fact)));
        var held = Mask(fact => !model.Tree.Grown.Contains(PartOf(fact))) | 63UL << 58;
        var undominated = best.GroupBy(bits => bits & held)
            .SelectMany(alike => alike.Where(own => !alike.Any(other => other != own && (own & grown & ~other) == 0)))
            .ToList();
        Subjects.AreSameSet(best, opened.Primitives(model, Selection.All).Select(BitsOf), context);
        Subjects.AreSameSet(undominated, opened.Primitives(model).Select(BitsOf), context);

        var result = opened.Examine(
            model,
            opened.Score(model),
            new Inquiry
            {
                Reveals = true,
                Refines = true,
                CountAllLimit = long.MaxValue,
            }
        );
        Assert.AreEqual(best.Count, result.Compatible!.Value.Count, context);
        Assert.AreEqual(
            best.Aggregate(Mask(_ => true), (all, bits) => all & bits),
            Mask(result.Revealed!.Value.Value.Contains),
            context
        );
        Assert.AreEqual(
            undominated.Aggregate(Mask(_ => true), (all, bits) => all & bits),
            Mask(result.Refined!.Value.Value.Contains),
            context
        );
        return undominated.Count < best.Count;

        Unknown PartOf(Fact fact) =>
            model.Tree.Unknowns.Find(unknown => unknown.Name == fact.Type.Part) ?? model.Tree.Preference!;

        ulong Mask(Func<Fact, bool> holds) => facts.Aggregate(0UL, (bits, fact) => 2 * bits + (holds(fact) ? 1UL : 0));

        // Numbers have no facts. They tell primitives apart in the highest bits.
        ulong BitsOf(Primitive primitive) =>
            Mask(fact => fact.HoldsIn(primitive)) | NumbersOf((WrittenPrimitive)primitive) << 58;

        ulong NumbersOf(WrittenPrimitive primitive) =>
            model.Tree.Unknowns.Find(unknown => unknown is { Type: UnknownType.Number, IsPart: true }) is { } number
                ? primitive.Values.Numbers[number.Number]!.Aggregate(0UL, (code, value) =>
                    4 * code + (ulong)(value + 1)
                )
                : 0;
    }

    /// <summary>A third of the models are given facts, and half of those the order shown.</summary>
    private sealed class Case(int seed)
    {
        public WrittenModel Model { get; } =
            (WrittenModel)ModelCatalog.FromText("random", new RandomModel(seed, seed % 3 == 1, seed % 6 == 1).Text);

        public Subject Subject =>
            field ??= seed % 3 == 1 ? Shuffled(Plain).Given(AttributesFor(seed), needsOrder: seed % 6 == 1) : Plain;

        public string Context => $"seed {seed}:\n{Model.Description.Text}";

        private Subject Plain =>
            Model.Tree.Answers == AnswerKinds.OneItem && seed % 3 > 0
                ? Subjects.Random(seed, Items, 2 + seed % 5 / 2, untidy: seed % 4 == 0)
                : GeneralBruteForce.Subject(seed, Items);

        private Subject Shuffled(Subject subject)
        {
            var random = new SplitMix(seed, 0);
            int[][] orders = [.. subject.Observations.Select(row => random.Permutation(row.Menu.Count))];
            return new(
                subject.Id,
                [.. "abc"[..subject.Alternatives.Length].Select(item => $"{item}")],
                subject.Observations
            )
            {
                Presentation = new(true, true, orders, [.. Enumerable.Range(0, orders.Length)]),
            };
        }
    }
}
