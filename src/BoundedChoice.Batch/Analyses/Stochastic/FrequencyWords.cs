using BoundedChoice.Analysis.Stochastic;
using BoundedChoice.Batch.Text;

namespace BoundedChoice.Batch.Analyses;

/// <summary>A test of frequencies in words, for the terminal and the report.</summary>
internal static class FrequencyWords
{
    private const int MenusNamed = 3;

    /// <summary>Why there is no p-value, or why it says nothing; null if it stands.</summary>
    public static string? WhyUntested(FrequencyTest test) =>
        test switch
        {
            { Testability: Testability.Untestable } =>
                "These menus overlap too little: any frequencies on them would fit. A test needs a menu and a part of it, or a ring of menus such as three pairs.",
            { Testability: Testability.TooFew } =>
                $"Most menus were shown too seldom for a p-value. That takes {FrequencyTester.LeastShowings} showings each, or {FrequencyTester.LeastShowingsForAttention} for random attention.",
            { P: null } => $"Whether the frequencies fit is unknown, because {test.Stop.Because()}.",
            _ => null,
        };

    /// <summary>Where a model that is rejected fits worst.</summary>
    public static IEnumerable<string> Where(FrequencyTest test)
    {
        if (test.Irregularity is var (item, small, inSmall, large, inLarge))
        {
            yield return $"Item {item} is chosen more often from {large} ({Words.Percent(inLarge)}) than from its part {small} ({Words.Percent(inSmall)}), "
                + "which no mixture of rankings allows.";
        }
        var furthest = test
            .Cells.DistinctBy(cell => cell.Menu)
            .Take(MenusNamed)
            .Where(cell => Math.Abs(cell.Observed - cell.Fitted) >= 0.005)
            .ToList();
        if (furthest is not [])
        {
            var cells = furthest.Select(cell =>
                $"{cell.Item} from {cell.Menu}, {Words.Percent(cell.Observed)} against {Words.Percent(cell.Fitted)}"
            );
            yield return $"Furthest from the nearest mixture: {string.Join("; ", cells)}.";
        }
    }

    /// <summary>What the tests assume, where the data cast doubt on it.</summary>
    public static IEnumerable<string> Cautions(IReadOnlyList<FrequencyResult> results)
    {
        if (results.Any(result => result.ShownOnce > 0))
            yield return "Some menus were shown only once. Those tell next to nothing of a frequency.";
        if (!results.Any(result => result.People == 1))
            yield break;
        if (results is [var only])
        {
            yield return "If one person made these choices, a rejection may show only that they remember their answers."
                + (
                    only.Memory < RandomAttention.Level
                        ? " Here a menu's last answer recurs more than chance allows, if the rows are in the order of time."
                        : ""
                );
            yield break;
        }
        yield return "The test takes each choice to be made afresh. Someone rational who remembers their answers is often rejected.";
        var tested = results.Where(result => result.Memory is not null).ToList();
        if (tested is not [])
        {
            yield return $"The last answer to a menu was repeated more than chance allows by {tested.Count(result => result.Memory < RandomAttention.Level):N0} of "
                + $"{Words.Count(tested.Count, "subject")} (5% would by chance), if the rows are in the order of time.";
        }
    }
}
