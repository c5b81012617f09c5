namespace BoundedChoice.Data;

/// <summary>How a subject met their menus, as far as the file tells.</summary>
/// <param name="IsInSequence">Whether each observation had a row of its own, so that their order may be that of time.</param>
/// <param name="HasPlaces">Whether the file lists a menu's items one after another, and not as flags.</param>
/// <param name="Orders">By observation, the menu's items as listed. Null if the file lists every menu sorted.</param>
internal readonly record struct Presentation(bool IsInSequence, bool HasPlaces, int[][]? Orders);
