using BoundedChoice.Solving.Sat;

namespace BoundedChoice.Tests.Solving;

/// <summary>
/// Each "every menu" condition equals its polynomial form, both in the evaluator and in the clauses, on four items.
/// </summary>
[TestClass]
public class PolynomialConditionTests
{
    [TestMethod]
    public void ShortlistingDecidesEveryMenuIffTheThreeConditionsHold()
    {
        var (domain, menus, relations) = (
            new Domain(4, [new ItemSet(3)]),
            BruteForce.AllMenus(4),
            BruteForce.Asymmetric(4)
        );
        var model = ModelCatalog.Parse("rs-asym@complete");
        var typed = relations.ToDictionary(
            bits => bits,
            bits => Relation.From(4, (x, y) => (bits >> 4 * x + y & 1) != 0)
        );
        var encoding = model.Encode(new Formula(), domain);
        var search = new ClauseLearning(encoding.Formula, []);
        var pairs = encoding.Facts.ToArray();
        foreach (var (first, second) in relations.SelectMany(_ => relations, ValueTuple.Create))
        {
            var decides = menus.All(menu =>
                int.PopCount(BruteForce.Maximal(second, BruteForce.Maximal(first, menu))) == 1
            );
            var primitive = new ShortlistPrimitive(typed[first], typed[second]);
            if (
                decides != model.Admits(primitive, domain)
                || decides != search.Solve(Fix(pairs, primitive), int.MaxValue)
            )
            {
                Assert.Fail($"R1 {first:x}, R2 {second:x}");
            }
        }
    }

    [TestMethod]
    [DataRow("cla@complete")]
    [DataRow("oc@complete")]
    public void ObservedAttentionExtendsToAFilterIffThePolynomialConditionHolds(string name)
    {
        var (model, order) = (ModelCatalog.Parse(name), Relation.From(4, (x, y) => x < y));
        var (extending, failing) = (0, 0);
        for (var seed = 0; seed < 150; seed++)
        {
            var random = new Random(seed);
            var domain = new Domain(
                4,
                [.. Enumerable.Range(0, 7).Select(_ => new ItemSet((ulong)random.Next(3, 16))), new ItemSet(5)]
            );
            int[] menus = [.. domain.Menus.Select(menu => (int)menu.Bits)];
            var extensible = BruteForce
                .EveryFilter(4, name[0] == 'o')
                .Select(filter => BruteForce.Pack(menus, menu => filter[menu]))
                .ToHashSet();
            var encoding = model.Encode(new Formula(), domain);
            var (search, facts) = (new ClauseLearning(encoding.Formula, []), encoding.Facts.ToArray());
            foreach (
                var seen in menus.Aggregate(
                    (IEnumerable<int[]>)
                        [
                            [],
                        ],
                    (partial, menu) =>
                        partial.SelectMany(_ => BruteForce.Subsets(menu), (some, next) => (int[])[.. some, next])
                )
            )
            {
                var extends = extensible.Contains(BruteForce.Pack(menus, menu => seen[Array.IndexOf(menus, menu)]));
                var primitive = new AttentionPrimitive(
                    domain,
                    order,
                    Array.ConvertAll(seen, set => new ItemSet((ulong)set))
                );
                if (
                    extends != model.Admits(primitive, domain)
                    || extends != search.Solve(Fix(facts, primitive), int.MaxValue)
                )
                {
                    Assert.Fail($"seed {seed}, Γ {string.Join(' ', seen)}");
                }

                _ = extends ? extending++ : failing++;
            }
        }
        Assert.IsGreaterThan(1000, Math.Min(extending, failing));
    }

    private static Literal[] Fix((Fact Fact, Literal Literal)[] facts, Primitive primitive) =>
        Array.ConvertAll(facts, each => each.Fact.HoldsIn(primitive) ? each.Literal : !each.Literal);
}
