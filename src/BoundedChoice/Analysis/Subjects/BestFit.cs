using BoundedChoice.Encodings;

namespace BoundedChoice.Analysis.Subjects;

/// <summary>Which models describe a subject best.</summary>
internal static class BestFit
{
    /// <summary>The places of the models whose scores can be set side by side.</summary>
    public static List<int> Comparable(IReadOnlyList<ChoiceModel> models) =>
        [.. Enumerable.Range(0, models.Count).Where(model => models[model].Description.CountsMistakes)];

    /// <summary>
    /// Those of them with the subject's least score; null if an unknown score may be among the least.
    /// </summary>
    public static List<int>? Of(SubjectResult subject, List<int> comparable)
    {
        var least = comparable.Min(model => subject.Models[model].Score.Value);
        if (
            comparable.Exists(model => subject.Models[model].Score is { IsUnknown: true } open && !(open.Lower > least))
        )
        {
            return null;
        }
        return least is null || !subject.IsAnalysed
            ? []
            : comparable.FindAll(model => subject.Models[model].Score.Value == least);
    }
}
