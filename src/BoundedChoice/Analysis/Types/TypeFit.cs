using BoundedChoice.Analysis.Statistics;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Types;

/// <summary>One group's subjects as a mixture of types.</summary>
internal sealed class TypeFit
{
    private const int Resamples = 200;
    private const double Step = 0.01;

    /// <summary>Half the 95% point of chi-squared with one degree of freedom.</summary>
    private const double LikelihoodMargin = 1.92;

    /// <summary>
    /// Relatives are told apart only if those that are not named have less than this share between them.
    /// </summary>
    private const double MostShareOfRelatives = 0.05;

    /// <summary>Of a random chooser's mistakes. People who tremble in two choices of three make about as many.</summary>
    private const double ErraticShare = 0.85;

    private readonly WorkerPool pool;
    private readonly TypeModel types;
    private readonly long seed;
    private readonly List<Record[]> rounds;

    // By round: the subjects in each cell, and the weights that fit them.
    private readonly List<int[]> studies;
    private readonly List<float[]> weights;
    private readonly float[][] resampled;

    /// <param name="types">What each kind of people looks like on the subjects' designs.</param>
    /// <param name="rounds">The subjects' records, for each way of breaking ties between their usual answers.</param>
    public TypeFit(WorkerPool pool, TypeModel types, List<Record[]> rounds, long seed)
    {
        (this.pool, this.types, this.rounds, this.seed) = (pool, types, rounds, seed);
        var start = types.Start();
        studies = rounds.ConvertAll(types.Count);
        weights = studies.ConvertAll(study => types.Chances.Fit(study, start).Weights);

        resampled = pool.Map(Resamples, (_, job) =>
        {
            var random = new SplitMix(SplitMix.SeedFor(seed, "intervals of types"), job);
            var study = Studies.Resample(studies[job % studies.Count], random);
            return types.OtherChances[random.Below(types.OtherChances.Length)].Fit(study, start).Weights;
        });
    }

    public TypeResult Fill(TypeResult empty)
    {
        var families = Test(types.Families);
        var rows = families.SelectMany(RowsOf).OrderBy(row => row.Models[0]).ToList();
        var followers = ShareOf([.. rows.SelectMany(row => row.Models)]);
        var rest = Round(Math.Max(0, 1 - rows.Sum(row => row.Share.Value)));
        var interval = new Estimate(
            rest,
            Math.Min(rest, Round(1 - followers.Share.High)),
            Math.Max(rest, Round(1 - rows.Append(followers).Max(row => row.Share.Low)))
        );
        var probabilities = Probabilities(rows);
        return empty with
        {
            Rows = [new TypeShare([], interval, followers.Error), .. rows],
            Families = [.. families],
            Probabilities = probabilities,
            RestAreErratic = AreErratic(rows, probabilities),
        };
    }

    private static double Round(double share) => Math.Round(share, 4);

    private static double Middle(IEnumerable<double> values)
    {
        var sorted = values.Order().ToList();
        return sorted[sorted.Count / 2];
    }

    private TypeShare ShareOf(int[] models)
    {
        var share = Middle(weights.Select(own => types.ShareOf(models, own)));
        var shares = resampled.Select(own => types.ShareOf(models, own)).Order().ToList();
        var best = types.LikelihoodAt(
            studies[0],
            models,
            Math.Clamp(types.ShareOf(models, weights[0]), Step, 1 - Step)
        );
        var (low, high) = (Widen(shares[Resamples / 40 - 1], -Step), Widen(shares[^(Resamples / 40)], Step));
        var mean = shares.Average();
        var error = Math.Sqrt(shares.Sum(each => (each - mean) * (each - mean)) / (Resamples - 1));
        return new TypeShare(
            models,
            new Estimate(Round(share), Round(Math.Min(low, share)), Round(Math.Max(high, share))),
            Round(error)
        )
        {
            Untestable = rounds[0]
                .CountBy(record => record.Stratum)
                .Sum(stratum => types.Tests(models, stratum.Key) ? 0 : stratum.Value),
        };

        // Where mild followers and noisy people explain a study equally well, resampling shows too little of that doubt.
        double Widen(double end, double step)
        {
            while (end + step is > Step / 2 and < 1 - Step / 2)
            {
                if (types.LikelihoodAt(studies[0], models, end + step) < best - LikelihoodMargin)
                    return end;
                end += step;
            }
            return step > 0 ? 1 : 0;
        }
    }

    /// <summary>Tests each set of models, with Holm's correction among them.</summary>
    private List<TypeShare> Test(List<int[]> sets)
    {
        var each = pool.Map(sets.Count * studies.Count, (_, job) =>
        {
            var models = sets[job / studies.Count];
            var random = SplitMix.Named(seed, $"types {string.Join(' ', models)} {job % studies.Count}");
            return new TypeTest(types, models).PValue(studies[job % studies.Count], random);
        });
        List<double?> middle = [.. each.Chunk(studies.Count).Select(own => (double?)Middle(own))];
        var corrected = Holm.Adjusted([.. middle, .. new double?[Math.Max(0, TypeTest.LeastTests - sets.Count)]]);
        return [.. sets.Select(ShareOf).Select(Judged)];

        TypeShare Judged(TypeShare row, int place)
        {
            row = row with { P = Round(middle[place]!.Value) };
            if (corrected[place] >= TypeTest.Level || row.Share.Value < TypeTest.LeastShare)
                return row;

            // An interval holds the shares that cannot be rejected, and this test has rejected 0.
            return row with
            {
                IsNamed = true,
                Share = row.Share with { Low = Math.Max(Step, row.Share.Low) },
            };
        }
    }

    /// <summary>
    /// Relatives could hide each other, so the family is tested first, and none has a lower p-value than it. A family
    /// that is named keeps one row, unless the study shows which of its members are followed.
    /// </summary>
    private IEnumerable<TypeShare> RowsOf(TypeShare family)
    {
        var members = types.Types.FindAll(type => family.Models.Contains(type[0]));
        if (members.Count == 1)
            return [family];
        if (!family.IsNamed)
            return members.Select(member => ShareOf(member) with { P = family.P });

        var rows = Test(members);
        var unnamed = rows.Where(row => !row.IsNamed).Sum(row => row.Share.Value);
        // A member may pass the test, though most of its followers could as well be a relative's.
        var assured = rows.Where(row => row.IsNamed).Sum(row => row.Share.Low);
        return unnamed >= MostShareOfRelatives || 2 * assured < family.Share.Low
            ? [family]
            : rows.Select(row => row with { P = Math.Max(row.P!.Value, family.P!.Value) });
    }

    /// <summary>Whether those who follow no named model make nearly as many mistakes as random choosers.</summary>
    private bool AreErratic(List<TypeShare> rows, double[][] probabilities)
    {
        var atRandom = types
            .Trembles.Where(each => each.Level == 1)
            .ToDictionary(each => each.Stratum, each => each.Score);
        var excess = rounds[0]
            .Zip(probabilities, (record, own) =>
                (record.Rational - ErraticShare * atRandom[record.Stratum])
                * (1 - rows.Zip(own.Skip(1), (row, chance) => row.IsNamed ? chance : 0).Sum())
            );
        return excess.Sum() > 0;
    }

    /// <summary>
    /// By subject and row, with the rational type first, as a mean over the rounds. A subject has none if their menus
    /// could not have shown them to be a follower.
    /// </summary>
    private double[][] Probabilities(List<TypeShare> rows)
    {
        var byCell = weights.ConvertAll(own =>
            Enumerable
                .Range(0, types.Cells.Count)
                .Select(cell => types.Chances.Posterior(own, cell))
                .Select(posterior => rows.ConvertAll(row => types.ShareOf(row.Models, posterior)))
                .ToList()
        );
        int[] models =
        [
            .. (rows.Exists(row => row.IsNamed) ? rows.Where(row => row.IsNamed) : rows).SelectMany(row => row.Models),
        ];
        var isTested = rounds[0]
            .Select(record => record.Stratum)
            .Distinct()
            .ToDictionary(stratum => stratum, stratum => types.Tests(models, stratum));
        return [.. rounds[0].Select((record, subject) => isTested[record.Stratum] ? Of(subject) : [])];

        double[] Of(int subject)
        {
            var own = rounds.Select((records, round) => byCell[round][types.Cells.Of(records[subject])]).ToList();
            var follows = rows.Select((_, row) => Round(own.Average(each => each[row]))).ToList();
            return [Round(Math.Max(0, 1 - follows.Sum())), .. follows];
        }
    }
}
