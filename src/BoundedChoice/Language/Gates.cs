using BoundedChoice.Encodings;

namespace BoundedChoice.Language;

/// <summary>Connectives on a back end's literals. Constants are folded, and equal conjunctions are made once.</summary>
internal sealed class Gates(Logic logic)
{
    private readonly Dictionary<Literal[], Literal> known = new(new ByContent());

    public Literal And(Literal left, Literal right)
    {
        if (left == Literal.True || left == right)
            return right;
        if (right == Literal.True)
            return left;

        return left == Literal.False || right == Literal.False ? Literal.False : All([left, right]);
    }

    public Literal Or(Literal left, Literal right) => !And(!left, !right);

    public Literal Same(Literal left, Literal right) => And(Or(!left, right), Or(left, !right));

    public Literal Choose(Literal condition, Literal yes, Literal no) =>
        yes == no ? yes : Or(And(condition, yes), And(!condition, no));

    public Literal Any(IEnumerable<Literal> literals) => !All(literals.Select(literal => !literal));

    /// <summary>Nothing after a false literal is asked for, so what cannot matter is never grounded.</summary>
    public Literal All(IEnumerable<Literal> literals)
    {
        var codes = new SortedSet<int>();
        foreach (var literal in literals)
        {
            if (literal == Literal.False || codes.Contains((!literal).Code))
                return Literal.False;
            if (literal != Literal.True)
                codes.Add(literal.Code);
        }

        if (codes.Count < 2)
            return codes.Count == 0 ? Literal.True : new Literal(codes.Min);

        Literal[] conjuncts = [.. codes.Select(code => new Literal(code))];
        return known.TryGetValue(conjuncts, out var gate) ? gate : known[conjuncts] = logic.And(conjuncts);
    }

    public Literal IsPositive(OpenNumber number)
    {
        if (number.Least > 0)
            return Literal.True;
        return number.Most > 0 ? logic.IsPositive(number.Whole()) : Literal.False;
    }

    public Literal IsSubset(OpenSet part, OpenSet whole) =>
        All(part.Possible.ToArray().Select(item => Or(!part[item], whole[item])));

    public Literal AreSame(OpenSet left, OpenSet right) =>
        All((left.Possible | right.Possible).ToArray().Select(item => Same(left[item], right[item])));

    private sealed class ByContent : IEqualityComparer<Literal[]>
    {
        public bool Equals(Literal[]? x, Literal[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(Literal[] literals) =>
            literals.Aggregate(0, (hash, literal) => HashCode.Combine(hash, literal.Code));
    }
}
