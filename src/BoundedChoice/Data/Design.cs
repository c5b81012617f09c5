using System.Collections.Immutable;

namespace BoundedChoice.Data;

/// <summary>The menus that an experiment shows, without the choices. A menu may be shown more than once.</summary>
public sealed class Design
{
    private Design(ImmutableArray<string> alternatives, Domain domain, Asked[] questions, AnswerKinds answers)
    {
        Alternatives = alternatives;
        Domain = domain;
        Questions = questions;
        Answers = answers;
        Repeats = new int[domain.Menus.Length];
        foreach (var (question, times) in questions)
        {
            if (question.Menu.Count > 1)
                Repeats[domain.IndexOf(question.Menu)] += times;
        }
    }

    /// <summary>The labels of the alternatives.</summary>
    public ImmutableArray<string> Alternatives { get; }

    /// <summary>The distinct menus of two or more.</summary>
    public Domain Domain { get; }

    /// <summary>What a subject may answer.</summary>
    public AnswerKinds Answers { get; }

    /// <summary>The distinct questions, in order.</summary>
    internal Asked[] Questions { get; }

    /// <summary>How often each menu of the domain is shown.</summary>
    internal int[] Repeats { get; }

    /// <summary>A menu in another order is a repeat, and one with another default is not.</summary>
    internal bool HasRepeats =>
        Array.Exists(Questions, asked => asked.Times > 1 && asked.Question.Menu.Count > 1)
        || (
            HasOrders
            && Questions.DistinctBy(asked => (asked.Question.Menu, asked.Question.Default)).Count() < Questions.Length
        );

    internal bool HasOrders => Domain.Givens is not null && Array.Exists(Questions, asked => asked.Question.Order > 0);

    internal bool HasDefaults => Array.Exists(Questions, asked => asked.Question.Default is not null);

    /// <summary>Whether the questions are the domain's menus, and each answer is one item.</summary>
    internal bool AsksOnlySingleChoices =>
        Answers == AnswerKinds.OneItem && Questions.Length == Repeats.Length && !HasDefaults && !HasOrders;

    /// <summary>The number of ways to answer.</summary>
    internal BigInteger PossibleSubjects =>
        Questions
            .GroupBy(asked => asked.Question.Menu.Count, asked => asked.Times)
            .Aggregate(BigInteger.One, (product, size) =>
                product * BigInteger.Pow(Answers.CountFor(size.Key), size.Sum())
            );

    /// <summary>
    /// Equal for designs with the same numbered questions, repeats and answers, whatever their labels.
    /// </summary>
    internal string Key =>
        field ??=
            $"{Domain.Items}:{string.Join(' ', Questions)}{(Answers == AnswerKinds.OneItem ? "" : $" {Answers}")}{Domain.Givens?.Key}";

    /// <summary>The relabellings that leave the design as it is, the identity first.</summary>
    internal Relabelling[] Symmetries
    {
        get
        {
            if (field is not null)
                return field;

            var questions = Questions.ToHashSet();
            return field = Array.FindAll(Symmetry.Of(Domain).Automorphisms, map =>
                Array.TrueForAll(Questions, asked => questions.Contains(asked.Map(map.Items)))
            );
        }
    }

    /// <summary>
    /// Reads <c>4</c> (every menu of two or more out of 4 alternatives) or <c>5:2,4,5</c> (menus of those sizes only).
    /// </summary>
    /// <exception cref="InputException">The text is not of that form, or the design is past a limit.</exception>
    public static Design Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        var parts = text.Split(':', 2);
        var items = Number(parts[0], 2, ItemSet.ItemsInWord, "the number of alternatives");
        var sizes =
            parts.Length == 1
                ? Enumerable.Range(2, items - 1)
                : parts[1].Split(',').Select(size => Number(size, 2, items, "a menu size")).Distinct();
        var menus = sizes.SelectMany(size => Subsets(items, size)).Take(Subject.MostObservations + 1).ToArray();
        if (menus.Length > Subject.MostObservations)
        {
            throw new InputException(
                $"design '{text}' has more than {Subject.MostObservations} menus, the limit for a subject. "
                    + $"Name fewer sizes, as in {items}:2."
            );
        }

        var labels = Enumerable
            .Range(0, items)
            .Select(item => items <= 26 ? $"{(char)('a' + item)}" : $"x{item + 1:00}");
        return Of(labels, new Domain(items, menus));

        int Number(string word, int least, int most, string what) =>
            int.TryParse(word, NumberStyles.Integer, CultureInfo.InvariantCulture, out var value)
            && value >= least
            && value <= most
                ? value
                : throw new InputException(
                    $"design '{text}': {what} must be a whole number from {least} to {most}. "
                        + "Write a design as 4 or 5:2,4,5."
                );
    }

    /// <summary>The design that a subject answered.</summary>
    public static Design Of(Subject subject)
    {
        ArgumentNullException.ThrowIfNull(subject);
        var questions = Merged([.. subject.Observations.Select(row => new Asked(row.Question, 1))]);
        var domain = new Domain(
            subject.Alternatives.Length,
            Array.ConvertAll(questions, asked => asked.Question.Menu),
            subject.Givens
        );
        return new Design(subject.Alternatives, domain, questions, subject.Allowed ?? DataShape.Of([subject]).Answers);
    }

    /// <summary>Each menu of a domain, shown once.</summary>
    internal static Design Of(IEnumerable<string> labels, Domain domain) =>
        new([.. labels], domain, [.. domain.Menus.Select(menu => new Asked(new(menu), 1))], AnswerKinds.OneItem);

    /// <summary>The same menus, with other kinds of answer allowed.</summary>
    public Design Allowing(AnswerKinds answers) => new(Alternatives, Domain, Questions, answers);

    /// <summary>Without the one-item menus, or the defaults, where these can change no score.</summary>
    internal Design Keeping(bool oneItemMenus, bool defaults)
    {
        if (AsksOnlySingleChoices)
            return this;
        var kept = Questions
            .Where(asked => asked.Question.Menu.Count > 1 || oneItemMenus || Answers.HasFlag(AnswerKinds.Deferral))
            .Select(asked => defaults ? asked : asked with { Question = asked.Question with { Default = null } });
        return new Design(Alternatives, Domain, Merged([.. kept]), Answers);
    }

    /// <summary>
    /// The same design, renumbered so that designs which differ only by a relabelling have one <see cref="Key"/>.
    /// </summary>
    internal Design Representative()
    {
        var maps = Symmetry.Of(Domain).Maps;
        var best = Before(maps[0]);
        if (AsksOnlySingleChoices && Array.TrueForAll(Repeats, count => count == Repeats[0]))
            return best;
        foreach (var other in maps.Skip(1).Select(Before))
        {
            var order = other.Repeats.SequenceCompareTo(best.Repeats);
            if (order > 0 || (order == 0 && !AsksOnlySingleChoices && string.CompareOrdinal(other.Key, best.Key) > 0))
                best = other;
        }
        return best;
    }

    /// <summary>Other menus of the same alternatives, each shown as often as it is listed.</summary>
    internal Design WithMenus(ItemSet[] menus) =>
        new(
            Alternatives,
            new Domain(Domain.Items, menus, Domain.Givens),
            Merged(Array.ConvertAll(menus, menu => new Asked(new(menu), 1))),
            Answers
        );

    /// <summary>Its menus, each shown once.</summary>
    internal Design Once() => WithMenus([.. Domain.Menus]);

    /// <summary>For models that are given these. Each menu is taken to be shown in the order of the labels.</summary>
    internal Design Given(Attributes attributes) =>
        new(
            Alternatives,
            new Domain(Domain.Items, Domain.Menus.AsSpan(), new Givens(attributes, Alternatives, [])),
            Questions,
            Answers
        );

    internal Subject AnsweredBy(string id, IEnumerable<Observation> answers) =>
        new(id, Alternatives, [.. answers]) { Givens = Domain.Givens };

    internal Design Labelled(IEnumerable<string> labels) => new([.. labels], Domain, Questions, Answers);

    internal Design Repeated(int times) =>
        new(
            Alternatives,
            Domain,
            Array.ConvertAll(Questions, asked => asked with { Times = asked.Times * times }),
            Answers
        );

    /// <summary>Each showing of each question, in order.</summary>
    internal IEnumerable<Question> Showings() =>
        Questions.SelectMany(asked => Enumerable.Repeat(asked.Question, asked.Times));

    private static Asked[] Merged(Asked[] questions)
    {
        Array.Sort(questions, (left, right) => Question.Compare(left.Question, right.Question));
        var count = 0;
        foreach (var asked in questions)
        {
            if (count > 0 && questions[count - 1].Question == asked.Question)
                questions[count - 1] = asked with { Times = asked.Times + questions[count - 1].Times };
            else
                questions[count++] = asked;
        }
        return questions[..count];
    }

    private Design Before(Relabelling map)
    {
        var inverse = Symmetry.Inverse(map.Items);
        var questions = Merged(Array.ConvertAll(Questions, asked => asked.Map(inverse)));
        return new Design([.. map.Items.Select(item => Alternatives[item])], map.Source, questions, Answers);
    }

    private static IEnumerable<ItemSet> Subsets(int items, int size) =>
        size == 0
            ? [default]
            : Enumerable
                .Range(size - 1, items - size + 1)
                .SelectMany(top => Subsets(top, size - 1), (top, rest) => rest | ItemSet.Of(top));
}

/// <summary>A question, and how often a design asks it.</summary>
internal readonly record struct Asked(Question Question, int Times)
{
    public Asked Map(ReadOnlySpan<int> image) => this with { Question = Question.Map(image) };

    public override string ToString() =>
        $"{Question.Menu.Number:x}*{Times}{(Question.Default is { } item ? $"@{item}" : "")}{(Question.Order > 0 ? $"/{Question.Order}" : "")}";
}
