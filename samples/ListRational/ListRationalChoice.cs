using BoundedChoice.Data;
using BoundedChoice.Encodings;
using BoundedChoice.Models;

namespace ListRational;

/// <summary>
/// Yildiz's list-rational choice: go down a fixed list, keeping the winner of each contest under a fixed tournament.
/// </summary>
internal sealed class ListRationalChoice : ChoiceModel
{
    public override string Name => "list-rational";

    public override bool Admits(Primitive primitive, Domain domain) =>
        primitive is ListPrimitive { List.IsLinearOrder: true, Contests.IsTournament: true };

    public override ModelEncoding Encode(Formula formula, Domain domain) => new Encoding(formula, domain);

    private sealed class ListPrimitive(Relation list, Relation contests) : Primitive
    {
        public Relation List => list;

        public Relation Contests => contests;

        public override Relation Rationale1 => list;

        public override Relation Rationale2 => contests;

        public override ItemSet Choose(ItemSet menu) =>
            ItemSet.Of(
                list.Ranking().Where(menu.Contains).Aggregate((held, next) => contests.Beats(next, held) ? next : held)
            );

        public override Primitive Relabel(ReadOnlySpan<int> image) =>
            new ListPrimitive(list.Relabel(image), contests.Relabel(image));
    }

    private sealed class Encoding(Formula formula, Domain domain) : ModelEncoding(formula, domain)
    {
        private readonly RelationVariables before = RelationVariables.LinearOrder(formula, domain.Items);
        private readonly RelationVariables beats = RelationVariables.Tournament(formula, domain.Items);

        // No primitive dominates another, so every variable is held and none is grown.
        public override IReadOnlyList<Literal> Held => [.. before.Variables, .. beats.Variables];

        public override Primitive Decode(IAssignment assignment) =>
            new ListPrimitive(before.Decode(assignment), beats.Decode(assignment));

        protected override Literal DefineChoice(int menu, int item)
        {
            var items = Domain.Menus[menu].ToArray();
            var leads = items.ToDictionary(x => x, _ => Formula.NewVariable());

            // x takes the lead unless the leader when its turn comes beats it.
            foreach (var x in items)
            {
                var loses = Formula.Or([
                    .. items.Select(y => Formula.And(LeadsUntil(y, z => before[z, x]), before[y, x], beats[y, x])),
                ]);
                Formula.Require(leads[x], loses);
                Formula.Require(!leads[x], !loses);
            }
            return LeadsUntil(item, _ => Literal.True);

            // y takes the lead, and no later item within reach takes it away.
            Literal LeadsUntil(int y, Func<int, Literal> withinReach) =>
                Formula.And([leads[y], .. items.Select(z => !Formula.And(before[y, z], withinReach(z), leads[z]))]);
        }
    }
}
