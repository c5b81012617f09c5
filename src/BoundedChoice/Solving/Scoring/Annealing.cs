using BoundedChoice.Encodings;
using BoundedChoice.Models;

namespace BoundedChoice.Solving.Scoring;

/// <summary>
/// Looks for good witnesses by simulated annealing (Kirkpatrick, Gelatt and Vecchi 1983), for rational choice and
/// shortlisting. A core-guided search finds good ones only at its very end.
/// Each round cools for longer than the last.
/// </summary>
internal sealed class Annealing
{
    private const int MostRows = 4096;
    private const int Stages = 32;

    // The chance of accepting one more mistake, at the start of a round, and the factor by which it falls at each
    // stage.
    private const double Hot = 0.04;
    private const double Cooling = 0.88;

    private readonly RationaleClass? rationales;
    private readonly ShortlistState state;
    private readonly SplitMix random = new(0, 0);
    private readonly ItemSet[] earlier;
    private readonly int items;
    private int right;
    private int mostRight = -1;
    private long movesInStage;
    private long movesLeft;
    private int stage;
    private double acceptance = Hot;

    private Annealing(Profile profile, RationaleClass? rationales)
    {
        this.rationales = rationales;
        state = new ShortlistState(profile);
        items = profile.Domain.Items;
        earlier = new ItemSet[items];
        right = state.RowsRight();
        movesLeft = movesInStage = 4L * items * items;
    }

    /// <summary>Null where it does not apply.</summary>
    public static Annealing? For(Problem problem) =>
        problem switch
        {
            { Profile.Total: 0 or > MostRows } => null,
            { Model.IsRationalChoice: true } => new Annealing(problem.Profile, null),
            { Model.FirstRationale: { } rationales } => new Annealing(problem.Profile, rationales),
            _ => null,
        };

    /// <summary>Goes on for so much work, and offers the best that it finds.</summary>
    public void Advance(long work, ScoreSearch search)
    {
        var worthKeeping = Math.Max(mostRight, search.Problem.Profile.Total + search.Problem.Lost - search.Upper);
        for (var moves = work / state.Work; moves > 0 && !search.IsClosed; moves--)
        {
            if (--movesLeft < 0)
                Cool(search.Deadline);
            if (rationales is null || random.Below(4) == 0)
                TryRanking();
            else
                TryFirstRationale();
            if (right <= worthKeeping)
                continue;
            worthKeeping = mostRight = right;
            var found = state.Primitive();
            search.Offer(rationales is null ? new RationalPrimitive(found.Rationale2) : found);
        }
    }

    private void Cool(Deadline deadline)
    {
        deadline.Check();
        acceptance *= Cooling;
        if (++stage % Stages == 0)
        {
            acceptance = Hot;
            movesInStage = Math.Min(2 * movesInStage, 200_000);
        }
        movesLeft = movesInStage;
    }

    /// <summary>A power is taken by multiplying, which gives the same bits on every machine.</summary>
    private bool Accepts()
    {
        var proposed = state.RowsRight();
        if (proposed < right)
        {
            var draw = random.Fraction();
            var chance = acceptance;
            for (var loss = right - proposed; loss > 1 && chance > draw; loss--)
                chance *= acceptance;
            if (chance <= draw)
                return false;
        }
        right = proposed;
        return true;
    }

    private void TryRanking()
    {
        var (from, to) = (random.Below(items), random.Below(items));
        Move(from, to);
        if (!Accepts())
            Move(to, from);
    }

    private void Move(int from, int to)
    {
        var ranking = state.Ranking;
        var item = ranking[from];
        for (var step = Math.Sign(to - from); from != to; from += step)
            ranking[from] = ranking[from + step];
        ranking[to] = item;
    }

    private void TryFirstRationale()
    {
        var (x, y) = (random.Below(items), random.Below(items));
        if (x == y)
            return;
        var above = state.Above.AsSpan();
        above.CopyTo(earlier);
        if (above[y].Contains(x))
        {
            Remove(x, y);
        }
        else
        {
            if (above[x].Contains(y))
                Remove(y, x);
            Add(x, y);
        }
        if ((rationales == RationaleClass.Acyclic && above[y].Contains(x) && Reaches(y, x)) || !Accepts())
            earlier.CopyTo(above);
    }

    private void Add(int x, int y)
    {
        var above = state.Above;
        if (rationales != RationaleClass.Order)
        {
            above[y] |= ItemSet.Of(x);
            return;
        }
        for (var item = 0; item < items; item++)
        {
            if (item == y || above[item].Contains(y))
                above[item] |= above[x] | ItemSet.Of(x);
        }
    }

    /// <summary>A transitive rationale must lose each chain from x to y, at its top or at its bottom.</summary>
    private void Remove(int x, int y)
    {
        var above = state.Above;
        if (rationales == RationaleClass.Order)
        {
            var isAtTop = random.Below(2) == 0;
            foreach (var middle in above[y])
            {
                if (isAtTop)
                    above[middle] = above[middle].Without(x);
                else if (above[middle].Contains(x))
                    above[y] = above[y].Without(middle);
            }
        }
        above[y] = above[y].Without(x);
    }

    private bool Reaches(int top, int bottom)
    {
        var found = state.Above[bottom];
        for (var fresh = found; !fresh.IsEmpty && !found.Contains(top); found |= fresh)
        {
            var further = default(ItemSet);
            foreach (var item in fresh)
                further |= state.Above[item];
            fresh = further - found;
        }
        return found.Contains(top);
    }
}
