namespace BoundedChoice.Encodings;

/// <summary>
/// Clauses as plain data. A formula only grows, so a solver can follow it by reading what was added since it last
/// looked.
/// </summary>
public sealed class Formula
{
    /// <summary>A formula of this size takes some gigabytes inside a solver.</summary>
    internal const int MostLiterals = 30_000_000;

    private readonly List<Literal> literals = [];
    private readonly List<int> starts = [0];
    private readonly Dictionary<long, Literal> pairGates = [];

    // By gate: its variable, and where its clauses start and end.
    private readonly List<int> gates = [];

    internal Formula(Action? checkpoint = null) => Checkpoint = checkpoint;

    /// <summary>Includes the constant, variable 0.</summary>
    internal int Variables { get; private set; } = 1;

    internal int Literals => literals.Count;

    internal int Clauses => starts.Count - 1;

    /// <summary>Called now and then while the formula is built; it throws to abandon the work.</summary>
    internal Action? Checkpoint { get; set; }

    /// <summary>The runs of clauses that make a relation transitive or acyclic.</summary>
    internal List<RelationRule> Rules { get; } = [];

    internal ReadOnlySpan<Literal> this[int clause] =>
        CollectionsMarshal.AsSpan(literals)[starts[clause]..starts[clause + 1]];

    /// <summary>A new unconstrained variable.</summary>
    public Literal NewVariable() => new(2 * Variables++);

    /// <summary>Adds the clause "at least one of these is true".</summary>
    public void Require(params ReadOnlySpan<Literal> clause)
    {
        foreach (var literal in clause)
        {
            if (literal == Literal.True)
                return;
        }

        foreach (var literal in clause)
        {
            if (literal != Literal.False)
                literals.Add(literal);
        }

        starts.Add(literals.Count);
        if (starts.Count % 4096 != 0)
            return;
        if (literals.Count > MostLiterals)
            throw new FormulaTooLargeException();
        Checkpoint?.Invoke();
    }

    /// <summary>A literal that is true exactly when all of these are.</summary>
    public Literal And(params ReadOnlySpan<Literal> conjuncts)
    {
        var clause =
            conjuncts.Length < 64 ? stackalloc Literal[conjuncts.Length + 1] : new Literal[conjuncts.Length + 1];
        var count = 0;
        foreach (var conjunct in conjuncts)
        {
            if (conjunct == Literal.False)
                return Literal.False;
            if (conjunct != Literal.True)
                clause[count++] = !conjunct;
        }
        if (count < 2)
            return count == 0 ? Literal.True : !clause[0];

        var pair =
            (long)Math.Min(clause[0].Code, clause[1].Code) * int.MaxValue + Math.Max(clause[0].Code, clause[1].Code);
        if (count == 2 && pairGates.TryGetValue(pair, out var known))
            return known;
        var gate = NewVariable();
        if (count == 2)
            pairGates[pair] = gate;
        var first = Clauses;
        foreach (var negated in clause[..count])
            Require(!gate, !negated);
        clause[count] = gate;
        Require(clause[..(count + 1)]);
        gates.AddRange(gate.Variable, first, Clauses);
        return gate;
    }

    /// <summary>A literal that is true exactly when at least one of these is.</summary>
    public Literal Or(params ReadOnlySpan<Literal> disjuncts) =>
        !And(Array.ConvertAll(disjuncts.ToArray(), literal => !literal));

    /// <summary>The same clauses and gates, to be added to apart.</summary>
    internal Formula Copy()
    {
        var copy = new Formula(Checkpoint) { Variables = Variables };
        copy.literals.AddRange(literals);
        copy.starts.AddRange(CollectionsMarshal.AsSpan(starts)[1..]);
        copy.gates.AddRange(gates);
        foreach (var (pair, gate) in pairGates)
            copy.pairGates[pair] = gate;
        return copy;
    }

    /// <summary>By clause: the variable that it helps to define from earlier ones, or 0.</summary>
    internal int[] DefinedVariables()
    {
        var defined = new int[Clauses];
        for (var gate = 0; gate < gates.Count; gate += 3)
            defined.AsSpan(gates[gate + 1]..gates[gate + 2]).Fill(gates[gate]);
        return defined;
    }

    /// <summary>An unknown answer of one of these kinds: for each item of a menu, "it is chosen".</summary>
    internal Literal[] NewAnswer(int items, AnswerKinds kinds)
    {
        Literal[] chosen = [.. Enumerable.Range(0, items).Select(_ => NewVariable())];
        RequireAnswer(chosen, kinds);
        return chosen;
    }

    internal void RequireAnswer(Literal[] chosen, AnswerKinds kinds)
    {
        if (!kinds.HasFlag(AnswerKinds.Deferral))
            Require(chosen);
        if (!kinds.HasFlag(AnswerKinds.Sets))
            RequireAtMostOne(chosen);
    }

    internal Literal Equal(Literal[] left, Literal[] right) =>
        And([.. left.Zip(right, (one, other) => And(Or(one, !other), Or(!one, other)))]);

    /// <summary>A literal that is true exactly when at most one of these is.</summary>
    internal Literal AtMostOne(ReadOnlySpan<Literal> inputs)
    {
        var some = Literal.False;
        var two = Literal.False;
        foreach (var input in inputs)
        {
            two = Or(two, And(some, input));
            some = Or(some, input);
        }
        return !two;
    }

    /// <summary>Literal i is true exactly when more than i of the inputs are.</summary>
    internal Literal[] Sorted(ReadOnlySpan<Literal> inputs)
    {
        var exceeds = new Literal[inputs.Length];
        Array.Fill(exceeds, Literal.False);
        foreach (var input in inputs)
        {
            for (var i = exceeds.Length - 1; i >= 0; i--)
                exceeds[i] = Or(exceeds[i], And(input, i == 0 ? Literal.True : exceeds[i - 1]));
        }
        return exceeds;
    }

    internal Literal ExactlyOne(ReadOnlySpan<Literal> inputs) => And(Or(inputs), AtMostOne(inputs));

    internal void RequireAtMostOne(ReadOnlySpan<Literal> inputs)
    {
        for (var i = 0; i < inputs.Length; i++)
        {
            for (var j = 0; j < i; j++)
                Require(!inputs[i], !inputs[j]);
        }
    }

    /// <summary>
    /// A literal that can be true only if at least k inputs are, and is free then. "At least k true" is "at most n − k
    /// false".
    /// </summary>
    internal Literal OnlyIfAtLeast(int k, ReadOnlySpan<Literal> inputs) =>
        !IfAtLeast(inputs.Length - k + 1, Array.ConvertAll(inputs.ToArray(), literal => !literal));

    /// <summary>A literal that is forced true when at least k inputs are, and is free otherwise.</summary>
    internal Literal IfAtLeast(int k, ReadOnlySpan<Literal> inputs)
    {
        if (k <= 0)
            return Literal.True;
        return k > inputs.Length ? Literal.False : Totalizer(inputs, k)[^1];
    }

    /// <summary>
    /// A unary counter (Bailleux and Boufkhad 2003): output i is forced true when more than i inputs are, for i below
    /// the cap.
    /// </summary>
    internal Literal[] Totalizer(ReadOnlySpan<Literal> inputs, int cap)
    {
        if (inputs.Length == 1)
            return [inputs[0]];
        var left = Totalizer(inputs[..(inputs.Length / 2)], cap);
        var right = Totalizer(inputs[(inputs.Length / 2)..], cap);
        var outputs = new Literal[Math.Min(cap, inputs.Length)];
        for (var i = 0; i < outputs.Length; i++)
            outputs[i] = NewVariable();
        for (var i = 0; i <= left.Length; i++)
        {
            for (var j = i == 0 ? 1 : 0; j <= right.Length && i + j <= outputs.Length; j++)
            {
                var leftIsBelow = i == 0 ? Literal.False : !left[i - 1];
                var rightIsBelow = j == 0 ? Literal.False : !right[j - 1];
                Require(leftIsBelow, rightIsBelow, outputs[i + j - 1]);
            }
        }
        return outputs;
    }
}

internal sealed class FormulaTooLargeException()
    : Exception($"the formula has more than {Formula.MostLiterals} literals");
