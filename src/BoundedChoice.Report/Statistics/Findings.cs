namespace BoundedChoice.Report.Statistics;

/// <summary>The subjects whom exactly these models fit.</summary>
internal sealed record FitSet(string Name, List<int> Models, List<SubjectResult> Subjects);

/// <summary>Figures that sentences, tables and pictures share. A null rests on something that is not known.</summary>
internal static class Findings
{
    public static string NameOf(this AnalysisOptions options, int model) => options.NameOf(options.Models[model]);

    public static IEnumerable<int> EachModel(this AnalysisOptions options) =>
        Enumerable.Range(0, options.Models.Length);

    public static List<int> ModelsThat(this AnalysisOptions options, Func<ChoiceModel, bool> holds) =>
        [.. options.EachModel().Where(model => holds(options.Models[model]))];

    public static bool HasRepeats(this DatasetResults results) => results.Facts.HasRepeats();

    /// <summary>The subjects who could have been inconsistent. The others are rational whatever they choose.</summary>
    public static List<SubjectResult> Testable(this DatasetResults results)
    {
        if (results.Facts.Shape.Answers != AnswerKinds.OneItem)
            return results.Study.Scored;
        var safe = results
            .Study.Scored.DistinctBy(subject => subject.Design)
            .Where(IsSafe)
            .Select(subject => subject.Design)
            .ToHashSet();
        return results.Study.Scored.FindAll(subject => !safe.Contains(subject.Design));

        // The first versions, and very large studies, did not keep everyone's choices.
        static bool IsSafe(SubjectResult subject) =>
            subject.Choices is { } choices
                ? !Consistency.CanFail(
                    choices.SelectMany(choice => Enumerable.Repeat(ItemSet.Of(choice.Menu), Math.Min(2, choice.Times)))
                )
                : subject.Observations == 1;
    }

    public static bool TestsNobody(this DatasetResults results) =>
        results.Study.Scored is not [] && results.Testable() is [];

    public static bool HasDeferrals(this DatasetResults results) =>
        results.Facts.Shape.Answers.HasFlag(AnswerKinds.Deferral);

    /// <summary>The test against twins, where it saw the same answers as the scores count.</summary>
    public static NoiseTest? TwinsOfEveryAnswer(this DatasetResults results) =>
        results.Noise is { TakesUsualAnswers: false, IsOutOfDate: false } test ? test : null;

    /// <summary>Rational choice fits no non-rational subject by construction.</summary>
    public static bool ExcludesRationalChoice(this DatasetResults results) =>
        results.Options.Power.Population != Population.All
        && Array.Exists(results.Options.Models, model => model.IsRationalChoice);

    /// <summary>The models whose perfect fits are worth comparing.</summary>
    public static List<int> Contenders(this DatasetResults results) =>
        results
            .Comparable()
            .FindAll(model => !results.ExcludesRationalChoice() || !results.Options.Models[model].IsRationalChoice);

    /// <summary>The models that have a preference, and under which someone reveals part of it.</summary>
    public static List<int> Revealing(this DatasetResults results) =>
        [
            .. results
                .Options.EachModel()
                .Where(model => results.Preferences?[model].People.Exists(person => person.Prefers is not []) == true),
        ];

    /// <summary>The models whose scores are numbers of mistakes.</summary>
    public static List<int> Comparable(this DatasetResults results) => BestFit.Comparable(results.Options.Models);

    public static double? Mean(IEnumerable<double?> values)
    {
        var all = values.ToList();
        return all.Contains(null) ? null : all.Average();
    }

    public static double? MeanScore(this List<SubjectResult> subjects, int model) =>
        Mean(subjects.Select(subject => (double?)subject.Models[model].Score.Value));

    /// <summary>The share of some subjects whom a model fits perfectly.</summary>
    public static double? ShareFitted(this List<SubjectResult> subjects, int model) =>
        Verdicts.Share(subjects.Select(subject => subject.Models[model].Score.IsBelow(1)));

    public static double? MeanAboveFloor(this DatasetResults results, int model) =>
        !results.HasFloor(model)
            ? null
            : Mean(results.Study.Scored.Select(subject => (double?)subject.Models[model].Score.Value - subject.Floor));

    public static double? ShareAtFloor(this DatasetResults results, int model) =>
        !results.HasFloor(model)
            ? null
            : Verdicts.Share(
                results.Study.Scored.Select(subject => subject.Models[model].Score.IsBelow(subject.Floor!.Value + 1))
            );

    /// <summary>
    /// Those whose usual answers are rational. Null unless someone answered a menu in two ways, and all scores are
    /// known.
    /// </summary>
    public static int? RationalAtFloor(this DatasetResults results) =>
        results.Study.Scored is var all
        && all.Exists(subject => subject.Floor > 0)
        // Past a third, most menus have no usual answer, and the count would take the kindest one of each.
        && 3 * all.Sum(subject => (long?)subject.Floor) < all.Sum(subject => (long)subject.Observations)
        && all.TrueForAll(subject => subject.Rational.Value is not null)
            ? all.Count(subject => subject.Rational.Value == subject.Floor)
            : null;

    /// <summary>Unknown for a model that the noise test does not cover.</summary>
    public static NoiseVerdict VerdictOn(this DatasetResults results, int model) =>
        results.Noise is { IsOutOfScope: false, IsOutOfDate: false } test && test.Models.Contains(model)
            ? test.VerdictOn(model)
            : NoiseVerdict.Unknown;

    public static List<ModelResult> Fitted(this DatasetResults results, int model) =>
        [.. results.FittedSubjects(model).Select(subject => subject.Models[model])];

    public static List<SubjectResult> FittedSubjects(this DatasetResults results, int model) =>
        results.Study.Members.FindAll(subject =>
            Study.IsFitted(results.Options.Models[model], subject.Models[model].Score, results.Options.Power.Population)
        );

    /// <summary>The population, split by the models that fit perfectly. The largest part comes first.</summary>
    public static List<FitSet> FitSets(this DatasetResults results) =>
        [
            .. results
                .Study.Members.GroupBy(subject => NameOfFit(results, subject))
                .Select(part => new FitSet(part.Key, Fitting(part.First()) ?? [], [.. part]))
                .OrderByDescending(part => part.Subjects.Count)
                .ThenBy(part => part.Name, StringComparer.Ordinal),
        ];

    private static bool HasFloor(this DatasetResults results, int model) =>
        results.Options.Models[model].Description.CountsMistakes;

    private static List<int>? Fitting(SubjectResult subject) =>
        Array.Exists(subject.Models, result => result.Score.IsBelow(1) is null)
            ? null
            : [.. Enumerable.Range(0, subject.Models.Length).Where(model => subject.Models[model].Score.Value == 0)];

    private static string NameOfFit(DatasetResults results, SubjectResult subject) =>
        Fitting(subject) switch
        {
            null => "unknown",
            [] => "none",
            var models => string.Join(", ", models.Select(results.Options.NameOf)),
        };
}
