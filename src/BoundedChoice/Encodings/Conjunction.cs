using BoundedChoice.Models;

namespace BoundedChoice.Encodings;

/// <summary>Models and axioms that must all explain the same observations, each with a primitive of its own.</summary>
internal sealed class Conjunction(string name, Semantics semantics, ChoiceModel[] members) : ChoiceModel
{
    public override string Name => name;

    public override Semantics Semantics => semantics;

    internal override ModelDescription Description => new("a conjunction");

    internal override IReadOnlyList<Given> Given { get; } = [.. members.SelectMany(member => member.Given)];

    internal override bool JoinsAxioms => Array.Exists(members, member => member.JoinsAxioms);

    internal override bool HasPrimitives => false;

    public override bool Admits(Primitive primitive, Domain domain) =>
        Pairs(primitive).All(pair => pair.Member.Admits(pair.Part, domain));

    public override ModelEncoding Encode(Formula formula, Domain domain) =>
        new Encoding(Array.ConvertAll(members, member => member.Encode(formula, domain)), formula, domain);

    internal override bool AllowsMistake(Primitive primitive, ItemSet menu, int item) =>
        Pairs(primitive)
            .All(pair =>
                pair.Part.Choose(menu) == ItemSet.Of(item) || pair.Member.AllowsMistake(pair.Part, menu, item)
            );

    private IEnumerable<(ChoiceModel Member, Primitive Part)> Pairs(Primitive primitive) =>
        members.Zip(((JointPrimitive)primitive).Parts);

    private sealed class Encoding(ModelEncoding[] parts, Formula formula, Domain domain)
        : ModelEncoding(formula, domain)
    {
        public override IReadOnlyList<Literal> Held => [.. parts.SelectMany(part => part.Held.Concat(part.Grown))];

        internal override IEnumerable<Literal> SmallParts => parts.SelectMany(part => part.SmallParts);

        internal override IEnumerable<(int X, int Y, Literal Beats)> Relations =>
            parts.SelectMany(part => part.Relations);

        public override Primitive Decode(IAssignment assignment) =>
            new JointPrimitive(Array.ConvertAll(parts, part => part.Decode(assignment)));

        internal override Literal Tolerates(int menu, int item) =>
            Formula.And(Array.ConvertAll(parts, part => part.Tolerates(menu, item)));

        protected override Literal DefineChoice(int menu, int item) =>
            Formula.And(Array.ConvertAll(parts, part => part.Chooses(menu, item)));
    }
}
