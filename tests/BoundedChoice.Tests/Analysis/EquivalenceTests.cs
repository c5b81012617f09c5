using BoundedChoice.Analysis;
using BoundedChoice.Tests.Solving;
using static BoundedChoice.Tests.Support.Subjects;

namespace BoundedChoice.Tests.Analysis;

[TestClass]
public class EquivalenceTests
{
    private static readonly string[] Names =
    [
        .. ModelCatalog.DefaultNames,
        "cla",
        "oc",
        "cla:floor=2",
        "oc:floor=2",
        "cla:wide=4",
        "oc:wide=5",
        "warp",
        "expansion",
        "weak-warp",
        "expansion+weak-warp",
        "cla+oc",
        "oc+expansion",
    ];

    [TestMethod]
    public void VerdictsEqualListingEverySubject()
    {
        using var engine = new Engine();
        var verdicts = new HashSet<Verdict>();
        for (var seed = 0; seed < 150; seed++)
        {
            var (design, left, right, truth) = Question(engine, seed);
            var answer = engine.Compare(left, right, design);
            Assert.AreEqual(
                truth,
                (answer.OnlyLeft.Exists, answer.OnlyRight.Exists),
                $"seed {seed}: {left.Name} {left.Semantics}, {right.Name} {right.Semantics}"
            );
            if (answer.OnlyLeft.Witness is { } witness)
                Assert.IsTrue(Explains(engine, left, witness) && !Explains(engine, right, witness), $"seed {seed}");
            verdicts.Add(answer.Verdict);
        }
        Assert.HasCount(4, verdicts);
    }

    [TestMethod]
    public void ATimeoutLeavesADirectionUnknownButNeverWrong()
    {
        using var patient = new Engine();
        var unknown = 0;
        for (var seed = 0; seed < 40; seed++)
        {
            var (design, left, right, truth) = Question(patient, seed);
            using var hurried = new Engine(TimeSpan.FromMilliseconds(seed % 4 * 15));
            var answer = hurried.Compare(left, right, design);
            Assert.AreEqual(
                truth,
                (answer.OnlyLeft.Exists ?? truth.Item1, answer.OnlyRight.Exists ?? truth.Item2),
                $"seed {seed}"
            );
            Assert.AreEqual(
                answer.OnlyLeft.Exists is null || answer.OnlyRight.Exists is null,
                answer.Verdict == Verdict.Unknown
            );
            if (answer.Verdict == Verdict.Unknown)
                unknown++;
        }
        Assert.IsGreaterThan(0, unknown);
    }

    private static (Design, ChoiceModel, ChoiceModel, (bool?, bool?)) Question(Engine engine, int seed)
    {
        var random = new Random(seed);
        var design = Design.Of(Random(seed, seed % 7 == 0 ? 3 : 4, random.Next(3, 9)));
        var (left, right) = (Draw(), Draw());
        var listed = PowerTests
            .EverySubject(design)
            .Select(subject => (Explains(engine, left, subject), Explains(engine, right, subject)))
            .ToHashSet();
        return (design, left, right, (listed.Contains((true, false)), listed.Contains((false, true))));

        ChoiceModel Draw() => ModelCatalog.Parse(Names[random.Next(Names.Length)], EverySemantics[random.Next(3)]);
    }

    private static bool Explains(Engine engine, ChoiceModel model, Subject subject) =>
        model
            .Name.Split('+')
            .Select(name => ModelCatalog.Parse(name, model.Semantics))
            .All(member =>
                member is Axiom
                    ? BruteForceTests.Holds(member.Name, [.. subject.Observations])
                    : engine.Score(subject, member).Value == 0
            );
}
