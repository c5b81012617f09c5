namespace BoundedChoice.Analysis;

/// <summary>The numbered pieces of work from <c>Start</c> up to, but without, <c>End</c>.</summary>
internal readonly record struct IndexRange(long Start, long End)
{
    public long Length => End - Start;

    /// <summary>Cuts at each multiple of the size.</summary>
    public IEnumerable<IndexRange> Split(long size)
    {
        for (var start = Start; start < End; )
        {
            var end = Math.Min(End, (start / size + 1) * size);
            yield return new IndexRange(start, end);
            start = end;
        }
    }

    /// <summary>What is left to do after some of its parts, which must not overlap.</summary>
    public List<IndexRange> Without(IEnumerable<IndexRange> done)
    {
        var left = new List<IndexRange>();
        var reached = Start;
        foreach (var part in done.OrderBy(part => part.Start))
        {
            if (part.Start > reached)
                left.Add(new IndexRange(reached, part.Start));
            reached = part.End;
        }
        if (reached < End)
            left.Add(new IndexRange(reached, End));
        return left;
    }
}
