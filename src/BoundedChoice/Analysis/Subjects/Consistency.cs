namespace BoundedChoice.Analysis.Subjects;

/// <summary>What can be said of rational choice with no search.</summary>
internal static class Consistency
{
    /// <summary>Whether each answer is one item, and one ranking explains them all.</summary>
    public static bool IsRational(int items, ReadOnlySpan<Observation> answers)
    {
        foreach (var answer in answers)
        {
            if (answer.Choice < 0)
                return false;
        }

        var beaters = Beaters(items, answers);

        var left = ItemSet.All(items);
        while (!left.IsEmpty)
        {
            var unbeaten = left.Where(item => (beaters[item] & left).IsEmpty);
            if (unbeaten.IsEmpty)
                return false;
            left -= unbeaten;
        }
        return true;
    }

    /// <summary>
    /// Whether some single choices from these menus are not rational. That takes a ring of menus, each of which shares
    /// an item with the next. A menu that is listed twice is such a ring.
    /// </summary>
    public static bool CanFail(IEnumerable<ItemSet> menus)
    {
        var joined = new List<ItemSet>();
        foreach (var menu in menus)
        {
            var met = joined.FindAll(part => !(part & menu).IsEmpty);
            if (met.Exists(part => (part & menu).Count > 1))
                return true;
            joined.RemoveAll(met.Contains);
            joined.Add(met.Aggregate(menu, (all, part) => all | part));
        }
        return false;
    }

    public static bool CanFail(Design design) =>
        design.Answers != AnswerKinds.OneItem || CanFail(design.Showings().Select(question => question.Menu));

    /// <summary>The pairs of items of which each was chosen over the other.</summary>
    public static int ReversedPairs(int items, ReadOnlySpan<Observation> answers)
    {
        var beaters = Beaters(items, answers);
        return beaters.Select((own, item) => own.Where(other => beaters[other].Contains(item)).Count).Sum() / 2;
    }

    /// <summary>By item, those that were chosen when it was not.</summary>
    private static ItemSet[] Beaters(int items, ReadOnlySpan<Observation> answers)
    {
        var beaters = new ItemSet[items];
        foreach (var answer in answers)
        {
            foreach (var loser in answer.Menu - answer.Chosen)
                beaters[loser] |= answer.Chosen;
        }
        return beaters;
    }
}
