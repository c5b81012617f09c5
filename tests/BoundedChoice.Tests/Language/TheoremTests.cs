using System.Numerics;
using BoundedChoice.Analysis.Inclusion;
using BoundedChoice.Language;
using BoundedChoice.Reading;
using static BoundedChoice.Tests.Language.AllValues;
using static BoundedChoice.Tests.Support.Workspace;

namespace BoundedChoice.Tests.Language;

/// <summary>What is said of all the subjects of a design, against trying each of them.</summary>
[TestClass]
public sealed class TheoremTests : IDisposable
{
    private const string Alpha =
        "answers sets find c : filter require forall menu T, menu S subset T : c(T) & S subset c(S) choose(A) = c(A)";
    private const string Beta =
        "answers sets find c : filter require forall menu T, menu S subset T : c(S) & c(T) != {} -> c(S) subset c(T) choose(A) = c(A)";

    private readonly Workspace workspace = new();
    private readonly WorkerPool pool = Subjects.Pool();

    public void Dispose()
    {
        pool.Dispose();
        workspace.Dispose();
    }

    [TestMethod]
    [DataRow("ab,ac,bc,abc", AnswerKinds.OneItem, false)]
    [DataRow("ab,ac,bc,abc", AnswerKinds.OneItem, true)]
    [DataRow("ab,ac,bc,abc", AnswerKinds.Sets, true)]
    [DataRow("ab,ac,bc,abc", AnswerKinds.All, false)]
    [DataRow("ab,ac,abc", AnswerKinds.Sets, false)]
    [DataRow("ab,ac,bc", AnswerKinds.OneItem, false)]
    public void RandomModelsAreComparedCountedAndCharacterisedRightly(string menus, AnswerKinds answers, bool isGiven)
    {
        var design = MenuList.Parse(menus).Allowing(answers);
        design = isGiven ? design.Given(AttributesFor(menus.Length + (int)answers)) : design;
        var (before, fitBefore, restricting) = (ModelCatalog.Parse("rc"), (HashSet<string>?)null, 0);
        var refused = 0;
        foreach (var seed in Enumerable.Range(600_000 + 1000 * (int)answers, 40 * Scale))
        {
            var model = (WrittenModel)ModelCatalog.FromText("random", new RandomModel(seed, isGiven).Text);
            var (fit, context) = (
                Explained(model, Admitted(model.Tree, design.Domain), design),
                $"{model.Description.Text}\n\n{before.Description.Text}"
            );
            Assert.AreEqual(
                new Answer<BigInteger>(fit.Count),
                FitCounter.Count(pool.First, model, design, long.MaxValue),
                context
            );
            if (fitBefore is not null)
            {
                var found = SeparationSearch.Compare(pool, model, before, design);
                Assert.AreEqual(
                    (!fit.IsSubsetOf(fitBefore), !fitBefore.IsSubsetOf(fit)),
                    (found.OnlyLeft.Exists, found.OnlyRight.Exists),
                    context
                );
            }
            try
            {
                if (!answers.HasFlag(AnswerKinds.Deferral))
                    AssertCharacterised(model, design, fit);
            }
            catch (InputException refusal) when (menus == "ab,ac,abc")
            {
                Assert.Contains("which other menus are shown", refusal.Message);
                refused++;
            }
            (before, fitBefore) = (model, fit);
            restricting += fit.Count > 0 && fit.Count < design.PossibleSubjects ? 1 : 0;
        }
        Assert.IsGreaterThan(refused, restricting);
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void JoinedAxiomsHoldOfOneChoiceFunction(bool isGiven)
    {
        var design = MenuList.Parse("ab,abc").Allowing(AnswerKinds.Sets);
        design = isGiven ? design.Given(AttributesFor(1)) : design;
        var stricter = 0;
        foreach (var seed in Enumerable.Range(0, 60 * Scale))
        {
            string[] files =
            [
                .. Enumerable
                    .Range(2 * seed, 2)
                    .Select(own => workspace.Write($"{own}.choice", RandomModel.Axiom(own, isGiven))),
            ];
            var axioms = Array.ConvertAll(files, file => (WrittenModel)ModelCatalog.Parse(file));
            var each = Array.ConvertAll(axioms, axiom => Admitted(axiom.Tree, design.Domain).ToList());
            var both = each[0].IntersectBy(each[1].Select(Function), Function);
            var fit = Explained(axioms[0], both, design);
            var joined = ModelCatalog.Parse(string.Join('+', files));
            foreach (var rows in Everyone(design))
            {
                var score = pool.First.Open(design.AnsweredBy("", rows)).Score(joined);
                Assert.AreEqual(
                    fit.Contains(Key(rows)),
                    score.Value == 0,
                    string.Join('\n', files.Select(File.ReadAllText))
                );
            }
            stricter +=
                Explained(axioms[0], each[0], design).Intersect(Explained(axioms[1], each[1], design)).Count()
                > fit.Count
                    ? 1
                    : 0;
        }
        Assert.IsGreaterThan(0, stricter);

        static string Function(WrittenPrimitive primitive) =>
            string.Join(' ', Parts.Select(part => primitive.Choose(part)));
    }

    /// <summary>Each alone allows these choices, since it is free to fill in the pair that was not shown.</summary>
    [TestMethod]
    public void JoinedAxiomsCanFailWhereEachHolds()
    {
        var data = workspace.Write("a.csv", "menu,choice\nab,a\nbc,b\nabc,b\n");
        Assert.AreEqual(
            "0 0 1",
            Run("score", data, "--models", "always-chosen,no-binary-cycles,always-chosen+no-binary-cycles")
                .Column("score")
        );
    }

    [TestMethod]
    [DataRow(
        "cla",
        "forall menu S : exists x in S : forall menu T : x in T -> (c(T) subset S and T != {x} and c(T) != c(T - {x}) -> c(T) = {x})",
        "equal"
    )]
    [DataRow("rc", "forall menu S : exists x in S : forall menu T : x in T and c(T) subset S -> c(T) = {x}", "equal")]
    [DataRow("rc", "forall x in X : exists y in X : x != y and c({x, y}) = {y}", "incomparable")]
    [DataRow("rc", "exists x in X : forall y in X : c({x, y}) = {y}", "subset")]
    public void AxiomsThatAskForSomeItemAreDecided(string model, string condition, string verdict)
    {
        var axiom = workspace.Write("axiom.choice", $"find c : choice require {condition} choose(A) = c(A)");
        Assert.AreEqual(verdict, Run("equiv", model, axiom, "--design", "5").Column("verdict"));
    }

    [TestMethod]
    public void OthersCanCheckACertificateAndADamagedOneFails()
    {
        var (axioms, folder) = (
            $"{workspace.Write("alpha.choice", Alpha)}+{workspace.Write("beta.choice", Beta)}",
            workspace["proofs"]
        );
        Assert.AreEqual(
            "equal",
            Run("equiv", "rc:ties", axioms, "--design", "4", "--answers", "sets", "--certificate", folder)
                .Column("verdict")
        );
        Run("equiv", "rc", "rs-asym", "expansion+weak-warp", "oc", "--design", "4", "--certificate", folder).Expect(0);
        var formulas = Directory.GetFiles(folder, "*.cnf");
        Assert.HasCount(2 + 7, formulas);
        foreach (var formula in formulas)
        {
            Assert.IsTrue(
                Proofs.CadicalRefutes(formula) && Proofs.Verifies(formula, Path.ChangeExtension(formula, "drat")),
                formula
            );
        }

        var (cnf, drat) = (Path.Combine(folder, "rs-asym-in-oc.cnf"), Path.Combine(folder, "rs-asym-in-oc.drat"));
        Assert.IsFalse(Proofs.Verifies(cnf, workspace.Write("empty.drat", "0\n")));
        Assert.IsFalse(
            Proofs.Verifies(
                cnf,
                workspace.Write("cut.drat", string.Join('\n', File.ReadLines(drat).Take(3).Append("0")))
            )
        );
        Assert.IsFalse(
            Proofs.Verifies(workspace.Write("weaker.cnf", string.Join('\n', File.ReadLines(cnf).SkipLast(1))), drat)
        );
        Assert.Contains("What this does not prove", File.ReadAllText(Path.ChangeExtension(cnf, "txt")));

        File.WriteAllText(cnf, "my own");
        workspace.AssertUntouched("proofs", () =>
            Run("equiv", "rs-asym", "oc", "--design", "3", "--certificate", folder).Expect(2, "left as it is")
        );
    }

    [TestMethod]
    public void AQuestionThatIsTooLargeIsRefusedOrUnknown()
    {
        Run("characterise", "rc", "--design", "7").Expect(2, "7 items");
        Run("characterise", "outside", "--design", "3", "--answers", "deferral").Expect(2, "never defers");
        Assert.StartsWith(
            "Unknown, because time ran out",
            Run("characterise", "cla", "--design", "6", "--timeout", "0.3", "--output", workspace["a.choice"])
                .Expect(1)
                .Output
        );
        Assert.IsFalse(File.Exists(workspace["a.choice"]));
        var counted = Run("area", "--fits", "--models", "cla", "--design", "6", "--effort", "0.01")
            .Expect(1, "fits at least", "--effort all");
        Assert.AreEqual(("", "limit"), (counted.Column("fits"), counted.Column("status")));
    }

    [TestMethod]
    public void TheAxiomsOfShortlistingAreThoseThatAreKnown()
    {
        var found = Run("characterise", "rs-asym", "--design", "4", "--output", workspace["a.choice"]).Expect(0).Output;
        Assert.Contains("x from {x, y}, x from {x, z} and y from {x, y, z}\n", found);
        Assert.Contains("x from {x, y}, y from {x, y, z} and x from {x, y, z, u}\n", found);
        Assert.AreEqual(
            "equal",
            Run("equiv", workspace["a.choice"], "expansion+weak-warp", "--design", "4").Column("verdict")
        );
        Run("characterise", "rc", "--design", "4", "--output", workspace.Write("b.choice", Alpha))
            .Expect(2, "left as it is");
    }

    private static string Key(Observation[] rows) => string.Join(' ', rows.Select(row => row.Chosen.Bits));

    private static IEnumerable<Observation[]> Everyone(Design design) =>
        design.Domain.Menus.Aggregate(
            (IEnumerable<Observation[]>)
                [
                    [],
                ],
            (some, menu) =>
                from rows in some
                from chosen in design.Answers.To(menu)
                select (Observation[])[.. rows, new Observation(menu, chosen)]
        );

    private static HashSet<string> Explained(ChoiceModel model, IEnumerable<WrittenPrimitive> primitives, Design design)
    {
        var behaviours = primitives
            .DistinctBy(each => string.Join(' ', design.Domain.Menus.Select(menu => each.Choose(menu))))
            .ToList();
        return
        [
            .. Everyone(design)
                .Where(rows => behaviours.Exists(each => rows.All(row => model.Cost(each, row) == 0)))
                .Select(Key),
        ];
    }

    /// <summary>
    /// The file fits the same subjects, each pattern is minimal, and each rules out someone whom no other does.
    /// </summary>
    private static void AssertCharacterised(WrittenModel model, Design design, HashSet<string> fit)
    {
        var patterns = Characterisation.Of(model, design, new Deadline(null, default)).Value;
        var text = new AxiomText(model, design).File("", patterns);
        var axioms = (WrittenModel)ModelCatalog.FromText("axioms", text);
        var context = $"{model.Description.Text}\n\n{text}";
        Subjects.AreSameSet(fit, Explained(axioms, Admitted(axioms.Tree, design.Domain), design), context);
        var everyone = Everyone(design).ToList();
        foreach (var pattern in patterns)
        {
            Assert.IsTrue(
                everyone.Exists(rows =>
                    patterns.TrueForAll(other =>
                        ReferenceEquals(other, pattern) == other.Images.Exists(image => Meets(rows, image))
                    )
                ),
                context
            );
            Assert.IsTrue(
                pattern.Claims.All(claim =>
                    everyone.Exists(rows => fit.Contains(Key(rows)) && Meets(rows, pattern.Claims.Except([claim])))
                ),
                context
            );
        }

        static bool Meets(Observation[] rows, IEnumerable<Claim> claims) =>
            claims.All(claim =>
                rows.First(row => row.Menu == claim.Menu).Chosen.Contains(claim.Item) == claim.IsChosen
            );
    }
}
