namespace BoundedChoice.Analysis.Sampling;

/// <summary>How a utility maximiser errs, at a level of noise t from 0 to 1.</summary>
internal enum NoiseKind
{
    /// <summary>With probability t the choice is uniform.</summary>
    Tremble,

    /// <summary>x is chosen with probability proportional to t^rank(x).</summary>
    Logit,

    /// <summary>The greatest (1 − t) u(x) + t e, with u and each e standard normal.</summary>
    Probit,

    /// <summary>No slip, but a fresh order for each row, from weights that are fitted to one subject.</summary>
    Tastes,
}

/// <summary>
/// A utility maximiser with random tastes, who answers each row independently. One thread may use an instance.
/// </summary>
internal sealed class NoisyMaximiser(int items, NoiseKind kind, SplitMix random)
{
    private readonly double[] tastes = new double[items];

    // t^rank, for the logit kind.
    private readonly double[] weights = new double[items];
    private double level;

    public static string NameOf(NoiseKind kind) => kind.ToString().ToLowerInvariant();

    /// <summary>Becomes another person.</summary>
    public void Renew(double noise)
    {
        level = noise;
        if (kind == NoiseKind.Probit)
        {
            for (var item = 0; item < items; item++)
                tastes[item] = (1 - level) * random.Normal();
            return;
        }

        // Dealing the ranks out best first shuffles them as they come.
        var weight = 1.0;
        for (var rank = 0; rank < items; rank++)
        {
            var other = random.Below(rank + 1);
            tastes[rank] = tastes[other];
            weights[rank] = weights[other];
            tastes[other] = -rank;
            weights[other] = weight;
            weight *= level;
        }
    }

    public int Choose(ItemSet menu) =>
        kind switch
        {
            NoiseKind.Tremble => random.Fraction() < level ? Uniform(menu) : Best(menu, 0),
            NoiseKind.Logit => InProportion(menu),
            _ => Best(menu, level),
        };

    /// <summary>Adds another person's choices on a design to the count of each cell.</summary>
    public void Answer(Design design, double noise, int[] counts)
    {
        Renew(noise);

        var domain = design.Domain;
        for (var menu = 0; menu < design.Repeats.Length; menu++)
        {
            for (var showing = 0; showing < design.Repeats[menu]; showing++)
                counts[domain.Cell(menu, Choose(domain.Menus[menu]))]++;
        }
    }

    private int Uniform(ItemSet menu)
    {
        for (var passed = random.Below(menu.Count); passed > 0; passed--)
            menu = menu.Without(menu.First);
        return menu.First;
    }

    private int Best(ItemSet menu, double error)
    {
        var best = -1;
        var greatest = double.NegativeInfinity;
        foreach (var item in menu)
        {
            var utility = error == 0 ? tastes[item] : tastes[item] + error * random.Normal();

            // Written without a branch, since no processor can foresee a random one.
            best += (item - best) * (utility > greatest ? 1 : 0);
            greatest = double.MaxNative(greatest, utility);
        }
        return best;
    }

    private int InProportion(ItemSet menu)
    {
        var total = 0.0;
        foreach (var item in menu)
            total += weights[item];
        var left = random.Fraction() * total;
        foreach (var item in menu)
        {
            left -= weights[item];
            if (left < 0)
                return item;
        }

        // With no noise, or so little that the weights vanish, the best is chosen.
        return Best(menu, 0);
    }
}
