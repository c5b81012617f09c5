using BoundedChoice.Analysis.Inclusion;
using BoundedChoice.Cp.MiniZinc;
using BoundedChoice.Language;

namespace BoundedChoice.Tests.Language;

/// <summary>The compilers against the interpreter, which tries every value of the unknowns on three items.</summary>
[TestClass]
public sealed class RandomModelTests
{
    private const int Items = 3;
    private static readonly ItemSet[] Parts =
    [
        .. Enumerable.Range(0, 1 << Items).Select(bits => new ItemSet((ulong)bits)),
    ];

    private static int Scale => int.Parse(Environment.GetEnvironmentVariable("BOUNDEDCHOICE_MODELS") ?? "1");

    [TestMethod]
    [DataRow("z3", 0, 500)]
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
    [DataRow(AnswerKinds.OneItem)]
    [DataRow(AnswerKinds.All)]
    public void EquivalenceAgreesWithTryingEverySubject(AnswerKinds answers)
    {
        using var pool = Subjects.Pool();
        var design = Design.Parse("3").Allowing(answers);
        var everyone = design
            .Domain.Menus.Aggregate(
                (IEnumerable<Observation[]>)
                    [
                        [],
                    ],
                (some, menu) =>
                    from rows in some
                    from chosen in Parts.Where(part =>
                        part.IsSubsetOf(menu) && (answers == AnswerKinds.All || part.Count == 1)
                    )
                    select (Observation[])[.. rows, new Observation(menu, chosen)]
            )
            .ToList();
        var models = Enumerable.Range(600_000, 40 * Scale).Select(seed => new Case(seed).Model).ToList();
        var explained = models.ConvertAll(model =>
        {
            var behaviours = Admitted(model.Tree, design.Domain)
                .DistinctBy(each => string.Join(' ', design.Domain.Menus.Select(each.Choose)))
                .ToList();
            return everyone
                .Where(rows => behaviours.Exists(each => rows.All(row => model.Cost(each, row) == 0)))
                .ToHashSet();
        });
        for (var left = 1; left < models.Count; left++)
        {
            var found = SeparationSearch.Find(pool.First, models[left], models[left - 1], design, "");
            Assert.AreEqual(
                !explained[left].IsSubsetOf(explained[left - 1]),
                found.Exists,
                $"{models[left].Description.Text}\n\n{models[left - 1].Description.Text}"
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

    private static IEnumerable<WrittenPrimitive> Admitted(ModelTree tree, Domain domain)
    {
        var valuations = tree.Unknowns.Aggregate((IEnumerable<Valuation>)[Valuation.For(tree)], (some, unknown) =>
        {
            var values = ValuesOf(unknown, tree, domain);
            return some.SelectMany(_ => values, (valuation, set) => With(valuation, set));
        });
        return valuations
            .Select(values => new WrittenPrimitive(tree, domain, values))
            .Where(primitive => primitive.IsAdmitted);
    }

    private static Valuation With(Valuation values, Action<Valuation> set)
    {
        var copy = new Valuation([.. values.Relations], [.. values.Sets], [.. values.Filters]);
        set(copy);
        return copy;
    }

    /// <summary>Every relation, set or filter that the interpreter takes to be of the unknown's type.</summary>
    private static List<Action<Valuation>> ValuesOf(Unknown unknown, ModelTree tree, Domain domain)
    {
        var relations = Enumerable
            .Range(0, 1 << (Items * Items))
            .Where(bits => (bits & 0b100010001) == 0)
            .Select(bits => Relation.From(Items, (x, y) => (bits >> (x * Items + y) & 1) == 1));
        var filters = Parts
            .Where(menu => menu.Count > 1)
            .Aggregate(
                (IEnumerable<Dictionary<ItemSet, ItemSet>>)
                    [
                        [],
                    ],
                (some, menu) =>
                    some.SelectMany(
                        _ => Parts.Where(part => part.IsSubsetOf(menu)),
                        (filter, kept) => new Dictionary<ItemSet, ItemSet>(filter) { [menu] = kept }
                    )
            );
        var all = unknown switch
        {
            { IsRelation: true } => relations.Select(relation =>
                (Action<Valuation>)(values => values.Relations[unknown.Number] = relation)
            ),
            { IsFilter: true } => filters.Select(filter =>
                (Action<Valuation>)(values => values.Filters[unknown.Number] = filter)
            ),
            _ => Parts.Select(set => (Action<Valuation>)(values => values.Sets[unknown.Number] = set)),
        };
        var alone = new ModelTree { Unknowns = { unknown } };
        return [.. all.Where(set => new Interpreter(alone, domain, With(Valuation.For(tree), set)).Admits())];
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
        var held = Mask(fact => !model.Tree.Grown.Contains(PartOf(fact)));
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
            best.Aggregate((all, bits) => all & bits),
            Mask(result.Revealed!.Value.Value.Contains),
            context
        );
        Assert.AreEqual(
            undominated.Aggregate((all, bits) => all & bits),
            Mask(result.Refined!.Value.Value.Contains),
            context
        );
        return undominated.Count < best.Count;

        Unknown PartOf(Fact fact) =>
            model.Tree.Unknowns.Find(unknown => unknown.Name == fact.Type.Part) ?? model.Tree.Preference!;

        ulong Mask(Func<Fact, bool> holds) => facts.Aggregate(0UL, (bits, fact) => 2 * bits + (holds(fact) ? 1UL : 0));

        ulong BitsOf(Primitive primitive) => Mask(fact => fact.HoldsIn(primitive));
    }

    private sealed class Case(int seed)
    {
        public WrittenModel Model { get; } = (WrittenModel)ModelCatalog.FromText("random", new RandomModel(seed).Text);

        public Subject Subject =>
            field ??=
                Model.Tree.Answers == AnswerKinds.OneItem && seed % 3 > 0
                    ? Subjects.Random(seed, Items, 2 + seed % 5 / 2, untidy: seed % 4 == 0)
                    : GeneralBruteForce.Subject(seed, Items);

        public string Context => $"seed {seed}:\n{Model.Description.Text}";
    }
}
