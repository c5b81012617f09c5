namespace BoundedChoice.Solving;

/// <summary>
/// Every limit on the work for one dataset. The unit is the step, about five nanoseconds of one thread, in which a
/// search counts its visits to clauses. Steps are counted and never timed, so a result is the same on every machine.
/// The budget governs what is simulated or sampled, and never a subject's own score. Each part has a share of its own,
/// so that no result depends on which others are asked for.
/// </summary>
/// <param name="Multiple">What --effort multiplies it by; infinity lifts it.</param>
internal sealed record Budget(double Multiple)
{
    /// <summary>
    /// Scoring one subject of up to 45 cells under the six usual models. Plans count in such subjects.
    /// </summary>
    public const long SmallSubject = 15_000;

    // What a plan aims at, by the sizes of the designs alone. Results that are exact within these are never cut.
    public const long PlannedExactAreas = 60_000 * SmallSubject;
    public const long PlannedRandomChoosers = 400_000 * SmallSubject;
    public const long PlannedTwins = 30_000 * SmallSubject;
    public const long PlannedNoiseLevel = 200_000;
    public const long PlannedFollowers = 6_000 * SmallSubject;
    public const long PlannedTwinsRevealed = 600 * SmallSubject;
    public const long PlannedPredictions = 8_000 * SmallSubject;
    public const long PlannedPermutations = 4_000_000;

    // The command 'plan': its search for menus, the areas that it shows, and its search for a cover of the pairs.
    public const long MenuSearch = 2_000_000_000;
    public const long PlannedArea = 30_000_000;
    public const long PairCover = 300_000_000;

    // Finding out whether a model's choice functions are few enough to list.
    public const long ListingFits = 20_000_000;

    // What --verify all and 'revealed --undominated' lift, and --effort does not.
    public const long Verification = 150_000_000;
    public const long OneRefinement = 200_000_000;

    public static Budget Usual => new(1);

    public static Budget Unlimited => new(double.PositiveInfinity);

    public bool IsUnlimited => double.IsInfinity(Multiple);

    /// <summary>For results that are exact within the usual budget, which a smaller one must not cut.</summary>
    public Budget AtLeastUsual => new(Math.Max(1, Multiple));

    // What each part may spend. Groups, models and kinds of noise divide their part evenly.
    public long RandomChoosers => Times(900_000_000);
    public long DrawingTwins => Times(750_000_000);
    public long ScoringTwins => Times(1_200_000_000);
    public long Types => Times(2_000_000_000);
    public long SlipsByMenu => Times(200_000_000);
    public long PowerOfTypes => Times(400_000_000);
    public long TasteTwins => Times(500_000_000);
    public long Followers => Times(500_000_000);
    public long ImaginedTwins => Times(600_000_000);
    public long TwinsRevealed => Times(150_000_000);
    public long TestsOfFit => Times(200_000_000);
    public long LargerMenus => Times(300_000_000);
    public long Predictions => Times(500_000_000);

    /// <summary>All the tests of frequencies in a run.</summary>
    public long Frequencies => Times(2_000_000_000);

    /// <summary>The command 'stochastic', for one model and one group or subject.</summary>
    public long OneMixture => Times(4_000_000_000);

    /// <summary>The command 'area --fits', for one model.</summary>
    public long Fits => Times(4_000_000_000);

    /// <summary>What one simulated person's score may take, before it is left as bounds.</summary>
    public Effort OneScore => new(Work: Times(200_000_000));

    /// <summary>So many steps of the usual budget, in this one.</summary>
    public long Times(long steps) => (long)Math.Min(steps * Multiple, long.MaxValue);
}

/// <summary>What is left of one part of a budget. One thread at a time may use it.</summary>
internal sealed class Allowance(long steps)
{
    public long Left { get; private set; } = steps;

    public bool IsSpent => Left <= 0;

    public void Spend(long work) => Left -= work;

    /// <summary>Spends, and stops the search if either the steps or the time have run out.</summary>
    public void Charge(long work, Deadline deadline)
    {
        deadline.Check();
        Spend(work);
        if (IsSpent)
            throw new SearchStoppedException(StopReason.Limit);
    }
}

/// <summary>A result, and the steps that it is charged. Those must not depend on what was found before.</summary>
internal readonly record struct Charged<T>(T Result, long Steps)
{
    /// <summary>Whether it makes all later work needless.</summary>
    public bool IsLast { get; init; }
}
