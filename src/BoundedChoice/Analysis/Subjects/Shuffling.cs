namespace BoundedChoice.Analysis.Subjects;

/// <summary>
/// What a file shows to have differed between subjects. Where an order is the same for all, learning or a habit of place
/// puts everyone's slips in the same menus, as a model would.
/// </summary>
/// <param name="OfTrials">Whether the menus came in different orders.</param>
/// <param name="OfPlaces">Whether a menu's items stood in different places.</param>
internal sealed record Shuffling(bool OfTrials, bool OfPlaces)
{
    /// <summary>With fewer different starts than this, an order is as good as fixed.</summary>
    private const int LeastStarts = 5;

    private const int TrialsInStart = 3;

    public static Shuffling Of(List<Subject> subjects)
    {
        var starts = subjects
            .Where(subject => subject.Presentation.IsInSequence)
            .Select(subject => string.Join(' ', Shown(subject).Take(TrialsInStart).Select(row => row.Menu)));
        var layouts = subjects.SelectMany(Shown).Distinct().CountBy(row => row.Menu).ToList();
        return new(starts.Distinct().Count() >= LeastStarts, 2 * layouts.Count(menu => menu.Value > 1) > layouts.Count);
    }

    private static IEnumerable<(string Menu, string Order)> Shown(Subject subject) =>
        subject.Observations.Zip(
            subject.Presentation.Orders ?? subject.Observations.Select(_ => Array.Empty<int>()),
            (row, ranks) => (Labels.Join(row.Menu, subject.Alternatives), string.Join(' ', ranks))
        );
}
