using BoundedChoice.Models;

namespace BoundedChoice.Encodings;

/// <summary>The three shortlisting classes. The formulas and proofs are in encodings/shortlisting.md.</summary>
internal sealed class Shortlisting(RationaleClass rationales, Semantics semantics) : ChoiceModel
{
    public override string Name => ShortlistPrimitive.NameOf(rationales);

    public override Semantics Semantics => semantics;

    public RationaleClass Rationales => rationales;

    internal override ModelDescription Description =>
        field ??= new($"shortlisting with {Property} rationales", "Manzini and Mariotti 2007")
        {
            Family = "shortlisting",
            Parts = [Part.Class, Part.Rationale1, Part.Rationale2],
            Summary = "One criterion (a rationale) makes a shortlist, and a second picks from it.",
            Terms =
                "From the strictest kind of shortlisting to the loosest, "
                + "a rationale is transitive (if x beats y and y beats z, x beats z), acyclic (it has no circle) "
                + "or asymmetric (no two items beat each other).",
        };

    private string Property =>
        rationales switch
        {
            RationaleClass.Order => "transitive",
            RationaleClass.Acyclic => "acyclic",
            _ => "asymmetric",
        };

    internal override LastStage LastStage =>
        rationales == RationaleClass.Asymmetric && semantics != Semantics.Complete
            ? LastStage.AnyPairs
            : LastStage.AnyOrder;

    public override bool Admits(Primitive primitive, Domain domain) =>
        primitive is ShortlistPrimitive shortlist && shortlist.Satisfies(rationales, semantics, domain);

    public override ModelEncoding Encode(Formula formula, Domain domain) =>
        new Encoding(this, formula, domain, PairGraph.Complete(domain.Items));

    internal override bool HasTable => FirstRationale is not null;

    internal override RationaleClass? FirstRationale =>
        semantics == Semantics.Definition
        || (semantics == Semantics.Complete && rationales != RationaleClass.Asymmetric)
            ? rationales
            : null;

    internal override ModelEncoding EncodeForScore(Formula formula, Domain domain) =>
        FirstRationale is not null ? new ShortlistScoring(rationales, formula, domain) : Encode(formula, domain);

    internal override ModelEncoding? EncodeForFacts(Formula formula, Domain domain)
    {
        if (semantics != Semantics.Definition)
            return null;
        return rationales == RationaleClass.Asymmetric
            ? EncodeForScore(formula, domain)
            : new Encoding(this, formula, domain, domain.Pairs);
    }

    internal override IEnumerable<Primitive> Representatives(int items) =>
        ShortlistRepresentatives.Of(rationales, items);

    internal override bool AllowsMistake(Primitive primitive, ItemSet menu, int item) =>
        semantics != Semantics.Essence || !primitive.Consider(menu).Contains(item);

    internal override bool Extends(ChoiceModel other) =>
        other is RationalChoice
        || (other is Shortlisting inner && inner.Semantics == semantics && inner.Rationales <= rationales);

    private sealed class Encoding : ModelEncoding
    {
        private readonly Shortlisting model;
        private readonly bool needsClosure;
        private readonly RelationVariables first;
        private readonly RelationVariables second;

        // By cell: x ∈ M(R1, A), and x ∈ M(R2, M(R1, A)).
        private readonly Literal[] shortlisted;
        private readonly Literal[] survives;

        public Encoding(Shortlisting model, Formula formula, Domain domain, PairGraph pairs)
            : base(formula, domain)
        {
            this.model = model;
            needsClosure = model.Rationales == RationaleClass.Order && !pairs.IsComplete;
            first = RelationVariables.Asymmetric(formula, pairs);
            second = RelationVariables.Asymmetric(formula, pairs);
            Grown = [.. first.Variables, .. second.Variables];
            foreach (var rationale in (RelationVariables[])[first, second])
            {
                if (model.Rationales == RationaleClass.Order)
                    rationale.RequireTransitive(formula);
                else if (model.Rationales == RationaleClass.Acyclic)
                    rationale.RequireAcyclic(formula);
            }

            shortlisted =
            [
                .. domain.AllCells().Select(cell => first.Unbeaten(formula, domain.Menus[cell.Menu], cell.Item)),
            ];
            survives =
            [
                .. domain
                    .AllCells()
                    .Select(cell =>
                        second.Unbeaten(formula, domain.Menus[cell.Menu], cell.Item, y =>
                            shortlisted[domain.Cell(cell.Menu, y)]
                        )
                    ),
            ];

            if (model.Semantics == Semantics.Essence)
                RequireOneChoiceFromObservedMenus();
            if (model.Semantics == Semantics.Complete)
                RequireOneChoiceFromEveryMenu();
        }

        public override IReadOnlyList<Literal> Held => [];

        public override IReadOnlyList<Literal> Grown { get; }

        internal override RelationVariables? LastRelation => model.LastStage == LastStage.AnyPairs ? second : null;

        internal override IEnumerable<Literal> Narrowing => first.Variables;

        /// <summary>An acyclic second rationale can be extended to a linear order without losing a choice.</summary>
        internal override IEnumerable<Literal[]> TrueOfUndominated =>
            model.Rationales == RationaleClass.Asymmetric ? [] : second.Variables.Chunk(2);

        internal override IEnumerable<(Fact, Literal)> Facts =>
            first.Facts(FactType.Rationale1).Concat(second.Facts(FactType.Rationale2));

        public override Primitive Decode(IAssignment assignment) =>
            needsClosure
                ? new ShortlistPrimitive(
                    first.Decode(assignment).TransitiveClosure(),
                    second.Decode(assignment).TransitiveClosure()
                )
                : new ShortlistPrimitive(first.Decode(assignment), second.Decode(assignment));

        internal override Literal Tolerates(int menu, int item) =>
            model.Semantics == Semantics.Essence
                ? !Formula.And(shortlisted[Domain.Cell(menu, item)], !Chooses(menu, item))
                : Literal.True;

        protected override Literal DefineChoice(int menu, int item)
        {
            if (model.Semantics != Semantics.Definition)
                return survives[Domain.Cell(menu, item)];
            var alone = Survivors(menu).ToArray();
            for (var place = 0; place < alone.Length; place++)
            {
                if (place != Domain.Menus[menu].RankOf(item))
                    alone[place] = !alone[place];
            }

            return Formula.And(alone);
        }

        private ReadOnlySpan<Literal> Survivors(int menu) =>
            survives.AsSpan(Domain.FirstCell(menu), Domain.Menus[menu].Count);

        private void RequireOneChoiceFromObservedMenus()
        {
            Formula.Require([.. first.Variables]);
            Formula.Require([.. second.Variables]);
            for (var menu = 0; menu < Domain.Menus.Length; menu++)
            {
                Formula.Require(Survivors(menu));
                Formula.RequireAtMostOne(Survivors(menu));
            }
        }

        /// <summary>
        /// R1 is acyclic, R2 ranks each pair that R1 does not, and R2 has no cycle on a triple where R1 is silent.
        /// </summary>
        private void RequireOneChoiceFromEveryMenu()
        {
            for (var x = 0; x < Domain.Items; x++)
            {
                for (var y = 0; y < x; y++)
                    Formula.Require(first[x, y], first[y, x], second[x, y], second[y, x]);
            }
            if (model.Rationales != RationaleClass.Asymmetric)
                return;

            first.RequireAcyclic(Formula);
            foreach (var (x, y, z) in PairGraph.Complete(Domain.Items).Cycles)
            {
                Formula.Require(
                    first[x, y],
                    first[y, x],
                    first[y, z],
                    first[z, y],
                    first[z, x],
                    first[x, z],
                    !second[x, y],
                    !second[y, z],
                    !second[z, x]
                );
            }
        }
    }
}
