namespace BoundedChoice.Analysis;

/// <summary>The numbered pieces of work from <c>Start</c> up to, but without, <c>End</c>.</summary>
internal readonly record struct Stretch(long Start, long End)
{
    public long Length => End - Start;

    /// <summary>Cuts at each multiple of the size.</summary>
    public IEnumerable<Stretch> Split(long size)
    {
        for (var start = Start; start < End; )
        {
            var end = Math.Min(End, (start / size + 1) * size);
            yield return new Stretch(start, end);
            start = end;
        }
    }

    /// <summary>What is left to do after some of its parts, which must not overlap.</summary>
    public List<Stretch> Without(IEnumerable<Stretch> done)
    {
        var left = new List<Stretch>();
        var reached = Start;
        foreach (var part in done.OrderBy(part => part.Start))
        {
            if (part.Start > reached)
                left.Add(new Stretch(reached, part.Start));
            reached = part.End;
        }
        if (reached < End)
            left.Add(new Stretch(reached, End));
        return left;
    }
}
