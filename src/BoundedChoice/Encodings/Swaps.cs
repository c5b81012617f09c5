using BoundedChoice.Models;

namespace BoundedChoice.Encodings;

/// <summary>
/// The swaps index: a single choice costs the number of items of its menu that are ranked above it. That is the
/// rational score of the pairs that the choices imply.
/// </summary>
internal sealed class Swaps(Semantics semantics) : SetChoiceModel
{
    public override string Name => "swaps";

    public override Semantics Semantics => semantics;

    internal override ModelDescription Description { get; } =
        new("the swaps index", "Apesteguia and Ballester 2015")
        {
            Parts = [Part.Preference],
            Summary = "An index: how many items were ranked above those chosen, under the kindest ranking.",
            CountsMistakes = false,
        };

    internal override bool HasDominance => false;

    internal override bool IsBestOfOrder => true;

    internal override bool ReadsDefaults => false;

    public override bool Admits(Primitive primitive, Domain domain) =>
        primitive is RationalPrimitive { Preference.IsLinearOrder: true };

    public override SetEncoding Encode(Formula formula, Domain domain) =>
        new Encoding(formula, domain, PairGraph.Complete(domain.Items));

    internal override ModelEncoding EncodeForScore(Formula formula, Domain domain) =>
        new Encoding(formula, domain, domain.Pairs);

    internal override Tally[] Demands(Profile profile)
    {
        var wins =
            from tally in profile.SingleChoices
            let winner = tally.Observation.Choice
            from loser in tally.Observation.Menu.Without(winner).ToArray()
            group tally.Count by new Observation(ItemSet.Of(winner) | ItemSet.Of(loser), winner);
        return Profile.Sorted(wins.Select(pair => new Tally(pair.Key, pair.Sum())));
    }

    internal override int Cost(Primitive primitive, Observation row) =>
        row.Choice < 0 ? 0 : row.Menu.Where(rival => primitive.Preference!.Beats(rival, row.Choice)).Count;

    internal override Literal Accepts(Formula formula, Literal[] given, Literal[] due) =>
        formula.Or(!formula.ExactlyOne(given), formula.Equal(given, due));

    private sealed class Encoding(Formula formula, Domain domain, PairGraph pairs) : SetEncoding(formula, domain)
    {
        private readonly RelationVariables preference = RelationVariables.LinearOrder(formula, pairs);

        public override IReadOnlyList<Literal> Held => preference.Variables;

        internal override IEnumerable<(Fact, Literal)> Facts => preference.Facts(FactType.Prefers);

        public override Primitive Decode(IAssignment assignment) =>
            new RationalPrimitive(preference.DecodeOrder(assignment));

        protected override Literal DefineMember(ItemSet menu, int? statusQuo, int item) =>
            preference.Unbeaten(Formula, menu, item);

        private protected override Literal DefineAnswer(Observation row) => DefineMember(row.Menu, null, row.Choice);
    }
}
