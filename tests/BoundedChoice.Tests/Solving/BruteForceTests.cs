using BoundedChoice.Analysis.Subjects;
using static BoundedChoice.Tests.Support.Subjects;

namespace BoundedChoice.Tests.Solving;

[TestClass]
public class BruteForceTests
{
    private static readonly string[] Names =
    [
        .. ModelCatalog.DefaultNames,
        "cla:floor=2",
        "oc:floor=2",
        "cla:wide=3",
        "oc:floor=3:wide=2",
    ];

    [TestMethod]
    [DataRow("z3", 0, 30)]
    [DataRow("z3-handover", 100, 5)]
    [DataRow("z3-optimize", 200, 4)]
    [DataRow("cp-sat", 300, 8)]
    public void ScoresPrimitivesAndRevealedFactsEqualBruteForce(string backend, int firstSeed, int subjects)
    {
        using var pool = Pool(backend);
        foreach (var seed in Enumerable.Range(firstSeed, subjects))
        {
            var subject =
                seed % 4 == 0
                    ? Random(seed, 3, 2 + seed % 3, untidy: seed % 8 == 0)
                    : Random(seed, 4, 5 + seed % 2, untidy: seed % 3 == 0);
            foreach (var (name, semantics) in Names.SelectMany(_ => EverySemantics, ValueTuple.Create))
                Check(pool.First.Open(subject), subject, name, semantics, backend == "z3" ? 5000 : 300);
        }
    }

    [TestMethod]
    public void EachConflictIsAConflictAndIsMinimal()
    {
        using var pool = Pool();
        var conflicts = 0;
        foreach (var subject in Enumerable.Range(0, 12).Select(seed => Random(seed, 4, 8, untidy: seed % 4 == 0)))
        {
            foreach (
                var (name, semantics) in ModelCatalog.DefaultNames.SelectMany(_ => EverySemantics, ValueTuple.Create)
            )
            {
                var model = ModelCatalog.Parse(name, semantics);
                if (pool.First.Open(subject).Score(model).Value == 0)
                    continue;
                var conflict = Conflicts.Minimal(pool.First, subject, model).Value;
                var context = $"{subject.Id} {name} {semantics}";
                Assert.IsTrue(conflict.All(subject.Observations.Contains), context);
                Assert.AreNotEqual(0, new BruteForce(subject.Restrict(conflict), name, semantics).Score, context);
                foreach (var left in conflict)
                {
                    Assert.AreEqual(
                        0,
                        new BruteForce(subject.Restrict(conflict.Except([left])), name, semantics).Score,
                        context
                    );
                }

                conflicts++;
            }
        }
        Assert.IsGreaterThan(100, conflicts);
    }

    [TestMethod]
    [DataRow("warp")]
    [DataRow("expansion")]
    [DataRow("weak-warp")]
    [DataRow("expansion+weak-warp")]
    public void AnAxiomsScoreIsTheLeastNumberOfRowsToDrop(string name)
    {
        using var engine = new Engine();
        foreach (
            var subject in Enumerable
                .Range(0, 25)
                .Select(seed => seed % 3 == 0 ? Random(seed, 3, 4, untidy: true) : Random(seed, 4, 10))
        )
        {
            var rows = subject.Observations;
            var least = Enumerable
                .Range(0, 1 << rows.Length)
                .OrderBy(int.PopCount)
                .First(dropped =>
                    name.Split('+').All(axiom => Holds(axiom, [.. rows.Where((_, row) => (dropped >> row & 1) == 0)]))
                );
            Assert.AreEqual(int.PopCount(least), engine.Score(subject, ModelCatalog.Parse(name)).Value, subject.Id);
        }
    }

    internal static bool Holds(string axiom, Observation[] rows) =>
        rows.All(s =>
            rows.All(t =>
                (s.Menu != t.Menu || s.Choice == t.Choice)
                && axiom switch
                {
                    "warp" => s.Choice == t.Choice || !t.Menu.Contains(s.Choice) || !s.Menu.Contains(t.Choice),
                    "expansion" => s.Choice != t.Choice
                        || rows.All(union => union.Menu != (s.Menu | t.Menu) || union.Choice == s.Choice),
                    _ => s.Choice == t.Choice
                        || !s.Menu.IsSubsetOf(t.Menu)
                        || !s.Menu.Contains(t.Choice)
                        || !rows.Contains(new Observation(ItemSet.Of(s.Choice) | ItemSet.Of(t.Choice), t.Choice)),
                }
            )
        );

    private static void Check(SubjectSolver opened, Subject subject, string name, Semantics semantics, int mostListed)
    {
        var (model, truth, context) = (
            ModelCatalog.Parse(name, semantics),
            new BruteForce(subject, name, semantics),
            $"{subject.Id} ({Show(subject)}) {name} {semantics}"
        );
        var score = opened.Score(model);
        Assert.AreEqual(truth.Score, score.Value, context);
        Assert.AreEqual(truth.Score is null ? SearchStatus.Infeasible : SearchStatus.Complete, score.Status, context);
        Assert.AreEqual(new(truth.Score == 0), opened.Fits(model), context);
        if (truth.Score is null)
            return;

        Same(truth.Undominated(), Selection.Undominated);
        if (model is LimitedConsideration)
            Same(truth.Undominated(acrossOrders: true), Selection.UndominatedAcrossOrders);
        if (truth.Compatible.Count <= mostListed)
            Same(truth.Compatible, Selection.All);
        AreSameSet(
            truth.Revealed(name),
            opened
                .Reveal(model, score)
                .Value.Select(fact =>
                    $"{fact.Kind} "
                    + $"{(fact.Shape == FactShape.MenuItem ? (int)opened.Profile.Domain.Menus[fact.First].Bits : fact.First)} "
                    + $"{fact.Second}"
                ),
            context
        );

        void Same(List<Key> expected, Selection selection) =>
            AreSameSet(
                expected,
                opened.Primitives(model, selection).Select(primitive => BruteForce.KeyOf(primitive, subject)),
                $"{context} {selection}"
            );
    }
}
