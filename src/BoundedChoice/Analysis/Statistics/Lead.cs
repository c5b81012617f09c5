namespace BoundedChoice.Analysis.Statistics;

/// <summary>A sentence says that a model leads only when the lead is beyond sampling error.</summary>
internal static class Lead
{
    /// <summary>With fewer subjects on one side, not even a sign test could reach 5%.</summary>
    public const int LeastSubjects = 6;

    /// <summary>
    /// The model with the greatest mean, and those that are not clearly behind it on the same subjects.
    /// </summary>
    /// <param name="models">At least one.</param>
    /// <param name="measure">A model's figure for each subject.</param>
    /// <param name="margin">A lead that simulation could explain.</param>
    public static List<int> Front(List<int> models, Func<int, List<double>> measure, double margin = 0)
    {
        var figures = models.ToDictionary(model => model, measure);
        var best = figures.Values.MaxBy(own => own.Average())!;
        return models.FindAll(model => !IsAhead([.. best.Zip(figures[model], (first, own) => first - own)], margin));
    }

    private static bool IsAhead(List<double> differences, double margin) =>
        differences.Count(difference => difference > 0) >= LeastSubjects && Estimate.OfMean(differences)?.Low > margin;

    public static bool IsAbove(Estimate one, Estimate other) => one.Low > other.High;
}
