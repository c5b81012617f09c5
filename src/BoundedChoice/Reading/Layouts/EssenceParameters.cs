namespace BoundedChoice.Reading;

/// <summary>
/// Reads <c>letting dataset be sequence(({1,2}, 1), ...)</c> from an Essence parameter file. Other statements are
/// passed over.
/// </summary>
internal sealed partial class EssenceParameters
{
    private readonly List<(string Text, int Line)> tokens = [];
    private int next;

    private EssenceParameters(TextFile file)
    {
        using var reader = file.Open();
        for (var line = 1; reader.ReadLine() is { } text; line++)
            tokens.AddRange(Token().Matches(Labels.Clean(text.Split('$')[0])).Select(match => (match.Value, line)));
    }

    private (string Text, int Line) Current => next < tokens.Count ? tokens[next] : ("", tokens[^1].Line);

    public static void Read(TextFile file, ChoiceRecords records) => new EssenceParameters(file).Read(records);

    [GeneratedRegex(@"-?\w+|\S")]
    private static partial Regex Token();

    private void Read(ChoiceRecords records)
    {
        var starts = Enumerable
            .Range(0, Math.Max(0, tokens.Count - 1))
            .Where(place => tokens[place].Text == "letting" && tokens[place + 1].Text == "dataset")
            .ToList();
        if (starts.Count == 0)
        {
            throw new InputException(
                "there is no statement 'letting dataset be sequence(({1,2}, 1), ...)'. Add it, or move the file away."
            );
        }

        if (starts.Count > 1)
            throw new InputException("the dataset is given a second time. Keep one.", tokens[starts[1]].Line);

        next = starts[0] + 2;
        if (!Take("="))
            Expect("be");
        Expect("sequence");
        Expect("(");
        do ReadObservation(records);
        while (Take(",") && Current.Text != ")");
        Expect(")");
        if (Current.Text is not ("" or "letting"))
            throw Unexpected("'letting' or the end of the file");
    }

    private void ReadObservation(ChoiceRecords records)
    {
        var line = Current.Line;
        Take("tuple");
        Expect("(");
        Expect("{");
        var items = new List<string>();
        do items.Add(Item());
        while (Take(","));
        Expect("}");
        Expect(",");
        records.Add(new Row(line, []), records.Menu([.. items], line), Item());
        Expect(")");
    }

    private string Item() =>
        Current.Text is [.., var last] && (char.IsLetterOrDigit(last) || last == '_')
            ? tokens[next++].Text
            : throw Unexpected("an item");

    private bool Take(string text)
    {
        if (Current.Text != text)
            return false;
        next++;
        return true;
    }

    private void Expect(string text)
    {
        if (!Take(text))
            throw Unexpected($"'{text}'");
    }

    private InputException Unexpected(string wanted) =>
        new(
            $"expected {wanted}, but found "
                + $"{(Current.Text.Length == 0 ? "the end of the file" : Row.Excerpt(Current.Text))}. The form is: "
                + $"letting dataset be sequence(({{1,2}}, 1), ...).",
            Current.Line
        );
}
