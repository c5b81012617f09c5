using BoundedChoice.Encodings;
using BoundedChoice.Solving.Sat;

namespace BoundedChoice.Solving;

/// <summary>
/// Counts the primitives of an encoding by deciding their variables, multiplying over independent components, and
/// remembering each component's count (Sang, Bacchus, Beame, Kautz and Pitassi 2004). Auxiliary variables are decided
/// last, and only to see that they can be.
/// </summary>
internal sealed class ComponentCounter
{
    private const long MostRememberedWords = 40_000_000;

    private readonly Deadline deadline;
    private readonly BigInteger? enough;
    private readonly Trail trail;
    private readonly Components components;
    private readonly Component whole;
    private readonly int[] ranks;
    private readonly OrderCases? order;
    private readonly List<Literal> units = [];
    private readonly Dictionary<int[], BigInteger> known = new(new KeyComparer());
    private long rememberedWords;

    /// <param name="encoding">The model.</param>
    /// <param name="size">How much of its formula to count. Any later clauses must hold under the assumptions.</param>
    /// <param name="enough">No count is taken past this.</param>
    public ComponentCounter(ModelEncoding encoding, ProblemSize size, BigInteger? enough, Deadline deadline)
    {
        this.enough = enough;
        this.deadline = deadline;
        var formula = encoding.Formula;

        var store = new ClauseStore();
        trail = new Trail(store);
        trail.Reserve(size.Variables);
        trail.Assign(Literal.True.Code, Trail.None);

        ranks = new int[size.Variables];
        foreach (var literal in encoding.Grown)
            ranks[literal.Variable] = 1;
        foreach (var literal in encoding.Held)
            ranks[literal.Variable] = 2;
        if (encoding.Order is { } above)
            order = new OrderCases(above, encoding.Domain.Items, size.Variables);
        var clauses = new int[size.Constraints][];
        for (var clause = 0; clause < clauses.Length; clause++)
            clauses[clause] = Load(formula[clause], store);
        components = new Components(trail, clauses, formula.DefinedVariables(), ranks);
        whole = new Component(
            [.. Enumerable.Range(1, size.Variables - 1)],
            [.. Enumerable.Range(0, clauses.Length).Reverse()],
            [],
            0
        );
    }

    /// <summary>Whether the deadline has passed. The last count is then only a lower bound.</summary>
    public bool WasStopped { get; private set; }

    /// <summary>The number of primitives under assumptions that some primitive meets.</summary>
    public BigInteger Count(Literal[] assumptions) => CountAfter([.. units, .. assumptions], whole);

    private int[] Load(ReadOnlySpan<Literal> clause, ClauseStore store)
    {
        var codes = new List<int>(clause.Length);
        foreach (var literal in clause)
        {
            if (!codes.Contains(literal.Code))
                codes.Add(literal.Code);
        }
        if (codes.Count > 1)
            store.Add(CollectionsMarshal.AsSpan(codes), glue: 0);
        else
            units.Add(codes.Count == 1 ? clause[0] : Literal.False);
        return [.. codes];
    }

    private BigInteger CountAfter(ReadOnlySpan<Literal> literals, Component component)
    {
        var level = trail.Level;
        trail.OpenLevel();
        var count = Assume(literals) ? Product(component) : 0;
        trail.Backtrack(level);
        return count;
    }

    private bool Assume(ReadOnlySpan<Literal> literals)
    {
        foreach (var literal in literals)
        {
            if (trail[literal.Code] < 0)
                return false;
            if (trail[literal.Code] == 0)
                trail.Assign(literal.Code, Trail.None);
        }
        return trail.Propagate() == Trail.None;
    }

    private BigInteger Product(Component component)
    {
        var parts = components.Split(component, out var free);
        var product = BigInteger.One << free;
        foreach (var part in parts)
        {
            product *= Sum(part);
            if (product.IsZero)
                break;
        }
        return product > enough ? enough.Value : product;
    }

    private BigInteger Sum(Component component)
    {
        if (known.TryGetValue(component.Key, out var count))
            return count;
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
            throw new FormulaTooLargeException();

        var most = ranks[component.Branch] == 0 ? 1 : enough;
        foreach (var literals in Cases(component))
        {
            count += Branch(literals, component);
            if (count >= most)
                break;
        }
        Remember(component.Key, count);
        return count;
    }

    private IEnumerable<Literal[]> Cases(Component component)
    {
        if (order?.Compares(component.Branch) == true)
            return order.Of(component);
        var literal = new Literal(2 * component.Branch);
        return
        [
            [literal],
            [!literal],
        ];
    }

    private BigInteger Branch(Literal[] literals, Component component)
    {
        WasStopped = WasStopped || deadline.HasPassed;
        return WasStopped ? 0 : CountAfter(literals, component);
    }

    private void Remember(int[] key, BigInteger count)
    {
        rememberedWords += key.Length + 20;
        if (rememberedWords > MostRememberedWords)
        {
            known.Clear();
            rememberedWords = 0;
        }
        known[key] = count;
    }

    private sealed class KeyComparer : IEqualityComparer<int[]>
    {
        public bool Equals(int[]? x, int[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(int[] key)
        {
            var hash = 0u;
            foreach (var word in key)
                hash = BitOperations.RotateLeft(hash, 7) * 0x9E3779B1 + (uint)word;
            return (int)hash;
        }
    }
}
