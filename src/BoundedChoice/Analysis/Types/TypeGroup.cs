namespace BoundedChoice.Analysis.Types;

/// <summary>The tested subjects of one group, and the rounds of simulated people that stand for their designs.</summary>
internal sealed class TypeGroup
{
    private readonly Func<int, Design> designOf;
    private readonly double effort;
    private readonly List<int[]> strata;
    private readonly Dictionary<int, int> stratumOf;

    /// <param name="designOf">By subject.</param>
    /// <param name="effort">What the budget is multiplied by.</param>
    public TypeGroup(int[] subjects, Func<int, Design> designOf, double effort)
    {
        (Subjects, this.designOf, this.effort) = (subjects, designOf, effort);
        strata = Strata.Of(subjects, designOf);
        stratumOf = strata.SelectMany((part, stratum) => part.Select(subject => (subject, stratum))).ToDictionary();
        Rounds = InTurns(designOf);
        Key = KeyOf(Rounds);
    }

    public int[] Subjects { get; }

    /// <summary>Those that the test learns from.</summary>
    public List<Round> Rounds { get; }

    /// <summary>Equal for groups that can share their simulated people.</summary>
    public string Key { get; }

    public static string KeyOf(List<Round> rounds) =>
        rounds.TrueForAll(round => round == rounds[0])
            ? rounds[0].Design.Key
            : string.Join('\n', rounds.Select(round => $"{round.Stratum} {round.Design.Key}"));

    public int StratumOf(int subject) => stratumOf[subject];

    /// <summary>Every stratum gets as many rounds, and they take turns, since the budget may end them early.</summary>
    /// <param name="shownTo">By subject, the design of a round that stands for them.</param>
    public List<Round> InTurns(Func<int, Design> shownTo)
    {
        var spread = strata.ConvertAll(Spread);
        return
        [
            .. from turn in Enumerable.Range(0, spread.Min(own => own.Count))
            from own in spread
            select new Round(shownTo(own[turn]), StratumOf(own[turn])),
        ];
    }

    /// <summary>Each stratum has as great a share of the rounds as of the subjects.</summary>
    public List<Round> InProportion() =>
        Spread(Subjects).ConvertAll(subject => new Round(designOf(subject), StratumOf(subject)));

    /// <summary>A subject for each round, at even steps in order of their designs' sizes.</summary>
    private List<int> Spread(int[] subjects)
    {
        var sorted = subjects
            .OrderBy(subject => designOf(subject).Domain.Cells)
            .ThenBy(subject => designOf(subject).Key, StringComparer.Ordinal)
            .ToList();
        var rounds = (int)(TypeModel.RoundsOn(designOf(sorted[^1])) * Math.Clamp(effort, 1, 10));

        // Steps of the golden ratio stay even wherever the budget ends them.
        var step = (Math.Sqrt(5) - 1) / 2;
        return [.. Enumerable.Range(0, rounds).Select(round => sorted[(int)((0.5 + round * step) % 1 * sorted.Count)])];
    }
}
