namespace BoundedChoice.Analysis.Stochastic;

/// <summary>
/// Weighted least squares with non-negative amounts of columns that come one at a time (Lawson and Hanson 1974). A
/// column is the list of the rows in which it has a 1. The Cholesky factor of the columns in use is kept up to date.
/// </summary>
internal sealed class LeastSquares(double[] weights)
{
    private readonly List<int[]> columns = [];
    private readonly List<double> amounts = [];
    private readonly List<double[]> factor = [];
    private readonly double[] scratch = new double[weights.Length];
    private double[] target = [];

    public double[] Fitted { get; } = new double[weights.Length];

    /// <summary>By row, the weight times the residual. A column helps if its sum of these is above 0.</summary>
    public double[] Gains { get; } = new double[weights.Length];

    public double Distance { get; private set; }

    /// <summary>About the multiplications of one step.</summary>
    public long Work => (long)columns.Count * (columns.Count + weights.Length);

    /// <summary>At an optimum this is 0, and no other column helps.</summary>
    public double GreatestGainInUse => columns.Select(column => Math.Abs(Sum(column, Gains))).DefaultIfEmpty().Max();

    public static double Sum(int[] column, double[] values)
    {
        var sum = 0.0;
        foreach (var row in column)
            sum += values[row];
        return sum;
    }

    /// <summary>Takes another target, and starts from the columns in use.</summary>
    public void Aim(double[] values)
    {
        target = values;
        Settle();
    }

    /// <returns>False for a column that those in use span, which cannot help.</returns>
    public bool Add(int[] column)
    {
        Array.Clear(scratch);
        foreach (var row in column)
            scratch[row] = weights[row];
        var (next, length) = (new double[columns.Count + 1], Sum(column, scratch));
        for (var place = 0; place < columns.Count; place++)
            next[place] = Sum(columns[place], scratch);
        SolveLower(next);
        var rest = length - Dot(next, next, columns.Count);
        if (rest < 1e-10 * length)
            return false;
        next[^1] = Math.Sqrt(rest);
        factor.Add(next);
        columns.Add(column);
        amounts.Add(0);
        Settle();
        return true;
    }

    private static double Dot(double[] left, double[] right, int count)
    {
        var sum = 0.0;
        for (var place = 0; place < count; place++)
            sum += left[place] * right[place];
        return sum;
    }

    /// <summary>
    /// Moves towards the best amounts of the columns in use, and drops each that reaches 0 on the way.
    /// </summary>
    private void Settle()
    {
        while (true)
        {
            var best = Unconstrained();
            var (step, blocking) = (1.0, -1);
            for (var place = 0; place < best.Length; place++)
            {
                var reach = best[place] < 0 ? amounts[place] / (amounts[place] - best[place]) : 1;
                (step, blocking) = reach < step ? (reach, place) : (step, blocking);
            }
            for (var place = 0; place < best.Length; place++)
                amounts[place] = Math.Max(0, amounts[place] + step * (best[place] - amounts[place]));
            if (blocking < 0)
                break;
            Remove(blocking);
        }
        Measure();
    }

    private void Measure()
    {
        Array.Clear(Fitted);
        for (var place = 0; place < columns.Count; place++)
        {
            foreach (var row in columns[place])
                Fitted[row] += amounts[place];
        }
        Distance = 0;
        for (var row = 0; row < Gains.Length; row++)
        {
            Gains[row] = weights[row] * (target[row] - Fitted[row]);
            Distance += Gains[row] * (target[row] - Fitted[row]);
        }
    }

    private double[] Unconstrained()
    {
        for (var row = 0; row < scratch.Length; row++)
            scratch[row] = weights[row] * target[row];
        var best = new double[columns.Count];
        for (var place = 0; place < best.Length; place++)
            best[place] = Sum(columns[place], scratch);
        SolveLower(best);
        for (var place = best.Length - 1; place >= 0; place--)
        {
            var row = factor[place];
            var amount = best[place] /= row[place];
            for (var earlier = 0; earlier < place; earlier++)
                best[earlier] -= row[earlier] * amount;
        }
        return best;
    }

    private void SolveLower(double[] values)
    {
        for (var place = 0; place < factor.Count; place++)
            values[place] = (values[place] - Dot(factor[place], values, place)) / factor[place][place];
    }

    /// <summary>Without its row, each later row has one entry too many, which a Givens rotation clears.</summary>
    private void Remove(int gone)
    {
        columns.RemoveAt(gone);
        amounts.RemoveAt(gone);
        factor.RemoveAt(gone);
        for (var place = gone; place < factor.Count; place++)
        {
            var length = double.Hypot(factor[place][place], factor[place][place + 1]);
            var (cos, sin) = (factor[place][place] / length, factor[place][place + 1] / length);
            for (var later = place; later < factor.Count; later++)
            {
                var row = factor[later];
                (row[place], row[place + 1]) = (
                    cos * row[place] + sin * row[place + 1],
                    cos * row[place + 1] - sin * row[place]
                );
            }
        }
    }
}
