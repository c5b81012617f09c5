namespace BoundedChoice.Language;

/// <summary>
/// One name with its meaning, and the names that were declared before it. An inner name hides an outer one.
/// </summary>
/// <param name="Outer">The scope before this name.</param>
/// <param name="Value">What it stands for; null for an abbreviation.</param>
internal sealed record Scope(Scope? Outer, string Name, Term? Value)
{
    /// <summary>An abbreviation's statement. Its body sees only <see cref="Outer"/>, so it cannot use itself.</summary>
    public Syntax? Definition { get; init; }

    /// <summary>How many arguments an abbreviation takes.</summary>
    public int Arity => Definition!.Parts[1].Parts.Length;

    public static Scope Initial { get; } = new(null, "X", new Term(Operation.Everything, Sort.Set));

    public IEnumerable<Scope> All()
    {
        for (var scope = this; scope is not null; scope = scope.Outer)
            yield return scope;
    }

    public Scope? Find(string name) => All().FirstOrDefault(scope => scope.Name == name);

    public Scope With(string name, Term value) => new(this, name, value);
}
