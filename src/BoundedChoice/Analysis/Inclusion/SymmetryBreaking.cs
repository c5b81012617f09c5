using BoundedChoice.Encodings;

namespace BoundedChoice.Analysis.Inclusion;

/// <summary>
/// Items that a design lets change places are alike to any model that is given nothing. So of the subjects who differ
/// only by such changes, one is enough.
/// </summary>
internal sealed class SymmetryBreaking
{
    private readonly UnknownSubject subject;
    private readonly Formula formula;
    private readonly IReadOnlyList<string> labels;

    // The sets of two or more items that may still change places.
    private readonly List<ItemSet> classes;

    public SymmetryBreaking(Design design, UnknownSubject subject, Formula formula)
    {
        (this.subject, this.formula, labels) = (subject, formula, design.Alternatives);
        var questions = design.Questions.ToHashSet();
        var alike = new List<ItemSet>();
        foreach (var item in design.Domain.Givens is null ? ItemSet.All(labels.Count) : default)
        {
            var own = alike.FindIndex(others =>
                questions.All(asked => questions.Contains(asked.Map(Swap(others.First, item))))
            );
            if (own < 0)
                alike.Add(ItemSet.Of(item));
            else
                alike[own] |= ItemSet.Of(item);
        }
        classes = alike.FindAll(items => items.Count > 1);
    }

    /// <summary>What has been assumed, in words.</summary>
    public List<string> Assumptions { get; } = [];

    /// <summary>The model's linear order ranks alike items by their labels.</summary>
    public void FixOrder(Func<int, int, Literal> order)
    {
        foreach (var items in classes)
        {
            foreach (var (x, y) in Neighbours(items))
                formula.Require(order(x, y));
            Assumptions.Add($"The first model's linear order ranks {Labels.Show(items, labels)} in that order.");
        }
        classes.Clear();
    }

    /// <summary>Where the model needs some item of a set to have a property, the first has it.</summary>
    public void FixPicks(IReadOnlyDictionary<ItemSet, Literal[]> picks) =>
        PutFirst(picks.GetValueOrDefault, "Of {0}, {1} is an item that the first model requires to exist.");

    /// <summary>From a menu of alike items the first is chosen, if any is.</summary>
    /// <returns>How many subjects each that is left stands for, if they all choose one item.</returns>
    public long FixChoices() =>
        PutFirst(
            menu => Array.Find(subject.Slots, slot => slot.Question == new Question(menu))?.Given,
            "If anything is chosen from {0}, {1} is."
        );

    /// <summary>
    /// The answers are no less than when two neighbours change places (Crawford, Ginsberg, Luks and Roy 1996).
    /// </summary>
    public void RequireGreatest()
    {
        var first = subject.Slots.DistinctBy(slot => slot.Question).ToList();
        var byQuestion = first.ToDictionary(slot => slot.Question);
        foreach (var (x, y) in classes.SelectMany(Neighbours))
        {
            var swap = Swap(x, y);
            RequireNoLess(
                from slot in first
                from item in slot.Question.Menu.ToArray()
                select (slot[item], byQuestion[slot.Question.Map(swap)][swap[item]])
            );
            Assumptions.Add(
                $"Exchanging {labels[x]} and {labels[y]} does not raise the subject's variables in dictionary order."
            );
        }
    }

    private static IEnumerable<(int, int)> Neighbours(ItemSet items) => items.ToArray().Zip(items.ToArray().Skip(1));

    /// <summary>If some of a class's items are marked, the first is. The others are then still alike.</summary>
    private long PutFirst(Func<ItemSet, Literal[]?> marks, string assumption)
    {
        var weight = 1L;
        while (classes.Find(items => marks(items) is not null) is { IsEmpty: false } items)
        {
            var marked = marks(items)!;
            foreach (var other in marked.Skip(1))
                formula.Require(marked[0], !other);
            Assumptions.Add(string.Format(assumption, Labels.Show(items, labels), labels[items.First]));
            weight *= items.Count;
            classes.Remove(items);
            if (items.Count > 2)
                classes.Add(items.Without(items.First));
        }
        return weight;
    }

    private void RequireNoLess(IEnumerable<(Literal Own, Literal Image)> pairs)
    {
        var equalSoFar = Literal.True;
        foreach (var (own, image) in pairs.Where(pair => pair.Own != pair.Image))
        {
            var next = formula.NewVariable();
            formula.Require(!equalSoFar, own, !image);
            formula.Require(!equalSoFar, own, next);
            formula.Require(!equalSoFar, !image, next);
            equalSoFar = next;
        }
    }

    private int[] Swap(int x, int y)
    {
        int[] image = [.. Enumerable.Range(0, labels.Count)];
        (image[x], image[y]) = (y, x);
        return image;
    }
}
