namespace BoundedChoice.Models;

/// <summary>How one kind of fact is named and said. In each form, {0} is the item or menu that comes first.</summary>
/// <param name="Name">Its name in a table.</param>
/// <param name="Title">The heading of its diagram.</param>
/// <param name="Sentence">The form for a reader.</param>
/// <param name="Variable">The form that explains its variable in an exported formula.</param>
/// <param name="IsTransitive">Whether a diagram may leave out the arrows that others imply.</param>
internal sealed record FactWords(string Name, string Title, string Sentence, string Variable, bool IsTransitive = false)
{
    private static readonly FactWords Prefers = new(
        "prefers",
        "Revealed preference",
        "prefers {0} to {1}",
        "{0} is preferred to {1}",
        IsTransitive: true
    );
    private static readonly FactWords Rationale1 = new(
        "rationale1",
        "First rationale",
        "{0} keeps {1} off the shortlist",
        "{0} beats {1} under rationale 1"
    );
    private static readonly FactWords Rationale2 = new(
        "rationale2",
        "Second rationale",
        "{0} beats {1} at the second stage",
        "{0} beats {1} under rationale 2"
    );
    private static readonly FactWords Attends = new(
        "attends",
        "Considered",
        "considers {1} in {0}",
        "{1} is considered in {0}"
    );
    private static readonly FactWords Ignores = new(
        "ignores",
        "Ignored",
        "ignores {1} in {0}",
        "{1} is ignored in {0}"
    );

    public static FactWords Of(FactKind kind) =>
        kind switch
        {
            FactKind.Prefers => Prefers,
            FactKind.Rationale1 => Rationale1,
            FactKind.Rationale2 => Rationale2,
            FactKind.Attends => Attends,
            FactKind.Ignores => Ignores,
            FactKind.Indifferent => new(
                "indifferent",
                "Ties",
                "is indifferent between {0} and {1}",
                "{0} ties with {1}"
            ),
            FactKind.Incomparable => new(
                "incomparable",
                "Incomparable",
                "cannot compare {0} with {1}",
                "{0} and {1} are incomparable"
            ),
            FactKind.Acceptable => new("acceptable", "Acceptable", "finds {0} acceptable", "{0} is acceptable"),
            FactKind.Unacceptable => new(
                "unacceptable",
                "Unacceptable",
                "finds {0} unacceptable",
                "{0} is unacceptable"
            ),
            FactKind.Decides => new("decides", "Decided", "chooses from menus of {0}", "menus of {0} are not deferred"),
            FactKind.Overloaded => new(
                "overloaded",
                "Deferred",
                "defers from menus of {0}",
                "menus of {0} are deferred"
            ),
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };
}
