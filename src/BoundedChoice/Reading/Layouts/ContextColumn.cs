using System.Runtime.InteropServices;

namespace BoundedChoice.Reading;

/// <summary>A column that holds neither menus nor choices, with a number for each distinct cell.</summary>
/// <param name="column">Its place.</param>
/// <param name="isNeeded">Whether it has a role by its name or by an option. Any other is only evidence.</param>
internal sealed class ContextColumn(int column, bool isNeeded)
{
    // A column with a new cell in most rows, such as a clock, names neither people nor counts, and would fill memory.
    private const int MostValuesBeforeJudging = 5000;

    private readonly Dictionary<string, int> numbers = [];

    public int Column => column;

    public bool IsNeeded => isNeeded;

    /// <summary>Whether it is never abandoned, though it is only evidence.</summary>
    public bool IsKept { get; init; }

    public bool IsAbandoned { get; private set; }

    /// <summary>The distinct cells, in order of first appearance.</summary>
    public List<string> Values { get; } = [];

    /// <summary>By entry: the place of its cell in <see cref="Values"/>.</summary>
    public List<int> Codes { get; } = [];

    public void Add(string cell)
    {
        if (IsAbandoned)
            return;
        if (Codes.Count > 0 && Values[Codes[^1]] == cell)
        {
            Codes.Add(Codes[^1]);
            return;
        }
        Push(CodeOf(cell));
    }

    /// <summary>Takes over the cells of the rows that follow.</summary>
    public void Append(ContextColumn later)
    {
        var own = new List<int>(later.Values.Count);
        foreach (var code in later.Codes)
        {
            if (IsAbandoned)
                return;
            if (code == own.Count)
                own.Add(CodeOf(later.Values[code]));
            Push(own[code]);
        }
    }

    private int CodeOf(string cell)
    {
        ref var code = ref CollectionsMarshal.GetValueRefOrAddDefault(numbers, cell, out var isKnown);
        if (isKnown)
            return code;
        Values.Add(cell);
        return code = Values.Count - 1;
    }

    private void Push(int code)
    {
        Codes.Add(code);
        IsAbandoned =
            !isNeeded && !IsKept && Values.Count > MostValuesBeforeJudging && Values.Count > 0.9 * Codes.Count;
    }
}
