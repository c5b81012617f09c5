using BoundedChoice.Analysis;
using BoundedChoice.Cp.MiniZinc;

namespace BoundedChoice.Tests.Solving;

[TestClass]
public sealed class GeneralChoiceTests
{
    [TestMethod]
    [DataRow("z3", 60)]
    [DataRow("z3-handover", 6)]
    [DataRow("z3-optimize", 6)]
    [DataRow("cp-sat", 8)]
    public void AnswerSetsAreThoseOfBruteForce(string backend, int seeds)
    {
        using var pool = Subjects.Pool(backend);
        for (var seed = 0; seed < seeds; seed++)
        {
            int[] sizes = [3, 4, 1, 3, 2, 4];
            var subject = GeneralBruteForce.Subject(seed, sizes[seed % sizes.Length]);
            var opened = pool.First.Open(subject);
            foreach (var name in GeneralBruteForce.Names)
                AssertAgrees(opened, subject, name);
        }
    }

    [TestMethod]
    public void CpSatFindsTheOptimumWithTies()
    {
        using var pool = Subjects.Pool();
        using var other = Subjects.Pool("cp-sat");
        for (var seed = 0; seed < 30; seed++)
        {
            var subject = Subjects.Random(seed, 5, 15, untidy: true);
            foreach (var model in ((string[])["rc:ties", "outside:ties"]).Select(name => ModelCatalog.Parse(name)))
            {
                Assert.AreEqual(
                    pool.First.Open(subject).Score(model),
                    other.First.Open(subject).Score(model),
                    subject.Id
                );
            }
        }
    }

    [TestMethod]
    public void MiniZincGivesTheSameScores()
    {
        Workspace.Need("minizinc");
        using var pool = Subjects.Pool();
        using var other = new WorkerPool(() => new MiniZincBackend("gecode"), 1, null, default);
        foreach (var (place, name) in GeneralBruteForce.Names.Concat(["cla", "rs-order"]).Index())
        {
            var subject = GeneralBruteForce.Subject(100 + place, 4);
            var model = ModelCatalog.Parse(name);
            Assert.AreEqual(
                pool.First.Open(subject).Score(model),
                other.First.Open(subject).Score(model),
                $"{subject.Id} {name}"
            );
        }
    }

    [TestMethod]
    [DataRow("z3")]
    [DataRow("z3-optimize")]
    [DataRow("cp-sat")]
    public void UnderThePapersModelsEveryOtherAnswerIsAMistake(string backend)
    {
        using var pool = Subjects.Pool(backend);
        for (var seed = 0; seed < 8; seed++)
        {
            var subject = GeneralBruteForce.Subject(seed, 4);
            var singles = subject
                .Observations.Where(row => row.Choice >= 0)
                .Select(row => new Observation(row.Menu, row.Choice))
                .ToList();
            foreach (var model in ModelCatalog.DefaultNames.Select(name => ModelCatalog.Parse(name)))
            {
                var rest = pool.First.Open(subject.Restrict(singles)).Score(model).Value ?? 0;
                Assert.AreEqual(
                    rest + subject.Observations.Length - singles.Count,
                    pool.First.Open(subject).Score(model).Value,
                    $"{subject.Id} {model.Name}"
                );
            }
        }
    }

    [TestMethod]
    [DataRow(AnswerKinds.OneItem)]
    [DataRow(AnswerKinds.Deferral)]
    [DataRow(AnswerKinds.Sets)]
    [DataRow(AnswerKinds.All)]
    public void AreasAndInclusionsAreThoseOfEveryPossibleSubject(AnswerKinds kinds)
    {
        LabelledAnswer[] asked = [Row("a"), Row("ab"), Row("ab"), Row("bc", "b"), Row("abc")];
        var template = Subject.FromAnswers("s", asked);
        var design = Design.Of(template).Allowing(kinds);
        List<Observation[]> everyone =
        [
            [],
        ];
        foreach (var row in template.Observations)
        {
            var answers = Enumerable
                .Range(0, 8)
                .Select(bits => new ItemSet((ulong)bits))
                .Where(set =>
                    set.IsSubsetOf(row.Menu)
                    && (set.Count == 1 || kinds.HasFlag(set.IsEmpty ? AnswerKinds.Deferral : AnswerKinds.Sets))
                );
            everyone =
            [
                .. everyone.SelectMany(
                    _ => answers,
                    (rows, set) => (Observation[])[.. rows, new(row.Menu, set, row.Default)]
                ),
            ];
        }

        using var engine = new Engine();
        string[] names = ["rc", "rc:ties", "outside", "dominant:ties", "maximal", "partial", "status-quo", "swaps"];
        var scores = names.ToDictionary(
            name => name,
            name =>
            {
                var instances = GeneralBruteForce.Instances(name, 3).ToList();
                return everyone.ConvertAll(rows => instances.Min(instance => instance.Score(rows)));
            }
        );
        foreach (var left in names)
        {
            var area = engine.Area(design, ModelCatalog.Parse(left));
            foreach (var (score, count) in scores[left].CountBy(score => score))
                Assert.AreEqual(count * area.Total, area.CountAt(score) * everyone.Count, $"{left} {score}");
            foreach (var right in names.Where(name => string.CompareOrdinal(name, left) > 0))
            {
                var found = engine.Compare(ModelCatalog.Parse(left), ModelCatalog.Parse(right), design);
                Assert.AreEqual(Separates(left, right), found.OnlyLeft.Exists, $"{left} {right}");
                Assert.AreEqual(Separates(right, left), found.OnlyRight.Exists, $"{right} {left}");
            }
        }

        bool Separates(string explains, string fails) =>
            scores[explains].Zip(scores[fails]).Any(pair => pair is (0, > 0));

        static LabelledAnswer Row(string menu, string? start = null) =>
            new([.. menu.Select(letter => $"{letter}")], [menu[..1]], start);
    }

    [TestMethod]
    public void AUsersModelCanChooseSets()
    {
        var subject = Subject.FromAnswers(
            "s",
            [new(["a", "b"], ["a"]), new(["a", "b", "c"], ["a", "b"]), new(["c"], []), new(["b", "c"], ["c"])]
        );
        using var engine = new Engine();
        Assert.AreEqual(1, engine.Score(subject, new AllButWorst()).Value);
        Assert.AreEqual(3, engine.Enumerate(subject, new AllButWorst(), null).Count);
        Assert.AreEqual(6 / 512.0, engine.Area(Design.Parse("3").Allowing(AnswerKinds.All), new AllButWorst()).Area);
    }

    [TestMethod]
    public void TheEngineRevealsFactsAndMeasuresPower()
    {
        var torn = Subject.FromAnswers("s", [new(["a", "b"], []), new(["a", "c"], ["a", "c"])]);
        var decided = Subject.Create("t", [(["a", "b"], "a"), (["a", "c"], "a")]);
        var model = ModelCatalog.Parse("dominant:ties");
        using var engine = new Engine();
        RevealedFact[] facts =
        [
            new(FactKind.Indifferent, 0, 2),
            new(FactKind.Incomparable, 0, 1),
            new(FactKind.Incomparable, 1, 2),
        ];
        CollectionAssert.AreEqual(facts, engine.Reveal(torn, model).Facts.ToList());

        // Of the 16 ways to answer two pairs, rc explains the 4 with single items.
        var power = engine.Power([torn, decided], ModelCatalog.Parse("rc"), Population.All);
        Assert.AreEqual((2, 0.5, 0.25, 2.0), (power.Subjects, power.HitRate, power.Area, power.Ratio?.Value));
        Assert.ThrowsExactly<InputException>(() => Subject.FromAnswers("s", [new(["a", "b"], ["a"], "c")]));
    }

    private static void AssertAgrees(SubjectSolver opened, Subject subject, string name)
    {
        var (model, n, context) = (ModelCatalog.Parse(name), subject.Alternatives.Length, $"{subject.Id} {name}");
        var score = opened.Score(model);
        if (score.Status == SearchStatus.Empty)
        {
            Assert.IsTrue(name == "rc" && !subject.Observations.Any(row => row.IsReal), context);
            return;
        }
        var best = GeneralBruteForce
            .Instances(name, n)
            .GroupBy(instance => instance.Score(subject.Observations))
            .MinBy(group => group.Key);
        Assert.AreEqual(best?.Key, score.Value, context);
        if (best is null)
            return;
        var undominated = best.Where(instance => !best.Any(other => other.Dominates(instance)));
        Subjects.AreSameSet(best.Select(instance => instance.Text), Listed(Selection.All), context);
        Subjects.AreSameSet(undominated.Select(instance => instance.Text), Listed(Selection.Undominated), context);
        var facts = Fact.Candidates(model.Description.Facts, opened.Profile.Domain)
            .Where(fact => best.All(instance => instance.Holds(fact)));
        Subjects.AreSameSet(facts, opened.Reveal(model, score).Value, context);

        IEnumerable<string> Listed(Selection selection) =>
            opened.Primitives(model, selection).Select(primitive => GeneralBruteForce.Text(primitive, n));
    }

    /// <summary>Written with the public API alone.</summary>
    private sealed class AllButWorst : SetChoiceModel
    {
        public override string Name => "all-but-worst";

        public override bool Admits(Primitive primitive, Domain domain) => primitive.Preference!.IsLinearOrder;

        public override SetEncoding Encode(Formula formula, Domain domain) => new Clauses(formula, domain);

        private sealed class Ranking(Relation order) : Primitive
        {
            public override Relation Preference => order;

            public override ItemSet Choose(ItemSet menu) => menu - ItemSet.Of(order.Ranking().Last(menu.Contains));

            public override Primitive Relabel(ReadOnlySpan<int> image) => new Ranking(order.Relabel(image));
        }

        private sealed class Clauses(Formula formula, Domain domain) : SetEncoding(formula, domain)
        {
            private readonly RelationVariables order = RelationVariables.LinearOrder(formula, domain.Items);

            public override IReadOnlyList<Literal> Held => order.Variables;

            public override Primitive Decode(IAssignment assignment) => new Ranking(order.Decode(assignment));

            protected override Literal DefineMember(ItemSet menu, int? statusQuo, int item) =>
                Formula.Or([.. menu.ToArray().Select(other => order[item, other])]);
        }
    }
}
