using BoundedChoice.Encodings;
using BoundedChoice.Models;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Subjects;

/// <summary>
/// Two models reveal opposite preferences: under the first <c>Better</c> is preferred to <c>Worse</c>.
/// </summary>
internal sealed record Disagreement(int FirstModel, int SecondModel, int Better, int Worse);

/// <summary>
/// What fits say that a person prefers. Rationales rank pairs, but only a preference can have a best item or disagree.
/// </summary>
internal static class Welfare
{
    /// <summary>
    /// The share of the subject's pairs that a revealed preference ranks or ties, or a rationale of shortlisting as in
    /// the paper. Null if that is not known.
    /// </summary>
    public static double? ShareOfPairs(SubjectResult subject, Answer<Fact[]>? revealed)
    {
        if (revealed is not { IsKnown: true, Value: var facts })
            return null;
        var ranked = facts
            .Where(fact =>
                fact.Kind is FactKind.Prefers or FactKind.Indifferent or FactKind.Rationale1 or FactKind.Rationale2
            )
            .Select(fact =>
                Math.Min(fact.First, fact.Second) * Data.Subject.MostAlternatives + Math.Max(fact.First, fact.Second)
            )
            .Distinct()
            .Count();
        return ranked == 0 ? 0 : ranked / (subject.Alternatives.Count * (subject.Alternatives.Count - 1) / 2.0);
    }

    public static bool HasBestItem(SubjectResult subject, Fact[] facts) =>
        facts
            .Where(fact => fact.Kind == FactKind.Prefers)
            .CountBy(fact => fact.First)
            .Any(item => item.Value == subject.Alternatives.Count - 1);

    public static bool CanDisagree(IEnumerable<ChoiceModel> models) => models.Count(HasPreference) > 1;

    public static bool HasPreference(ChoiceModel model) =>
        model.HasPrimitives && model.Description.Facts.Contains(FactType.Prefers);

    /// <summary>The first that is known; null if there is none.</summary>
    public static Disagreement? Disagreement(SubjectResult subject)
    {
        for (var first = 0; first < subject.Models.Length; first++)
        {
            for (var second = first + 1; second < subject.Models.Length; second++)
            {
                foreach (var fact in subject.Models[first].Revealed?.Value ?? [])
                {
                    var reverse = new Fact(FactType.Prefers, fact.Second, fact.First);
                    if (
                        fact.Kind == FactKind.Prefers
                        && subject.Models[second].Revealed?.Value.Contains(reverse) == true
                    )
                    {
                        return new Disagreement(first, second, fact.First, fact.Second);
                    }
                }
            }
        }
        return null;
    }

    /// <summary>Null where none is known, but some model's revelations are not.</summary>
    public static bool? DoModelsDisagree(SubjectResult subject)
    {
        if (Disagreement(subject) is not null)
            return true;
        return Array.Exists(subject.Models, result => result.Revealed is { IsKnown: false }) ? null : false;
    }
}
