namespace BoundedChoice.Analysis.Stochastic;

/// <summary>The nearest point to a target among the non-negative sums of a model's choice functions.</summary>
/// <param name="functions">The columns.</param>
/// <param name="weights">By cell, and then for the row that all the columns share.</param>
/// <param name="hasSlack">Whether any one cell is a column too.</param>
internal sealed class Projection(ChoiceFunctions functions, double[] weights, bool hasSlack = false)
{
    /// <summary>A distance below this is 0.</summary>
    public const double Zero = 1e-12;

    private readonly double tolerance = 1e-10 * weights.Max();

    public LeastSquares Squares { get; } = new(weights);

    /// <summary>The weighted square distance; or as soon as that is known to be below enough, a bound on it.</summary>
    public double Distance(double[] target, double enough = Zero)
    {
        Squares.Aim(target.Length == weights.Length ? target : [.. target, 0]);
        while (Squares.Distance >= enough && Improve(Helpful(), enough)) { }

        // No column helps, so the answer is optimal if those in use could not do better either.
        return Squares.GreatestGainInUse < 1e4 * tolerance
            ? Squares.Distance
            : throw new InvalidOperationException("A least-squares fit is not optimal.");
    }

    private List<int[]> Helpful()
    {
        var slack = Enumerable
            .Range(0, hasSlack ? weights.Length - 1 : 0)
            .Where(cell => Squares.Gains[cell] > tolerance)
            .Select(cell => new[] { cell })
            .ToList();
        return slack is [] ? functions.Above(Squares.Gains, tolerance) : slack;
    }

    /// <returns>False if none of the columns could be used.</returns>
    private bool Improve(List<int[]> columns, double enough)
    {
        var hasImproved = false;
        while (Squares.Distance >= enough && columns.MaxBy(Gain) is { } best && Gain(best) > tolerance)
        {
            functions.Spend(Squares.Work / 2 + columns.Count * best.Length / 4);
            var gain = Gain(best);
            columns.Remove(best);
            var isAdded = Squares.Add(best);
            if (!isAdded && gain > 1e5 * tolerance)
                throw new InvalidOperationException("A column that helps a least-squares fit could not be added.");
            hasImproved |= isAdded;
        }
        return hasImproved;
    }

    private double Gain(int[] column) => LeastSquares.Sum(column, Squares.Gains);
}
