using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Stochastic;

/// <summary>Whether some frequencies are those of a mixture of a model's choice functions.</summary>
internal sealed class MixtureTest(Frequencies data, ChoiceFunctions functions, SplitMix random)
{
    /// <summary>Drawing ends once so many draws are as far from a mixture (Besag and Clifford 1991).</summary>
    private const int EnoughExceeding = 25;
    private const int DrawsForShare = 12;
    private const int DrawsForArea = 200;

    /// <summary>What the total of the functions weighs against the cells, in the search for the share.</summary>
    private const double WeightOfTotal = 1e-3;

    private readonly Projection nearest = new(functions, [.. data.MenuOf.Select(menu => data.Showings[menu]), 0]);
    private readonly Projection beneath = new(
        functions,
        [.. data.MenuOf.Select(_ => 1.0), WeightOfTotal],
        hasSlack: true
    );

    /// <summary>By cell, the chances under the nearest mixture that has been found.</summary>
    public double[] Fitted { get; private set; } = [];

    /// <summary>The statistic, or an upper bound while the search is not done.</summary>
    public double Statistic { get; private set; }

    /// <summary>The share, or a lower bound while the search is not done.</summary>
    public double Share { get; private set; }

    public int Draws { get; private set; }

    public bool IsMixture => Statistic < Projection.Zero;

    /// <summary>The share of random frequencies that are a mixture; null if the steps pay for too few.</summary>
    public static double? Area(Frequencies data, ChoiceFunctions functions, SplitMix random)
    {
        var nearest = new Projection(functions, [.. data.MenuOf.Select(_ => 1.0), 0]);
        var (verdicts, planes) = (new List<bool>(), new List<double[]>());
        Stops.WithinLimit(() =>
        {
            while (verdicts.Count < DrawsForArea)
                verdicts.Add(IsInside(data.AtRandom(random)));
        });
        return verdicts.Count < DrawsForArea / 4 ? null : verdicts.Count(isInside => isInside) / (double)verdicts.Count;

        // Most points that lie outside are beyond a plane that was found before, or too far from the middle.
        bool IsInside(double[] shares)
        {
            double[] outwards =
            [
                .. shares.Select((share, cell) => share - 1.0 / data.Domain.Menus[data.MenuOf[cell]].Count),
                0,
            ];
            if (planes.Exists(plane => Height(plane, shares) > 1e-4))
                return false;
            if (!verdicts.Contains(true) && functions.Above(outwards, Height(outwards, shares) - 1e-4) is [])
                return false;
            if (nearest.Distance(shares) < Projection.Zero)
                return true;
            planes.Add([.. nearest.Squares.Gains]);
            return false;
        }
    }

    public void FindStatistic()
    {
        try
        {
            nearest.Distance(data.Shares);
        }
        finally
        {
            (Statistic, Fitted) = (nearest.Squares.Distance, data.Normalised(nearest.Squares.Fitted));
        }
    }

    public void FindShare()
    {
        try
        {
            Share = IsMixture ? 1 : ShareOf(data.Shares);
        }
        catch (SearchStoppedException)
        {
            // Whatever a cell has too much of is taken from the total.
            Share = Math.Max(
                0,
                beneath.Squares.Fitted[^1]
                    - data.Shares.Zip(beneath.Squares.Fitted).Sum(cell => Math.Max(0, cell.Second - cell.First))
            );
            throw;
        }
    }

    /// <summary>
    /// The mean share of as many choices from the nearest mixture; null if the steps pay for too few.
    /// </summary>
    public double? ExpectedShare()
    {
        var shares = new List<double>();
        Stops.WithinLimit(() =>
        {
            while (shares.Count < DrawsForShare)
                shares.Add(ShareOf(data.Draw(Fitted, random)));
        });
        return shares.Count < DrawsForShare / 3 ? null : shares.Average();
    }

    /// <summary>
    /// The errors of the frequencies are put on the nearest point of a slightly smaller cone (Kitamura and Stoye 2018).
    /// They are drawn from the nearest mixture and, where people made several choices, by resampling people too. The
    /// greater p-value counts.
    /// </summary>
    public double PValue(int mostDraws)
    {
        if (IsMixture)
            return 1;
        var least = Math.Max(3, data.Showings.Min());
        var tightening = Math.Sqrt(Math.Log(least) / least);
        nearest.Distance([
            .. data.Shares.Zip(functions.Centre(random), (share, centre) => share - tightening * centre),
        ]);
        double[] origin = [.. nearest.Squares.Fitted];
        var independent = Rank(origin, Fitted, () => data.Draw(Fitted, random), mostDraws);
        var areClustered = data.People.Count > 1 && data.People.Exists(own => own.Length > 1);
        return areClustered
            ? Math.Max(independent, Rank(origin, data.Shares, () => data.Resample(random), mostDraws))
            : independent;
    }

    private static double Height(double[] direction, double[] shares) =>
        shares.Zip(direction, (share, own) => share * own).Sum();

    private double Rank(double[] origin, double[] mean, Func<double[]> draw, int mostDraws)
    {
        var (exceeding, drawn) = (0, 0);
        for (; exceeding < EnoughExceeding && drawn < mostDraws; drawn++, Draws++)
        {
            functions.Spend(2L * data.Choices);
            double[] moved = [.. draw().Select((share, cell) => origin[cell] + share - mean[cell])];
            var tied = Statistic * (1 - 1e-9);
            exceeding += nearest.Distance(moved, tied) >= tied ? 1 : 0;
        }
        return exceeding == EnoughExceeding ? exceeding / (double)drawn : (exceeding + 1.0) / (drawn + 1);
    }

    /// <summary>
    /// The linear program, by the method of multipliers: the functions and the slack are to add up to the shares, the
    /// total is drawn gently upwards, and what the cells miss is added to their target. Once they miss nothing, the
    /// gains are a solution of the dual.
    /// </summary>
    private double ShareOf(double[] shares)
    {
        double[] target = [.. shares, 2];
        while (true)
        {
            functions.Spend(shares.Length);
            beneath.Distance(target);
            var fitted = beneath.Squares.Fitted;
            if (shares.Zip(fitted).Sum(cell => Math.Abs(cell.First - cell.Second)) < 1e-7)
                return fitted[^1];
            target = [.. shares.Select((share, cell) => target[cell] + share - fitted[cell]), 2];
        }
    }
}
