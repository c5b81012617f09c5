using BoundedChoice.Encodings;

namespace BoundedChoice.Solving.Sat;

/// <summary>
/// A clause-learning search inside the process, where a call into Z3 would cost a hundred times most answers, and where
/// effort can be counted.
/// In its ordered mode it always tries the next literal of a fixed list as true, so the solution that it finds is the
/// lexicographically greatest, and hence maximal by inclusion (Di Rosa, Giunchiglia and Maratea 2010). Its free mode
/// follows the conflicts, and is far quicker on hard questions. What is learnt serves both.
/// </summary>
internal sealed class ClauseLearning : IAssignment
{
    private const int ConflictsBetweenRestarts = 50;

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

    // By literal: the last clause that had it, so that a long clause loses its repeats quickly.
    private int[] lastRead = [];

    // Made when the free mode is first used.
    private ActivityOrder? activity;
    private bool isOrdered = true;
    private int restarts;
    private int mostLearnt = 2000;
    private int variablesRead = 1;
    private int clausesRead;
    private int cursor;
    private bool contradictory;
    private Literal? refused;

    public ClauseLearning(Formula formula, IEnumerable<Literal> priorities)
    {
        this.formula = formula;
        order = [.. priorities.Select(literal => literal.Code)];
        clauses.MakeRoom(formula.Literals + 2 * formula.Clauses);
        trail = new Trail(clauses);
        trail.Reserve(formula.Variables);
        trail.Assign(Literal.True.Code, Trail.None);
    }

    /// <summary>Valid from a solve that returns false until the next solve.</summary>
    public Literal[] Core =>
        refused is { } literal
            ? [literal, .. trail.DecisionsBehind((!literal).Code).ConvertAll(code => new Literal(code))]
            : [];

    public bool Holds(Literal literal) => trail[literal.Code] > 0;

    public long Work => trail.Work;
    public int Restarts => restarts;

    /// <summary>How often learnt clauses have been thinned out.</summary>
    public int Purges { get; private set; }

    public List<Literal[]>? Lemmas { get; set; }

    /// <summary>All that unit propagation makes true under some assumptions; null if it finds a conflict.</summary>
    public Literal[]? Implied(ReadOnlySpan<Literal> assumptions)
    {
        Prepare(assumptions, isOrdered);
        while (!contradictory && trail.Propagate() == Trail.None)
        {
            if (trail.Level == assumptions.Length)
                return MemoryMarshal.Cast<int, Literal>(trail.Assigned).ToArray();
            if (trail[assumptions[trail.Level].Code] < 0)
                return null;
            Decide(assumptions[trail.Level].Code);
        }
        contradictory |= trail.Level == 0;
        Backtrack(Math.Max(0, trail.Level - 1));
        return null;
    }

    public void Prefer(IEnumerable<Literal> priorities)
    {
        Backtrack(0);
        cursor = 0;
        order.RemoveRange(0, order.Count - (variablesRead - 1));
        order.InsertRange(0, [.. priorities.Select(literal => literal.Code)]);
    }

    /// <summary>Null when the conflicts run out first.</summary>
    public bool? Solve(ReadOnlySpan<Literal> assumptions, int conflicts, bool ordered = true)
    {
        Prepare(assumptions, ordered);
        var untilRestart = NextRestart();
        while (!contradictory)
        {
            if (trail.Propagate() is not Trail.None and var conflict)
            {
                if (trail.Level == 0)
                    break;
                Learn(conflict);
                if (--conflicts < 0)
                    return null;
                if (!ordered && --untilRestart == 0)
                {
                    Restart();
                    restarts++;
                    untilRestart = NextRestart();
                }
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
            else if ((ordered ? NextInOrder() : activity!.Next(trail)) is not Trail.None and var literal)
            {
                Decide(literal);
            }
            else
            {
                AssertSatisfied(assumptions);
                return true;
            }
        }
        contradictory = true;
        return false;
    }

    private void Prepare(ReadOnlySpan<Literal> assumptions, bool ordered)
    {
        refused = null;
        var shared = MemoryMarshal
            .Cast<Literal, int>(assumptions)
            .CommonPrefixLength(MemoryMarshal.Cast<Literal, int>(CollectionsMarshal.AsSpan(assumed)));
        if (shared < assumed.Count || shared < assumptions.Length || ordered != isOrdered)
            Backtrack(shared);
        isOrdered = ordered;
        CollectionsMarshal.SetCount(assumed, assumptions.Length);
        assumptions.CopyTo(CollectionsMarshal.AsSpan(assumed));
        if (clauses.LearntCount > mostLearnt)
            Restart();
        trail.Reserve(formula.Variables);
        if (!ordered)
            activity ??= new ActivityOrder();
        activity?.Reserve(formula.Variables);
        ReadFormula();
    }

    /// <summary>The sequence 1, 1, 2, 1, 1, 2, 4, ... of Luby, Sinclair and Zuckerman (1993).</summary>
    private int NextRestart()
    {
        var term = restarts % 1023 + 1;
        while (!int.IsPow2(term + 1))
            term -= (1 << int.Log2(term)) - 1;
        return ConflictsBetweenRestarts * (term + 1) / 2;
    }

    private void Restart()
    {
        Backtrack(assumed.Count);
        if (clauses.LearntCount <= mostLearnt)
            return;
        Backtrack(0);
        clauses.Forget();
        Purges++;
        mostLearnt = Math.Max(mostLearnt + 100, formula.Clauses / 4);
    }

    private void Learn(int conflict)
    {
        trail.Analyse(conflict, scratch);
        activity?.Bump(trail.Involved);
        Debug.Assert(scratch.TrueForAll(literal => trail[literal] < 0), "A learnt clause is false where it is learnt.");
        Debug.Assert(
            scratch.Count(literal => trail.LevelOf(literal) == trail.Level) == 1,
            "It has one literal of the last level."
        );
        var clause = CollectionsMarshal.AsSpan(scratch);
        Lemmas?.Add(MemoryMarshal.Cast<int, Literal>(clause).ToArray());
        Add(clause, 1 + trail.Glue(clause, assumed.Count));
    }

    private int NextInOrder()
    {
        while (cursor < order.Count && trail[order[cursor]] != 0)
            cursor++;
        return cursor < order.Count ? order[cursor] : Trail.None;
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
        var undone = trail.Backtrack(level);
        activity?.Restore(undone);
        cursor = cursors[level];
        CollectionsMarshal.SetCount(cursors, level);
    }

    private void ReadFormula()
    {
        while (variablesRead < formula.Variables)
            order.Add(2 * variablesRead++ + 1);
        if (lastRead.Length < 2 * variablesRead)
            Array.Resize(ref lastRead, 3 * variablesRead);
        while (clausesRead < formula.Clauses)
        {
            scratch.Clear();
            var satisfied = false;
            foreach (var literal in formula[clausesRead++])
            {
                var settled = trail[literal.Code] != 0 && trail.LevelOf(literal.Code) == 0;
                satisfied |= settled && trail[literal.Code] > 0;
                if (!settled && lastRead[literal.Code] != clausesRead)
                    scratch.Add(literal.Code);
                lastRead[literal.Code] = clausesRead;
            }
            if (!satisfied)
                Add(CollectionsMarshal.AsSpan(scratch), glue: 0);
        }
    }

    /// <summary>Adds a clause in mid-search, undoing only as much as the clause contradicts.</summary>
    private void Add(Span<int> clause, int glue)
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
        var name = clauses.Add(clause, glue);
        var (last, before) = (FalseAt(clause[0]), FalseAt(clause[1]));
        if (before == int.MaxValue)
            return;
        Backtrack(last == before ? before - 1 : before);
        if (last != before && trail[clause[0]] == 0)
            trail.Assign(clause[0], name);
    }

    private int FalseAt(int literal) => trail[literal] < 0 ? trail.LevelOf(literal) : int.MaxValue;

    [Conditional("DEBUG")]
    private void AssertSatisfied(ReadOnlySpan<Literal> assumptions)
    {
        foreach (var assumption in assumptions)
            Debug.Assert(Holds(assumption), "A solution meets its assumptions.");

        // A listing adds a clause for each solution, so only the first and the latest clauses are looked at.
        const int Checked = 300;
        for (
            var clause = 0;
            clause < formula.Clauses;
            clause = clause + 1 == Checked ? Math.Max(Checked, formula.Clauses - Checked) : clause + 1
        )
        {
            var isMet = false;
            foreach (var literal in formula[clause])
                isMet |= Holds(literal);

            Debug.Assert(isMet, "A solution meets every clause.");
        }
    }
}
