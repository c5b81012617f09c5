using System.Text;
using System.Text.Json;
using BoundedChoice.Cli.Output;
using BoundedChoice.Solving;

namespace BoundedChoice.Cli.Report;

/// <summary>
/// The data behind the sortable list. The page draws only the rows in view, and equal relations are stored once.
/// </summary>
internal static class SubjectList
{
    /// <summary>Safe inside a script element: the encoder escapes angle brackets.</summary>
    public static string Json(Findings findings, PaperTables tables)
    {
        var relations = new OrderedDictionary<string, int>();
        var json = new StringBuilder("{\"models\":[")
            .AppendJoin(',', findings.Models.Select((_, model) => Text(tables.NameOf(model))))
            .Append("],\"subjects\":[");
        foreach (var (index, subject) in findings.Study.Subjects.Index())
        {
            json.Append(index > 0 ? ",[" : "[").Append(Text(subject.Id));
            foreach (var (score, undominated, _, revealed) in subject.Models)
            {
                if (revealed is not null)
                    relations.TryAdd(revealed, relations.Count);
                json.Append(',')
                    .Append(
                        score.Value?.ToString()
                            ?? Text(
                                score.IsUnknown
                                    ? $"{score.Lower} to {score.Upper?.ToString() ?? "?"}"
                                    : ResultRows.Name(score.Status)
                            )
                    )
                    .Append(',')
                    .Append(
                        score.Value is null || undominated is not { } listing ? "null"
                        : listing.Status == SearchStatus.Complete ? $"{listing.Count}"
                        : Text($"at least {listing.Count}")
                    )
                    .Append(',')
                    .Append(revealed is null ? -1 : relations[revealed]);
            }
            json.Append(']');
        }
        return json.Append("],\"relations\":[").AppendJoin(',', relations.Keys).Append("]}").ToString();
    }

    private static string Text(string text) => $"\"{JsonEncodedText.Encode(text)}\"";
}
