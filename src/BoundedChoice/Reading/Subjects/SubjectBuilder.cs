using System.Collections.Immutable;

namespace BoundedChoice.Reading;

/// <summary>Makes a subject of some entries, numbering only the alternatives that they mention.</summary>
internal sealed class SubjectBuilder(ChoiceRecords records, AnswerMeanings meanings)
{
    private readonly ResolvedAnswer[] answers = meanings.Answers;
    private readonly string[] labels = meanings.Alternatives.Labels;

    // By alternative of the file: its number for the subject in hand, or -1.
    private readonly int[] local = [.. meanings.Alternatives.Labels.Select(_ => -1)];

    // By answer: what it was under the numbering that it last had. Most subjects have the numbering of the one before.
    private readonly Numbered[] observed = new Numbered[meanings.Answers.Length];

    // By answer. Null if the file tells of no order but the sorted one.
    private readonly int[][]? listings =
        records.HasPlaces && meanings.Answers.Any(answer => !answer.Menu.SequenceEqual(answer.Menu.Order()))
            ? Array.ConvertAll(meanings.Answers, answer => Ranks(answer.Menu))
            : null;
    private readonly bool[][]? filled =
        records.Places == PlaceKind.Columns
        && records.Menus.Any(menu => menu.Slots!.SkipWhile(item => item is not null).Any(item => item is not null))
            ? [.. records.Answers.Select(answer => Array.ConvertAll(answer.Menu.Slots!, item => item is not null))]
            : null;
    private readonly List<int> used = [];
    private ImmutableArray<string> latestAlternatives = [];

    /// <param name="id">The subject's name.</param>
    /// <param name="counts">By entry of the file, how often it stands; null for once each.</param>
    public Subject Build(string id, int[] entries, int[]? counts)
    {
        var (kept, dropped) = Survey(id, entries, counts);
        NumberAlternatives();
        var isTooLarge = used.Count > Subject.MostAlternatives;
        var listed = listings is null ? null : new int[isTooLarge ? 0 : kept];
        var observations = isTooLarge ? [] : Observe(entries, counts, kept, listed);
        foreach (var label in used)
            local[label] = -1;
        used.Clear();
        return new Subject(id, latestAlternatives, observations, dropped)
        {
            Rows = kept,
            Presentation = new(counts is null && records.HasEntryForEachChoice, records.HasPlaces, listings, listed)
            {
                Filled = filled,
            },
        };
    }

    public static InputException TooManyObservations(string id, int line) =>
        new(
            $"subject {Row.Excerpt(id)} has more than {Subject.MostObservations} observations, the limit. "
                + "Check the subject column, or split the subject.",
            line
        );

    private ImmutableArray<Observation> Observe(int[] entries, int[]? counts, int kept, int[]? listed)
    {
        var observations = new Observation[kept];
        var next = 0;
        foreach (var entry in entries)
        {
            var times = counts?[entry] ?? 1;
            foreach (var answer in times > 0 ? records.AnswersOf(entry) : [])
            {
                if (IsDropped(answer))
                    continue;
                observations.AsSpan(next, times).Fill(Renumbered(answer));
                listed?.AsSpan(next, times).Fill(answer);
                next += times;
            }
        }
        return ImmutableCollectionsMarshal.AsImmutableArray(observations);
    }

    private static int[] Ranks(int[] menu)
    {
        int[] sorted = [.. menu];
        Array.Sort(sorted);
        return Array.ConvertAll(menu, label => Array.BinarySearch(sorted, label));
    }

    private Observation Renumbered(int answer)
    {
        ref var known = ref observed[answer];
        if (known.Alternatives == latestAlternatives)
            return known.Observation;
        var (menu, chosen, statusQuo) = answers[answer];
        var observation = new Observation(Local(menu), Local(chosen), statusQuo is { } item ? local[item] : null);
        known = new(latestAlternatives, observation);
        return observation;
    }

    private bool IsDropped(int answer) =>
        answers[answer].Chosen.Length == 0 && records.Options.Missing != MissingChoice.Keep;

    private ItemSet Local(int[] some)
    {
        var items = default(ItemSet);
        foreach (var label in some)
            items |= ItemSet.Of(local[label]);
        return items;
    }

    /// <summary>Counts the rows and gathers their alternatives, each within its limit.</summary>
    private (int Kept, int Dropped) Survey(string id, int[] entries, int[]? counts)
    {
        var kept = 0;
        var dropped = 0;
        foreach (var entry in entries)
        {
            var times = counts?[entry] ?? 1;
            foreach (var answer in times > 0 ? records.AnswersOf(entry) : [])
            {
                if (IsDropped(answer))
                {
                    dropped += times;
                    continue;
                }
                kept += times;
                Use(answers[answer].Menu);
            }
            if (used.Count > ItemSet.ItemsInWord && !records.Options.AllowsManyAlternatives)
            {
                throw new InputException(
                    $"subject {Row.Excerpt(id)} has more than {ItemSet.ItemsInWord} alternatives, the limit. "
                        + "Check the menus, or split the subject.",
                    records.Lines[entry]
                );
            }
            if (kept + dropped > Subject.MostObservations)
                throw TooManyObservations(id, records.Lines[entry]);
        }
        return (kept, dropped);
    }

    private void Use(int[] menu)
    {
        foreach (var label in menu)
        {
            if (local[label] < 0)
                used.Add(label);
            local[label] = 0;
        }
    }

    /// <summary>Subjects with the same alternatives as the one before share its list of them.</summary>
    private void NumberAlternatives()
    {
        used.Sort();
        var isSame = used.Count == latestAlternatives.Length;
        for (var item = 0; item < used.Count; item++)
        {
            local[used[item]] = item;
            isSame = isSame && labels[used[item]] == latestAlternatives[item];
        }
        if (!isSame)
            latestAlternatives = [.. used.Select(label => labels[label])];
    }

    private readonly record struct Numbered(ImmutableArray<string> Alternatives, Observation Observation);
}
