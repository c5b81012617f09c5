using BoundedChoice.Models;

namespace BoundedChoice.Encodings;

/// <summary>
/// The clauses of a <see cref="PreferenceModel"/>. encodings/general-choice.md has the formulas and proofs.
/// </summary>
internal sealed class PreferenceEncoding : SetEncoding
{
    private readonly PreferenceModel model;
    private readonly PreorderVariables order;

    // By item: x ∈ Y. By size less one: menus of that size are not deferred. Empty in the other models.
    private readonly Literal[] acceptable;
    private readonly Literal[] decides;

    public PreferenceEncoding(PreferenceModel model, Formula formula, Domain domain)
        : base(formula, domain)
    {
        this.model = model;
        var isComplete = !model.MayBeIncomplete && model.Rule != ChoiceRule.Outside;
        order = new PreorderVariables(formula, domain.Items, model.HasTies, isComplete);
        acceptable = NewVariables(model.Rule == ChoiceRule.Outside ? domain.Items : 0);
        decides = NewVariables(model.Rule == ChoiceRule.Overload ? domain.Items : 0);
        RequireOrderOnAcceptable();
        for (var size = 1; size < decides.Length; size++)
            formula.Require(!decides[size], decides[size - 1]);
        if (model.IsProper)
            RequireProper();
        Held = model.MayBeIncomplete ? [] : [.. acceptable, .. decides, .. order.Variables];
        Grown = model.MayBeIncomplete
            ? [.. Literals(FactType.Prefers), .. model.HasTies ? Literals(FactType.Indifferent) : []]
            : [];
    }

    public override IReadOnlyList<Literal> Held { get; }

    public override IReadOnlyList<Literal> Grown { get; }

    internal override IEnumerable<(Fact, Literal)> Facts =>
        Fact.Candidates(model.Description.Facts, Domain).Select(fact => (fact, LiteralOf(fact)));

    internal override Func<int, int, Literal>? Order =>
        model is { Rule: ChoiceRule.Overload or ChoiceRule.TopTwo, HasTies: false } ? order.Strict : null;

    public override Primitive Decode(IAssignment assignment)
    {
        var weak = model.MayBeIncomplete
            ? Relation.From(Domain.Items, (x, y) =>
                assignment.Holds(order.Strict(x, y)) || assignment.Holds(order.Tie(x, y))
            )
            : order.Decode(assignment);
        return new PreferencePrimitive(
            model.Rule,
            weak,
            acceptable.Length == 0 ? null : ItemSet.All(Domain.Items).Where(item => assignment.Holds(acceptable[item])),
            decides.Length == 0 ? null : decides.Count(assignment.Holds)
        );
    }

    protected override Literal DefineMember(ItemSet menu, int? statusQuo, int item) =>
        model.Rule switch
        {
            ChoiceRule.Rational or ChoiceRule.Dominant => IsBest(menu, item),
            ChoiceRule.Outside => Formula.And(acceptable[item], IsBest(menu, item)),
            ChoiceRule.Overload => Formula.And(decides[menu.Count - 1], IsBest(menu, item)),
            ChoiceRule.Partial => Formula.And(IsMaximal(menu, item), BeatsSome(item, menu)),
            ChoiceRule.PartialForced => Formula.And(
                IsMaximal(menu, item),
                Formula.Or(BeatsSome(item, menu), IsFlat(menu))
            ),
            ChoiceRule.StatusQuo when statusQuo is { } start && start != item => Formula.And(
                IsMaximal(menu, item),
                order.Strict(item, start)
            ),
            ChoiceRule.TopTwo => Formula.AtMostOne(menu.Select(rival => order.Strict(rival, item))),
            _ => IsMaximal(menu, item),
        };

    /// <summary>
    /// The same as asking for each member, but with what transitivity implies worked in. A solver would have to prove
    /// that again for each menu.
    /// </summary>
    private protected override Literal DefineAnswer(Observation row)
    {
        var (menu, chosen) = (row.Menu, row.Chosen);
        if (chosen.IsEmpty)
            return Defers(menu);
        var rest = menu - chosen;
        return model.Rule switch
        {
            ChoiceRule.Rational or ChoiceRule.Dominant => AreBest(chosen, rest, Literal.True),
            ChoiceRule.Outside => AreBest(chosen, rest, acceptable[chosen.First]),
            ChoiceRule.Overload => AreBest(chosen, rest, decides[menu.Count - 1]),
            ChoiceRule.TopTwo when chosen.Count != Math.Min(2, menu.Count) => Literal.False,
            ChoiceRule.TopTwo => Formula.And([.. Pairs(chosen, rest, order.Strict)]),
            ChoiceRule.PartialForced when rest.IsEmpty => IsFlat(menu),
            ChoiceRule.Partial or ChoiceRule.PartialForced => ArePartiallyDominant(chosen, rest),
            ChoiceRule.StatusQuo when row.Default is { } start => AreChosenOver(start, chosen, rest),
            _ => AreMaximal(chosen, menu, rest.Select(item => IsBeaten(item, chosen))),
        };
    }

    private static IEnumerable<Literal> Pairs(ItemSet firsts, ItemSet seconds, Func<int, int, Literal> relation) =>
        firsts.ToArray().SelectMany(x => seconds.Select(y => relation(x, y)));

    private Literal[] NewVariables(int count) => [.. Enumerable.Range(0, count).Select(_ => Formula.NewVariable())];

    private Literal[] Literals(FactType type) => [.. Fact.Candidates([type], Domain).Select(LiteralOf)];

    private Literal LiteralOf(Fact fact) =>
        fact.Kind switch
        {
            FactKind.Prefers => order.Strict(fact.First, fact.Second),
            FactKind.Indifferent => order.Tie(fact.First, fact.Second),
            FactKind.Incomparable => order.Incomparable(fact.First, fact.Second),
            FactKind.Acceptable => acceptable[fact.First],
            FactKind.Unacceptable => !acceptable[fact.First],
            FactKind.Decides => decides[fact.First - 1],
            _ => !decides[fact.First - 1],
        };

    /// <summary>An acceptable item is comparable to every other, and any other item is as good as none.</summary>
    private void RequireOrderOnAcceptable()
    {
        for (var x = 0; x < acceptable.Length; x++)
        {
            foreach (var y in ItemSet.All(Domain.Items).Without(x))
            {
                Formula.Require(!acceptable[x], order.Weak(x, y), order.Weak(y, x));
                Formula.Require(acceptable[x], !order.Weak(x, y));
            }
        }
    }

    private void RequireProper()
    {
        if (model.HasTies)
            Formula.Require(Literals(FactType.Indifferent));
        if (model.MayBeIncomplete)
            Formula.Require(Literals(FactType.Incomparable));
        if (model.Rule == ChoiceRule.Outside)
            Formula.Require(Literals(FactType.Unacceptable));
        if (model.Rule == ChoiceRule.Overload)
            Formula.Require(!decides[^1]);
    }

    private Literal IsBest(ItemSet menu, int item) => Formula.And(menu.Select(rival => order.Weak(item, rival)));

    private Literal IsBeaten(int item, ItemSet rivals) => Formula.Or(rivals.Select(rival => order.Strict(rival, item)));

    private Literal IsMaximal(ItemSet menu, int item) => !IsBeaten(item, menu);

    private Literal BeatsSome(int item, ItemSet rivals) =>
        Formula.Or(rivals.Select(rival => order.Strict(item, rival)));

    private Literal IsFlat(ItemSet menu) => !Formula.Or([.. Pairs(menu, menu, order.Strict)]);

    private Literal Defers(ItemSet menu) =>
        model.Rule switch
        {
            ChoiceRule.Outside => Formula.And(menu.Select(item => !acceptable[item])),
            ChoiceRule.Overload => !decides[menu.Count - 1],
            ChoiceRule.Dominant => Formula.And(menu.Select(item => !IsBest(menu, item))),
            ChoiceRule.Partial => IsFlat(menu),
            _ => Literal.False,
        };

    private Literal AreBest(ItemSet chosen, ItemSet rest, Literal condition) =>
        Formula.And([
            condition,
            .. chosen.Without(chosen.First).Select(item => order.Tie(chosen.First, item)),
            .. Pairs(chosen, rest, order.Strict),
        ]);

    private Literal AreMaximal(ItemSet chosen, ItemSet menu, Literal[] conditions) =>
        Formula.And([.. Pairs(menu, chosen, (rival, item) => !order.Strict(rival, item)), .. conditions]);

    private Literal ArePartiallyDominant(ItemSet chosen, ItemSet rest) =>
        AreMaximal(
            chosen,
            chosen | rest,
            [
                .. chosen.Select(item => BeatsSome(item, rest)),
                .. rest.Select(item => Formula.Or(IsBeaten(item, chosen), !BeatsSome(item, rest))),
            ]
        );

    private Literal AreChosenOver(int start, ItemSet chosen, ItemSet rest)
    {
        if (chosen.Contains(start))
            return chosen.Count == 1 ? IsMaximal(rest, start) : Literal.False;
        return AreMaximal(
            chosen,
            chosen | rest,
            [
                .. chosen.Select(item => order.Strict(item, start)),
                .. rest.Select(item => Formula.Or(!order.Strict(item, start), IsBeaten(item, chosen))),
            ]
        );
    }
}
