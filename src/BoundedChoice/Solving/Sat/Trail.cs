using System.Runtime.CompilerServices;

namespace BoundedChoice.Solving.Sat;

/// <summary>
/// A partial assignment in the order it was made, with unit propagation and conflict analysis (Eén and Sörensson 2003).
/// </summary>
internal sealed class Trail(ClauseStore clauses)
{
    public const int None = -1;

    private readonly List<int> levelStarts = [];
    private sbyte[] values = [];
    private int[] levels = [];
    private int[] reasons = [];
    private int[] assigned = [];
    private bool[] seen = [];
    private int count;
    private int propagated;

    public int Level => levelStarts.Count;

    /// <summary>1 if the literal is true, -1 if false, 0 if open.</summary>
    public int this[int literal] => values[literal];

    public int LevelOf(int literal) => levels[literal >> 1];

    public void Reserve(int variables)
    {
        if (variables <= levels.Length)
            return;
        variables += variables / 2;
        Array.Resize(ref values, 2 * variables);
        Array.Resize(ref levels, variables);
        Array.Resize(ref reasons, variables);
        Array.Resize(ref assigned, variables);
        Array.Resize(ref seen, variables);
        clauses.Reserve(2 * variables);
    }

    public void OpenLevel() => levelStarts.Add(count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Assign(int literal, int reason)
    {
        (values[literal], values[literal ^ 1]) = (1, -1);
        (levels[literal >> 1], reasons[literal >> 1]) = (levelStarts.Count, reason);
        assigned[count++] = literal;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Backtrack(int level)
    {
        if (level >= Level)
            return;
        var start = levelStarts[level];
        foreach (var literal in assigned.AsSpan(start, count - start))
            values[literal] = values[literal ^ 1] = 0;
        count = propagated = start;
        levelStarts.RemoveRange(level, Level - level);
    }

    /// <summary>Returns a clause that has become false, or <see cref="None"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Propagate()
    {
        var (arena, watches, value) = (clauses.Arena, clauses.Watches, values);
        while (propagated < count)
        {
            var falsified = assigned[propagated++] ^ 1;
            ref var list = ref watches[falsified];
            var items = list.Items;
            for (var next = 0; next < list.Count; next++)
            {
                var (clause, other) = items[next];
                if (value[other] > 0)
                    continue;
                if (clause < 0)
                {
                    clause = ~clause;
                }
                else
                {
                    other = arena[clause + 1] ^ arena[clause + 2] ^ falsified;
                    items[next] = new(clause, other);
                    if (value[other] > 0)
                        continue;
                    int place = clause + 3,
                        end = clause + 1 + arena[clause];
                    while (place < end && value[arena[place]] < 0)
                        place++;
                    if (place < end)
                    {
                        var replacement = arena[place];
                        (arena[clause + 1], arena[clause + 2], arena[place]) = (other, replacement, falsified);
                        watches[replacement].Add(new(clause, other));
                        items[next--] = items[--list.Count];
                        continue;
                    }
                }
                if (value[other] < 0)
                    return clause;
                Assign(other, clause);
            }
        }
        return None;
    }

    /// <summary>
    /// Resolves a conflict back to its first unique implication point. The clause that results follows from the others.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Analyse(int conflict, List<int> learnt)
    {
        learnt.Clear();
        int open = 0,
            place = count,
            pivot = None;
        do
        {
            foreach (var literal in clauses[conflict])
            {
                if (literal == pivot || seen[literal >> 1] || LevelOf(literal) == 0)
                    continue;
                seen[literal >> 1] = true;
                if (LevelOf(literal) == Level)
                    open++;
                else
                    learnt.Add(literal);
            }
            do pivot = assigned[--place];
            while (!seen[pivot >> 1]);
            seen[pivot >> 1] = false;
            conflict = reasons[pivot >> 1];
        } while (--open > 0);

        // A literal that the others imply adds nothing.
        var kept = 0;
        for (var next = 0; next < learnt.Count; next++)
        {
            if (!IsImpliedBySeen(learnt[next]))
                (learnt[kept], learnt[next], kept) = (learnt[next], learnt[kept], kept + 1);
        }

        foreach (var literal in learnt)
            seen[literal >> 1] = false;
        learnt.RemoveRange(kept, learnt.Count - kept);
        learnt.Add(pivot ^ 1);
    }

    /// <summary>The decisions from which a true literal follows.</summary>
    public List<int> DecisionsBehind(int implied)
    {
        var decisions = new List<int>();
        if (LevelOf(implied) == 0)
            return decisions;
        seen[implied >> 1] = true;
        for (var place = count - 1; place >= levelStarts[0]; place--)
        {
            var variable = assigned[place] >> 1;
            if (!seen[variable])
                continue;
            if (reasons[variable] == None)
            {
                decisions.Add(assigned[place]);
            }
            else
            {
                foreach (var literal in clauses[reasons[variable]])
                    seen[literal >> 1] = LevelOf(literal) > 0;
            }
            seen[variable] = false;
        }
        return decisions;
    }

    private bool IsImpliedBySeen(int literal)
    {
        if (reasons[literal >> 1] == None)
            return false;
        foreach (var cause in clauses[reasons[literal >> 1]])
        {
            if (!seen[cause >> 1] && LevelOf(cause) > 0)
                return false;
        }

        return true;
    }
}
