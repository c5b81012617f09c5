namespace BoundedChoice.Solving.Sat;

/// <summary>
/// Picks the variable that took most part in recent conflicts (Moskewicz et al. 2001), with the value that it last had
/// (Pipatsrisawat and Darwiche 2007).
/// </summary>
internal sealed class ActivityOrder
{
    private const double Decay = 0.92;
    private const double Ceiling = 1e100;
    private const int Absent = -1;

    // By variable.
    private double[] activity = [];
    private int[] lastLiterals = [];
    private int[] places = [];

    private int[] heap = [];
    private int size;
    private int variables = 1;
    private double increment = 1;

    public void Reserve(int count)
    {
        if (count > heap.Length)
        {
            Array.Resize(ref activity, 2 * count);
            Array.Resize(ref lastLiterals, 2 * count);
            Array.Resize(ref places, 2 * count);
            Array.Resize(ref heap, 2 * count);
        }
        for (; variables < count; variables++)
        {
            lastLiterals[variables] = 2 * variables + 1;
            Raise(variables, size++);
        }
    }

    /// <summary>The literal to decide; <see cref="Trail.None"/> if every variable has a value.</summary>
    public int Next(Trail trail)
    {
        while (size > 0)
        {
            var literal = lastLiterals[heap[0]];
            if (trail[literal] == 0)
                return literal;
            places[heap[0]] = Absent;
            if (--size > 0)
                Sink(heap[size]);
        }
        return Trail.None;
    }

    public void Restore(ReadOnlySpan<int> undone)
    {
        foreach (var literal in undone)
        {
            lastLiterals[literal >> 1] = literal;
            if (places[literal >> 1] == Absent)
                Raise(literal >> 1, size++);
        }
    }

    public void Bump(List<int> involved)
    {
        foreach (var variable in involved)
        {
            activity[variable] += increment;
            if (places[variable] != Absent)
                Raise(variable, places[variable]);
        }
        increment /= Decay;
        if (increment < Ceiling)
            return;
        foreach (ref var each in activity.AsSpan())
            each /= Ceiling;
        increment /= Ceiling;
    }

    private void Raise(int variable, int place)
    {
        while (place > 0 && activity[heap[(place - 1) >> 1]] < activity[variable])
        {
            Put(heap[(place - 1) >> 1], place);
            place = (place - 1) >> 1;
        }
        Put(variable, place);
    }

    private void Sink(int variable)
    {
        var place = 0;
        for (var child = 1; child < size; child = 2 * place + 1)
        {
            if (child + 1 < size && activity[heap[child + 1]] > activity[heap[child]])
                child++;
            if (activity[heap[child]] <= activity[variable])
                break;
            Put(heap[child], place);
            place = child;
        }
        Put(variable, place);
    }

    private void Put(int variable, int place)
    {
        heap[place] = variable;
        places[variable] = place;
    }
}
