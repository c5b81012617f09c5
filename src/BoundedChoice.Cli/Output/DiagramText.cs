namespace BoundedChoice.Cli.Output;

/// <summary>An inclusion diagram as text and for Graphviz. A count is null where it is not known exactly.</summary>
internal sealed class DiagramText(InclusionDiagram diagram, string[] names, string?[] counts)
{
    public const string DotOpening = "digraph inclusions {\n  rankdir=BT;\n  node [shape=box];\n";

    private readonly List<string> labels =
    [
        .. diagram.Groups.Select(group => string.Join(" = ", group.Select(model => names[model]))),
    ];

    private readonly List<string> unknown =
    [
        .. from left in Enumerable.Range(0, names.Length)
        from right in Enumerable.Range(0, names.Length)
        where diagram[left, right].OnlyLeft.Exists is null
        select $"Unknown: whether {names[left]} lies inside {names[right]}.",
    ];

    public string Text(string heading)
    {
        var meaning = unknown.Count > 0 ? "B explains all that A does" : "B explains all that A does, and more";
        return string.Join(
            '\n',
            [$"{heading} (A < B: {meaning}):", .. labels.Select((_, group) => Line(group)), .. unknown, ""]
        );
    }

    public string Dot()
    {
        var lines = new List<string>();
        if (unknown.Count > 0)
            lines.Add($"  label=\"{string.Join("\\n", unknown.Select(Escaped))}\";");
        foreach (var (group, label) in labels.Index())
        {
            var text = CountOf(group) is { } count ? $"{Escaped(label)}\\n{count}" : Escaped(label);
            lines.Add($"  g{group} [label=\"{text}\"];");
        }
        lines.AddRange(diagram.Covers.Select(cover => $"  g{cover.Inner} -> g{cover.Outer};"));
        return $"{DotOpening}{string.Join('\n', lines)}\n}}\n";
    }

    /// <summary>Graphviz reads backslashes and HTML entities in a label, and a quote would end it.</summary>
    private static string Escaped(string text) =>
        Words.Harmless(text).Replace("\\", "\\\\").Replace("\"", "\\\"").Replace("&", "&amp;").Replace("\n", "\\n");

    private string? CountOf(int group) => counts[diagram.Groups[group][0]];

    private string Line(int group)
    {
        var line = $"  {labels[group].PadRight(labels.Max(label => label.Length))}";
        if (CountOf(group) is { } count)
            line += $"  explains {count, 9}";
        var outer = diagram.Covers.Where(cover => cover.Inner == group).Select(cover => labels[cover.Outer]).ToList();
        if (outer.Count > 0)
            line += $"  < {string.Join(", ", outer)}";
        return line.TrimEnd();
    }
}
