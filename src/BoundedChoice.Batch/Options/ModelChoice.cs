using BoundedChoice.Language;

namespace BoundedChoice.Batch.Options;

/// <summary>The models that the user asked for. Which they are can depend on what a dataset holds.</summary>
internal sealed class ModelChoice
{
    public const string Paper = "paper";
    public const string PaperNames = "rc,rs-order,rs-acyc,rs-asym,cla,oc";
    public const string DefaultsAdvice =
        "These models take no account of it; --models general adds status-quo, which does.";

    /// <summary>
    /// A results folder records each written model's text as an option, under this and the model's name.
    /// </summary>
    public const string TextPrefix = "model:";
    public const string AttributesKey = "--attributes";
    private const string Library = "library";
    private const string General = "general";
    private const string GeneralNames = "rc,rc:ties,outside,overload,dominant:ties,maximal:ties,partial";

    private readonly string[]? names;
    private readonly Semantics semantics;
    private readonly ModelTexts texts;
    private readonly Attributes attributes;

    /// <param name="names">Null to let each dataset decide.</param>
    /// <param name="semantics">For those that name none.</param>
    /// <param name="texts">Where written models come from, if not just from their paths.</param>
    /// <param name="attributesPath">Where the attributes are, unless the texts hold them.</param>
    /// <exception cref="InputException">A name is no model's.</exception>
    public ModelChoice(string[]? names, Semantics semantics, ModelTexts? texts = null, string? attributesPath = null)
    {
        this.texts = texts ?? new ModelTexts();
        this.names = names;
        this.semantics = semantics;
        attributes = ReadAttributes(attributesPath);
    }

    /// <param name="settings">The options.</param>
    /// <param name="names">If given, they stand in place of --models.</param>
    public static ModelChoice From(Settings settings, string[]? names = null) =>
        new(
            names ?? (settings.IsGiven(ModelOptions.Models) ? settings.Get(ModelOptions.Models) : null),
            settings.Get(ModelOptions.Reading),
            new ModelTexts
            {
                Kept = key => settings.Given(TextPrefix + key),
                Folder = settings.FolderOf(ModelOptions.Models),
            },
            settings.PathOf(ModelOptions.Attributes)
        );

    /// <summary>One spelling of a list, with no local path. The library is named in full, since it may grow.</summary>
    public static string Spell(string list) =>
        string.Join(
            ',',
            Flag.Split(list)
                .SelectMany(name =>
                    name.Equals(Library, StringComparison.OrdinalIgnoreCase) ? ModelTexts.Library : [name]
                )
                .Select(ModelName.Recorded)
        );

    /// <summary>The text of each written model, and of the attributes, as a results folder records it.</summary>
    public IEnumerable<(string Option, string Text)> Texts =>
        NamesFor(default)
            .SelectMany(ModelName.Split)
            .Where(name => name.IsWritten)
            .Select(name => (TextPrefix + name.Key, texts.Of(name).Text))
            .Concat(attributes.Columns is [] ? [] : [(TextPrefix + AttributesKey, attributes.Text)]);

    /// <summary>
    /// Whether two recorded texts give the same results. A model's comments and source may be corrected.
    /// </summary>
    public static bool MeanTheSame(string option, string one, string other)
    {
        return option != TextPrefix + AttributesKey && Statements(one).SequenceEqual(Statements(other));

        static IEnumerable<string> Statements(string text) =>
            text.Split('\n').Where(line => line is not ("" or ['#', ..]) && line.Split('"') is not ["source ", _, ""]);
    }

    public static IEnumerable<string> Expand(IEnumerable<string> names, DataShape shape) =>
        names.SelectMany(name =>
            name.ToLowerInvariant() switch
            {
                Paper => Flag.Split(PaperNames),
                Library => ModelTexts.Library,
                General => [.. Flag.Split(GeneralNames), .. shape.HasDefaults ? ["status-quo"] : (string[])[]],
                _ => [name],
            }
        );

    public string[] NamesFor(DataShape shape) =>
        [.. Expand(names ?? [shape.Answers == AnswerKinds.OneItem ? Paper : General], shape)];

    /// <summary>One for each name, even where two names mean the same.</summary>
    public ChoiceModel[] Each(DataShape shape) => ModelCatalog.ParseAll(NamesFor(shape), semantics, texts);

    public ChoiceModel[] For(DataShape shape) => [.. Each(shape).Distinct()];

    /// <summary>The subjects with what the models are given.</summary>
    /// <exception cref="InputException">Some of that is missing.</exception>
    public IReadOnlyList<Subject> Prepare(IReadOnlyList<Subject> subjects, DataShape shape)
    {
        var needsOrder = NeedsOrder(shape);
        return attributes.Columns is [] && !needsOrder
            ? subjects
            : [.. subjects.Select(subject => subject.Given(attributes, needsOrder))];
    }

    public Design Prepare(Design design, DataShape shape) =>
        attributes.Columns is [] && !NeedsOrder(shape) ? design : design.Given(attributes);

    /// <summary>What is amiss with a user's own model on the menus of the first subject who chose.</summary>
    public IEnumerable<string> Faults(DataShape shape, IEnumerable<Subject> subjects, Func<Deadline> newDeadline) =>
        subjects.FirstOrDefault(subject => !subject.IsTooLarge && subject.Observations.Any(row => row.IsReal))
            is { } first
            ? Faults(shape, Design.Of(first), $"the menus of subject {first.Id}", newDeadline)
            : [];

    public IEnumerable<string> Faults(DataShape shape, Design design, string place, Func<Deadline> newDeadline) =>
        from named in NamesFor(shape).Zip(Each(shape))
        where ModelName.Split(named.First).Exists(name => name.IsFile)
        let fault = ModelFault.Find(named.Second, design, newDeadline)
        where fault is not null
        select $"On {place}, the model {named.Second.Name} {fault}";

    /// <summary>
    /// Several items in a cell may be a slip, and they change the models, so the user must hear of them.
    /// </summary>
    public IEnumerable<string> Warnings(DataShape shape, ReadOptions reading)
    {
        if (shape.Answers.HasFlag(AnswerKinds.Sets) && reading.TieValues is [])
            yield return $"some choices hold several items, and are read as sets. {Consequence(shape, AnswerKinds.Sets)}";
    }

    public IEnumerable<string> Warnings(Dataset dataset, ReadOptions reading) =>
        NeedsOrder(dataset.Shape) && dataset.Subjects.All(subject => subject.Presentation.Orders is null)
            ? Warnings(dataset.Shape, reading)
                .Append(
                    "every menu is listed in sorted order, which a model takes for the order shown. Check that it was."
                )
            : Warnings(dataset.Shape, reading);

    public IEnumerable<string> Notes(DataShape shape, ReadOptions reading)
    {
        if (shape.Answers == AnswerKinds.Deferral)
            yield return $"some rows are deferrals. {Consequence(shape, AnswerKinds.Deferral)}";
        if (shape.Answers.HasFlag(AnswerKinds.Sets) && reading.TieValues is not [])
            yield return $"some rows are ties. {Consequence(shape, AnswerKinds.Sets)}";
        if (IgnoresDefaults(shape))
            yield return $"some rows have a default. {DefaultsAdvice}";
    }

    public bool IgnoresDefaults(DataShape shape) =>
        shape.HasDefaults && !Array.Exists(For(shape), model => model.ReadsDefaults);

    private static bool AlwaysErrsOn(ModelDescription model, AnswerKinds kind)
    {
        var mayExcuse = !model.CountsMistakes || (model.ExcusesOneItem && kind == AnswerKinds.Deferral);
        return !mayExcuse && !model.Answers.HasFlag(kind);
    }

    private bool NeedsOrder(DataShape shape) =>
        For(shape).Any(model => model.Given.Any(given => given.Kind == GivenKind.Order));

    private Attributes ReadAttributes(string? path)
    {
        // A column that one model takes for a set must hold flags, which serve another as numbers.
        Given[] columns =
        [
            .. For(default)
                .SelectMany(model => model.Given)
                .Where(given => given.Kind != GivenKind.Order)
                .OrderByDescending(given => given.Kind)
                .DistinctBy(given => given.Name),
        ];
        if (columns is [])
            return Attributes.None;
        if (texts.Kept(AttributesKey) is { } kept)
            return AttributeFile.Parse(kept, AttributesKey, columns);
        return AttributeFile.Read(
            path
                ?? throw new InputException(
                    $"a model is given '{columns[0].Name}'. Pass --attributes FILE, with the columns item and {columns[0].Name}."
                ),
            columns
        );
    }

    private string Consequence(DataShape shape, AnswerKinds kind)
    {
        var models = For(shape);
        var list = string.Join(", ", models.Select(model => model.Name));
        if (names is null)
            return $"So the models are {list}; --models names others.";
        var unable = models.Where(model => AlwaysErrsOn(model.Description, kind)).Select(model => model.Name).ToList();
        var cost = unable.Count == 0 ? "" : $" Each such row is a mistake under {string.Join(", ", unable)}.";
        return $"The models are {list}.{cost}";
    }
}
