using static BoundedChoice.Tests.Support.Subjects;

namespace BoundedChoice.Tests.Solving;

/// <summary>
/// Appendix A and B of Akgün and Gerasimou (2026): the primitives of their three-item example, numbered as there.
/// </summary>
[TestClass]
public class PaperExampleTests
{
    // The class, R1 and R2, where "xy" is x beats y.
    private static readonly string[] Shortlists =
    [
        "rs-acyc yz | xy zx",
        "rs-order yz | xy zx zy",
        "rs-asym yz | xy yz zx",
        "rs-acyc xy yz | zx",
        "rs-acyc xy yz | zx zy",
        "rs-acyc xy yz | yz zx",
        "rs-acyc xy yz | yx zx",
        "rs-acyc xy yz | yx zx zy",
        "rs-acyc xy yz | yx yz zx",
        "rs-acyc xy yz | xy zx",
        "rs-acyc xy yz | xy zx zy",
        "rs-asym xy yz | xy yz zx",
    ];

    // The preference, then Γ of {x,y}, {y,z}, {x,z} and {x,y,z}.
    private static readonly string[] Attention =
    [
        "xyz: xy yz z xy",
        "xyz: xy y z xy",
        "xyz: x y z xyz",
        "xyz: x yz z xyz",
        "xyz: xy y z xyz",
        "xyz: xy yz z xyz",
        "xzy: xy y z xy",
        "xzy: x y z xyz",
        "xzy: xy y z xyz",
        "zxy: xy y z xy",
        "zxy: xy y xz xy",
    ];

    private static readonly string[] Competition =
    [
        "yzx: x y xz x",
        "yzx: x yz xz x",
        "zyx: x y xz x",
        "zxy: x y xz x",
        "zxy: xy y xz x",
        "zxy: xy y xz xy",
    ];

    [TestMethod]
    [DataRow("rs-order", new[] { 2 }, new[] { 2 })]
    [DataRow("rs-acyc", new[] { 1, 2, 4, 5, 6, 7, 8, 9, 10, 11 }, new[] { 8, 9, 11 })]
    [DataRow("rs-asym", new[] { 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12 }, new[] { 8, 9, 11, 12 })]
    [DataRow("cla", new[] { 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11 }, new[] { 6, 9, 11 })]
    [DataRow("oc", new[] { 1, 2, 3, 4, 5, 6 }, new[] { 2, 3, 6 })]
    public void TheExampleHasExactlyThePrintedPrimitives(string name, int[] compatible, int[] undominated)
    {
        var printed = name switch
        {
            "cla" => Attention,
            "oc" => Competition,
            _ => Shortlists,
        };
        var subject = Dataset.Read(Workspace.Example).Subjects.Single();
        using var pool = Pool();
        foreach (
            var (selection, numbers) in ((Selection, int[])[])
                [(Selection.All, compatible), (Selection.Undominated, undominated)]
        )
        {
            AreSameSet(
                numbers.Select(number => printed[number - 1]),
                pool.First.Open(subject).Primitives(ModelCatalog.Parse(name), selection).Select(Describe)
            );
        }

        string Describe(Primitive primitive) =>
            primitive.Preference is { } order
                ? $"{Letters(order.Ranking())}: "
                    + $"{string.Join(' ', subject.Observations.Select(row => Letters(primitive.Consider(row.Menu).ToArray())))}"
                : $"{primitive.Class} {Pairs(primitive.Rationale1!)} | {Pairs(primitive.Rationale2!)}";
    }

    private static string Letters(int[] items) => string.Concat(items.Select(item => "xyz"[item]));

    private static string Pairs(Relation relation) =>
        string.Join(
            ' ',
            Enumerable.Range(0, 3).SelectMany(x => relation.BeatenBy(x).ToArray(), (x, y) => Letters([x, y]))
        );
}
