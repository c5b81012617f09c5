namespace BoundedChoice.Solving.Sat;

/// <summary>
/// Clauses of two or more literal codes, each watched by its first two (Moskewicz et al. 2001).
/// A clause is named by its offset in <see cref="Arena"/>, where its length stands before its literals. The word before
/// that is its glue: the number of decision levels that it spanned when it was learnt, or 0 for a clause that must
/// stay.
/// </summary>
internal sealed class ClauseStore
{
    /// <summary>Clauses of so little glue are worth keeping for good (Audemard and Simon 2009).</summary>
    private const int LastingGlue = 2;
    private const int UsedMark = 1 << 30;

    private readonly List<int> learnt = [];
    private readonly List<int> moving = [];
    private int used;

    public int[] Arena { get; private set; } = [];

    /// <summary>By literal code: the clauses to visit when that literal becomes false.</summary>
    public WatchList[] Watches { get; private set; } = [];

    public int LearntCount => learnt.Count;

    public void Reserve(int literals)
    {
        var watches = Watches;
        Array.Resize(ref watches, literals);
        Watches = watches;
    }

    public Span<int> this[int clause] => Arena.AsSpan(clause + 1, Arena[clause]);

    /// <summary>A clause takes two words more than it has literals.</summary>
    public void MakeRoom(int words)
    {
        if (used + words <= Arena.Length)
            return;
        var larger = GC.AllocateUninitializedArray<int>(Math.Max(2 * used, used + words + words / 8));
        Arena.AsSpan(0, used).CopyTo(larger);
        Arena = larger;
    }

    public int Add(ReadOnlySpan<int> literals, int glue)
    {
        MakeRoom(literals.Length + 2);
        var clause = used + 1;
        Arena[clause - 1] = glue;
        Arena[clause] = literals.Length;
        literals.CopyTo(Arena.AsSpan(clause + 1));
        used += literals.Length + 2;

        var name = literals.Length == 2 ? ~clause : clause;
        Watches[literals[0]].Add(new Watch(name, literals[1]));
        Watches[literals[1]].Add(new Watch(name, literals[0]));
        if (glue > 0 && literals.Length > 3 && (glue > LastingGlue || literals.Length > 12))
            learnt.Add(clause);
        return clause;
    }

    public void MarkUsed(int clause) => Arena[clause - 1] |= UsedMark;

    /// <summary>
    /// Drops most of the learnt clauses: those that have not been used since the last time go first, and then those of
    /// most glue. Offsets change, so no clause may be serving as a reason.
    /// </summary>
    public void Forget()
    {
        var (old, end) = (Arena, used);
        var doomed = learnt.ToArray();
        var worth = new long[doomed.Length];
        for (var place = 0; place < doomed.Length; place++)
        {
            var clause = doomed[place];
            var rank = (long)(old[clause - 1] ^ UsedMark) + old[clause] / 4;
            worth[place] = rank << 32 | (uint)~clause >> 1;
        }
        Array.Sort(worth, doomed);
        foreach (var clause in doomed.AsSpan(doomed.Length * 2 / 5))
            old[clause - 1] = -1;

        // Clauses only move down, so the arena is packed in place.
        used = 0;
        learnt.Clear();
        foreach (ref var list in Watches.AsSpan())
            list.Count = 0;
        for (var clause = 1; clause < end; )
        {
            var (glue, length) = (old[clause - 1], old[clause]);
            if (glue >= 0)
                Move(clause, length, glue & ~UsedMark);
            clause += length + 2;
        }
    }

    private void Move(int clause, int length, int glue)
    {
        moving.Clear();
        moving.AddRange(Arena.AsSpan(clause + 1, length));
        Add(CollectionsMarshal.AsSpan(moving), glue);
    }

    /// <summary>
    /// <c>Clause</c> is complemented for a clause of two. If <c>Blocker</c> is true, the clause needs no visit.
    /// </summary>
    internal readonly record struct Watch(int Clause, int Blocker);

    internal struct WatchList
    {
        public Watch[] Items;
        public int Count;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Watch watch)
        {
            if (Items is null || Count == Items.Length)
                Array.Resize(ref Items, Math.Max(8, 2 * Count));
            Items[Count++] = watch;
        }
    }
}
