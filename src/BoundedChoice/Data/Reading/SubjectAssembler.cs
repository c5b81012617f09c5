using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace BoundedChoice.Data.Reading;

/// <summary>
/// Turns recorded cells into subjects: splits menus, settles which labels are one alternative, and checks each choice.
/// </summary>
internal sealed class SubjectAssembler
{
    private const int Deferred = -1;

    private readonly ChoiceRecords records;
    private readonly ReadOptions options;
    private readonly string separator;

    // The file's alternatives in order, and the number of each spelling. Upper-case keys stand for every case of a
    // label.
    private readonly string[] labels;
    private readonly Dictionary<string, int> numbers = [];
    private readonly HashSet<string> caseMatters = [];
    private readonly (int[] Menu, int Choice)[] answers;
    private ImmutableArray<string> latestAlternatives = [];

    public SubjectAssembler(ChoiceRecords records, ReadOptions options)
    {
        (this.records, this.options) = (records, options);
        var unsplit = records.Menus.Where(menu => menu.Items is null).Select(menu => (menu.Text, menu.Line)).ToList();
        separator =
            unsplit.Count == 0
                ? MenuSpelling.Marks
                : options.MenuSeparator
                    ?? MenuSpelling.Guess(
                        unsplit,
                        [
                            .. records
                                .Answers.Select(answer => ChoiceRecords.Plain(answer.Choice))
                                .Where(choice => !records.IsMissing(choice)),
                        ]
                    );
        foreach (var menu in records.Menus)
            menu.Items = Items(menu);

        var spellings = records.Menus.SelectMany(menu => menu.Items!).Distinct().Order(Labels.Order).ToList();
        labels = [.. spellings.Where(label => numbers.TryAdd(Key(label), numbers.Count))];
        answers = [.. records.Answers.Select(answer => Resolve(answer.Menu, answer.Choice, answer.Line))];
        Notes =
            MenuSpelling.Describe(separator)
            + (
                labels.Length < spellings.Count
                || records
                    .Answers.Index()
                    .Any(answer =>
                        answers[answer.Index].Choice is not Deferred and var chosen
                        && answer.Item.Choice != labels[chosen]
                        && answer.Item.Choice.Equals(labels[chosen], StringComparison.OrdinalIgnoreCase)
                    )
                    ? "; upper and lower case taken as the same"
                    : ""
            );
    }

    public string Notes { get; }

    public Dataset Assemble(string description)
    {
        var local = new int[labels.Length];
        Array.Fill(local, -1);
        var subjects = records.Subjects.Select(subject => Assemble(subject.Key, subject.Value, local)).ToList();
        var dropped = subjects.Sum(subject => (long)subject.Dropped);
        var skipped =
            options.Missing == MissingChoice.SkipSubject ? subjects.RemoveAll(subject => subject.Dropped > 0) : 0;
        var deferrals =
            skipped > 0 ? $"; {skipped} with a missing choice left out"
            : dropped > 0 ? $"; {dropped} rows with no choice dropped"
            : "";
        var alternatives =
            $"{string.Join(", ", labels.Take(8).Select(Row.Excerpt))}{(labels.Length > 8 ? $" and {labels.Length - 8} more" : "")}";
        return new Dataset(
            subjects,
            $"{description}{Notes}; alternatives {alternatives}; "
                + $"{subjects.Count} subject{(subjects.Count == 1 ? "" : "s")}{deferrals}"
        );
    }

    private Subject Assemble(string id, List<int> rows, int[] local)
    {
        var used = new List<int>();
        var kept = 0;
        foreach (var row in rows)
        {
            if (answers[row].Choice == Deferred)
                continue;
            kept++;
            foreach (var label in answers[row].Menu)
            {
                if (local[label] < 0)
                    used.Add(label);
                local[label] = 0;
            }
            if (used.Count > Subject.MostAlternatives)
            {
                throw new InputException(
                    $"subject {Row.Excerpt(id)} has more than {Subject.MostAlternatives} alternatives, the limit. "
                        + "Check the menus, or split the subject.",
                    records.Answers[row].Line
                );
            }
        }
        used.Sort();
        var same = used.Count == latestAlternatives.Length;
        for (var item = 0; item < used.Count; item++)
        {
            local[used[item]] = item;
            same = same && labels[used[item]] == latestAlternatives[item];
        }
        if (!same)
            latestAlternatives = [.. used.Select(label => labels[label])];

        var observations = new Observation[kept];
        kept = 0;
        foreach (var row in rows)
        {
            var (menu, choice) = answers[row];
            if (choice == Deferred)
                continue;
            var items = default(ItemSet);
            foreach (var label in menu)
                items |= ItemSet.Of(local[label]);
            observations[kept++] = new Observation(items, local[choice]);
        }
        foreach (var label in used)
            local[label] = -1;
        return new Subject(
            id,
            latestAlternatives,
            ImmutableCollectionsMarshal.AsImmutableArray(observations),
            rows.Count - kept
        );
    }

    private string[] Items(RecordedMenu menu)
    {
        var items = Array.ConvertAll(
            menu.Items
                ?? MenuSpelling.TrySplit(menu.Text, separator)
                ?? throw Fault("has a gap between two separators. Remove one"),
            ChoiceRecords.Plain
        );
        if (items.Length == 0)
            throw new InputException("the menu is empty. Fill it in, or delete the row.", menu.Line);
        if (items.Length > Subject.MostAlternatives)
            throw Fault($"has more than {Subject.MostAlternatives} alternatives, the limit. Check --menu-separator");
        if (Array.Exists(items, item => item.AsSpan().ContainsAny('\n', '\r')))
            throw Fault("runs over a line end. Check the quotes on this line");
        foreach (var alike in items.GroupBy(item => item.ToUpperInvariant()).Where(group => group.Count() > 1))
        {
            if (alike.Distinct().Count() < alike.Count())
                throw Fault($"lists {Row.Excerpt(alike.First())} twice. Remove one, or set --menu-separator");
            caseMatters.Add(alike.Key);
        }
        return items;

        InputException Fault(string what) => new($"the menu {Row.Excerpt(menu.Text)} {what}.", menu.Line);
    }

    private string Key(string label) =>
        options.CaseSensitive || caseMatters.Contains(label.ToUpperInvariant()) ? label : label.ToUpperInvariant();

    private (int[] Menu, int Choice) Resolve(RecordedMenu menu, string cell, int line)
    {
        var items = Array.ConvertAll(menu.Items!, item => numbers[Key(item)]);
        var chosen = Find(cell);
        if (
            records.IsMissing(cell)
            && !(
                chosen is not null
                && options.MissingValues is null
                && !cell.Equals("NA", StringComparison.Ordinal)
                && menu.Items.Contains(cell)
            )
        )
        {
            if (chosen is not null && options.MissingValues is null)
            {
                throw new InputException(
                    $"the choice {Row.Excerpt(cell)} could be an item of the menu or a missing value. "
                        + "If it is the item, pass --missing-values \"\".",
                    line
                );
            }

            return Defer();
        }
        if (chosen is not null)
            return (items, chosen.Value);

        // A choice may be written like a menu: {a}, ['a'] or [].
        var parts = MenuSpelling.TrySplit(cell, MenuSpelling.Marks);
        if (parts is [])
            return Defer();
        if (parts is [var only] && Find(only) is { } inner)
            return (items, inner);
        var several = ((string[])[MenuSpelling.Marks, " ", separator]).Any(each =>
            MenuSpelling.TrySplit(cell, each) is { Length: > 1 } some && some.All(part => Find(part) is not null)
        );
        throw new InputException(
            several
                ? $"the cell {Row.Excerpt(cell)} holds several choices, and these models explain one a row. "
                    + "Keep one, or give each a row."
                : $"the choice {Row.Excerpt(cell)} is not in the menu "
                    + $"{Row.Excerpt(menu.Text)}{(items.Length == 1 ? ", read as one item" : "")}. "
                    + "Correct it, or see --menu-separator and --missing-values.",
            line
        );

        int? Find(string label) =>
            numbers.TryGetValue(Key(ChoiceRecords.Plain(label)), out var number) && items.Contains(number)
                ? number
                : null;

        (int[], int) Defer() =>
            options.Missing != MissingChoice.Error
                ? (items, Deferred)
                : throw new InputException(
                    "the choice is missing. Fill it in, or pass --missing drop or --missing skip-subject.",
                    line
                );
    }
}
