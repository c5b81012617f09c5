using BoundedChoice.Encodings;
using BoundedChoice.Models;
using BoundedChoice.Solving.Scoring;

namespace BoundedChoice.Solving;

/// <summary>When a search may end with its bounds apart.</summary>
/// <param name="Enough">Once the score is proved to be at least this.</param>
/// <param name="Work">Once this many steps are spent.</param>
internal readonly record struct Effort(int Enough = int.MaxValue, long Work = long.MaxValue)
{
    public static Effort Full => new(int.MaxValue);
}

/// <summary>One problem being scored. A back end closes in from both sides, and the bounds outlive a timeout.</summary>
internal sealed class ScoreSearch(Problem problem, Deadline deadline, int? upper = null)
{
    public const int NoWitness = int.MaxValue;

    public Problem Problem => problem;

    public Deadline Deadline => deadline;

    /// <summary><see cref="NoWitness"/> once it is proved that no primitive exists.</summary>
    public int Lower { get; private set; }

    public int Upper { get; private set; } = upper ?? NoWitness;

    public bool IsClosed => Lower == Upper;

    /// <summary>What the caller needs. A back end may always do more.</summary>
    public Effort Effort { get; init; } = Effort.Full;

    /// <summary>The cores that show the score, if it was found by cores.</summary>
    public CoreGuidedSearch? Proof { get; set; }

    /// <summary>The steps so far, where the back end counts them.</summary>
    public long Steps { get; set; }

    /// <summary>Checks a witness and counts its mistakes, for a caller that wants the witnesses themselves.</summary>
    public Func<Primitive, int>? Judge { get; init; }

    public bool IsSettled => IsClosed || Lower >= Effort.Enough;

    public void ProveAtLeast(int mistakes)
    {
        Lower = Math.Max(Lower, mistakes);
        CheckOrder();
    }

    public void ProveInfeasible() => ProveAtLeast(NoWitness);

    /// <summary>Lowers the upper bound to what the direct evaluator counts for this witness.</summary>
    public void Offer(Primitive witness) => OfferChecked(Judge is null ? problem.Mistakes(witness) : Judge(witness));

    /// <summary>For a witness that the direct evaluator has checked before.</summary>
    public void OfferChecked(int mistakes)
    {
        Upper = Math.Min(Upper, mistakes);
        CheckOrder();
    }

    public Score Result(StopReason ifOpen)
    {
        if (Lower == NoWitness)
            return new Score(SearchStatus.Infeasible, 0, null);
        if (IsClosed)
            return Score.Exactly(Lower);
        return Score.Between(Lower, Upper == NoWitness ? null : Upper, ifOpen);
    }

    private void CheckOrder()
    {
        if (Lower > Upper)
            throw problem.Inconsistent("a primitive makes fewer mistakes than was proved necessary");
    }
}
