namespace BoundedChoice.Reading;

/// <summary>A column that holds neither menus nor choices, with a number for each distinct cell.</summary>
/// <param name="isNeeded">Whether it has a role by its name or by an option. Any other is only evidence.</param>
/// <param name="expected">About how many entries there will be.</param>
internal sealed class ContextColumn(int column, bool isNeeded, int expected)
{
    // A column with a new cell in most rows, such as a clock, names neither people nor counts, and would fill memory.
    private const int MostValuesBeforeJudging = 5000;

    private readonly Dictionary<string, int> numbers = [];

    public int Column => column;

    public bool IsNeeded => isNeeded;

    public bool IsAbandoned { get; private set; }

    /// <summary>The distinct cells, in order of first appearance.</summary>
    public List<string> Values { get; } = [];

    /// <summary>By entry: the place of its cell in <see cref="Values"/>.</summary>
    public List<int> Codes { get; } = new(isNeeded ? expected : 0);

    /// <summary>Whether its last so many cells are equal.</summary>
    public bool EndsAlike(int cells) =>
        !IsAbandoned && !CollectionsMarshal.AsSpan(Codes)[^cells..].ContainsAnyExcept(Codes[^1]);

    public void Add(string cell)
    {
        if (IsAbandoned)
            return;
        if (Codes.Count > 0 && Values[Codes[^1]] == cell)
        {
            Codes.Add(Codes[^1]);
            return;
        }
        ref var code = ref CollectionsMarshal.GetValueRefOrAddDefault(numbers, cell, out var isKnown);
        if (!isKnown)
        {
            code = Values.Count;
            Values.Add(cell);
        }

        Codes.Add(code);
        IsAbandoned = !isNeeded && Values.Count > MostValuesBeforeJudging && Values.Count > 0.9 * Codes.Count;
    }
}
