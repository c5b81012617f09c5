namespace BoundedChoice.Reading;

/// <summary>Does the parts of one step side by side.</summary>
internal static class SideBySide
{
    /// <summary>
    /// Each part gets a thread. If several fail, the failure is that of the first, as it would be on one thread.
    /// </summary>
    public static T[] Run<T>(int parts, Func<int, T> run)
    {
        var others = Enumerable
            .Range(1, parts - 1)
            .Select(part => Task.Factory.StartNew(() => run(part), TaskCreationOptions.LongRunning))
            .ToList();
        return [run(0), .. others.Select(task => task.GetAwaiter().GetResult())];
    }
}
