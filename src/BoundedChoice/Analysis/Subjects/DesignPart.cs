using BoundedChoice.Encodings;

namespace BoundedChoice.Analysis.Subjects;

/// <summary>A design that is a larger one with a few trials left out, as when a subject missed them.</summary>
/// <param name="Whole">The larger design, which is one object for all its parts.</param>
/// <param name="Missed">How many trials are left out.</param>
internal sealed record DesignPart(Design Whole, int Missed)
{
    private const double MostShareMissed = 0.15;

    /// <summary>On fewer items, simulating each design by itself costs little.</summary>
    private const int LeastItems = 6;

    /// <returns>By the number of a design. A whole has two parts or more, and may be one of them.</returns>
    public static Dictionary<int, DesignPart> Find(DesignIndex dataset, IReadOnlyCollection<ChoiceModel> models) =>
        dataset
            .Subjects.Select((subject, place) => (Subject: subject, Number: dataset[place]))
            .Where(each => each.Number >= 0 && each.Subject.Alternatives.Length >= LeastItems)
            .DistinctBy(each => each.Number)
            .GroupBy(
                each => (each.Subject.Group, string.Join('\n', each.Subject.Alternatives)),
                each => KeyValuePair.Create(each.Number, Design.Of(each.Subject).For(models))
            )
            .Select(alike => PartsAmong([.. alike.Where(design => design.Value.AsksOnlySingleChoices)]))
            .Where(parts => parts.Count > 1)
            .SelectMany(parts => parts)
            .ToDictionary();

    /// <summary>The whole has the menus that most of the designs have, each as often as any shows it.</summary>
    private static Dictionary<int, DesignPart> PartsAmong(List<KeyValuePair<int, Design>> designs)
    {
        var usual = designs
            .SelectMany(design => design.Value.Questions)
            .GroupBy(asked => asked.Question.Menu, asked => asked.Times)
            .Where(menu => 2 * menu.Count() >= designs.Count)
            .ToDictionary(menu => menu.Key, menu => menu.Max());
        if (usual.Count == 0)
            return [];
        var whole = designs[0].Value.WithMenus([.. usual.SelectMany(menu => Enumerable.Repeat(menu.Key, menu.Value))]);
        var trials = whole.Repeats.Sum();
        return designs
            .Where(design => design.Value.Domain.Menus.All(usual.ContainsKey))
            .Select(design =>
                KeyValuePair.Create(design.Key, new DesignPart(whole, trials - design.Value.Repeats.Sum()))
            )
            .Where(part => part.Value.Missed <= MostShareMissed * trials)
            .ToDictionary();
    }
}
