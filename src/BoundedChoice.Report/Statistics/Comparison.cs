namespace BoundedChoice.Report.Statistics;

/// <summary>The least and the greatest of some shares.</summary>
internal readonly record struct ShareRange(double Low, double High)
{
    /// <summary>Null unless all are known.</summary>
    public static ShareRange? Of(IEnumerable<double?> shares)
    {
        var all = shares.ToList();
        return all is [] || all.Contains(null) ? null : new ShareRange(all.Min()!.Value, all.Max()!.Value);
    }

    public override string ToString() => Words.Percents(Low, High);
}

/// <summary>
/// Models that give every subject the same score, and have one verdict. In each figure, more is better.
/// </summary>
internal sealed record ComparisonRow(List<int> Models, TypeShare? Type, Estimate? Fit)
{
    public ShareRange? Twins { get; init; }

    public ShareRange? Random { get; init; }

    public ShareRange? Predicted { get; init; }

    /// <summary>For followers of a mild strength. It is given only with a "no".</summary>
    public ShareRange? MildPower { get; init; }
    public ShareRange? StrongPower { get; init; }

    public bool IsBaseline { get; init; }

    /// <summary>Whether every score is that of rational choice, so that the models add nothing.</summary>
    public bool AddsNothing { get; init; }

    /// <summary>Whether the menus cannot tell the models from noise.</summary>
    public bool IsUntestable { get; init; }
}

/// <summary>The report's main table: each model's fit to the subjects, to their twins and to random choosers.</summary>
internal sealed class Comparison
{
    /// <summary>A model that fits this share of random subjects is uninformative.</summary>
    public const double NearlyEveryone = 0.9;

    private readonly DatasetResults results;
    private readonly Study study;
    private readonly double choices;

    public Comparison(DatasetResults results)
    {
        (this.results, study) = (results, results.Study);
        Best = new BestModels(results);
        Predictions = new HeldOutFit(results);
        choices = Best.Choices().DefaultIfEmpty().Average();
        var fitsNobody = !results
            .Contenders()
            .Exists(model => study.Members.Exists(subject => subject.Models[model].Score.IsBelow(1) != false));
        CountsChoices =
            choices > 0 && (fitsNobody || Best.LeavesOutOneItem || study.Members.Exists(subject => subject.Floor > 0));
        Rows = results.Testable() is []
            ? []
            : [.. results.Comparable().GroupBy(Likeness).Select(alike => Row([.. alike]))];
    }

    /// <summary>
    /// Where perfect fits are absent or would mislead, a fit is the share of choices explained and not of subjects.
    /// </summary>
    public bool CountsChoices { get; }

    public List<ComparisonRow> Rows { get; }

    public BestModels Best { get; }

    public HeldOutFit Predictions { get; }

    private List<SubjectResult> Compared => study.Members is [] ? study.Scored : study.Members;

    private string Likeness(int model)
    {
        var scores = study.Scored.ConvertAll(subject => subject.Models[model].Score.Value);
        return scores.Contains(null) || results.Options.Models[model].IsRationalChoice
            ? $"model {model}"
            : $"{results.VerdictOn(model)} {Named(model)}: {string.Join(' ', scores)}; {string.Join(' ', Best.Scores(model))}";
    }

    private string Named(int model) =>
        results.Types?.RowOf(model) is { } type ? $"{(type.IsNamed ? type.Models[0] : -1)}" : "";

    private ComparisonRow Row(List<int> models)
    {
        var (first, verdict) = (models[0], results.VerdictOn(models[0]));
        var isBaseline = results.Options.Models[first].IsRationalChoice;
        var fit =
            study.MembershipStop != StopReason.None ? null
            : CountsChoices ? ShareOfChoices(first)
            : ShareOfSubjects(first);
        var type = results.Types?.RowOf(first);
        var powers = models.ConvertAll(model => results.Types?.Powers.FirstOrDefault(power => power.Model == model));
        var wereDrawn = results.Types is { Draws: > 0, Stop: StopReason.None };
        return new ComparisonRow(models, type, fit)
        {
            Twins =
                verdict == NoiseVerdict.Unknown || results.TwinsOfEveryAnswer() is null
                    ? null
                    : ShareRange.Of(models.SelectMany(model => OfTwins(model, fit))),
            Random = ShareRange.Of(models.Select(OfRandom)),
            Predicted = ShareRange.Of(
                models.Select(model =>
                    Predictions.Subjects > 0 && Predictions.Models.Contains(model)
                        ? Predictions.Hits(model)
                        : (double?)null
                )
            ),
            MildPower = ShareRange.Of(powers.Select(power => power?.Mild)),
            StrongPower = ShareRange.Of(powers.Select(power => power?.Strong)),
            IsBaseline = isBaseline,
            AddsNothing =
                type?.IsNamed != true
                && !isBaseline
                && study.Scored.TrueForAll(subject =>
                    subject.Rational.Value is { } own && subject.Models[first].Score.Value == own
                ),
            IsUntestable = type is null && !isBaseline && (wereDrawn || verdict == NoiseVerdict.Untestable),
        };
    }

    private Estimate? ShareOfSubjects(int model) =>
        Compared.ShareFitted(model) is { } share ? Estimate.Wilson(share, Compared.Count) : null;

    private Estimate? ShareOfChoices(int model)
    {
        var (scores, made) = (Best.Scores(model), Best.Choices().ConvertAll(count => (double)count));
        return scores.Contains(null)
            ? null
            : Estimate.OfShare([.. made.Zip(scores, (own, score) => own - score!.Value)], made);
    }

    private double? OfRandom(int model) =>
        CountsChoices ? 1 - Best.RandomMean(model) / choices : results.Power.ElementAtOrDefault(model)?.Area;

    /// <summary>
    /// The subjects' fit less their gain over each kind of twin. Rational subjects have no twins, and gain nothing.
    /// </summary>
    private IEnumerable<double?> OfTwins(int model, Estimate? fit) =>
        from kind in results.Noise!.KindsSought
        let result = results.Noise![model, kind]
        let gain = CountsChoices
            ? (result.ExpectedMeanScore - result.MeanScore) / choices
            : result.HitRate - result.ExpectedHitRate
        where gain is not null && fit is not null
        select (double?)
            Math.Clamp(fit!.Value.Value - gain!.Value * results.Noise!.Population.Count / Compared.Count, 0, 1);
}
