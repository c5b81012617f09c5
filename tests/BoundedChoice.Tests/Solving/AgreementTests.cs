using BoundedChoice.Analysis.Sampling;
using static BoundedChoice.Tests.Support.Subjects;

namespace BoundedChoice.Tests.Solving;

/// <summary>Past the reach of brute force, the methods check each other.</summary>
[TestClass]
public class AgreementTests
{
    private static IEnumerable<ChoiceModel> EveryModel =>
        ModelCatalog.DefaultNames.SelectMany(_ => EverySemantics, ModelCatalog.Parse);

    [TestMethod]
    [DataRow("5:2,4,5", 1, 1500)]
    [DataRow("5", 1, 150)]
    [DataRow("4", 4, 30)]
    [DataRow("7:2", 1, 60)]
    public void RememberedCoresAndWitnessesGiveThePlainOptimizersScores(string text, int repeats, int subjects)
    {
        var design = Design.Parse(text).Repeated(repeats);
        using WorkerPool tuned = Pool(),
            plain = Pool("z3-optimize");
        for (var seed = 0; seed < subjects; seed++)
        {
            var subject = Simulation.Draw("", design, null, 0, new SplitMix(1, seed), tuned.First.NewDeadline());
            var scores = EveryModel.Select(tuned.First.Open(subject).Score).ToList();

            // The last subjects are the ones that lean most on memory.
            if (seed >= subjects - 12)
            {
                CollectionAssert.AreEqual(
                    EveryModel.Select(plain.First.Open(subject).Score).ToList(),
                    scores,
                    $"seed {seed}"
                );
            }
        }
    }

    [TestMethod]
    public void Z3AndCpSatFindTheSameUndominatedPrimitivesOnFiveItems()
    {
        using WorkerPool z3 = Pool(),
            cp = Pool("cp-sat");
        foreach (var subject in Enumerable.Range(0, 2).Select(seed => Random(seed, 5, 18, untidy: seed == 0)))
        {
            foreach (var model in EveryModel)
            {
                AreSameSet(
                    Texts(z3, subject, model),
                    Texts(cp, subject, model),
                    $"{subject.Id} {model.Name} {model.Semantics}"
                );
            }
        }
    }

    [TestMethod]
    [DataRow(5, 20)]
    [DataRow(8, 14)]
    public void RelabellingAndRowOrderChangeNoScoreOrCount(int items, int menus)
    {
        for (var seed = 0; seed < 4; seed++)
        {
            var (subject, random) = (Random(seed, items, menus, untidy: seed % 2 == 0), new SplitMix(seed, 0));
            var names = random.Permutation(items);
            var shuffled = Subject.Create(
                "",
                random
                    .Permutation(subject.Observations.Length)
                    .Select(row => subject.Observations[row])
                    .Select(row =>
                        (Array.ConvertAll(row.Menu.ToArray(), item => $"n{names[item]}"), $"n{names[row.Choice]}")
                    )
            );

            // Opened without shared results, so that nothing maps the two onto one representative.
            using var pool = Pool();
            SubjectSolver[] cases =
            [
                new(pool.First, Profile.Of(subject), null),
                new(pool.First, Profile.Of(shuffled), null),
                pool.First.Open(shuffled),
            ];
            foreach (var model in EveryModel)
            {
                Assert.ContainsSingle(
                    cases
                        .Select(each =>
                            (
                                each.Score(model),
                                each.Enumerate(model, each.Score(model), Selection.Undominated, 2000, null)
                            )
                        )
                        .Distinct()
                        .ToList(),
                    $"seed {seed} {model.Name}"
                );
            }
        }
    }

    [TestMethod]
    [DataRow("z3")]
    [DataRow("z3-optimize")]
    [DataRow("cp-sat")]
    public void ATimeoutKeepsTrueBoundsAndTheSolverStaysUsable(string backend)
    {
        using var pool = Pool(backend, timeout: TimeSpan.FromSeconds(1));
        var hard = Simulation.Draw("", Design.Parse("26:2,3"), null, 0, new SplitMix(1, 1), pool.First.NewDeadline());
        var score = pool.First.Open(hard).Score(ModelCatalog.Parse("rc"));
        Assert.AreEqual((SearchStatus.Timeout, null), (score.Status, score.Value));
        Assert.IsTrue(score.Lower < score.Upper && score.Upper < hard.Observations.Length, $"{score}");

        var next = new ScoreSearch(
            new Problem(Profile.Of(Parse("ab:a bc:b ac:c")), ModelCatalog.Parse("rc")),
            new Deadline(null, default)
        );
        pool.First.Backend.Score(next);
        Assert.AreEqual((1, 1), (next.Lower, next.Upper));
    }

    [TestMethod]
    public void RevealedFactsNeedNoEnumerationOnSeventeenItems()
    {
        var letters = "abcdefghijklmnopq";
        var subject = Parse(string.Join(' ', letters.Zip(letters.Skip(1), (x, y) => $"{x}{y}:{x}")));
        using var pool = Pool();
        var opened = pool.First.Open(subject);
        var (rc, cla) = (ModelCatalog.Parse("rc"), ModelCatalog.Parse("cla"));
        Assert.HasCount(17 * 16 / 2, opened.Reveal(rc, opened.Score(rc)).Value);
        AreSameSet(
            Enumerable.Range(0, 16).Select(item => new Fact(FactType.Attends, item, item)),
            opened.Reveal(cla, opened.Score(cla)).Value
        );
        Assert.AreEqual(
            new Listing(SearchStatus.Limit, 50),
            opened.Enumerate(cla, opened.Score(cla), Selection.Undominated, 50, null)
        );
    }

    [TestMethod]
    public void SixtyFourItemsUseEveryBitOfAMenu()
    {
        string[] all = [.. Enumerable.Range(0, 64).Select(item => $"{item}")];
        using var engine = new Engine();
        var subject = Subject.Create("", [(all, "63"), (["0", "63"], "0")]);
        Assert.AreEqual(
            "1 1 0",
            string.Join(
                ' ',
                ((string[])["rc", "warp", "oc"]).Select(name => engine.Score(subject, ModelCatalog.Parse(name)).Value)
            )
        );
    }

    [TestMethod]
    public void AWitnessThatTheEvaluatorRejectsIsNeverReported()
    {
        using var engine = new Engine();
        Assert.Contains(
            "disagree",
            Assert.ThrowsExactly<InvalidOperationException>(() => engine.Score(Parse("ab:a"), new Misencoded())).Message
        );
    }

    private static IEnumerable<string> Texts(WorkerPool pool, Subject subject, ChoiceModel model)
    {
        var text = new PrimitiveText(subject);
        return pool
            .First.Open(subject)
            .Primitives(model)
            .Select(primitive =>
                string.Join('|', model.Description.Parts.Select(part => part.Cell(primitive, text).ToString()))
            );
    }

    private sealed class Misencoded : ChoiceModel
    {
        public override string Name => "misencoded";

        public override bool Admits(Primitive primitive, Domain domain) => false;

        public override ModelEncoding Encode(Formula formula, Domain domain) =>
            ModelCatalog.Parse("rc").Encode(formula, domain);
    }
}
