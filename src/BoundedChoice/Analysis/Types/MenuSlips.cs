namespace BoundedChoice.Analysis.Types;

/// <summary>
/// Rational people who slip in the menus where the subjects do. Each has a ranking, and takes the item in each place of
/// it with a chance that depends on the menu alone. So their slips are unrelated, where a follower's hang together.
/// Rankings and chances are fitted in turn, by Metropolis steps and by counting.
/// </summary>
internal sealed class MenuSlips
{
    private const int Sweeps = 200;
    private const int MostFitted = 500;

    /// <summary>A menu's chances are drawn towards those of all menus of its size, as if by so many more answers.</summary>
    private const double Borrowed = 10;

    private readonly List<Person> people;
    private readonly Dictionary<string, Menu> menus = [];

    // How many people hold each ranking. One that others hold is likelier.
    private readonly Dictionary<string, int> holders = [];

    /// <param name="subjects">Each has answered with one item, and no menu twice.</param>
    public MenuSlips(IEnumerable<Subject> subjects, SplitMix random, CancellationToken interrupt)
    {
        people = [.. random.Shuffled([.. subjects]).Take(MostFitted).Select(Start)];
        for (var sweep = 0; sweep < Sweeps; sweep++)
        {
            interrupt.ThrowIfCancellationRequested();
            FitChances();
            foreach (var person in people)
                Step(person, random);
        }
        FitChances();
    }

    /// <summary>It has one level, the one that was fitted.</summary>
    public RationalKind Kind => new("slipping by menu", [1], (design, _, random) => NewPerson(design, random));

    private static int[] Ranked(int[] ranking, ItemSet menu) => Array.FindAll(ranking, menu.Contains);

    private static int PlaceOfChoice(int[] ranking, Observation row) => Ranked(ranking, row.Menu).IndexOf(row.Choice);

    private Person Start(Subject subject)
    {
        Observation[] rows = [.. subject.Observations.Where(row => row.Menu.Count > 1)];
        var own = Array.ConvertAll(rows, row =>
            CollectionsMarshal.GetValueRefOrAddDefault(menus, Labels.Join(row.Menu, subject.Alternatives), out _) ??=
                new Menu(new double[row.Menu.Count])
        );
        var byWins = Enumerable
            .Range(0, subject.Alternatives.Length)
            .OrderByDescending(item =>
                rows.Where(row => row.Menu.Contains(item)).Sum(row => row.Choice == item ? row.Menu.Count - 1 : -1)
            );
        var person = new Person([.. subject.Alternatives], rows, own) { Ranking = [.. byWins] };
        Hold(person, person.Ranking, 1);
        return person;
    }

    /// <returns>How many hold the ranking now.</returns>
    private int Hold(Person person, int[] ranking, int change) =>
        CollectionsMarshal.GetValueRefOrAddDefault(
            holders,
            string.Join('\n', ranking.Select(item => person.Labels[item])),
            out _
        ) += change;

    private void FitChances()
    {
        var bySize = menus
            .Values.Select(menu => menu.Chances.Length)
            .Distinct()
            .ToDictionary(size => size, size => Enumerable.Repeat(1.0, size).ToArray());
        foreach (var menu in menus.Values)
            Array.Clear(menu.Chances);
        foreach (var person in people)
        {
            foreach (var (row, menu) in person.Rows.Zip(person.Menus))
            {
                var place = PlaceOfChoice(person.Ranking, row);
                menu.Chances[place]++;
                bySize[row.Menu.Count][place]++;
            }
        }

        foreach (var chances in menus.Values.Select(menu => menu.Chances))
        {
            var (usual, total) = (bySize[chances.Length], chances.Sum() + Borrowed);
            for (var place = 0; place < chances.Length; place++)
                chances[place] = (chances[place] + Borrowed * usual[place] / usual.Sum()) / total;

            // Nobody who is rational takes their best less often than chance would.
            var lack = Math.Max(0, 1.0 / chances.Length - chances[0]) / (1 - chances[0]);
            for (var place = 0; place < chances.Length; place++)
                chances[place] = (1 - lack) * chances[place] + (place == 0 ? lack : 0);
        }
    }

    /// <summary>One item moves to another place of the ranking, if the answers bear that out.</summary>
    private void Step(Person person, SplitMix random)
    {
        List<int> moved = [.. person.Ranking];
        var item = moved[random.Below(moved.Count)];
        moved.Remove(item);
        moved.Insert(random.Below(moved.Count + 1), item);
        int[] next = [.. moved];

        var odds = 1 / (Hold(person, person.Ranking, -1) + 0.5) * (Hold(person, next, 0) + 0.5);
        foreach (var (row, menu) in person.Rows.Zip(person.Menus).Where(each => each.First.Menu.Contains(item)))
            odds *= menu.Chances[PlaceOfChoice(next, row)] / menu.Chances[PlaceOfChoice(person.Ranking, row)];
        if (random.Fraction() < odds)
            person.Ranking = next;
        Hold(person, person.Ranking, 1);
    }

    private Func<Question, Observation> NewPerson(Design design, SplitMix random)
    {
        var alike = people.FindAll(person => person.Labels.SequenceEqual(design.Alternatives));
        var ranking = alike is [] ? random.Permutation(design.Domain.Items) : alike[random.Below(alike.Count)].Ranking;
        return question =>
        {
            var chances = menus.GetValueOrDefault(Labels.Join(question.Menu, design.Alternatives))?.Chances ?? [1];
            var place = Studies.Draw(chances, 1, random).IndexOf(1);
            return question.Answered(ItemSet.Of(Ranked(ranking, question.Menu)[place]));
        };
    }

    /// <param name="Chances">Of taking the best item, the second best, and so on.</param>
    private sealed record Menu(double[] Chances);

    /// <param name="Menus">By row.</param>
    private sealed record Person(string[] Labels, Observation[] Rows, Menu[] Menus)
    {
        /// <summary>From the best down.</summary>
        public required int[] Ranking { get; set; }
    }
}
