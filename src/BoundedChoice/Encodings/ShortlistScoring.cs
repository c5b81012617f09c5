using BoundedChoice.Models;

namespace BoundedChoice.Encodings;

/// <summary>
/// Shortlisting, for scores alone. An acyclic second rationale may be extended to a linear order without losing a
/// choice, and then a choice needs no auxiliary variable. encodings/shortlisting.md has the formulas.
/// </summary>
internal sealed class ShortlistScoring : ModelEncoding
{
    private readonly bool isLinear;
    private readonly bool needsClosure;
    private readonly RelationVariables first;
    private readonly RelationVariables second;

    // By cell of a menu and another of its items: the first is on the shortlist, and beats the second under R2.
    private readonly Dictionary<long, Literal> knockouts = [];

    public ShortlistScoring(RationaleClass rationales, Formula formula, Domain domain)
        : base(formula, domain)
    {
        isLinear = rationales != RationaleClass.Asymmetric;
        needsClosure = rationales == RationaleClass.Order && !domain.Pairs.IsComplete;
        second = isLinear
            ? RelationVariables.LinearOrder(formula, domain.Pairs)
            : RelationVariables.Asymmetric(formula, domain.Pairs);
        first = RelationVariables.Asymmetric(formula, domain.Pairs);
        if (rationales == RationaleClass.Order)
            first.RequireTransitive(formula);
        if (rationales == RationaleClass.Acyclic)
            first.RequireAcyclic(formula);
    }

    public override IReadOnlyList<Literal> Held => [.. first.Variables, .. second.Variables];

    internal override IEnumerable<(Fact, Literal)> Facts =>
        first.Facts(FactType.Rationale1).Concat(second.Facts(FactType.Rationale2));

    public override Primitive Decode(IAssignment assignment) =>
        new ShortlistPrimitive(
            needsClosure ? first.Decode(assignment).TransitiveClosure() : first.Decode(assignment),
            isLinear ? second.DecodeOrder(assignment) : second.Decode(assignment)
        );

    protected override Literal DefineChoice(int menu, int item)
    {
        var items = Domain.Menus[menu];
        var chosen = Formula.NewVariable();
        var clause = new List<Literal>();
        foreach (var rival in items.Without(item))
        {
            Formula.Require(!chosen, !first[rival, item]);
            clause.Clear();
            clause.Add(!chosen);
            foreach (var other in items)
                clause.Add(first[other, rival]);
            if (!isLinear)
            {
                Formula.Require([.. clause, !second[rival, item]]);
                foreach (var other in items.Without(item).Without(rival))
                    clause.Add(Knockout(menu, other, rival));
            }
            clause.Add(second[item, rival]);
            Formula.Require(CollectionsMarshal.AsSpan(clause));
        }
        return chosen;
    }

    /// <summary>With the loser equal to the winner, this is only "the winner is on the shortlist".</summary>
    private Literal Knockout(int menu, int winner, int loser)
    {
        var key = (long)Domain.Cell(menu, winner) * Subject.MostAlternatives + loser;
        if (knockouts.TryGetValue(key, out var known))
            return known;
        var holds = knockouts[key] = Formula.NewVariable();
        if (winner != loser)
        {
            Formula.Require(!holds, second[winner, loser]);
            Formula.Require(!holds, Knockout(menu, winner, winner));
            return holds;
        }
        foreach (var other in Domain.Menus[menu])
            Formula.Require(!holds, !first[other, winner]);
        return holds;
    }
}
