using System.Runtime.InteropServices;

namespace BoundedChoice.Data.Reading;

/// <summary>
/// The cells that a layout finds, before they are understood. Each distinct menu and answer is kept once.
/// </summary>
internal sealed class ChoiceRecords(ReadOptions options)
{
    private static readonly HashSet<string> UsualMissing = new(
        ["", "NA", "N/A", "#N/A", "<NA>", "NaN", "NULL", "."],
        StringComparer.OrdinalIgnoreCase
    );

    private readonly Dictionary<string, RecordedMenu> menus = [];
    private (string? Id, List<int>? Answers) latest;

    public IEnumerable<RecordedMenu> Menus => menus.Values;

    /// <summary>Each distinct pair of a menu and a choice cell, with the line where it first stands.</summary>
    public List<(RecordedMenu Menu, string Choice, int Line)> Answers { get; } = [];

    /// <summary>Each subject's rows, as positions in <see cref="Answers"/>.</summary>
    public OrderedDictionary<string, List<int>> Subjects { get; } = [];

    public static bool IsUsuallyMissing(string cell) => UsualMissing.Contains(cell);

    /// <summary>pandas writes the label 3 as 3.0 in a column that has a gap.</summary>
    public static string Plain(string label) =>
        label.IndexOf('.') is > 0 and var point
        && point < label.Length - 1
        && !label.AsSpan(point + 1).ContainsAnyExcept('0')
        && !label.AsSpan(0, point).TrimStart('-').ContainsAnyExceptInRange('0', '9')
            ? label[..point]
            : label;

    public bool IsMissing(string cell) =>
        cell.Length == 0 || (options.MissingValues?.Contains(cell) ?? IsUsuallyMissing(cell));

    /// <summary>
    /// Only the exact marks that programs write count, since "Na" could be a label. An empty list of missing values
    /// turns them off.
    /// </summary>
    public bool IsGap(string cell) =>
        cell.Length == 0
        || (
            options.MissingValues is not []
            && cell is "NA" or "N/A" or "#N/A" or "<NA>" or "NaN" or "nan" or "NULL" or "."
        );

    public bool IsBlankPosition(string cell) => IsGap(cell) || options.MissingValues?.Contains(cell) == true;

    public RecordedMenu Menu(string text, int line) =>
        CollectionsMarshal.GetValueRefOrAddDefault(menus, text, out _) ??= new RecordedMenu(text, line);

    public RecordedMenu Menu(string[] items, int line) =>
        CollectionsMarshal.GetValueRefOrAddDefault(menus, string.Join('\0', items), out _) ??= new RecordedMenu(
            string.Join(',', items),
            line
        )
        {
            Items = items,
        };

    public void Add(string subject, RecordedMenu menu, string choice, int line)
    {
        if (!menu.Answers.TryGetValue(choice, out var answer))
        {
            menu.Answers[choice] = answer = Answers.Count;
            Answers.Add((menu, choice, line));
        }
        if (subject != latest.Id)
        {
            if (subject.AsSpan().ContainsAny('\n', '\r'))
            {
                throw new InputException(
                    $"the subject {Row.Excerpt(subject)} runs over a line end. Check the quotes on this line.",
                    line
                );
            }

            if (!Subjects.TryGetValue(subject, out var answers))
                Subjects[subject] = answers = new List<int>(Math.Min(64, latest.Answers?.Count ?? 0));
            latest = (subject, answers);
        }
        latest.Answers!.Add(answer);
        if (latest.Answers.Count > Subject.MostObservations)
        {
            throw new InputException(
                $"subject {Row.Excerpt(subject)} has more than {Subject.MostObservations} observations, the limit. "
                    + "Check the subject column, or split the subject.",
                line
            );
        }
    }
}

/// <summary>A menu as the file writes it.</summary>
internal sealed class RecordedMenu(string text, int line)
{
    public string Text => text;

    public int Line => line;

    /// <summary>Null until the file's spelling of menus is settled, unless the layout gives the items apart.</summary>
    public string[]? Items { get; set; }

    public Dictionary<string, int> Answers { get; } = [];
}
