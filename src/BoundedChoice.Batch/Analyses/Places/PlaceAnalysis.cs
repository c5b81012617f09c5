using BoundedChoice.Batch.Storage;

namespace BoundedChoice.Batch.Analyses.Places;

/// <summary>
/// Who favours a place on the screen, by the number of the subject. Those who were not tested are absent.
/// </summary>
internal sealed class PlaceAnalysis()
    : DatasetAnalysis<Dictionary<int, PlaceHabit>, Dictionary<int, PlaceHabit>>(
        "places",
        Needs.Choices,
        new PlaceJson(StorageJson.Style).DictionaryInt32PlaceHabit
    )
{
    public static PlaceAnalysis Instance { get; } = new();

    public override Dictionary<int, PlaceHabit>? ResultOf(
        List<Dictionary<int, PlaceHabit>> pieces,
        bool isComplete,
        DatasetResults results
    ) => pieces.FirstOrDefault();

    /// <summary>Of the shards, one tests them for all.</summary>
    protected override void Find(
        AnalysisInput input,
        List<Dictionary<int, PlaceHabit>> known,
        Action<Dictionary<int, PlaceHabit>> record
    )
    {
        if (input.Block != 0 || known.Count > 0)
            return;
        var habits = PlaceHabit.Of(input.Dataset.Subjects, input.Sampler.Pool.Stopping);
        record(habits.Index().Where(own => own.Item is not null).ToDictionary(own => own.Index, own => own.Item!));
    }
}

internal static class PlaceResults
{
    public static PlaceHabit? HabitOf(this DatasetResults results, SubjectResult subject) =>
        results.Of(PlaceAnalysis.Instance)?.GetValueOrDefault(subject.Number);

    /// <summary>Those with a clear habit. None if chance would give as many, or if they are all rational.</summary>
    public static List<SubjectResult> FavourPlaces(this DatasetResults results)
    {
        var tested = results.Study.Scored.FindAll(subject => results.HabitOf(subject) is not null);
        var leaning = tested.FindAll(subject => results.HabitOf(subject)!.IsClear);
        var mayExplain = leaning.Exists(subject => subject.Rational.Lower > 0);
        return mayExplain && PlaceHabit.AreCommon(leaning.Count, tested.Count) ? leaning : [];
    }
}

[JsonSerializable(typeof(Dictionary<int, PlaceHabit>))]
internal sealed partial class PlaceJson : JsonSerializerContext;
