using System.Collections.Concurrent;
using System.Numerics;

namespace BoundedChoice.Tests.Support;

/// <summary>A primitive as two bit masks: the preference, and what dominance compares.</summary>
internal readonly record struct Key(ulong Order, ulong Grown);

/// <summary>
/// The models straight from their definitions, on up to four items, by visiting every primitive. "Every menu" means
/// every menu here. Sets are integers, and a relation has bit 4x + y for "x beats y".
/// </summary>
internal sealed class BruteForce
{
    private static readonly ConcurrentDictionary<(int, bool), List<int[]>> Filters = new();

    private readonly int items;
    private readonly Semantics semantics;
    private readonly int[] menus;
    private readonly (int Menu, int Choice)[] rows;

    public BruteForce(Subject subject, string name, Semantics semantics)
    {
        (items, this.semantics) = (subject.Alternatives.Length, semantics);
        rows =
        [
            .. subject
                .Observations.Where(row => row.Menu.Count > 1)
                .Select(row => ((int)row.Menu.Bits, 1 << row.Choice)),
        ];
        menus = [.. rows.Select(row => row.Menu).Distinct().Order()];
        if (name == "rc")
            Orders(items).ForEach(order => Offer(new Key((ulong)order, 0), menu => Maximal(order, menu), _ => 0));
        else if (name.StartsWith("rs-", StringComparison.Ordinal))
            Shortlist(name);
        else
            Attend(name.Split(':'));
    }

    public int? Score { get; private set; }

    public List<Key> Compatible { get; } = [];

    public static Key KeyOf(Primitive primitive, Subject subject) =>
        new(
            Bits(primitive.Preference),
            primitive is AttentionPrimitive
                ? Pack(
                    [
                        .. subject
                            .Observations.Where(row => row.Menu.Count > 1)
                            .Select(row => (int)row.Menu.Bits)
                            .Distinct()
                            .Order(),
                    ],
                    menu => (int)primitive.Consider(new ItemSet((ulong)menu)).Bits
                )
                : Bits(primitive.Rationale1) | Bits(primitive.Rationale2) << 16
        );

    public static IEnumerable<int> Members(int set) => Enumerable.Range(0, 4).Where(item => (set >> item & 1) != 0);

    public static int[] AllMenus(int items) => [.. Enumerable.Range(1, (1 << items) - 1)];

    public static int Maximal(int relation, int menu)
    {
        var maximal = menu;
        for (var x = 0; x < 4; x++)
        {
            if ((menu >> x & 1) != 0)
                maximal &= ~(relation >> 4 * x & 15);
        }

        return maximal;
    }

    public static List<int> Asymmetric(int items)
    {
        List<int> relations = [0];
        for (var x = 0; x < items; x++)
        {
            for (var y = 0; y < x; y++)
            {
                relations =
                [
                    .. relations.SelectMany(relation =>
                        (int[])[relation, relation | 1 << 4 * x + y, relation | 1 << 4 * y + x]
                    ),
                ];
            }
        }
        return relations;
    }

    /// <summary>Every filter on all menus, as Γ indexed by menu.</summary>
    public static List<int[]> EveryFilter(int items, bool competition) => Filters.GetOrAdd((items, competition), _ =>
        {
            List<int[]> filters = [new int[1 << items]];
            foreach (var menu in AllMenus(items))
            {
                filters =
                [
                    .. from filter in filters
                    from seen in Subsets(menu)
                    where
                        Members(menu)
                            .All(x =>
                                menu == 1 << x
                                || (
                                    competition
                                        ? (seen & ~(1 << x) & ~filter[menu & ~(1 << x)]) == 0
                                        : (seen >> x & 1) != 0 || filter[menu & ~(1 << x)] == seen
                                )
                            )
                    select (int[])[.. filter[..menu], seen, .. filter[(menu + 1)..]],
                ];
            }
            return filters;
        });

    public static IEnumerable<int> Subsets(int menu) => Enumerable.Range(1, menu).Where(part => (part & ~menu) == 0);

    public static ulong Pack(int[] menus, Func<int, int> considered) =>
        menus.Reverse().Aggregate(0UL, (packed, menu) => packed << 4 | (uint)considered(menu));

    public List<Key> Undominated(bool acrossOrders = false)
    {
        var top = new List<Key>();
        foreach (var key in Compatible.OrderByDescending(key => BitOperations.PopCount(key.Grown)))
        {
            if (
                !top.Exists(other =>
                    (acrossOrders || other.Order == key.Order)
                    && other.Grown != key.Grown
                    && (key.Grown & ~other.Grown) == 0
                )
            )
            {
                top.Add(key);
            }
        }

        return top;
    }

    /// <summary>What holds in every compatible primitive, in the words of the command line.</summary>
    public IEnumerable<string> Revealed(string name)
    {
        var (order, always, ever) = Compatible.Aggregate((~0UL, ~0UL, 0UL), (sum, key) =>
            (sum.Item1 & key.Order, sum.Item2 & key.Grown, sum.Item3 | key.Grown)
        );
        return name.StartsWith("rs-", StringComparison.Ordinal)
            ? Pairs("Rationale1", always).Concat(Pairs("Rationale2", always >> 16))
            : Pairs("Prefers", order)
                .Concat(
                    from menu in (name == "rc" ? [] : menus).Index()
                    from item in Members(menu.Item)
                    let bit = 1UL << 4 * menu.Index + item
                    where (always & bit) != 0 || (ever & bit) == 0
                    select $"{((always & bit) != 0 ? "Attends" : "Ignores")} {menu.Item} {item}"
                );

        static IEnumerable<string> Pairs(string kind, ulong relation) =>
            Enumerable
                .Range(0, 16)
                .Where(bit => (relation >> bit & 1) != 0)
                .Select(bit => $"{kind} {bit / 4} {bit % 4}");
    }

    private static ulong Bits(Relation? relation) =>
        Enumerable
            .Range(0, relation?.Items ?? 0)
            .Aggregate(0UL, (bits, x) => bits | relation!.BeatenBy(x).Bits << 4 * x);

    private static bool IsTransitive(int relation) =>
        Members(15)
            .All(x => Members(relation >> 4 * x & 15).All(y => (relation >> 4 * y & 15 & ~(relation >> 4 * x)) == 0));

    private static List<int> Orders(int items) =>
        Asymmetric(items)
            .FindAll(relation => IsTransitive(relation) && 2 * int.PopCount(relation) == items * (items - 1));

    private void Shortlist(string name)
    {
        var relations = Asymmetric(items)
            .FindAll(relation =>
                (semantics != Semantics.Essence || relation != 0)
                && name switch
                {
                    "rs-order" => IsTransitive(relation),
                    "rs-acyc" => AllMenus(items).All(menu => Maximal(relation, menu) != 0),
                    _ => true,
                }
            );
        var decided =
            semantics == Semantics.Complete ? AllMenus(items)
            : semantics == Semantics.Essence ? menus
            : [];
        int first = 0,
            second = 0;
        Func<int, int> shortlist = menu => Maximal(first, menu),
            choose = menu => Maximal(second, Maximal(first, menu));
        Predicate<int> isDecided = menu => int.PopCount(choose(menu)) == 1;
        foreach (var one in relations)
        {
            foreach (var two in relations)
            {
                (first, second) = (one, two);
                if (Array.TrueForAll(decided, isDecided))
                    Offer(new Key(0, (uint)first | (ulong)second << 16), choose, shortlist);
            }
        }
    }

    private void Attend(string[] name)
    {
        var competition = name[0] == "oc";
        int Variant(string which) =>
            name.Where(part => part.StartsWith(which, StringComparison.Ordinal))
                .Sum(part => int.Parse(part.Split('=')[1]));
        var filters =
            semantics == Semantics.Complete || (competition && semantics == Semantics.Essence)
                ? EveryFilter(items, competition).DistinctBy(filter => Pack(menus, menu => filter[menu]))
                : menus
                    .Aggregate((IEnumerable<int[]>)[new int[16]], (partial, menu) =>
                        partial.SelectMany(
                            _ => Subsets(menu),
                            (filter, seen) => (int[])[.. filter[..menu], seen, .. filter[(menu + 1)..]]
                        )
                    )
                    .Where(filter => HoldsWhereObserved(filter, competition));
        var orders = Orders(items);
        foreach (var filter in filters)
        {
            if (
                menus.Any(menu => int.PopCount(filter[menu]) < Math.Min(Variant("floor"), int.PopCount(menu)))
                || menus.Count(menu => int.PopCount(filter[menu]) > 1) < Variant("wide")
            )
            {
                continue;
            }

            var packed = Pack(menus, menu => filter[menu]);
            foreach (var order in orders)
                Offer(new Key((ulong)order, packed), menu => Maximal(order, filter[menu]), menu => filter[menu]);
        }
    }

    private bool HoldsWhereObserved(int[] filter, bool competition)
    {
        if (competition)
        {
            return menus.All(large =>
                menus.All(small => (small & ~large) != 0 || (filter[large] & small & ~filter[small]) == 0)
            );
        }

        var forced = (int[])filter.Clone();
        foreach (var menu in menus)
        {
            foreach (var smaller in Members(menu & ~filter[menu]).Select(x => menu & ~(1 << x)))
            {
                if (forced[smaller] != 0 && forced[smaller] != filter[menu])
                    return false;
                forced[smaller] = filter[menu];
            }
        }
        return true;
    }

    private void Offer(Key key, Func<int, int> choose, Func<int, int> consider)
    {
        var mistakes = 0;
        foreach (var (menu, choice) in rows)
        {
            if (choose(menu) == choice)
                continue;
            if (++mistakes > Score || (semantics == Semantics.Essence && (consider(menu) & choice) != 0))
                return;
        }
        if (mistakes != Score)
            Compatible.Clear();
        Score = mistakes;
        Compatible.Add(key);
    }
}
