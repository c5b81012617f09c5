using BoundedChoice.Models;

namespace BoundedChoice.Encodings;

/// <summary>The models that choose a set by one preference. The formulas are in encodings/general-choice.md.</summary>
/// <param name="rule">How the preference leads to a set.</param>
/// <param name="hasTies">Whether two items may tie.</param>
/// <param name="isProper">Whether to leave out the primitives that a simpler model has.</param>
internal sealed class PreferenceModel(ChoiceRule rule, bool hasTies, bool isProper) : SetChoiceModel
{
    private static readonly Family[] Families =
    [
        new(ChoiceRule.Rational, "rc", "rational choice", null, AnswerKinds.OneItem),
        new(
            ChoiceRule.Outside,
            "outside",
            "rational choice with an outside option",
            "Gerasimou 2018",
            AnswerKinds.Deferral
        ),
        new(ChoiceRule.Overload, "overload", "choice overload", "Gerasimou 2018", AnswerKinds.Deferral),
        new(ChoiceRule.Dominant, "dominant", "dominant choice", "Gerasimou 2018", AnswerKinds.Deferral),
        new(ChoiceRule.Maximal, "maximal", "undominated choice", "Schwartz 1976; Eliaz and Ok 2006", AnswerKinds.Sets),
        new(ChoiceRule.Partial, "partial", "partially dominant choice", "Gerasimou 2016", AnswerKinds.All),
        new(
            ChoiceRule.PartialForced,
            "partial:forced",
            "forced partially dominant choice",
            "Gerasimou 2016",
            AnswerKinds.Sets
        ),
        new(
            ChoiceRule.StatusQuo,
            "status-quo",
            "status quo bias",
            "Bewley 2002; Masatlioglu and Ok 2005",
            AnswerKinds.Sets
        ),
        new(ChoiceRule.TopTwo, "top-two", "top-two choice", "Eliaz, Richter and Rubinstein 2011", AnswerKinds.Sets),
    ];

    private readonly Family family = Families[(int)rule];

    public static IEnumerable<string> Names => Families.Select(each => each.Name).Where(name => !name.Contains(':'));

    public override string Name => family.Name + (hasTies ? ":ties" : "") + (isProper ? ":proper" : "");

    /// <summary>The three semantics do not differ here. This is the one that was asked for.</summary>
    public override Semantics Semantics => Reading;

    public Semantics Reading { get; init; }

    public ChoiceRule Rule => rule;

    public bool HasTies => hasTies;

    public bool IsProper => isProper;

    public bool MayBeIncomplete => rule is >= ChoiceRule.Dominant and <= ChoiceRule.StatusQuo;

    internal override bool HasTable => true;

    internal override bool HasDominance => MayBeIncomplete;

    internal override bool ReadsDefaults => rule == ChoiceRule.StatusQuo;

    internal override ModelDescription Description =>
        field ??= new(family.Title + (hasTies ? ", with ties" : "") + (isProper ? ", proper" : ""), family.Source)
        {
            Parts = [.. Parts()],
            Summary = Summary,
            ExcusesOneItem = Excuses(1),
            Answers = family.Answers | (hasTies ? AnswerKinds.Sets : default),
        };

    /// <summary>Null if the name has no such family.</summary>
    /// <exception cref="InputException">A variant is not one of the family's.</exception>
    public static PreferenceModel? Parse(string text, Semantics semantics)
    {
        var parts = text.Split(':').ToList();
        if (Array.Find(Families, each => each.Name == parts[0]) is not { Rule: var rule })
            return null;
        var isProper = parts.Remove("proper");
        var allowsTies = rule <= ChoiceRule.Maximal;
        var hasTies = allowsTies && parts.Remove("ties");
        var isForced = rule == ChoiceRule.Partial && parts.Remove("forced");
        if (parts.Count == 1)
            return new(isForced ? ChoiceRule.PartialForced : rule, hasTies, isProper) { Reading = semantics };
        var other = rule == ChoiceRule.Partial ? ":forced and " : "";
        throw new InputException(
            $"'{text}': {parts[0]} has only the variants {(allowsTies ? ":ties and " : other)}:proper."
        );
    }

    public override bool Admits(Primitive primitive, Domain domain)
    {
        if (primitive is not PreferencePrimitive candidate || candidate.Rule != rule || !candidate.IsWellFormed())
            return false;
        var tiesSome = !candidate.Indifference.IsEmpty;
        if (!isProper)
            return hasTies || !tiesSome;
        return tiesSome == hasTies
            && !(MayBeIncomplete && candidate.IsComplete)
            && candidate.Acceptable?.Count != domain.Items
            && candidate.Threshold != domain.Items;
    }

    public override SetEncoding Encode(Formula formula, Domain domain) => new PreferenceEncoding(this, formula, domain);

    internal override Tally[] Demands(Profile profile) =>
        Array.FindAll(profile.Tallies, tally => !Excuses(tally.Observation.Menu.Count));

    internal override int Cost(Primitive primitive, Observation row) =>
        Excuses(row.Menu.Count) ? 0 : base.Cost(primitive, row);

    internal override Literal Accepts(Formula formula, Literal[] given, Literal[] due) =>
        Excuses(given.Length) ? Literal.True : base.Accepts(formula, given, due);

    /// <summary>Under a complete preference, most of the rules choose the best items.</summary>
    internal override bool Extends(ChoiceModel other)
    {
        if (isProper)
            return false;
        if (other is not PreferenceModel inner)
            return other is RationalChoice && rule != ChoiceRule.TopTwo;
        var isWider = inner.Rule == rule || (inner.Rule == ChoiceRule.Rational && rule != ChoiceRule.TopTwo);
        return isWider && (hasTies || !inner.HasTies);
    }

    private bool Excuses(int menuSize) => menuSize == 1 && rule is ChoiceRule.Partial or ChoiceRule.PartialForced;

    private IEnumerable<Part> Parts()
    {
        if (rule == ChoiceRule.Outside)
            yield return Part.Acceptable;

        // A complete preference shows its ties in its own cell.
        yield return MayBeIncomplete
            ? Part.Strict
            : Part.Preference with
            {
                Facts = hasTies ? [FactType.Prefers, FactType.Indifferent] : [FactType.Prefers],
            };
        if (MayBeIncomplete && hasTies)
            yield return Part.Ties;
        if (rule == ChoiceRule.Overload)
            yield return Part.Threshold;
    }

    private string Summary =>
        rule switch
        {
            ChoiceRule.Rational => "The best items under one ranking.",
            ChoiceRule.Outside => "The best item, unless it is worse than choosing nothing.",
            ChoiceRule.Overload => "The best item, unless the menu is too large.",
            ChoiceRule.Dominant => "The item that beats all the others, and nothing if there is none.",
            ChoiceRule.Maximal => "Every item that no other beats, where some cannot be compared.",
            ChoiceRule.Partial or ChoiceRule.PartialForced => "The unbeaten items that beat some other.",
            ChoiceRule.StatusQuo => "The default, unless an unbeaten item beats it.",
            _ => "The best two items under one ranking.",
        };

    private sealed record Family(ChoiceRule Rule, string Name, string Title, string? Source, AnswerKinds Answers);
}
