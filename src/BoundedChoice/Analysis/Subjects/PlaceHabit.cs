using MathNet.Numerics;

namespace BoundedChoice.Analysis.Subjects;

/// <summary>
/// A subject's leaning to one place of the menu. If places do not matter, the chosen item stood in each place about as
/// often as that item did in all showings of the menu, whatever the subject prefers.
/// </summary>
/// <param name="Place">The place that is most overused, from 1; or <see cref="Last"/>, where menus differ in size.</param>
/// <param name="Share">The share of the choices tested that fell on it.</param>
/// <param name="P">From the binomial tail, which errs on the safe side, times the number of places.</param>
internal sealed record PlaceHabit(int Place, double Share, double P)
{
    public const int Last = 0;
    public const double Level = 0.05;

    /// <summary>Stands in an order for a place that held no item. It is greater than any item.</summary>
    private const int Blank = int.MaxValue;

    public bool IsClear => P < Level;

    /// <summary>Null for a subject whose places were not varied.</summary>
    public static PlaceHabit?[] Of(IReadOnlyList<Subject> subjects, CancellationToken interrupt)
    {
        if (!subjects.Any(HasVariedPlaces))
            return new PlaceHabit?[subjects.Count];

        // By menu: how it stood when each subject first saw it.
        var showings = new Dictionary<string, Standings>();
        foreach (var subject in subjects.Where(subject => subject.Presentation.Orders is not null))
        {
            interrupt.ThrowIfCancellationRequested();
            foreach (var rows in ByMenu(subject))
            {
                (
                    CollectionsMarshal.GetValueRefOrAddDefault(showings, KeyOf(subject, rows[0]), out _) ??= new(
                        rows[0].Order
                    )
                ).Add(rows[0].Order);
            }
        }
        return [.. subjects.Select(subject => HasVariedPlaces(subject) ? Test([.. Trials(subject, showings)]) : null)];
    }

    /// <summary>Whether more of these subjects have a clear habit than the level of the test allows.</summary>
    public static bool AreCommon(int clear, int tested) => Tail(clear, tested, Level) <= Level;

    /// <summary>Orders that all follow one list cannot tell a place from a taste for that list's first items.</summary>
    private static bool HasVariedPlaces(Subject subject)
    {
        if (subject.Presentation.Orders is null)
            return false;
        var before = new ItemSet[subject.Alternatives.Length];
        foreach (var order in Shown(subject).Select(shown => Array.FindAll(shown.Order, item => item != Blank)))
        {
            for (var place = 1; place < order.Length; place++)
                before[order[place]] |= ItemSet.Of(order[place - 1]);
        }
        var unlisted = ItemSet.Of(Enumerable.Range(0, before.Length));
        while (unlisted.ToArray().Where(item => (before[item] & unlisted).IsEmpty).ToList() is [_, ..] next)
            unlisted -= ItemSet.Of(next);
        return !unlisted.IsEmpty;
    }

    private static IEnumerable<List<(Observation Row, int[] Order)>> ByMenu(Subject subject) =>
        Shown(subject)
            .Where(shown => shown.Row.IsSingleChoice)
            .GroupBy(shown => shown.Row.Menu, (_, rows) => rows.ToList());

    private static IEnumerable<(Observation Row, int[] Order)> Shown(Subject subject)
    {
        var shown = subject.Presentation;
        foreach (var (row, listing) in subject.Observations.Zip(shown.Listed!))
        {
            var (items, next) = (row.Menu.Arranged(shown.Listings![listing]), 0);
            yield return (
                row,
                shown.Filled is null
                    ? items
                    : Array.ConvertAll(shown.Filled[listing], isFilled => isFilled ? items[next++] : Blank)
            );
        }
    }

    private static string KeyOf(Subject subject, (Observation Row, int[] Order) shown) =>
        $"{subject.Group}\n{Labels.Join(shown.Row.Menu, subject.Alternatives)}";

    /// <summary>For each choice: its place from 0, and the chance of each place.</summary>
    private static IEnumerable<(int Place, double[] Chances)> Trials(
        Subject subject,
        Dictionary<string, Standings> showings
    )
    {
        foreach (var rows in ByMenu(subject))
        {
            var own = new Standings(rows[0].Order);
            rows.ForEach(row => own.Add(row.Order));

            // Repeats of a menu in one order are no further evidence, and only other people's orders give its chances.
            var isVaried = rows.Exists(row => !row.Order.SequenceEqual(rows[0].Order));
            var standings = isVaried ? own : showings[KeyOf(subject, rows[0])];
            foreach (var (row, order) in isVaried ? rows : rows[..1])
                yield return (order.IndexOf(row.Choice), standings.Chances(order.Count(item => item < row.Choice)));
        }
    }

    private static PlaceHabit? Test(List<(int Place, double[] Chances)> trials)
    {
        var sizes = trials.Select(trial => trial.Chances.Length).Distinct().ToList();
        var first = sizes.Count > 1 ? Last : 1;
        var tests = (
            from place in Enumerable.Range(first, sizes.DefaultIfEmpty().Max() + 1 - first)
            let open = trials
                .Select(trial => Outcome(trial, place))
                .Where(outcome => outcome.Chance is > 0 and < 1)
                .ToList()
            where open.Count > 0
            let hits = open.Count(outcome => outcome.IsHit)
            select new PlaceHabit(
                place,
                (double)hits / open.Count,
                Tail(hits, open.Count, open.Average(outcome => outcome.Chance))
            )
        ).ToList();
        return tests.MinBy(test => test.P) is { } best ? best with { P = Math.Min(1, best.P * tests.Count) } : null;
    }

    private static (bool IsHit, double Chance) Outcome((int Place, double[] Chances) trial, int place)
    {
        var index = place == Last ? trial.Chances.Length - 1 : place - 1;
        return (trial.Place == index, trial.Chances.ElementAtOrDefault(index));
    }

    /// <summary>The chance of so many hits or more.</summary>
    private static double Tail(int hits, int trials, double chance) =>
        hits == 0 ? 1 : SpecialFunctions.BetaRegularized(hits, trials - hits + 1, chance);

    /// <summary>How often each item of a menu stood in each place. Items are counted in their sorted order.</summary>
    private sealed class Standings(int[] first)
    {
        private readonly int places = first.Length;
        private readonly int[] times = new int[first.Length * first.Length];
        private int showings;

        public void Add(int[] order)
        {
            showings++;
            foreach (var (place, item) in order.Index().Where(each => each.Item != Blank))
                times[order.Count(other => other < item) * places + place]++;
        }

        /// <summary>
        /// A menu that was shown just once is taken to be shuffled, as the subject's other menus are.
        /// </summary>
        public double[] Chances(int item) =>
            showings == 1
                ? Array.ConvertAll(first, own => own == Blank ? 0 : 1.0 / first.Count(other => other != Blank))
                : Array.ConvertAll(times[(item * places)..((item + 1) * places)], own => (double)own / showings);
    }
}
