using MathNet.Numerics.Distributions;

namespace BoundedChoice.Analysis.Stochastic;

/// <summary>
/// How often each item was chosen from each menu, by some people together. Deferrals and sets are left out.
/// </summary>
internal sealed class Frequencies
{
    private Frequencies(List<string> labels, IReadOnlyList<Subject> subjects)
    {
        Labels = labels;
        var choices = subjects.Select(ChoicesOf).Where(own => own is not []).ToList();
        var givens = subjects.Count == 0 ? null : subjects[0].Givens?.For(labels);
        Domain = new Domain(labels.Count, [.. choices.SelectMany(own => own, (_, row) => row.Menu).Distinct()], givens);
        People = choices.ConvertAll(own =>
            Array.ConvertAll(own, row => Domain.Cell(Domain.IndexOf(row.Menu), row.Choice))
        );
        MenuOf = [.. Domain.AllCells().Select(cell => cell.Menu)];
        var counts = Count(People);
        Showings = ByMenu(counts);
        Shares = Normalised(counts);

        Observation[] ChoicesOf(Subject subject)
        {
            int[] image = [.. subject.Alternatives.Select(label => labels.IndexOf(label))];
            return
            [
                .. subject
                    .Observations.Where(row => row is { Choice: >= 0, Menu.Count: > 1 })
                    .Select(row => row.Map(image)),
            ];
        }
    }

    public List<string> Labels { get; }

    public Domain Domain { get; }

    /// <summary>Each person's choices as cells, in the order of their rows.</summary>
    public List<int[]> People { get; }

    /// <summary>By cell.</summary>
    public int[] MenuOf { get; }

    /// <summary>By menu.</summary>
    public double[] Showings { get; }

    /// <summary>By cell, its share of its menu's showings.</summary>
    public double[] Shares { get; }

    /// <summary>
    /// By menu, how many independent choices its showings are worth. A person who meets a menu again tends to answer
    /// alike, so the variance is taken between people (Rao and Scott 1981).
    /// </summary>
    public double[] EffectiveShowings => field ??= FindEffectiveShowings();

    public int Choices => (int)Showings.Sum();

    public double MedianShowings => Showings.Order().ElementAtOrDefault(Showings.Length / 2);

    /// <summary>Null if they have too many alternatives between them.</summary>
    public static Frequencies? Of(IReadOnlyList<Subject> subjects)
    {
        var labels = subjects.SelectMany(subject => subject.Alternatives).Distinct().Order(Data.Labels.Order).ToList();
        return labels.Count > Subject.MostAlternatives ? null : new(labels, subjects);
    }

    /// <summary>By cell, in proportion within each menu. A menu with nothing keeps its observed shares.</summary>
    public double[] Normalised(double[] weights)
    {
        var totals = ByMenu(weights);
        return [.. MenuOf.Select((menu, cell) => totals[menu] > 0 ? weights[cell] / totals[menu] : Shares[cell])];
    }

    /// <summary>The shares of as many independent choices again, made with these chances.</summary>
    public double[] Draw(double[] chances, SplitMix random)
    {
        var shares = new double[chances.Length];
        for (var menu = 0; menu < Showings.Length; menu++)
        {
            var (first, last) = (Domain.FirstCell(menu), Domain.FirstCell(menu + 1) - 1);
            for (var showing = 0; showing < Showings[menu]; showing++)
            {
                var (cell, left) = (first, random.Fraction());
                while (cell < last && (left -= chances[cell]) >= 0)
                    cell++;
                shares[cell] += 1 / Showings[menu];
            }
        }
        return shares;
    }

    /// <summary>The shares of as many people again, drawn from these with replacement.</summary>
    public double[] Resample(SplitMix random) =>
        Normalised(Count(People.Select(_ => People[random.Below(People.Count)])));

    /// <summary>Uniform among all the shares that there could be.</summary>
    public double[] AtRandom(SplitMix random) =>
        Normalised(Array.ConvertAll(MenuOf, _ => -Math.Log(1 - random.Fraction())));

    /// <summary>
    /// The p-value of one person's giving the last answer to a menu again as often as they did, if the order of their
    /// answers were random. The mean and variance are those of the runs test (Barton and David 1957).
    /// </summary>
    public double? Memory()
    {
        var (excess, variance) = (0.0, 0.0);
        foreach (
            var answers in People
                .Single()
                .GroupBy(cell => MenuOf[cell], (_, own) => own.ToList())
                .Where(own => own.Count > 2)
        )
        {
            var (n, counts) = (
                (double)answers.Count,
                answers.CountBy(cell => cell).Select(each => (double)each.Value).ToList()
            );
            var (pairs, triples) = (counts.Sum(k => k * (k - 1)), counts.Sum(k => k * (k - 1) * (k - 2)));
            excess += answers.Zip(answers.Skip(1)).Count(next => next.First == next.Second) - pairs / n;
            variance += (pairs * (n - 3) + pairs * pairs / n - 2 * triples) / (n * (n - 1));
        }
        return variance > 1e-9 ? 1 - Normal.CDF(0, 1, (excess - 0.5) / Math.Sqrt(variance)) : null;
    }

    private double[] FindEffectiveShowings()
    {
        var byMenu = People
            .SelectMany(own => own.GroupBy(cell => MenuOf[cell]))
            .ToLookup(answers => answers.Key, answers => answers.ToList());
        return [.. Showings.Select((showings, menu) => showings / Math.Max(1, DesignEffect(menu, [.. byMenu[menu]])))];
    }

    /// <param name="people">The answers of each person who met the menu.</param>
    private double DesignEffect(int menu, List<List<int>> people)
    {
        if (People.Count == 1 || people.TrueForAll(own => own.Count == 1))
            return 1;
        var cells = Enumerable.Range(Domain.FirstCell(menu), Domain.Menus[menu].Count).ToList();
        var independent = Showings[menu] * cells.Sum(cell => Shares[cell] * (1 - Shares[cell]));

        // With nothing to estimate it from, each person counts once.
        if (people.Count == 1 || independent < 1e-9)
            return Showings[menu] / people.Count;
        var between = people.Sum(own =>
            cells.Sum(cell => Math.Pow(own.Count(cell.Equals) - own.Count * Shares[cell], 2))
        );
        return between / independent * people.Count / (people.Count - 1);
    }

    private double[] Count(IEnumerable<int[]> people)
    {
        var counts = new double[Domain.Cells];
        foreach (var cell in people.SelectMany(cells => cells))
            counts[cell]++;
        return counts;
    }

    private double[] ByMenu(double[] weights)
    {
        var totals = new double[Domain.Menus.Length];
        for (var cell = 0; cell < MenuOf.Length; cell++)
            totals[MenuOf[cell]] += weights[cell];
        return totals;
    }
}
