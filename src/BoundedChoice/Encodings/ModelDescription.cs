using BoundedChoice.Models;

namespace BoundedChoice.Encodings;

/// <summary>What a model says of itself, so that tables, prose and figures need to know no model.</summary>
/// <param name="Title">Its name in words, to stand inside a sentence.</param>
/// <param name="Source">The work to cite, if there is one.</param>
internal sealed record ModelDescription(string Title, string? Source = null)
{
    /// <summary>The parts of its primitives.</summary>
    public PrimitiveField[] Fields { get; init; } = [];

    /// <summary>The revealed relations between alternatives that a subject's diagrams show.</summary>
    public FactKind[] Relations { get; init; } = [];
}
