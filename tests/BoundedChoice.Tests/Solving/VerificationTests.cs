using BoundedChoice.Solving.Sat;
using BoundedChoice.Solving.Scoring;
using BoundedChoice.Solving.Z3;

namespace BoundedChoice.Tests.Solving;

/// <summary>Z3's second proof passes what is right, and catches faults that the direct evaluator cannot see.</summary>
[TestClass]
public sealed class VerificationTests
{
    public enum Fault
    {
        None,
        UnsoundCore,
        WrongSymmetry,
        NarrowEncoding,
        LostPrimitive,
        FullFormula,
    }

    [TestMethod]
    [DataRow(Fault.UnsoundCore, "has the score")]
    [DataRow(Fault.WrongSymmetry, "has the score")]
    [DataRow(Fault.NarrowEncoding, "has the score")]
    [DataRow(Fault.LostPrimitive, "primitives found")]
    public void APlantedFaultIsCaught(Fault fault, string claim)
    {
        foreach (var untidy in (bool[])[false, true])
        {
            var error = Assert.ThrowsExactly<DisagreementException>(() =>
                Verify(fault, "rc,rs-acyc,cla", Selection.Undominated, untidy)
            );
            Assert.Contains(claim, error.Message);
        }
    }

    [TestMethod]
    public void RightResultsAreAllConfirmedAndALostPrimitiveIsMissedUnderEverySelection()
    {
        foreach (var selection in Enum.GetValues<Selection>())
        {
            var confirmed = Verify(
                Fault.None,
                "rc,rs-order,oc,cla:floor=2,overload,partial,swaps",
                selection,
                untidy: true,
                subjects: 4
            );
            Assert.AreEqual(
                (28, 28, 28, 28),
                (confirmed.Scores, confirmed.ConfirmedScores, confirmed.Lists, confirmed.ConfirmedLists)
            );
            Assert.ThrowsExactly<DisagreementException>(() =>
                Verify(Fault.LostPrimitive, "oc", selection, untidy: false)
            );
        }
    }

    [TestMethod]
    public void ASampleOfALargeStudyIsSpreadOverItsSubjectsAndModels()
    {
        ChoiceModel[] models = [.. ModelCatalog.DefaultNames.Select(name => ModelCatalog.Parse(name))];
        var turns = VerificationPlan
            .Sample(subject => Profile.Of(Subjects.Random(subject, 9, 30)), 5000, models)
            .ToList();

        Assert.IsInRange(20, 200, turns.Count);
        Assert.HasCount(6, turns.DistinctBy(turn => turn % 6));
        Assert.HasCount(10, turns.DistinctBy(turn => turn / 3000));
    }

    [TestMethod]
    public void AListThatOutgrowsItsFormulaIsCutShortAndNotTooLarge()
    {
        using var pool = new WorkerPool(() => new Faulty(Fault.FullFormula), 1, null, default);
        var (opened, model) = (pool.First.Open(Subjects.Random(1, 4, 6)), ModelCatalog.Parse("cla"));
        var listing = opened.Enumerate(model, opened.Score(model), Selection.Undominated, long.MaxValue, null);
        Assert.AreEqual((SearchStatus.Limit, 2, StopReason.Limit), (listing.Status, listing.Count, listing.Stop));
    }

    [TestMethod]
    public void AnEngineOutlivesAFailure()
    {
        using var engine = new Engine(threads: 2);
        Assert.ThrowsExactly<NotSupportedException>(() => engine.Area(Design.Parse("3"), new Broken()));

        var rational = ModelCatalog.Parse("rc");
        Assert.AreEqual(1, engine.Score(Subjects.Parse("ab:a bc:b ac:c"), ModelCatalog.Parse("rs-order+rc")).Value);
        Assert.AreEqual(0.25, engine.Power([Subjects.Parse("ab:a bc:b ac:c abc:a")], rational).Area);
    }

    /// <summary>Random clauses of three near the threshold, growing between solves, and under assumptions.</summary>
    [TestMethod]
    public void TheClauseLearnerAgreesWithZ3ThroughRestartsAndPurges()
    {
        const int Variables = 170;
        var never = new Deadline(null, default);
        var (restarts, purges, answers) = (0, 0, new HashSet<bool>());
        for (var seed = 0; seed < 8; seed++)
        {
            var (random, formula) = (new Random(seed), new Formula());
            Literal[] literals =
            [
                .. Enumerable
                    .Range(0, Variables)
                    .Select(_ => formula.NewVariable())
                    .SelectMany(each => new[] { each, !each }),
            ];
            var own = new ClauseLearning(formula, []);
            using var z3 = new Z3Solver(formula);
            for (var step = 0; step < 12; step++)
            {
                while (formula.Clauses < Variables * (4 + 0.03 * step))
                    formula.Require(random.GetItems(literals, 3));

                var assumptions = random.GetItems(literals, random.Next(4));
                own.Solve(assumptions, conflicts: 30);
                var answer = own.Solve(assumptions, int.MaxValue, ordered: false)!.Value;
                Assert.AreEqual(z3.Solve(assumptions, never), answer, $"seed {seed}, step {step}");
                if (answer)
                {
                    Assert.IsTrue(
                        Enumerable.Range(0, formula.Clauses).All(clause => formula[clause].ToArray().Any(own.Holds))
                    );
                }
                else
                {
                    Assert.IsTrue(own.Core.All(assumptions.Contains) && !z3.Solve(own.Core, never), $"seed {seed}");
                }

                answers.Add(answer);
            }

            (restarts, purges) = (restarts + own.Restarts, purges + own.Purges);
        }

        Assert.IsTrue(restarts > 100 && purges > 8 && answers.Count == 2, $"{restarts} restarts, {purges} purges");
    }

    [TestMethod]
    public void TheTestsRunWithAssertionsOn()
    {
        var build = typeof(Engine).Assembly.GetCustomAttributes(
            typeof(System.Reflection.AssemblyConfigurationAttribute),
            false
        );
        Assert.AreEqual("Debug", ((System.Reflection.AssemblyConfigurationAttribute)build[0]).Configuration);
    }

    private static Verification Verify(Fault fault, string names, Selection selection, bool untidy, int subjects = 20)
    {
        using var pool = new WorkerPool(() => new Faulty(fault), 2, null, default);
        var models = Array.ConvertAll(names.Split(','), name => ModelCatalog.Parse(name));
        List<Subject> people = [.. Enumerable.Range(0, subjects).Select(seed => Subjects.Random(seed, 4, 5, untidy))];
        List<ModelResult> results = [.. people.Select(pool.First.Open).SelectMany(_ => models, Solve)];
        using var verifier = new Verifier(pool, VerifyLevel.All, selection);
        return verifier.Run(people, models, turn => results[(int)turn], _ => { });

        ModelResult Solve(SubjectSolver opened, ChoiceModel model)
        {
            var score = opened.Score(model);
            var lists = fault is Fault.None or Fault.LostPrimitive;
            return new ModelResult(
                score,
                lists ? opened.Enumerate(model, score, selection, long.MaxValue, _ => { }) : null
            );
        }
    }

    private sealed class Broken : ChoiceModel
    {
        public override string Name => "broken";

        public override bool Admits(Primitive primitive, Domain domain) => true;

        public override ModelEncoding Encode(Formula formula, Domain domain) => throw new NotSupportedException();
    }

    private sealed class Faulty(Fault fault) : Backend
    {
        private readonly TunedBackend sound = new();

        public override string Name => "faulty";
        public override bool ReusesResults => false;

        public override void Score(ScoreSearch search)
        {
            var problem =
                fault == Fault.WrongSymmetry
                    ? search.Problem with
                    {
                        Profile = Mirrored(search.Problem.Profile),
                    }
                    : search.Problem;
            var encoding = fault == Fault.UnsoundCore ? problem.Encode() : problem.EncodeForScore(() => { });
            if (fault == Fault.UnsoundCore)
                encoding.Formula.Require([.. problem.Softs(encoding).Take(2).Select(soft => !soft.Literal)]);
            if (fault == Fault.NarrowEncoding)
                encoding.Formula.Require(!encoding.Held.Concat(encoding.Grown).First());

            var own = new ScoreSearch(problem, search.Deadline);
            using var solver = new TieredSolver(encoding.Formula, []);
            new CoreGuidedSearch(encoding, solver, own).Advance(long.MaxValue);
            search.OfferChecked(own.Upper);
            search.ProveAtLeast(own.Lower);
        }

        public override CompatibleSet Open(Problem problem, int score, CoreGuidedSearch? proof, Deadline deadline) =>
            new FaultySet(problem, score, sound.Open(problem, score, null, deadline), fault);

        public override ProblemSize Size(Problem problem) => default;

        /// <summary>The items of the first menu change places there, and nowhere else.</summary>
        private static Profile Mirrored(Profile profile)
        {
            var counts = profile.Counts.ToArray();
            counts.AsSpan(0, profile.Domain.Menus[0].Count).Reverse();
            return new Profile(profile.Domain, counts);
        }
    }

    private sealed class FaultySet(Problem problem, int score, CompatibleSet sound, Fault fault)
        : CompatibleSet(problem, score)
    {
        public override IReadOnlyList<Fact> Reveal() => sound.Reveal();

        public override IEnumerable<Primitive> Enumerate(Selection selection) =>
            sound
                .Enumerate(selection)
                .Skip(fault == Fault.LostPrimitive ? 1 : 0)
                .Select(
                    (primitive, number) =>
                        fault == Fault.FullFormula && number == 2 ? throw new FormulaTooLargeException() : primitive
                );
    }
}
