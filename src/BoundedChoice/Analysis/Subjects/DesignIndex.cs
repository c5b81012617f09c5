using BoundedChoice.Encodings;

namespace BoundedChoice.Analysis.Subjects;

/// <summary>The distinct designs of a dataset, up to relabelling, numbered in order of first appearance.</summary>
internal sealed class DesignIndex
{
    private readonly List<Design> designs = [];
    private readonly Dictionary<string, int> known = [];
    private readonly int[] numbers;
    private readonly IReadOnlyCollection<ChoiceModel> models;

    public DesignIndex(IReadOnlyList<Subject> subjects, IReadOnlyCollection<ChoiceModel> models)
    {
        this.models = models;
        Subjects = subjects;
        numbers = new int[subjects.Count];
        for (var index = 0; index < numbers.Length; index++)
        {
            var subject = subjects[index];
            if (index > 0 && WereAskedAlike(subject, subjects[index - 1]))
            {
                numbers[index] = numbers[index - 1];
            }
            else
            {
                numbers[index] = subject.Observations.Any(row => row.IsReal)
                    ? NumberOf(Design.Of(subject).For(models))
                    : -1;
            }
        }
    }

    /// <summary>One design that nobody has answered.</summary>
    public DesignIndex(Design only)
        : this([], []) => designs.Add(only);

    public IReadOnlyList<Subject> Subjects { get; }

    /// <summary>By number, a representative.</summary>
    public IReadOnlyList<Design> Designs => designs;

    /// <summary>The number of a subject's design; -1 for a subject with no real choice.</summary>
    public int this[int subject] => numbers[subject];

    /// <summary>By number, the designs that are parts of a larger one.</summary>
    public Dictionary<int, DesignPart> Parts => field ??= DesignPart.Find(this, models);

    /// <summary>By number, the share of the subjects who answered it.</summary>
    public double[] Shares()
    {
        var subjects = numbers.Where(number => number >= 0).CountBy(number => number).ToDictionary();
        var total = (double)subjects.Values.Sum();
        return [.. designs.Select((_, number) => total == 0 ? 1 : subjects[number] / total)];
    }

    private int NumberOf(Design design)
    {
        if (known.TryGetValue(design.Key, out var number))
            return number;
        var representative = design.Representative();
        if (known.TryAdd(representative.Key, designs.Count))
            designs.Add(representative);
        return known[design.Key] = known[representative.Key];
    }

    /// <summary>A quick test for the usual case, where everyone answered the same menus in one order.</summary>
    private static bool WereAskedAlike(Subject one, Subject other)
    {
        if (one.Allowed is null || one.Allowed != other.Allowed || one.Observations.Length != other.Observations.Length)
            return false;
        if (!Equals(one.Givens, other.Givens))
            return false;
        for (var row = 0; row < one.Observations.Length; row++)
        {
            var (own, others) = (one.Observations[row], other.Observations[row]);
            if (own.Question != others.Question || own.IsReal != others.IsReal)
                return false;
        }
        return true;
    }
}

internal static class Designs
{
    /// <summary>The design without what none of these models can tell apart.</summary>
    public static Design For(this Design design, IReadOnlyCollection<ChoiceModel> models) =>
        design.Keeping(
            oneItemMenus: models.Any(model => model.ChoosesSets),
            defaults: models.Any(model => model.ReadsDefaults)
        );
}
