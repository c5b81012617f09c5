namespace BoundedChoice.Data;

/// <summary>How a subject met their menus, as far as the file tells.</summary>
/// <param name="IsInSequence">Whether each observation had a row of its own, so that their order may be that of time.</param>
/// <param name="HasPlaces">Whether the file lists a menu's items one after another, and not as flags.</param>
/// <param name="Listings">The file's ways to list a menu: for each place, the rank of its item within the menu.</param>
/// <param name="Listed">By observation, the number of its listing. Null if the file lists every menu sorted.</param>
internal readonly record struct Presentation(
    bool IsInSequence,
    bool HasPlaces,
    int[][]? Listings = null,
    int[]? Listed = null
)
{
    /// <summary>By listing, which of the places hold an item. Null if none is blank before an item.</summary>
    public bool[][]? Filled { get; init; }

    /// <summary>By observation, its listing.</summary>
    public IEnumerable<int[]>? Orders => Listings is { } listings ? Listed!.Select(number => listings[number]) : null;
}
