using BoundedChoice.Encodings;

namespace BoundedChoice.Language;

/// <summary>Grounds a model into clauses.</summary>
internal sealed class ClauseLogic(Formula formula) : Logic
{
    public override void Check() => formula.Checkpoint?.Invoke();

    public override void Require(ReadOnlySpan<Literal> clause) => formula.Require(clause);

    public override Literal And(Literal[] conjuncts) => formula.And(conjuncts);

    /// <summary>A decision diagram (Eén and Sörensson 2006), built from the last term back to the first.</summary>
    public override Literal IsPositive(WholeSum number)
    {
        // A negative weight on a literal is a positive one on its negation.
        var terms = number
            .Terms.Select(term =>
                (Literal: term.Weight > 0 ? term.Literal : !term.Literal, Weight: Math.Abs(term.Weight))
            )
            .OrderByDescending(term => term.Weight)
            .ToArray();
        var needed = 1 - number.Constant - number.Terms.Sum(term => Math.Min(0, term.Weight));
        var left = terms.Sum(term => term.Weight);
        List<HashSet<long>> needs =
        [
            [needed],
        ];
        foreach (var (_, weight) in terms)
        {
            needs.Add([
                .. needs[^1].Where(need => need > 0 && need <= left).SelectMany(need => (long[])[need, need - weight]),
            ]);
            left -= weight;
            if (needs[^1].Count * (long)terms.Length > Formula.MostLiterals / 10)
                throw new FormulaTooLargeException();
        }

        var reaches = new Dictionary<long, Literal>();
        for (var place = terms.Length; place >= 0; place--)
        {
            var later = reaches;
            reaches = needs[place]
                .ToDictionary(need => need, need => need <= 0 ? Literal.True : Step(place, need, later));
        }

        return reaches[needed];

        Literal Step(int place, long need, Dictionary<long, Literal> later) =>
            later.TryGetValue(need, out var without) && later.TryGetValue(need - terms[place].Weight, out var with)
                ? formula.Or(without, formula.And(terms[place].Literal, with))
                : Literal.False;
    }

    public override Func<int, int, Literal> NewRelation(Unknown relation, int items)
    {
        if (relation.Type == UnknownType.Relation)
        {
            Literal[] beats =
            [
                .. Enumerable
                    .Range(0, items * items)
                    .Select(pair => pair / items == pair % items ? Literal.False : formula.NewVariable()),
            ];
            return (x, y) => beats[x * items + y];
        }

        var variables = relation.Type switch
        {
            UnknownType.Linear => RelationVariables.LinearOrder(formula, items),
            UnknownType.Tournament => RelationVariables.Tournament(formula, items),
            _ => RelationVariables.Asymmetric(formula, items),
        };
        if (relation.Type == UnknownType.Acyclic)
            variables.RequireAcyclic(formula);
        if (relation.Type == UnknownType.Partial)
            variables.RequireTransitive(formula);

        // R(x, z) implies R(x, y) or R(y, z).
        foreach (var (x, y, z) in relation.Type == UnknownType.Weak ? PairGraph.Complete(items).Cycles : [])
        {
            formula.Require(!variables[x, z], variables[x, y], variables[y, z]);
            formula.Require(!variables[y, x], variables[y, z], variables[z, x]);
            formula.Require(!variables[z, y], variables[z, x], variables[x, y]);
        }

        return (x, y) => variables[x, y];
    }

    public override OpenSet NewPart(Unknown unknown, ItemSet whole)
    {
        var part = OpenSet.Of(whole, _ => formula.NewVariable());
        var members = whole.Select(item => part[item]);
        if (unknown.IsFilter)
            formula.Require(members);
        if (unknown.Type == UnknownType.Choice)
            formula.RequireAtMostOne(members);

        return part;
    }
}
