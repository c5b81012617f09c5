namespace BoundedChoice.Solving;

/// <summary>A lower bound that grows to a count, and outlives a timeout.</summary>
/// <param name="enough">Where counting may stop; null for nowhere.</param>
internal sealed class CountSoFar(BigInteger? enough)
{
    public BigInteger? Enough => enough;

    public BigInteger Value { get; set; }

    public bool IsEnough => Value >= enough;
}
