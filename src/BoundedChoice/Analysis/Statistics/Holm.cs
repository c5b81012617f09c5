namespace BoundedChoice.Analysis.Statistics;

internal static class Holm
{
    /// <summary>Holm's (1979) correction. A test that could not be made counts among the tests, with 1.</summary>
    public static double?[] Adjusted(IReadOnlyList<double?> tests)
    {
        var ascending = tests.Select(p => p ?? 1).Order().ToList();
        return
        [
            .. tests.Select(own =>
                own is null
                    ? (double?)null
                    : Math.Min(
                        1,
                        ascending.TakeWhile(p => p <= own).Select((p, smaller) => p * (ascending.Count - smaller)).Max()
                    )
            ),
        ];
    }
}
