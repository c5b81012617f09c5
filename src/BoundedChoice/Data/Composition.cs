namespace BoundedChoice.Data;

/// <summary>
/// Unicode's composed form, NFC (Unicode Standard Annex 15). The framework's own needs ICU, which many cluster nodes
/// and
/// containers lack, and a label must be read alike on every machine.
/// </summary>
internal static class Composition
{
    /// <summary>Nothing below the first combining accent changes.</summary>
    private const char FirstAccent = '\u0300';

    // Korean syllables are numbered by their leading consonant, their vowel and their trailing consonant, if any.
    private const int FirstSyllable = 0xAC00,
        FirstLead = 0x1100,
        FirstVowel = 0x1161,
        BeforeTrails = 0x11A7,
        Leads = 19,
        Vowels = 21,
        Trails = 28;

    private static readonly Lazy<Forms> Table = new(Load);

    public static string Composed(string text)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange('\0', (char)(FirstAccent - 1)))
            return text;

        var letters = new List<int>(text.Length);
        foreach (var rune in text.EnumerateRunes())
            Decompose(rune.Value, letters);

        return string.Concat(Compose(letters).Select(char.ConvertFromUtf32));
    }

    private static int ClassOf(int letter) => Table.Value.Classes.GetValueOrDefault(letter);

    /// <summary>Adds a letter's parts, and keeps each run of accents in the order of their classes.</summary>
    private static void Decompose(int letter, List<int> letters)
    {
        if (Table.Value.Parts.TryGetValue(letter, out var parts))
        {
            Array.ForEach(parts, part => Decompose(part, letters));
            return;
        }

        var place = letters.Count;
        while (ClassOf(letter) > 0 && place > 0 && ClassOf(letters[place - 1]) > ClassOf(letter))
            place--;

        letters.Insert(place, letter);
    }

    /// <summary>An accent joins the last base letter, unless one of its own class or higher stands between.</summary>
    private static List<int> Compose(List<int> letters)
    {
        var composed = new List<int>(letters.Count);
        var lastBase = -1;
        foreach (var letter in letters)
        {
            var canReach = lastBase >= 0 && (lastBase == composed.Count - 1 || ClassOf(composed[^1]) < ClassOf(letter));
            if (canReach && Joined(composed[lastBase], letter) is { } joined)
            {
                composed[lastBase] = joined;
                continue;
            }

            if (ClassOf(letter) == 0)
                lastBase = composed.Count;

            composed.Add(letter);
        }

        return composed;
    }

    private static int? Joined(int first, int second)
    {
        var (lead, vowel, syllable, trail) = (
            first - FirstLead,
            second - FirstVowel,
            first - FirstSyllable,
            second - BeforeTrails
        );
        if (lead is >= 0 and < Leads && vowel is >= 0 and < Vowels)
            return FirstSyllable + (lead * Vowels + vowel) * Trails;
        if (syllable is >= 0 and < Leads * Vowels * Trails && syllable % Trails == 0 && trail is > 0 and < Trails)
            return first + trail;

        return Table.Value.Pairs.TryGetValue((first, second), out var joined) ? joined : null;
    }

    private static Forms Load()
    {
        var forms = new Forms([], [], []);
        using var reader = new StreamReader(
            typeof(Composition).Assembly.GetManifestResourceStream("canonical-forms.txt")!,
            Encoding.ASCII
        );
        reader.ReadLine();
        while (reader.ReadLine() is { } line)
        {
            var numbers = Array.ConvertAll(line.Split(' '), word =>
                int.Parse(word, NumberStyles.HexNumber, CultureInfo.InvariantCulture)
            );
            forms.Classes[numbers[0]] = numbers[1];
            if (numbers is [var letter, _, _, _, ..])
                forms.Parts[letter] = numbers[3..];
            if (numbers is [var joined, _, 1, var first, var second])
                forms.Pairs[(first, second)] = joined;
        }

        return forms;
    }

    private sealed record Forms(
        Dictionary<int, int> Classes,
        Dictionary<int, int[]> Parts,
        Dictionary<(int, int), int> Pairs
    );
}
