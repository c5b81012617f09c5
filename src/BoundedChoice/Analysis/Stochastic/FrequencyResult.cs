using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Stochastic;

/// <summary>What can be asked of some frequencies.</summary>
internal enum Testability
{
    Testable,

    /// <summary>The menus do not overlap enough, so all frequencies are those of rational people.</summary>
    Untestable,

    /// <summary>Most menus were shown too seldom for a p-value.</summary>
    TooFew,
}

/// <summary>One item of one menu, with its observed share and its share under the nearest mixture.</summary>
internal sealed record FittedCell(string Menu, string Item, int Showings, double Observed, double Fitted);

/// <summary>An item that is chosen more often when others are added.</summary>
internal sealed record Irregularity(string Item, string Small, double InSmall, string Large, double InLarge);

/// <summary>One model on some frequencies. A results folder stores this as it is. What is not known is null.</summary>
internal sealed record FrequencyTest(string Model)
{
    public StopReason Stop { get; init; }

    public Testability Testability { get; init; }

    public double? Share { get; init; }

    /// <summary>What sampling error alone would leave of the share.</summary>
    public double? ExpectedShare { get; init; }

    public double? Statistic { get; init; }

    public double? P { get; init; }

    public double? Area { get; init; }

    public int Draws { get; init; }

    /// <summary>These three hold even where the search was cut short.</summary>
    public double? ShareLow { get; init; }

    public double? StatisticHigh { get; init; }

    public double? PLow { get; init; }

    /// <summary>The furthest from the nearest mixture first. Empty where they are not kept.</summary>
    public FittedCell[] Cells { get; init; } = [];

    public Irregularity? Irregularity { get; init; }
}

/// <summary>The tests of one pool of people, or of one subject.</summary>
internal sealed record FrequencyResult(
    string? Group,
    string? Subject,
    int People,
    int Choices,
    int Menus,
    FrequencyTest[] Tests
)
{
    public int ShownOnce { get; init; }

    /// <summary>
    /// For one subject whose rows are in sequence, the p-value of their repeating the last answer to a menu.
    /// </summary>
    public double? Memory { get; init; }
}
