using BoundedChoice.Analysis;

namespace BoundedChoice.Cli.Output;

/// <summary>An inclusion diagram as text and for Graphviz. A count is null where it is not known exactly.</summary>
internal sealed class DiagramText(InclusionDiagram diagram, string[] names, string?[] counts)
{
    private IEnumerable<string> Unknown =>
        from left in Enumerable.Range(0, names.Length)
        from right in Enumerable.Range(0, names.Length)
        where diagram[left, right].OnlyLeft.Exists is null
        select $"Unknown: whether {names[left]} lies inside {names[right]}.";

    public string Text(string heading)
    {
        var labels = diagram.Groups.Select(Label).ToList();
        var width = labels.Max(label => label.Length);
        var rows = labels.Select(
            (label, group) =>
            {
                var outer = diagram
                    .Covers.Where(cover => cover.Inner == group)
                    .Select(cover => labels[cover.Outer])
                    .ToList();
                var count = counts[diagram.Groups[group][0]];
                return $"  {label.PadRight(width)}{(count is null ? "" : $"  explains {count, 9}")}{(outer.Count == 0 ? "" : $"  < {string.Join(", ", outer)}")}".TrimEnd();
            }
        );
        return string.Join(
            '\n',
            [
                $"{heading} (A < B: B explains all that A does{(Unknown.Any() ? "" : ", and more")}):",
                .. rows,
                .. Unknown,
                "",
            ]
        );
    }

    public string Dot() =>
        string.Join(
            '\n',
            [
                "digraph inclusions {",
                "  rankdir=BT;",
                "  node [shape=box];",
                .. Unknown.Any() ? [$"  label=\"{string.Join("\\n", Unknown)}\";"] : Array.Empty<string>(),
                .. diagram.Groups.Select(
                    (group, index) =>
                        $"  g{index} [label=\"{Label(group)}{(counts[group[0]] is { } count ? $"\\n{count}" : "")}\"];"
                ),
                .. diagram.Covers.Select(cover => $"  g{cover.Inner} -> g{cover.Outer};"),
                "}\n",
            ]
        );

    private string Label(int[] group) => string.Join(" = ", group.Select(model => names[model]));
}
