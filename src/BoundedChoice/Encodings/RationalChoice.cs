using BoundedChoice.Models;

namespace BoundedChoice.Encodings;

/// <summary>Rational choice. The formulas are in encodings/rational-choice.md.</summary>
internal sealed class RationalChoice(Semantics semantics) : ChoiceModel
{
    public override string Name => "rc";

    public override Semantics Semantics => semantics;

    internal override ModelDescription Description { get; } =
        new("rational choice") { Parts = [Part.Preference], Summary = "The best item under one ranking." };

    internal override bool HasDominance => false;

    internal override bool IsBestOfOrder => true;

    internal override bool IsRationalChoice => true;

    public override bool Admits(Primitive primitive, Domain domain) =>
        primitive is RationalPrimitive { Preference.IsLinearOrder: true };

    public override ModelEncoding Encode(Formula formula, Domain domain) =>
        new Encoding(formula, domain, PairGraph.Complete(domain.Items));

    internal override ModelEncoding EncodeForScore(Formula formula, Domain domain) =>
        new Encoding(formula, domain, domain.Pairs);

    internal override bool Extends(ChoiceModel other) => other is RationalChoice;

    private sealed class Encoding(Formula formula, Domain domain, PairGraph pairs) : ModelEncoding(formula, domain)
    {
        private readonly RelationVariables preference = RelationVariables.LinearOrder(formula, pairs);

        public override IReadOnlyList<Literal> Held => preference.Variables;

        internal override IEnumerable<(Fact, Literal)> Facts => preference.Facts(FactType.Prefers);

        public override Primitive Decode(IAssignment assignment) =>
            new RationalPrimitive(preference.DecodeOrder(assignment));

        protected override Literal DefineChoice(int menu, int item) =>
            preference.Unbeaten(Formula, Domain.Menus[menu], item);
    }
}
