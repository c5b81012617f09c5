using System.Collections.Immutable;

namespace BoundedChoice.Data;

/// <summary>One answer to one menu, in the labels of the alternatives.</summary>
/// <param name="Menu">The alternatives on offer.</param>
/// <param name="Chosen">Those chosen; none for a deferral.</param>
/// <param name="Default">The item that the subject started with, if any.</param>
public sealed record LabelledAnswer(IReadOnlyList<string> Menu, IReadOnlyList<string> Chosen, string? Default = null);

/// <summary>One person's choices. Alternative i of a menu or a primitive is <c>Alternatives[i]</c>.</summary>
public sealed class Subject
{
    /// <summary>The most that can be solved. A subject that the public API makes has at most half as many.</summary>
    internal const int MostAlternatives = 2 * ItemSet.ItemsInWord;

    internal const int MostObservations = 100_000;

    /// <summary>The group of rows whose cell for it is empty.</summary>
    internal const string NoGroup = "NA";

    internal Subject(
        string id,
        ImmutableArray<string> alternatives,
        ImmutableArray<Observation> observations,
        int dropped = 0
    )
    {
        Id = id;
        Alternatives = alternatives;
        Observations = observations;
        Dropped = dropped;
        Rows = observations.Length;
    }

    /// <summary>The subject's name in its dataset.</summary>
    public string Id { get; }

    /// <summary>The labels of the union of the subject's menus, sorted.</summary>
    public ImmutableArray<string> Alternatives { get; }

    /// <summary>The choices, in the order given. A menu may repeat.</summary>
    public ImmutableArray<Observation> Observations { get; }

    /// <summary>How many rows were left out because they hold no choice.</summary>
    public int Dropped { get; }

    /// <summary>
    /// The treatment, session or domain that the choices belong to; null unless the file was read in groups.
    /// </summary>
    public string? Group { get; private init; }

    /// <summary>Whether there are too many alternatives to solve. <see cref="Observations"/> is then empty.</summary>
    internal bool IsTooLarge => Alternatives.Length > MostAlternatives;

    /// <summary>The number of rows that were kept, also for a subject that is too large to hold them.</summary>
    internal int Rows { get; init; }

    /// <summary>The kinds of answer that were open to the subject: those that anyone in their group gave.</summary>
    internal AnswerKinds? Allowed { get; set; }

    internal Presentation Presentation { get; init; }

    /// <summary>Null unless some model needs them.</summary>
    internal Givens? Givens { get; init; }

    /// <summary>Builds a subject from labelled choices. Labels are compared exactly.</summary>
    /// <exception cref="InputException">A choice is not in its menu, or the subject is past a limit.</exception>
    public static Subject Create(string id, IEnumerable<(string[] Menu, string Choice)> choices) =>
        FromAnswers(id, choices.Select(row => new LabelledAnswer(row.Menu, [row.Choice])));

    /// <summary>
    /// Builds a subject who may defer, choose several items or have defaults. Labels are compared exactly.
    /// </summary>
    /// <exception cref="InputException">
    /// A chosen item or a default is not in its menu, or the subject is past a limit.
    /// </exception>
    public static Subject FromAnswers(string id, IEnumerable<LabelledAnswer> answers) =>
        FromAnswers(id, answers, ItemSet.ItemsInWord);

    private static Subject FromAnswers(string id, IEnumerable<LabelledAnswer> answers, int mostAlternatives)
    {
        ArgumentNullException.ThrowIfNull(id);
        var rows = answers.ToList();
        var labels = rows.SelectMany(row => row.Menu).Distinct().Order(Labels.Order).ToImmutableArray();
        if (labels.Length > mostAlternatives || rows.Count > MostObservations)
        {
            throw new InputException(
                $"subject {id} is past the limit of {mostAlternatives} alternatives and {MostObservations} "
                    + "observations."
            );
        }
        return new Subject(id, labels, [.. rows.Select(Observe)]);

        Observation Observe(LabelledAnswer row)
        {
            foreach (var choice in row.Chosen)
                RequireInMenu(row, "chooses", choice);
            if (row.Menu.Count == 0)
                throw new InputException($"subject {id} has an empty menu.");
            if (row.Default is null)
                return new Observation(SetOf(row.Menu), SetOf(row.Chosen));
            RequireInMenu(row, "has the default", row.Default);
            return new Observation(SetOf(row.Menu), SetOf(row.Chosen), labels.IndexOf(row.Default));
        }

        void RequireInMenu(LabelledAnswer row, string verb, string label)
        {
            if (!row.Menu.Contains(label))
            {
                throw new InputException(
                    $"subject {id} {verb} '{label}', which is not in the menu {{{string.Join(",", row.Menu)}}}."
                );
            }
        }

        ItemSet SetOf(IEnumerable<string> some) => ItemSet.Of(some.Select(label => labels.IndexOf(label)));
    }

    /// <summary>
    /// The subject that these observations alone make: it has only the alternatives that they mention.
    /// </summary>
    internal Subject Restrict(IEnumerable<Observation> kept)
    {
        var rows = kept.ToList();
        var part = FromAnswers(Id, rows.Select(Labelled), MostAlternatives);
        return Givens is null
            ? part
            : part.With(
                Givens.For(part.Alternatives),
                part.Observations.Zip(rows, (row, own) => InOrder(row, own.Question.Order))
            );
    }

    /// <summary>The same subject, for models that are given attributes or the order shown.</summary>
    /// <exception cref="InputException">The data lack what is needed.</exception>
    internal Subject Given(Attributes attributes, bool needsOrder)
    {
        if (needsOrder && !Presentation.HasPlaces)
        {
            throw new InputException(
                "a model is given the order shown, which this layout does not hold. List each menu's items as they were shown."
            );
        }
        if (!needsOrder || Presentation.Orders is not { } shown)
            return With(new Givens(attributes, Alternatives, []), Observations);
        var byContent = Comparer<int[]>.Create((one, other) => one.SequenceCompareTo(other));
        int[][] orders =
        [
            .. new SortedSet<int[]>(shown.Where(ranks => !ranks.SequenceEqual(ranks.Order())), byContent),
        ];
        var rows = Observations.Zip(shown, (row, ranks) =>
            InOrder(row, Math.Max(0, 1 + Array.BinarySearch(orders, ranks, byContent)))
        );
        return With(new Givens(attributes, Alternatives, orders), rows);
    }

    internal Subject With(Givens? givens, IEnumerable<Observation> observations) =>
        new(Id, Alternatives, [.. observations], Dropped)
        {
            Group = Group,
            Rows = Rows,
            Allowed = Allowed,
            Presentation = Presentation,
            Givens = givens,
        };

    /// <summary>The labels of a menu, in the order shown if a model reads that.</summary>
    internal string ListOf(Question question) =>
        Labels.Join(Givens?.Shown(question) ?? question.Menu.ToArray(), Alternatives);

    /// <summary>Whether both saw the same menus of as many alternatives, in the same order.</summary>
    internal bool SawSameMenusAs(Subject other)
    {
        if (Alternatives.Length != other.Alternatives.Length || Observations.Length != other.Observations.Length)
            return false;
        if (!Equals(Givens, other.Givens))
            return false;
        for (var row = 0; row < Observations.Length; row++)
        {
            if (Observations.ItemRef(row).Menu != other.Observations.ItemRef(row).Menu)
                return false;
        }
        return true;
    }

    /// <summary>The same subjects in no group, each allowed whatever any of them was.</summary>
    internal static List<Subject> Pooled(List<Subject> subjects)
    {
        var kinds = subjects.Aggregate(DataShape.Of(subjects).Answers, (all, subject) =>
            all | (subject.Allowed ?? all)
        );
        return subjects.ConvertAll(subject => new Subject(
            subject.Id,
            subject.Alternatives,
            subject.Observations,
            subject.Dropped
        )
        {
            Allowed = kinds,
            Presentation = subject.Presentation,
            Givens = subject.Givens,
        });
    }

    /// <summary>The same person, with the same answers open to them, who gave these instead.</summary>
    internal Subject Answering(Observation[] answers) =>
        new(Id, Alternatives, [.. answers], Dropped)
        {
            Group = Group,
            Allowed = Allowed,
            Presentation = answers.Length == Observations.Length ? Presentation : default,
            Givens = Givens,
        };

    internal Subject InGroup(string? group) =>
        group is null
            ? this
            : new(Id, Alternatives, Observations, Dropped)
            {
                Group = group,
                Rows = Rows,
                Presentation = Presentation,
            };

    private static Observation InOrder(Observation row, int order) =>
        new(row.Question with { Order = order }, row.Chosen);

    private LabelledAnswer Labelled(Observation row) =>
        new(LabelsOf(row.Menu), LabelsOf(row.Chosen), row.Default is { } item ? Alternatives[item] : null);

    private string[] LabelsOf(ItemSet items) => Array.ConvertAll(items.ToArray(), item => Alternatives[item]);
}
