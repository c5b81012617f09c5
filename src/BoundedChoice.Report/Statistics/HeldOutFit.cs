using BoundedChoice.Analysis.Predictions;
using BoundedChoice.Batch.Analyses.Predictions;

namespace BoundedChoice.Report.Statistics;

/// <summary>
/// How well each model predicts the population's held-out choices. Every mean is over the same subjects.
/// </summary>
internal sealed class HeldOutFit
{
    private readonly List<Accuracy[]> subjects;

    public HeldOutFit(DatasetResults results)
    {
        Rational = Array.FindIndex(results.Options.Models, model => model.IsRationalChoice);
        var all = results.Predictions is { } found
            ? results.Study.Members.ConvertAll(subject => found[subject.Number])
            : [];
        var tried = all.FindAll(own => own[0].Choices > 0);

        // A model that is mostly unknown must not take every subject out of the others' means.
        Models =
        [
            .. results.Options.EachModel().Where(model => 2 * tried.Count(own => own[model].IsKnown) > tried.Count),
        ];
        subjects = Models is [] ? [] : tried.FindAll(own => Models.TrueForAll(model => own[model].IsKnown));
        IsSampled = all.Exists(own => own[0].IsSampled);
    }

    public List<int> Models { get; }
    public bool IsSampled { get; }
    public int Subjects => subjects.Count;
    public double Chance => subjects.Average(own => own[0].Chance);

    /// <summary>The place of rational choice among the dataset's models; -1 if it is none of them.</summary>
    public int Rational { get; }

    public long Choices => subjects.Sum(own => (long)own[0].Choices);

    /// <summary>The widest of the models' 95% margins of error over the subjects.</summary>
    public double? Margin =>
        Models.Select(model => Estimate.OfMean(HitsOfEach(model))).Max(mean => mean?.High - mean?.Value);

    /// <summary>The model that predicts best, and those that are not clearly behind it.</summary>
    public List<int> Front() => Lead.Front(Models, HitsOfEach);

    public double Hits(int model) => subjects.Average(own => own[model].Hits);

    public double Coverage(int model) => subjects.Average(own => own[model].Coverage);

    /// <summary>The mean of each subject's accuracy less that under rational choice.</summary>
    public Estimate? Advantage(int model) =>
        model == Rational || !Models.Contains(Rational)
            ? null
            : Estimate.OfMean(subjects.ConvertAll(own => own[model].Hits - own[Rational].Hits));

    private List<double> HitsOfEach(int model) => subjects.ConvertAll(own => own[model].Hits);
}
