using BoundedChoice.Models;

namespace BoundedChoice.Encodings;

/// <summary>
/// A condition on observed choices, given as the patterns that it forbids. Its score is the least number of
/// observations to drop so that the rest satisfy it, with at most one item chosen from each menu.
/// </summary>
public abstract class Axiom : ChoiceModel
{
    internal override ModelDescription Description => new("an axiom");

    internal override bool HasPrimitives => false;

    /// <summary>Each set of choices from the domain's menus that cannot all be made by one subject.</summary>
    public abstract IEnumerable<Observation[]> Violations(Domain domain);

    /// <inheritdoc/>
    public sealed override bool Admits(Primitive primitive, Domain domain) =>
        primitive is PartialChoice
        && !Violations(domain)
            .Any(pattern => Array.TrueForAll(pattern, choice => primitive.Choose(choice.Menu).Contains(choice.Choice)));

    /// <inheritdoc/>
    public sealed override ModelEncoding Encode(Formula formula, Domain domain) => new Encoding(this, formula, domain);

    private IEnumerable<Literal[]> Clauses(Domain domain, Literal[] choices) =>
        Violations(domain)
            .Select(pattern =>
                Array.ConvertAll(pattern, choice =>
                    domain.IndexOf(choice.Menu) is >= 0 and var menu && choice.Menu.Contains(choice.Choice)
                        ? !choices[domain.Cell(menu, choice.Choice)]
                        : throw new InvalidOperationException(
                            $"A violation of {Name} must consist of choices from menus of the domain."
                        )
                )
            );

    private sealed class Encoding : ModelEncoding
    {
        private readonly Literal[] kept;

        public Encoding(Axiom axiom, Formula formula, Domain domain)
            : base(formula, domain)
        {
            kept = [.. Enumerable.Range(0, domain.Cells).Select(_ => formula.NewVariable())];
            for (var menu = 0; menu < domain.Menus.Length; menu++)
                formula.RequireAtMostOne(kept.AsSpan(domain.FirstCell(menu), domain.Menus[menu].Count));
            foreach (var clause in axiom.Clauses(domain, kept))
                formula.Require(clause);
        }

        public override IReadOnlyList<Literal> Held => kept;

        internal override IEnumerable<Literal> SmallParts => [];

        public override Primitive Decode(IAssignment assignment) =>
            new PartialChoice(
                Domain
                    .AllCells()
                    .Where((_, cell) => assignment.Holds(kept[cell]))
                    .ToDictionary(cell => Domain.Menus[cell.Menu], cell => cell.Item)
            );

        protected override Literal DefineChoice(int menu, int item) => kept[Domain.Cell(menu, item)];
    }
}
