using BoundedChoice.Analysis;
using BoundedChoice.Batch.Running;
using BoundedChoice.Batch.Text;
using BoundedChoice.Data;

namespace BoundedChoice.Report.Prose;

/// <summary>
/// How well each model predicts the population's held-out choices. Every mean is over the same subjects.
/// </summary>
internal sealed class Predictions
{
    private readonly DatasetResults results;
    private readonly List<Accuracy[]> subjects;
    private readonly int rational;

    public Predictions(DatasetResults results)
    {
        this.results = results;
        rational = Array.FindIndex(results.Options.Models, model => model.IsRationalChoice);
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

    /// <summary>Which choices are left out: empty, or sentences and a space.</summary>
    public string Scope =>
        (
            results.Facts.Shape.Answers == AnswerKinds.OneItem
                ? ""
                : "Only choices of one item are predicted, so a model earns nothing there for deferrals or sets. "
        ) + (IsSampled ? $"{SampleCaveat()} " : "");

    public double Hits(int model) => subjects.Average(own => own[model].Hits);

    public double Coverage(int model) => subjects.Average(own => own[model].Coverage);

    /// <summary>The mean of each subject's accuracy less that under rational choice.</summary>
    public Estimate? Advantage(int model) =>
        model == rational || !Models.Contains(rational)
            ? null
            : Estimate.OfMean(subjects.ConvertAll(own => own[model].Hits - own[rational].Hits));

    public IEnumerable<string> Sentences()
    {
        if (subjects.Count < 2 || Models.Count < 2)
            yield break;
        var front = Lead.Front(Models, model => subjects.ConvertAll(own => own[model].Hits));
        var rates =
            $"{Phrases.Percents(front.Min(Hits), front.Max(Hits))} of held-out choices, "
            + $"against {Phrases.Percent(Chance)} by chance";
        yield return front switch
        {
            [_] => $"{Phrases.Capital(results.Options.TitlesOf(front))} predicts best: {rates}.",
            _ when front.Count == Models.Count => $"No model clearly predicts best. They get {rates}.",
            _ when front.Contains(rational) => "No model clearly predicts better than rational choice, "
                + $"which gets {Phrases.Percent(Hits(rational))} of held-out choices, "
                + $"against {Phrases.Percent(Chance)} by chance.",
            _ => $"{Phrases.Capital(results.Options.NamesOf(front))} predict best: {rates}.",
        };
        if (results.Facts.Shape.Answers != AnswerKinds.OneItem)
            yield return "That leaves out deferrals and sets.";
        if (IsSampled)
            yield return SampleCaveat();
    }

    /// <summary>The margin is the widest of the models' 95% intervals over the subjects.</summary>
    private string SampleCaveat()
    {
        var margin = Models
            .Select(model => Estimate.OfMean(subjects.ConvertAll(own => own[model].Hits)))
            .Max(mean => mean?.High - mean?.Value);
        var error = margin is > 0.01 and < 0.25
            ? $"may be off by {Math.Ceiling(100 * margin.Value):0} points"
            : "are rough";
        return $"Only a sample of {Words.Count(subjects.Sum(own => (long)own[0].Choices), "choice")} was predicted, "
            + $"so the figures {error}. The command 'predict' takes all.";
    }
}
