using BoundedChoice.Models;

namespace BoundedChoice.Encodings;

/// <summary>
/// Limited attention and overwhelming choice, with their variants. The formulas and proofs are in
/// encodings/consideration.md.
/// </summary>
/// <param name="filter">The condition on Γ.</param>
/// <param name="semantics">Where it must hold.</param>
/// <param name="floor">|Γ(A)| ≥ min(floor, |A|) on each observed menu.</param>
/// <param name="wide">Γ(A) holds two or more items on at least this many observed menus.</param>
internal sealed class LimitedConsideration(FilterKind filter, Semantics semantics, int floor = 0, int wide = 0)
    : ChoiceModel
{
    public override string Name { get; } =
        (filter == FilterKind.Attention ? "cla" : "oc")
        + (floor > 0 ? $":floor={floor}" : "")
        + (wide > 0 ? $":wide={wide}" : "");

    public override Semantics Semantics => semantics;

    public FilterKind Filter => filter;

    public int Floor => floor;

    public int Wide => wide;

    internal override ModelDescription Description =>
        field ??= Family with
        {
            Parts = [Part.Preference, Part.Attention],
            Summary =
                filter == FilterKind.Attention
                    ? "The best of the items noticed, where removing one that was overlooked changes nothing."
                    : "The best of the items noticed, where one that is noticed in a menu is also noticed in its "
                        + "parts.",
        };

    private ModelDescription Family =>
        filter == FilterKind.Attention
            ? new("limited attention", "Masatlioglu, Nakajima and Ozbay 2012")
            : new("overwhelming choice", "Lleras, Masatlioglu, Nakajima and Ozbay 2017");

    internal override LastStage LastStage => LastStage.AnyOrder;

    public override bool Admits(Primitive primitive, Domain domain) =>
        primitive is AttentionPrimitive attention && attention.Satisfies(filter, semantics, floor, wide);

    public override ModelEncoding Encode(Formula formula, Domain domain) =>
        new Encoding(this, formula, domain, PairGraph.Complete(domain.Items));

    internal override ModelEncoding EncodeForScore(Formula formula, Domain domain) =>
        new Encoding(this, formula, domain, domain.Pairs) { IsOneWay = semantics != Semantics.Essence };

    internal override bool AllowsMistake(Primitive primitive, ItemSet menu, int item) =>
        semantics != Semantics.Essence || !primitive.Consider(menu).Contains(item);

    /// <summary>
    /// A rational chooser may consider the best item alone or, outside the essence semantics, everything. The shortlist
    /// of a transitive rationale is a filter of both kinds, and that of an acyclic one is a competition filter
    /// (encodings/consideration.md).
    /// </summary>
    internal override bool Extends(ChoiceModel other) =>
        wide == 0
        && other switch
        {
            RationalChoice => floor <= 1 || semantics != Semantics.Essence,
            Shortlisting inner => floor <= 1
                && (semantics != Semantics.Essence || inner.Semantics == semantics)
                && inner.Rationales <= (filter == FilterKind.Attention ? RationaleClass.Order : RationaleClass.Acyclic),
            _ => false,
        };

    private void RequireFilter(Formula formula, Domain domain, Literal[] considers)
    {
        var menus = domain.Menus;
        Span<Literal> clause = stackalloc Literal[Subject.MostAlternatives + 2];
        for (var s = 0; s < menus.Length; s++)
        {
            if (s % 64 == 63)
                formula.Checkpoint?.Invoke();
            for (var t = 0; t < s; t++)
            {
                var common = menus[s] & menus[t];
                if (filter == FilterKind.Competition)
                {
                    // x ∈ T ⊂ S and x ∈ Γ(S) imply x ∈ Γ(T).
                    if (common != menus[t])
                        continue;
                    foreach (var x in common)
                        formula.Require([!considers[domain.Cell(s, x)], considers[domain.Cell(t, x)]]);
                }
                else if (common.Count > 1 && (semantics == Semantics.Complete || menus[s].Count <= common.Count + 1))
                {
                    // Γ(S) ⊆ T and Γ(T) ⊆ S imply Γ(S) = Γ(T).
                    var length = 2;
                    foreach (var x in menus[s] - common)
                        clause[length++] = considers[domain.Cell(s, x)];
                    foreach (var x in menus[t] - common)
                        clause[length++] = considers[domain.Cell(t, x)];
                    foreach (var x in common)
                    {
                        (clause[0], clause[1]) = (!considers[domain.Cell(s, x)], considers[domain.Cell(t, x)]);
                        formula.Require(clause[..length]);
                        (clause[0], clause[1]) = (!clause[0], !clause[1]);
                        formula.Require(clause[..length]);
                    }
                }
            }
        }
    }

    private void RequireVariants(Formula formula, Domain domain, Literal[] considers)
    {
        Literal[] conditions =
        [
            .. floor > 1 ? AtLeastOnEachMenu(floor) : [],
            wide > 0 ? formula.OnlyIfAtLeast(wide, AtLeastOnEachMenu(2)) : Literal.True,
        ];
        foreach (var condition in conditions)
            formula.Require(condition);

        Literal[] AtLeastOnEachMenu(int k) =>
            [
                .. domain.Menus.Select(
                    (menu, index) =>
                        formula.OnlyIfAtLeast(
                            Math.Min(k, menu.Count),
                            considers.AsSpan(domain.FirstCell(index), menu.Count)
                        )
                ),
            ];
    }

    private sealed class Encoding : ModelEncoding
    {
        private readonly LimitedConsideration model;
        private readonly RelationVariables preference;

        // By cell: x ∈ Γ(A).
        private readonly Literal[] considers;

        public Encoding(LimitedConsideration model, Formula formula, Domain domain, PairGraph pairs)
            : base(formula, domain)
        {
            this.model = model;
            preference = RelationVariables.LinearOrder(formula, pairs);
            considers = [.. Enumerable.Range(0, domain.Cells).Select(_ => formula.NewVariable())];
            for (var menu = 0; menu < domain.Menus.Length; menu++)
                formula.Require(considers.AsSpan(domain.FirstCell(menu), domain.Menus[menu].Count));
            model.RequireFilter(formula, domain, considers);
            model.RequireVariants(formula, domain, considers);
            if (model.Filter == FilterKind.Attention || model.Semantics == Semantics.Definition)
                return;

            // Γ extends to every menu iff some order has its top item of each observed menu inside Γ.
            var leading = RelationVariables.LinearOrder(formula, pairs);
            foreach (var (menu, x) in domain.AllCells())
                formula.Require([Considers(menu, x), .. domain.Menus[menu].ToArray().Select(y => leading[y, x])]);
        }

        /// <summary>Whether the literal for a choice only implies it, which takes no auxiliary variable.</summary>
        public bool IsOneWay { get; init; }

        public override IReadOnlyList<Literal> Held => preference.Variables;

        public override IReadOnlyList<Literal> Grown => considers;

        internal override IEnumerable<Literal> Narrowing => considers.Select(literal => !literal);

        internal override Func<int, int, Literal> Order => (x, y) => preference[x, y];

        internal override IEnumerable<(Fact, Literal)> Facts =>
            [
                .. preference.Facts(FactType.Prefers),
                .. Domain
                    .AllCells()
                    .Select(cell =>
                        (new Fact(FactType.Attends, cell.Menu, cell.Item), Considers(cell.Menu, cell.Item))
                    ),
                .. Domain
                    .AllCells()
                    .Select(cell =>
                        (new Fact(FactType.Ignores, cell.Menu, cell.Item), !Considers(cell.Menu, cell.Item))
                    ),
            ];

        public override Primitive Decode(IAssignment assignment)
        {
            var considered = new ItemSet[Domain.Menus.Length];
            for (int menu = 0, cell = 0; menu < considered.Length; menu++)
            {
                foreach (var item in Domain.Menus[menu])
                {
                    if (assignment.Holds(considers[cell++]))
                        considered[menu] |= ItemSet.Of(item);
                }
            }
            return new AttentionPrimitive(Domain, preference.DecodeOrder(assignment), considered);
        }

        internal override Literal Tolerates(int menu, int item) =>
            model.Semantics == Semantics.Essence
                ? !Formula.And(Considers(menu, item), !Chooses(menu, item))
                : Literal.True;

        protected override Literal DefineChoice(int menu, int item)
        {
            if (!IsOneWay)
                return preference.Unbeaten(Formula, Domain.Menus[menu], item, y => Considers(menu, y));
            var chosen = Formula.NewVariable();
            Formula.Require(!chosen, Considers(menu, item));
            foreach (var rival in Domain.Menus[menu].Without(item))
                Formula.Require(!chosen, !Considers(menu, rival), preference[item, rival]);
            return chosen;
        }

        private Literal Considers(int menu, int item) => considers[Domain.Cell(menu, item)];
    }
}
