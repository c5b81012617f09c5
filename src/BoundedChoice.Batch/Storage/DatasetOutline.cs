namespace BoundedChoice.Batch.Storage;

/// <summary>What a dataset's menus were like, whatever the models.</summary>
/// <param name="Floors">Each subject's floor; empty unless someone was shown a menu twice.</param>
/// <param name="ShowsEveryMenu">Whether everyone chose from every menu of their alternatives.</param>
/// <param name="LeftOut">The subjects who made too few choices.</param>
internal sealed record DatasetOutline(int[] Floors, bool ShowsEveryMenu, int LeftOut)
{
    /// <summary>Whether someone deferred from a menu of one item.</summary>
    public bool DefersOneItem { get; init; }

    /// <summary>By design: how many distinct menus of two or more it has. Empty before format 3.</summary>
    public int[] Menus
    {
        get => field ?? [];
        init;
    }

    public static DatasetOutline Of(IReadOnlyList<Subject> subjects, IReadOnlyList<Design> designs, int leftOut)
    {
        var hasRepeats = designs.Any(design => design.HasRepeats);
        return new DatasetOutline(
            hasRepeats ? [.. subjects.Select(subject => Profile.Of(subject).Floor)] : [],
            designs.All(design => design.Repeats.Length == 0 || IsFull(design.Domain)),
            leftOut
        )
        {
            Menus = [.. designs.Select(design => design.Domain.Menus.Length)],
            DefersOneItem = subjects.Any(subject =>
                subject.Observations.Any(row => row is { Choice: < 0, Menu.Count: 1 })
            ),
        };
    }

    private static bool IsFull(Domain domain) =>
        domain.Menus.Count(menu => menu.Count > 1) >= Math.Pow(2, domain.Items) - domain.Items - 1;
}

internal static class Outlines
{
    public static bool HasRepeats(this DatasetFacts facts) => facts.Outline is { Floors.Length: > 0 };
}
