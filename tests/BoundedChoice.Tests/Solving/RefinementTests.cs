namespace BoundedChoice.Tests.Solving;

/// <summary>What is found of the undominated primitives without a list, against the whole list.</summary>
[TestClass]
public sealed class RefinementTests
{
    private static readonly string[] Names =
    [
        "rs-order",
        "rs-acyc",
        "rs-asym",
        "cla",
        "oc",
        "cla:floor=2",
        "oc:wide=3",
    ];

    [TestMethod]
    [DataRow("z3", 0, 36)]
    [DataRow("z3-handover", 100, 3)]
    [DataRow("z3-optimize", 200, 3)]
    [DataRow("cp-sat", 300, 2)]
    public void RefinedFactsAreThoseOfTheWholeList(string backend, int firstSeed, int subjects)
    {
        using var pool = Subjects.Pool(backend);
        var refined = 0;
        foreach (var seed in Enumerable.Range(firstSeed, subjects))
        {
            var subject =
                seed % 4 == 3 && backend == "z3"
                    ? Subjects.Random(seed, 5, 16)
                    : Subjects.Random(seed, 4, 3 + seed % 8, untidy: seed % 2 == 0);
            foreach (var name in Names)
                refined += Check(pool, subject, ModelCatalog.Parse(name, Subjects.EverySemantics[seed % 3]));
            foreach (var name in (string[])["dominant", "maximal:ties", "partial", "status-quo"])
                refined += Check(pool, GeneralBruteForce.Subject(seed, 4), ModelCatalog.Parse(name));
        }
        Assert.IsGreaterThan(subjects, refined, "Refinement should often add to what is revealed.");
    }

    /// <summary>Nothing is revealed of the first rationale, yet each of the very many lists ranks it in full.</summary>
    [TestMethod]
    [DataRow("rs-order")]
    [DataRow("rs-acyc")]
    [DataRow("rs-asym")]
    public void RefinedFactsAreKnownHoweverManyPrimitivesThereAre(string name)
    {
        const string Items = "abcdefghijklmn";
        var rows = Items.SelectMany((x, place) => Items[(place + 1)..].Select(y => $"{x}{y}:{x}"));
        using var pool = Subjects.Pool();
        var opened = pool.First.Open(Subjects.Parse(string.Join(' ', rows)));
        var model = ModelCatalog.Parse(name);

        var result = opened.Examine(model, opened.Score(model), new Inquiry { Reveals = true, Refines = true });

        Assert.IsEmpty(result.Revealed!.Value.Value);
        Subjects.AreSameSet(
            Fact.Candidates([FactType.Rationale1], opened.Profile.Domain).Where(fact => fact.First < fact.Second),
            result.Refined!.Value.Value
        );
    }

    [TestMethod]
    public void TheBoundOnAListNeverPassesItsLength()
    {
        using var pool = Subjects.Pool();
        var tight = 0;
        for (var seed = 0; seed < 30; seed++)
        {
            var subject = Subjects.Random(seed, 4, 2 + seed % 7, untidy: seed % 2 == 0);
            var opened = pool.First.Open(subject);
            foreach (
                var model in Names
                    .Append("rc")
                    .Append("swaps")
                    .Select(name => ModelCatalog.Parse(name, Subjects.EverySemantics[seed % 3]))
            )
            {
                if (opened.Score(model).Value is not { } score)
                    continue;
                foreach (var selection in (Selection[])[Selection.Undominated, Selection.UndominatedAcrossOrders])
                {
                    using var set = pool.First.Backend.Open(
                        new Problem(opened.Profile, model),
                        score,
                        null,
                        new Deadline(null, default)
                    );
                    var (least, length) = (
                        set.LeastListed(selection, 100_000),
                        opened.Primitives(model, selection).Count
                    );
                    Assert.IsLessThanOrEqualTo(length, least, $"{subject.Id} {model.Name} {selection}");
                    tight += least == length ? 1 : 0;
                }
            }
        }
        Assert.IsGreaterThan(50, tight);
    }

    /// <returns>The number of facts that are refined but not revealed.</returns>
    private static int Check(WorkerPool pool, Subject subject, ChoiceModel model)
    {
        var opened = pool.First.Open(subject);
        var score = opened.Score(model);
        if (score.Value is null)
            return 0;
        var gained = 0;
        foreach (var selection in (Selection[])[Selection.Undominated, Selection.UndominatedAcrossOrders])
        {
            var listed = opened.Primitives(model, selection);
            var expected = Fact.Candidates(model.Description.Facts, opened.Profile.Domain)
                .Where(fact => listed.TrueForAll(fact.HoldsIn))
                .ToList();

            // A list that stops early has blocked some primitives before the search begins.
            foreach (var limit in (long?[])[null, 1, listed.Count / 2])
            {
                var inquiry = new Inquiry
                {
                    Selection = selection,
                    Reveals = true,
                    Limit = limit,
                    Refines = true,
                };
                var result = opened.Examine(model, score, inquiry);
                Subjects.AreSameSet(
                    expected,
                    result.Refined!.Value.Value,
                    $"{subject.Id} {model.Name} {selection} {limit}"
                );
            }
            gained += expected.Count - opened.Reveal(model, score).Value.Length;
        }
        return gained;
    }
}
