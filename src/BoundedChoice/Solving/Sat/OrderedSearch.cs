using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BoundedChoice.Encodings;

namespace BoundedChoice.Solving.Sat;

/// <summary>
/// A short clause-learning search for the many easy questions, where a call into Z3 costs a hundred times the answer.
/// It always tries the next literal of a fixed list as true, so the solution that it finds is the lexicographically
/// greatest, and hence maximal by inclusion (Di Rosa, Giunchiglia and Maratea 2010). It has no heuristics, and gives
/// up after a set number of conflicts.
/// </summary>
internal sealed class OrderedSearch : IAssignment
{
    private readonly Formula formula;
    private readonly ClauseStore clauses = new();
    private readonly Trail trail;

    // Literal codes to try, in order: the priorities, then the negation of every variable.
    private readonly List<int> order;

    // By level: how far along the order everything was assigned when that level opened.
    private readonly List<int> cursors = [];

    // Assumption i has decision level i + 1 to itself, so a common prefix need not be propagated again.
    private readonly List<Literal> assumed = [];
    private readonly List<int> scratch = [];
    private int mostLearnt = 4000;
    private int variablesRead = 1;
    private int clausesRead;
    private int cursor;
    private bool contradictory;
    private Literal? refused;

    public OrderedSearch(Formula formula, IEnumerable<Literal> priorities)
    {
        this.formula = formula;
        order = [.. priorities.Select(literal => literal.Code)];
        trail = new Trail(clauses);
        trail.Reserve(formula.Variables);
        trail.Assign(Literal.True.Code, Trail.None);
    }

    /// <summary>Valid from a solve that returns false until the next solve.</summary>
    public Literal[] Core =>
        refused is { } literal
            ? [literal, .. trail.DecisionsBehind((!literal).Code).Select(code => new Literal(code))]
            : [];

    public bool Holds(Literal literal) => trail[literal.Code] > 0;

    /// <summary>Null when the conflicts run out first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool? Solve(ReadOnlySpan<Literal> assumptions, int conflicts)
    {
        refused = null;
        var shared = assumptions.CommonPrefixLength(CollectionsMarshal.AsSpan(assumed));
        if (shared < assumed.Count || shared < assumptions.Length)
            Backtrack(shared);
        assumed.RemoveRange(shared, assumed.Count - shared);
        assumed.AddRange(assumptions[shared..]);
        if (clauses.LearntCount > mostLearnt)
        {
            Backtrack(0);
            clauses.Forget();
            mostLearnt = Math.Max(mostLearnt, formula.Clauses / 2);
        }
        ReadFormula();

        while (!contradictory)
        {
            if (trail.Propagate() is not Trail.None and var conflict)
            {
                if (trail.Level == 0)
                    break;
                trail.Analyse(conflict, scratch);
                Add(CollectionsMarshal.AsSpan(scratch), isLearnt: true);
                if (--conflicts < 0)
                    return null;
            }
            else if (trail.Level < assumptions.Length)
            {
                var assumption = assumptions[trail.Level];
                if (trail[assumption.Code] < 0)
                {
                    refused = assumption;
                    return false;
                }
                Decide(assumption.Code);
            }
            else
            {
                while (cursor < order.Count && trail[order[cursor]] != 0)
                    cursor++;
                if (cursor == order.Count)
                    return true;
                Decide(order[cursor]);
            }
        }
        contradictory = true;
        return false;
    }

    private void Decide(int literal)
    {
        cursors.Add(cursor);
        trail.OpenLevel();
        if (trail[literal] == 0)
            trail.Assign(literal, Trail.None);
    }

    private void Backtrack(int level)
    {
        if (level >= trail.Level)
            return;
        trail.Backtrack(level);
        cursor = cursors[level];
        cursors.RemoveRange(level, cursors.Count - level);
    }

    private void ReadFormula()
    {
        trail.Reserve(formula.Variables);
        while (variablesRead < formula.Variables)
            order.Add(2 * variablesRead++ + 1);
        while (clausesRead < formula.Clauses)
        {
            scratch.Clear();
            var satisfied = false;
            foreach (var literal in formula[clausesRead++])
            {
                var settled = trail[literal.Code] != 0 && trail.LevelOf(literal.Code) == 0;
                satisfied |= settled && trail[literal.Code] > 0;
                if (!settled && !scratch.Contains(literal.Code))
                    scratch.Add(literal.Code);
            }
            if (!satisfied)
                Add(CollectionsMarshal.AsSpan(scratch), isLearnt: false);
        }
    }

    /// <summary>Adds a clause in mid-search, undoing only as much as the clause contradicts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(Span<int> clause, bool isLearnt)
    {
        if (clause.Length < 2)
        {
            Backtrack(0);
            if (clause.IsEmpty || trail[clause[0]] < 0)
                contradictory = true;
            else if (trail[clause[0]] == 0)
                trail.Assign(clause[0], Trail.None);
            return;
        }

        // Watch the two literals that were falsified last, or never.
        for (var slot = 0; slot < 2; slot++)
        {
            for (var next = slot + 1; next < clause.Length; next++)
            {
                if (FalseAt(clause[next]) > FalseAt(clause[slot]))
                    (clause[slot], clause[next]) = (clause[next], clause[slot]);
            }
        }
        var name = clauses.Add(clause, isLearnt);
        var (last, before) = (FalseAt(clause[0]), FalseAt(clause[1]));
        if (before == int.MaxValue)
            return;
        Backtrack(last == before ? before - 1 : before);
        if (last != before && trail[clause[0]] == 0)
            trail.Assign(clause[0], name);
    }

    private int FalseAt(int literal) => trail[literal] < 0 ? trail.LevelOf(literal) : int.MaxValue;
}
