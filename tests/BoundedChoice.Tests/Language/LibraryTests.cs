using BoundedChoice.Analysis;
using BoundedChoice.Analysis.Inclusion;
using BoundedChoice.Language;
using BoundedChoice.Solving.Sat;

namespace BoundedChoice.Tests.Language;

/// <summary>The models that the program carries as text.</summary>
[TestClass]
public sealed class LibraryTests
{
    /// <summary>The counts are of choice functions on all menus, up to relabelling.</summary>
    [TestMethod]
    [DataRow("second-best", 1, 1)]
    [DataRow("status-quo-bias", 6, 17)]
    [DataRow("two-stage", 7, 33)]
    [DataRow("semiorder", 7, 34)]
    [DataRow("au-kawai", 8, 56)]
    [DataRow("list-rational", 10, 118)]
    [DataRow("sequential", 14, 479)]
    [DataRow("path-independent", 31, 1505)]
    [DataRow("salience", 40, 2468)]
    [DataRow("rationalization", 304, null)]
    [DataRow("two-rationales", 736, null)]
    [DataRow("always-chosen", 42, null)]
    [DataRow("no-binary-cycles", 324, null)]
    public void EachFitsItsKnownNumberOfChoiceFunctions(string name, int onFour, int? onFive)
    {
        Assert.AreEqual(onFour, Fits(name, 4));
        Assert.AreEqual(onFive, onFive is null ? null : Fits(name, 5));
    }

    [TestMethod]
    [DataRow("status-quo-bias", "list-rational", "5", Verdict.Subset)]
    [DataRow("au-kawai", "path-independent", "5", Verdict.Subset)]
    [DataRow("rationalization", "weak-warp", "4", Verdict.Equal)]
    [DataRow("always-chosen+no-binary-cycles", "rc", "5", Verdict.Equal)]
    [DataRow("two-stage:k=1", "rc", "4", Verdict.Equal)]
    public void KnownInclusionsAreProved(string left, string right, string design, Verdict verdict)
    {
        using var pool = Subjects.Pool();
        Assert.AreEqual(
            verdict,
            SeparationSearch
                .Compare(pool, ModelCatalog.Parse(left), ModelCatalog.Parse(right), Design.Parse(design))
                .Verdict
        );
    }

    [TestMethod]
    public void TheTextOfABuiltInModelScoresAndCountsAsItDoes()
    {
        using var pool = Subjects.Pool();
        var names = BuiltInModels.Names.Where(name => ModelTexts.OfBuiltIn(name) is not null).ToList();
        Subjects.AreSameSet(["swaps", "partial"], BuiltInModels.Names.Except(names));
        foreach (var (name, seed) in names.SelectMany(_ => Enumerable.Range(0, 12), (name, seed) => (name, seed)))
        {
            var (own, written) = (ModelCatalog.Parse(name), ModelCatalog.FromText(name, ModelTexts.OfBuiltIn(name)!));
            var opened = pool.First.Open(
                own.ChoosesSets
                    ? GeneralBruteForce.Subject(seed, 4)
                    : Subjects.Random(seed, 4, 11 - seed % 3, untidy: seed % 2 == 0)
            );
            Assert.AreEqual(opened.Score(own), opened.Score(written), $"{name} {seed}");
            if (own.HasPrimitives && name != "outside")
                Assert.HasCount(opened.Primitives(own).Count, opened.Primitives(written), $"{name} {seed}");
        }
    }

    /// <summary>Each class has one member that takes the items in order, when each choice is removed in turn.</summary>
    private static int Fits(string name, int items)
    {
        var domain = Design.Parse($"{items}").Domain;
        var encoding = ModelCatalog.Parse(name).Encode(new Formula(), domain);
        foreach (var menu in domain.Menus)
            encoding.Formula.Require(encoding.Members(new Question(menu)));

        Literal[] inOrder =
        [
            .. Enumerable
                .Range(0, items - 1)
                .Select(item => encoding.Chooses(domain.IndexOf(ItemSet.All(items) - ItemSet.All(item)), item)),
        ];
        Literal[] cells = [.. domain.AllCells().Select(cell => encoding.Chooses(cell.Menu, cell.Item))];
        using var solver = new TieredSolver(encoding.Formula, cells);
        return SolutionTree.Walk(solver, inOrder, cells, new Deadline(null, default)).Count();
    }
}
