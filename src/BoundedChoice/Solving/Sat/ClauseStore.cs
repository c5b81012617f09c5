using System.Runtime.CompilerServices;

namespace BoundedChoice.Solving.Sat;

/// <summary>
/// Clauses of two or more literal codes, each watched by its first two (Moskewicz et al. 2001).
/// A clause is named by its offset in <see cref="Arena"/>, where its length stands before its literals.
/// </summary>
internal sealed class ClauseStore
{
    private readonly List<int> learnt = [];
    private int used;

    public int[] Arena { get; private set; } = new int[1024];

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

    public int Add(ReadOnlySpan<int> literals, bool isLearnt)
    {
        if (used + literals.Length + 1 > Arena.Length)
        {
            var larger = Arena;
            Array.Resize(ref larger, 2 * (used + literals.Length + 1));
            Arena = larger;
        }
        var clause = used;
        Arena[clause] = literals.Length;
        literals.CopyTo(Arena.AsSpan(clause + 1));
        used += literals.Length + 1;
        var name = literals.Length == 2 ? ~clause : clause;
        Watches[literals[0]].Add(new Watch(name, literals[1]));
        Watches[literals[1]].Add(new Watch(name, literals[0]));
        if (isLearnt && literals.Length > 3)
            learnt.Add(clause);
        return clause;
    }

    /// <summary>Drops the long learnt clauses. Offsets change, so no clause may be serving as a reason.</summary>
    public void Forget()
    {
        var (old, end, next) = (Arena, used, 0);
        (Arena, used) = (new int[old.Length], 0);
        foreach (ref var list in Watches.AsSpan())
            list.Count = 0;
        for (var clause = 0; clause < end; clause += old[clause] + 1)
        {
            if (next < learnt.Count && learnt[next] == clause)
                next++;
            else
                Add(old.AsSpan(clause + 1, old[clause]), isLearnt: false);
        }
        learnt.Clear();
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
                Array.Resize(ref Items, Math.Max(4, 2 * Count));
            Items[Count++] = watch;
        }
    }
}
