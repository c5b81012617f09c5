using BoundedChoice.Analysis.Sampling;
using BoundedChoice.Analysis.Statistics;

namespace BoundedChoice.Dev;

/// <summary>Draws the answers of the subject with a given number in an experiment.</summary>
internal delegate Observation[] Person(int number, SplitMix random);

/// <summary>Synthetic people on one design. Most kinds are unlike any that the tests assume.</summary>
internal sealed class People(Design design)
{
    private int Items => design.Domain.Items;

    /// <summary>Each row is missed with this chance.</summary>
    public static Person Missing(Person person, double chance) =>
        (number, random) => Array.FindAll(person(number, random), _ => random.Fraction() >= chance);

    public static Person Alternating(Person even, Person odd) =>
        (number, random) => (number % 2 == 0 ? even : odd)(number, random);

    /// <summary>With this chance, a menu that comes again gets the answer that it had last.</summary>
    public static Person Remembering(Person person, double chance) =>
        (number, random) =>
        {
            var rows = person(number, random);
            for (var row = 1; row < rows.Length; row++)
            {
                if (rows[row].Menu == rows[row - 1].Menu && random.Fraction() < chance)
                    rows[row] = rows[row - 1];
            }
            return rows;
        };

    public Person Noisy(NoiseKind kind, double level) =>
        (_, random) => [.. Simulation.DrawMaximiser("", design, kind, level, random).Observations];

    /// <summary>Each person has a level of their own, and any of the three kinds of noise or one given kind.</summary>
    public Person Varied(NoiseKind? kind) =>
        (number, random) => Noisy(kind ?? (NoiseKind)random.Below(3), 0.02 + 0.6 * random.Fraction())(number, random);

    /// <summary>Luce's rule, with log utilities that are normal and so unequally spaced.</summary>
    public Person Luce(double spread) =>
        (_, random) =>
        {
            var utilities = design.Alternatives.Select(_ => Math.Exp(spread * random.Normal())).ToList();
            return Answering(menu =>
            {
                var items = menu.ToArray();
                var total = items.Sum(item => utilities[item]);
                return items[Mixture.Pick(Array.ConvertAll(items, item => utilities[item] / total), random)];
            });
        };

    /// <summary>Each answer follows one of a person's few orders, at random.</summary>
    public Person Orders(int count) =>
        (_, random) =>
        {
            int[][] orders = [.. Enumerable.Range(0, count).Select(_ => random.Permutation(Items))];
            return Answering(menu => Array.Find(orders[random.Below(count)], menu.Contains));
        };

    /// <summary>
    /// The items lie on a line, and each answer is the nearest to an ideal point that is drawn afresh.
    /// </summary>
    public Person IdealPoint() =>
        (_, random) =>
        {
            var places = design.Alternatives.Select(_ => random.Fraction()).ToList();
            var usual = random.Fraction();
            return Answering(menu =>
            {
                var ideal = usual + 0.2 * random.Normal();
                return menu.ToArray().MinBy(item => Math.Abs(places[item] - ideal));
            });
        };

    /// <summary>Each item is overlooked with this chance, afresh each time, but never all of a menu.</summary>
    public Person Overlooking(double chance) =>
        (_, random) =>
        {
            var order = random.Permutation(Items);
            return Answering(menu =>
            {
                var ranked = Array.FindAll(order, menu.Contains);
                return ranked.FirstOrDefault(_ => random.Fraction() >= chance, ranked[0]);
            });
        };

    /// <summary>Before each answer, some neighbours in the person's order change places.</summary>
    public Person Swapping(int swaps) =>
        (_, random) =>
        {
            var usual = random.Permutation(Items);
            return Answering(menu =>
            {
                int[] order = [.. usual];
                for (var left = random.Below(swaps + 1); left > 0; left--)
                    order.AsSpan(random.Below(Items - 1), 2).Reverse();
                return Array.Find(order, menu.Contains);
            });
        };

    /// <summary>The person sometimes takes whatever stands first.</summary>
    public Person FirstShown(double chance) =>
        (_, random) =>
        {
            var order = random.Permutation(Items);
            return Answering(menu => random.Fraction() < chance ? menu.First : Array.Find(order, menu.Contains));
        };

    /// <summary>The person meets the menus in random order, and trembles ever more, up to this chance.</summary>
    public Person Tiring(double last) =>
        (_, random) =>
        {
            var order = random.Permutation(Items);
            var tiredness = design.Domain.Menus.ToDictionary(menu => menu, _ => last * random.Fraction());
            return Answering(menu =>
                random.Fraction() < tiredness[menu]
                    ? menu.ToArray()[random.Below(menu.Count)]
                    : Array.Find(order, menu.Contains)
            );
        };

    /// <summary>Everyone meets these menus first, and trembles there far more than later.</summary>
    public Person Learning(ItemSet[] first) =>
        (_, random) =>
        {
            var order = random.Permutation(Items);
            return Answering(menu =>
                random.Fraction() < (first.Contains(menu) ? 0.6 : 0.02)
                    ? menu.ToArray()[random.Below(menu.Count)]
                    : Array.Find(order, menu.Contains)
            );
        };

    /// <summary>All have one taste, with normal errors, and lean to the item that each menu shows first to all.</summary>
    public Person Leaning(SplitMix layout)
    {
        var first = design.Domain.Menus.ToDictionary(menu => menu, menu => menu.ToArray()[layout.Below(menu.Count)]);
        return (_, random) =>
            Answering(menu =>
                menu.ToArray().MaxBy(item => item + (item == first[menu] ? 1 : 0) + 0.5 * random.Normal())
            );
    }

    /// <summary>The first so many follow a model, the rest are rational, and all tremble.</summary>
    public Person WithFollowers(FollowerSource source, int followers, double strength, double level) =>
        (number, random) =>
            number < followers
                ? Simulation.Tremble(design, source.Next(strength, random, attempts: 10_000)!, level, random)
                : Noisy(NoiseKind.Tremble, level)(number, random);

    private Observation[] Answering(Func<ItemSet, int> choose) =>
        [.. design.Showings().Select(question => new Observation(question.Menu, choose(question.Menu)))];
}
