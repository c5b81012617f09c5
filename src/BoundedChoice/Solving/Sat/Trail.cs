namespace BoundedChoice.Solving.Sat;

/// <summary>
/// A partial assignment in the order it was made, with unit propagation and conflict analysis (Eén and Sörensson 2003).
/// </summary>
internal sealed class Trail(ClauseStore clauses)
{
    public const int None = -1;

    private const int DeepestImplication = 40;

    private readonly List<int> levelStarts = [];
    private readonly List<int> marked = [];
    private sbyte[] values = [];
    private int[] levels = [];
    private int[] reasons = [];
    private int[] assigned = [];
    private Mark[] marks = [];
    private int[] levelStamps = [];
    private int stamp;
    private int count;
    private int propagated;

    private enum Mark : byte
    {
        None,
        Seen,
        Needed,
    }

    public int Level => levelStarts.Count;

    /// <summary>1 if the literal is true, -1 if false, 0 if open.</summary>
    public int this[int literal] => values[literal];

    /// <summary>The watches visited so far: a measure of effort that is the same on every machine.</summary>
    public long Work { get; private set; }

    /// <summary>The variables that the last analysis met.</summary>
    public List<int> Involved { get; } = [];

    public ReadOnlySpan<int> Assigned => assigned.AsSpan(0, count);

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
        Array.Resize(ref marks, variables);
        clauses.Reserve(2 * variables);
    }

    public void OpenLevel() => levelStarts.Add(count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Assign(int literal, int reason)
    {
        Debug.Assert(values[literal] == 0, "A variable is assigned once.");
        (values[literal], values[literal ^ 1]) = (1, -1);
        (levels[literal >> 1], reasons[literal >> 1]) = (levelStarts.Count, reason);
        assigned[count++] = literal;
    }

    /// <summary>Returns the literals that were undone, which stay valid until the next assignment.</summary>
    public ReadOnlySpan<int> Backtrack(int level)
    {
        if (level >= Level)
            return [];
        var start = levelStarts[level];
        var undone = assigned.AsSpan(start, count - start);
        foreach (var literal in undone)
            values[literal] = values[literal ^ 1] = 0;
        count = propagated = start;
        CollectionsMarshal.SetCount(levelStarts, level);
        return undone;
    }

    /// <summary>Returns a clause that has become false, or <see cref="None"/>.</summary>
    public int Propagate()
    {
        while (propagated < count)
        {
            var conflict = Visit(assigned[propagated++] ^ 1);
            if (conflict != None)
                return conflict;
        }
        return None;
    }

    /// <summary>
    /// Resolves a conflict back to its first unique implication point. The clause that results follows from the others.
    /// </summary>
    public void Analyse(int conflict, List<int> learnt)
    {
        learnt.Clear();
        Involved.Clear();
        var open = 0;
        var place = count;
        var pivot = None;
        do
        {
            clauses.MarkUsed(conflict);
            foreach (var literal in clauses[conflict])
            {
                var variable = literal >> 1;
                if (literal == pivot || marks[variable] != Mark.None || levels[variable] == 0)
                    continue;
                marks[variable] = Mark.Seen;
                Involved.Add(variable);
                if (levels[variable] == Level)
                    open++;
                else
                    learnt.Add(literal);
            }
            do pivot = assigned[--place];
            while (marks[pivot >> 1] == Mark.None);
            marks[pivot >> 1] = Mark.None;
            conflict = reasons[pivot >> 1];
        } while (--open > 0);
        Minimise(learnt);
        learnt.Add(pivot ^ 1);
    }

    /// <summary>The number of distinct levels above the given one among some false literals.</summary>
    public int Glue(ReadOnlySpan<int> literals, int above)
    {
        NewStamp();
        var glue = 0;
        foreach (var literal in literals)
        {
            var level = levels[literal >> 1];
            if (level > above && levelStamps[level] != stamp)
                glue++;
            levelStamps[level] = stamp;
        }
        return glue;
    }

    /// <summary>The decisions from which a true literal follows.</summary>
    public List<int> DecisionsBehind(int implied)
    {
        var decisions = new List<int>();
        if (LevelOf(implied) == 0)
            return decisions;
        marks[implied >> 1] = Mark.Seen;
        for (var place = count - 1; place >= levelStarts[0]; place--)
        {
            var variable = assigned[place] >> 1;
            if (marks[variable] == Mark.None)
                continue;
            if (reasons[variable] == None)
            {
                decisions.Add(assigned[place]);
            }
            else
            {
                foreach (var literal in clauses[reasons[variable]])
                    marks[literal >> 1] = LevelOf(literal) > 0 ? Mark.Seen : Mark.None;
            }
            marks[variable] = Mark.None;
        }
        return decisions;
    }

    /// <summary>
    /// Visits the clauses that watch a literal which has become false. Nearly all the time goes here, so bounds are not
    /// checked: every literal of a clause has been reserved.
    /// </summary>
    private int Visit(int falsified)
    {
        var watches = clauses.Watches;
        ref var list = ref watches[falsified];
        ref var arena = ref MemoryMarshal.GetArrayDataReference(clauses.Arena);
        ref var value = ref MemoryMarshal.GetArrayDataReference(values);
        var items = list.Items.AsSpan(0, list.Count);
        Work += items.Length + 1;
        var kept = 0;
        for (var next = 0; next < items.Length; next++)
        {
            var (clause, other) = items[kept++] = items[next];
            if (Unsafe.Add(ref value, other) > 0)
                continue;
            if (clause >= 0)
            {
                ref var length = ref Unsafe.Add(ref arena, clause);
                other = Unsafe.Add(ref length, 1) ^ Unsafe.Add(ref length, 2) ^ falsified;
                items[kept - 1] = new(clause, other);
                if (Unsafe.Add(ref value, other) > 0)
                    continue;
                var place = 3;
                while (place <= length && Unsafe.Add(ref value, Unsafe.Add(ref length, place)) < 0)
                    place++;
                if (place <= length)
                {
                    var replacement = Unsafe.Add(ref length, place);
                    Unsafe.Add(ref length, 1) = other;
                    Unsafe.Add(ref length, 2) = replacement;
                    Unsafe.Add(ref length, place) = falsified;
                    watches[replacement].Add(new(clause, other));
                    kept--;
                    continue;
                }
            }
            var reason = clause < 0 ? ~clause : clause;
            if (Unsafe.Add(ref value, other) < 0)
            {
                items[(next + 1)..].CopyTo(items[kept..]);
                list.Count = kept + items.Length - next - 1;
                return reason;
            }
            Assign(other, reason);
        }
        list.Count = kept;
        return None;
    }

    private void NewStamp()
    {
        if (levelStamps.Length <= Level)
            Array.Resize(ref levelStamps, 2 * Level + 2);
        if (stamp++ < int.MaxValue - 1)
            return;
        Array.Clear(levelStamps);
        stamp = 1;
    }

    /// <summary>A literal that the others imply adds nothing (Sörensson and Biere 2009).</summary>
    private void Minimise(List<int> learnt)
    {
        NewStamp();
        marked.Clear();
        var literals = CollectionsMarshal.AsSpan(learnt);
        foreach (var literal in literals)
        {
            levelStamps[levels[literal >> 1]] = stamp;
            marked.Add(literal >> 1);
        }
        var kept = 0;
        foreach (var literal in literals)
        {
            if (!IsImpliedBySeen(literal >> 1, 0))
                literals[kept++] = literal;
        }
        foreach (var variable in marked)
            marks[variable] = Mark.None;
        CollectionsMarshal.SetCount(learnt, kept);
    }

    private bool IsImpliedBySeen(int variable, int depth)
    {
        if (reasons[variable] == None || depth > DeepestImplication || levelStamps[levels[variable]] != stamp)
            return false;
        foreach (var literal in clauses[reasons[variable]])
        {
            var cause = literal >> 1;
            if (cause == variable || marks[cause] == Mark.Seen || levels[cause] == 0)
                continue;
            if (marks[cause] == Mark.Needed)
                return false;
            var isImplied = IsImpliedBySeen(cause, depth + 1);
            marks[cause] = isImplied ? Mark.Seen : Mark.Needed;
            marked.Add(cause);
            if (!isImplied)
                return false;
        }
        return true;
    }
}
