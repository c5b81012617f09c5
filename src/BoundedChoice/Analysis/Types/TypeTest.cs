namespace BoundedChoice.Analysis.Types;

/// <summary>
/// Whether the followers of some models are needed to explain a study. A study is a number of subjects in each cell.
/// </summary>
/// <param name="types">What each kind of people looks like.</param>
/// <param name="models">The places of the models that are tested together.</param>
internal sealed class TypeTest(TypeModel types, int[] models)
{
    public const double Level = 0.05;

    /// <summary>Rational people alone can give a model a small share.</summary>
    public const double LeastShare = 0.1;

    /// <summary>
    /// Holm's correction is for at least so many tests. One test at the full level would leave no room for people who
    /// are unlike every component.
    /// </summary>
    public const int LeastTests = 3;

    private const double LeastGainWithManyDraws = 0.008;

    /// <summary>Imagining ends once so many studies have gained as much (Besag and Clifford 1991).</summary>
    private const int EnoughExceeding = 12;

    private readonly float[] with = types.Start();
    private readonly float[] without = types.Start(models);

    /// <summary>
    /// Real people are not quite like any component, least of all like one that is known from few draws, and in a large
    /// study that alone would be significant. So a gain in log likelihood counts only from this much for each subject.
    /// </summary>
    private double LeastGain => Math.Max(LeastGainWithManyDraws, 6.0 / types.PeopleInComponent);

    /// <summary>With few draws that error adds to chance in a small study too, so this much is taken off the gain.</summary>
    private double Allowance => (LeastGain - LeastGainWithManyDraws) / 2;

    /// <summary>Enough that the least p-value is well below the level after Holm's correction.</summary>
    private int Imagined => Math.Max(400, 60 * types.Types.Count) - 1;

    /// <summary>What the models add to the log likelihood, less the allowance; 0 if that is too little to count.</summary>
    public double Evidence(int[] study)
    {
        var (gain, subjects) = (Gain(study, types.Chances), study.Sum());
        return gain >= LeastGain * subjects ? gain - Allowance * subjects : 0;
    }

    /// <summary>
    /// The gains of as many studies as are asked for, imagined from the fit to this one that lacks the models.
    /// </summary>
    public IEnumerable<double> GainsByChance(int[] study, int subjects, SplitMix random)
    {
        var chances = types.Chances.Mix(types.Chances.Fit(study, without).Weights);
        while (true)
        {
            yield return Gain(
                Studies.Draw(chances, subjects, random),
                types.OtherChances[random.Below(types.OtherChances.Length)]
            );
        }
    }

    public double PValue(int[] study, SplitMix random)
    {
        var evidence = Evidence(study);
        if (evidence <= 0)
            return 1;
        var (exceeding, greatest) = (0, 0.0);
        foreach (var (before, gain) in GainsByChance(study, study.Sum(), random).Take(Imagined).Index())
        {
            if (gain >= evidence && ++exceeding == EnoughExceeding)
                return exceeding / (before + 1.0);

            // The gains fall off exponentially, so none of the rest would come near.
            greatest = Math.Max(greatest, gain);
            if (before >= Imagined / 10 && evidence > 3 * greatest + 6)
                break;
        }
        return (exceeding + 1.0) / (Imagined + 1);
    }

    private double Gain(int[] study, CellChances chances) =>
        chances.Fit(study, with).LogLikelihood - chances.Fit(study, without).LogLikelihood;
}
