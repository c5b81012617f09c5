using BoundedChoice.Encodings;

namespace BoundedChoice.Language;

/// <summary>A whole constant, plus a whole weight for each literal that is true.</summary>
internal sealed record WholeSum(long Constant, (Literal Literal, long Weight)[] Terms);

/// <summary>
/// A number that may depend on unknowns: a constant, plus a weight for each literal that is true. It is exact.
/// </summary>
internal sealed record OpenNumber(decimal Constant, params (Literal Literal, decimal Weight)[] Terms)
{
    /// <summary>A decimal has 28 digits, so a sum of numbers with no more than these is never rounded.</summary>
    private const int MostDigits = 26;

    /// <summary>Far from overflow in any back end.</summary>
    private const long LargestWhole = 1L << 50;

    public decimal Least => Constant + Terms.Sum(term => Math.Min(0, term.Weight));

    public decimal Most => Constant + Terms.Sum(term => Math.Max(0, term.Weight));

    private int Places => Terms.Aggregate(Constant.Scale, (most, term) => Math.Max(most, term.Weight.Scale));

    private double Size =>
        Terms.Aggregate(Math.Abs((double)Constant), (sum, term) => sum + Math.Abs((double)term.Weight));

    public OpenNumber Plus(OpenNumber other, int sign = 1)
    {
        RequireExact(Size + other.Size, Math.Max(Places, other.Places));
        var weights = Terms
            .Concat(other.Terms.Select(term => (term.Literal, Weight: sign * term.Weight)))
            .GroupBy(term => term.Literal, term => term.Weight)
            .Select(same => (Literal: same.Key, Weight: same.Sum()))
            .ToList();
        var constant =
            Constant
            + sign * other.Constant
            + weights.Where(term => term.Literal == Literal.True).Sum(term => term.Weight);
        return new OpenNumber(constant, [.. weights.Where(term => term.Weight != 0 && term.Literal.Variable != 0)]);
    }

    /// <summary>One of the two must be constant.</summary>
    public OpenNumber Times(OpenNumber other)
    {
        if (other.Terms is not [])
            return other.Times(this);
        RequireExact(Size * other.Size, Places + other.Places);
        return new OpenNumber(
            Constant * other.Constant,
            Array.ConvertAll(Terms, term => (term.Literal, term.Weight * other.Constant))
        );
    }

    /// <summary>A multiple of it by a power of ten, which has the same sign.</summary>
    public WholeSum Whole()
    {
        if (Size * Math.Pow(10, Places) > LargestWhole)
            throw new FormulaTooLargeException();
        var unit = Enumerable.Repeat(10m, Places).Aggregate(1m, decimal.Multiply);
        return new WholeSum(
            (long)(Constant * unit),
            Array.ConvertAll(Terms, term => (term.Literal, (long)(term.Weight * unit)))
        );
    }

    private static void RequireExact(double size, int places)
    {
        if (Math.Log10(Math.Max(1, size)) + places > MostDigits)
            throw new FormulaTooLargeException();
    }
}
