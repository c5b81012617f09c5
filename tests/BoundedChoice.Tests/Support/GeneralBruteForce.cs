namespace BoundedChoice.Tests.Support;

/// <summary>
/// The preference models from their definitions, by a visit to every relation. It shares no code with the library.
/// </summary>
internal static class GeneralBruteForce
{
    public static readonly string[] Names =
    [
        .. from name in "rc rc:ties outside outside:ties overload overload:ties dominant dominant:ties maximal maximal:ties partial partial:forced status-quo top-two".Split(
            ' '
        )
        from proper in new[] { "", ":proper" }
        select name + proper,
        "swaps",
    ];

    private static readonly Lazy<List<bool[,]>>[] Preorders =
    [
        .. Enumerable.Range(0, 5).Select(n => new Lazy<List<bool[,]>>(() => AllPreorders(n))),
    ];

    public static IEnumerable<Instance> Instances(string name, int n)
    {
        var family = name.Split(':')[0];
        var (ties, proper) = (name.Contains(":ties"), name.EndsWith(":proper", StringComparison.Ordinal));
        var mayHaveGaps = family is "dominant" or "maximal" or "partial" or "status-quo";
        var all = Enumerable.Range(0, n).ToArray();
        var sets = family == "outside" ? Enumerable.Range(0, (1 << n) - (proper ? 1 : 0)) : [(1 << n) - 1];
        var thresholds = family == "overload" ? Enumerable.Range(0, proper ? n : n + 1) : [n];
        return from set in sets
            let good = all.Where(x => (set >> x & 1) == 1).ToArray()
            from r in Preorders[n].Value
            where all.All(x => all.All(y => x == y || !r[x, y] || (good.Contains(x) && good.Contains(y))))
            let complete = good.All(x => good.All(y => r[x, y] || r[y, x]))
            let tied = all.Any(x => all.Any(y => x != y && r[x, y] && r[y, x]))
            where mayHaveGaps ? !(proper && complete) : complete
            where ties ? tied || !proper : !tied
            from k in thresholds
            select new Instance(name, r, good, k, mayHaveGaps);
    }

    /// <summary>The same text as <see cref="Instance.Text"/>.</summary>
    public static string Text(Primitive primitive, int n)
    {
        var good = (primitive.Acceptable ?? ItemSet.All(n)).ToArray();
        return Text(good, primitive.Threshold ?? n, (x, y) =>
            primitive.Preference!.Beats(x, y) || primitive.Indifference?.Beats(x, y) == true
        );
    }

    /// <summary>
    /// Any answers, with repeats, one-item menus, and defaults on some rows. Half the subjects mostly follow a model.
    /// </summary>
    public static Subject Subject(int seed, int n)
    {
        var random = new Random(seed);
        var instances = Instances(Names[2 * random.Next(Names.Length / 2)], n).ToList();
        var followed = instances[random.Next(instances.Count)];
        var menus = Enumerable
            .Range(0, random.Next(1, 9))
            .Select(_ => random.Next(1, 1 << n))
            .Append((1 << n) - 1)
            .ToList();
        var rows = menus
            .Concat(menus.Where(_ => random.Next(3) == 0).ToList())
            .Select(bits =>
            {
                var menu = new ItemSet((ulong)bits).ToArray();
                int? start = random.Next(2) == 0 ? menu[random.Next(menu.Length)] : null;
                var chosen =
                    seed % 2 == 0 && random.Next(6) > 0
                        ? followed.Choose(menu, start)
                        : [.. menu.Where(_ => random.Next(5) < 2)];
                return new LabelledAnswer(
                    [.. menu.Select(Label)],
                    [.. chosen.Select(Label)],
                    start is { } item ? Label(item) : null
                );
            });
        return BoundedChoice.Data.Subject.FromAnswers($"seed {seed}", rows);

        static string Label(int item) => $"{(char)('a' + item)}";
    }

    private static string Text(int[] good, int k, Func<int, int, bool> asGood) =>
        $"{string.Concat(good)} {k} "
        + $"{string.Join(' ', good.SelectMany(x => good.Where(y => x != y && asGood(x, y)), (x, y) => $"{x}{y}"))}";

    private static List<bool[,]> AllPreorders(int n)
    {
        var all = Enumerable.Range(0, n).ToArray();
        var found = new List<bool[,]>();
        for (var bits = 0; bits < 1 << (n * (n - 1)); bits++)
        {
            var r = new bool[n, n];
            var next = 0;
            foreach (var x in all)
            {
                foreach (var y in all)
                    r[x, y] = x == y || (bits >> next++ & 1) == 1;
            }
            if (all.All(x => all.All(y => all.All(z => !r[x, y] || !r[y, z] || r[x, z]))))
                found.Add(r);
        }
        return found;
    }

    internal sealed record Instance(string Name, bool[,] R, int[] Good, int K, bool MayHaveGaps)
    {
        public string Text => GeneralBruteForce.Text(Good, K, (x, y) => R[x, y]);

        public bool Beats(int x, int y) => R[x, y] && !R[y, x];

        public int[] Choose(int[] menu, int? start)
        {
            var offered = menu.Intersect(Good).ToArray();
            var best = offered.Where(x => offered.All(y => R[x, y])).ToArray();
            var max = menu.Where(x => !menu.Any(y => Beats(y, x))).ToArray();
            var partial = max.Where(x => menu.Any(y => Beats(x, y))).ToArray();
            return Name.Split(':')[0] switch
            {
                "overload" when menu.Length > K => [],
                "partial" when partial.Length == 0 && Name.Contains("forced") => menu,
                "partial" => partial,
                "status-quo" when start is { } d => menu.Any(x => Beats(x, d)) ? [.. max.Where(x => Beats(x, d))] : [d],
                "maximal" or "status-quo" => max,
                "top-two" => [.. menu.Where(x => menu.Count(y => Beats(y, x)) < 2)],
                _ => best,
            };
        }

        public int Score(IEnumerable<Observation> rows) => rows.Sum(Cost);

        public bool Dominates(Instance other) =>
            MayHaveGaps
            && Text != other.Text
            && Good.All(x => Good.All(y => !other.R[x, y] || (R[x, y] && R[y, x] == other.R[y, x])));

        public bool Holds(Fact fact) =>
            fact.Kind switch
            {
                FactKind.Prefers => Beats(fact.First, fact.Second)
                    || (Good.Contains(fact.First) && !Good.Contains(fact.Second)),
                FactKind.Indifferent => R[fact.First, fact.Second] && R[fact.Second, fact.First],
                FactKind.Incomparable => !R[fact.First, fact.Second] && !R[fact.Second, fact.First],
                FactKind.Acceptable or FactKind.Unacceptable => Good.Contains(fact.First)
                    == (fact.Kind == FactKind.Acceptable),
                _ => fact.First <= K == (fact.Kind == FactKind.Decides),
            };

        private int Cost(Observation row)
        {
            var menu = row.Menu.ToArray();
            if (Name == "swaps")
                return row.Chosen.Count == 1 ? menu.Count(x => Beats(x, row.Choice)) : 0;
            var isExcused = Name.StartsWith("partial", StringComparison.Ordinal) && menu.Length == 1;
            return isExcused || Choose(menu, row.Default).SequenceEqual(row.Chosen.ToArray()) ? 0 : 1;
        }
    }
}
