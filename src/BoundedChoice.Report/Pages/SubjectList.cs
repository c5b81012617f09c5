using BoundedChoice.Report.Prose;
using BoundedChoice.Report.Statistics;

namespace BoundedChoice.Report.Pages;

/// <summary>
/// The data behind the sortable list, in the shape that subjects.js describes. Equal labels and relations are stored
/// once.
/// </summary>
internal sealed class SubjectList(Utf8JsonWriter json)
{
    private readonly Pool<IReadOnlyList<string>> labels = new(each => string.Join('\n', each));
    private readonly Pool<Fact[]> relations = new(facts =>
        string.Join(
            ' ',
            facts.Select(fact =>
                $"{fact.Type.Name},{fact.Type.IsTransitive},{fact.Type.Words.Title},{fact.First},{fact.Second}"
            )
        )
    );

    private readonly Pool<ShownChoice> choices = new(choice =>
        $"{string.Join(' ', choice.Menu)}>{string.Join(' ', choice.Chosen)}*{choice.Times}@{choice.Default}"
    );

    /// <summary>Safe inside an element: the writer escapes angle brackets and ampersands.</summary>
    public static string Json(DatasetResults results, BestModels best)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(bytes))
            new SubjectList(json).Write(results, best);
        return Utf8.Text.GetString(bytes.WrittenSpan);
    }

    private void Write(DatasetResults results, BestModels best)
    {
        json.WriteStartObject();
        WriteList("models", results.Options.EachModel().Select(results.Options.NameOf), WriteText);
        WriteList(
            "titles",
            results.Options.EachModel().Select(model => Phrases.Capital(results.Options.TitlesOf([model]))),
            WriteText
        );
        WriteList("subjects", results.Study.Subjects, subject =>
            WriteSubject(subject, best.IsWorthTelling ? best.Of(subject) : null)
        );
        json.WriteStartObject("random");
        foreach (var design in results.Areas is not null ? results.Study.DesignsNeeded : [])
        {
            WriteList($"{design}", results.Options.EachModel(), model =>
                json.WriteStringValue($"{results.Areas![design, model].Mean:0.0}")
            );
        }
        json.WriteEndObject();
        WriteList("labels", labels.Items, each => WriteList(null, each, WriteText));
        WriteList("choices", choices.Items, WriteChoice);
        WriteList("relations", relations.Items, facts =>
            WriteList(null, facts.GroupBy(fact => fact.Type), WriteRelation)
        );
        json.WriteEndObject();
    }

    private void WriteList<T>(string? name, IEnumerable<T> items, Action<T> write)
    {
        if (name is not null)
            json.WritePropertyName(name);
        json.WriteStartArray();
        foreach (var item in items)
            write(item);
        json.WriteEndArray();
    }

    private void WriteText(string text) => json.WriteStringValue(Html.Isolated(text));

    private void WriteSubject(SubjectResult subject, List<int>? best)
    {
        json.WriteStartObject();
        json.WriteString("id", Html.Isolated(subject.Id));
        json.WriteNumber("design", subject.Design);
        json.WriteNumber("labels", labels.IndexOf(subject.Alternatives));
        WriteList("scores", subject.Models, result => WriteScore(result.Score));
        WriteList("counts", subject.Models, result =>
            WriteCount(result.Score.Value is null ? null : result.Undominated)
        );
        WriteList("revealed", subject.Models, result =>
            WriteRevealed(result.Score.Value is null ? null : result.Revealed)
        );
        if (best is [_, ..])
            WriteList("best", best, json.WriteNumberValue);
        if (Welfare.Disagreement(subject) is { } found)
            WriteList("clash", [found.FirstModel, found.SecondModel, found.Better, found.Worse], json.WriteNumberValue);
        if (subject.Choices is { } own)
        {
            WriteList("choices", own.Select(choices.IndexOf), json.WriteNumberValue);
            WriteList("mistakes", subject.Models, result => WriteList(null, result.Mistakes ?? [], WriteMistake));
        }
        json.WriteEndObject();
    }

    private void WriteChoice(ShownChoice choice) =>
        WriteList(null, [choice.Menu, choice.Chosen, [choice.Times, choice.Default ?? -1]], WriteNumbers);

    private void WriteMistake(Mistake mistake) =>
        WriteList<int[]>(
            null,
            mistake.Instead is { } items
                ?
                [
                    [mistake.Choice],
                    items,
                ]
                :
                [
                    [mistake.Choice],
                ],
            WriteNumbers
        );

    private void WriteNumbers(int[] numbers) => WriteList(null, numbers, json.WriteNumberValue);

    private void WriteScore(Score score)
    {
        if (score.Value is { } value)
            json.WriteNumberValue(value);
        else if (score.IsUnknown)
            json.WriteStringValue($"{score.Lower} to {score.Upper?.ToString() ?? "?"}");
        else
            json.WriteStringValue(ResultRows.Name(score.Status));
    }

    private void WriteCount(Listing? listing)
    {
        if (listing is not { } found)
            json.WriteNullValue();
        else if (found.Stop == StopReason.None)
            json.WriteNumberValue(found.Count);
        else
            json.WriteStringValue($"at least {found.Count}");
    }

    private void WriteRevealed(Answer<Fact[]>? revealed)
    {
        if (revealed is not { } facts)
            json.WriteNullValue();
        else if (facts.IsKnown)
            json.WriteNumberValue(relations.IndexOf(facts.Value));
        else
            json.WriteStringValue(facts.Stop.Because());
    }

    private void WriteRelation(IGrouping<FactType, Fact> relation)
    {
        var type = relation.Key;
        json.WriteStartObject();

        // The page draws some names in its own way, and a model's text may use any name.
        json.WriteString(
            "name",
            type.Part is null || type.Kind == FactKind.Prefers ? type.Name : $"{type.Shape}".ToLowerInvariant()
        );
        json.WriteString("title", type.Words.Title);
        json.WriteBoolean("transitive", type.IsTransitive);
        WriteList("pairs", relation.SelectMany(fact => new[] { fact.First, fact.Second }), json.WriteNumberValue);
        json.WriteEndObject();
    }

    /// <summary>
    /// Numbers distinct values. Most are the very objects seen before, which spares making their keys.
    /// </summary>
    private sealed class Pool<T>(Func<T, string> keyOf)
        where T : class
    {
        private readonly OrderedDictionary<string, T> byKey = [];
        private readonly Dictionary<T, int> byObject = new(ReferenceEqualityComparer.Instance);

        public IEnumerable<T> Items => byKey.Values;

        public int IndexOf(T item)
        {
            if (byObject.TryGetValue(item, out var index))
                return index;
            byKey.TryAdd(keyOf(item), item, out index);
            return byObject[item] = index;
        }
    }
}
