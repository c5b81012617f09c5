using BoundedChoice.Data;
using BoundedChoice.Encodings;
using BoundedChoice.Models;

namespace BoundedChoice.Batch.Options;

/// <summary>The models that the user asked for. Which they are can depend on what a dataset holds.</summary>
internal sealed class ModelChoice
{
    public const string Paper = "paper";
    public const string PaperNames = "rc,rs-order,rs-acyc,rs-asym,cla,oc";
    public const string DefaultsAdvice =
        "These models take no account of it; --models general adds status-quo, which does.";
    private const string General = "general";
    private const string GeneralNames = "rc,rc:ties,outside,overload,dominant:ties,maximal:ties,partial";

    private readonly string[]? names;
    private readonly Semantics semantics;

    /// <param name="names">Null to let each dataset decide.</param>
    /// <param name="semantics">For those that name none.</param>
    /// <exception cref="InputException">A name is no model's.</exception>
    public ModelChoice(string[]? names, Semantics semantics)
    {
        this.names = names;
        this.semantics = semantics;
        For(default);
    }

    public static ModelChoice From(Settings settings) =>
        new(
            settings.IsGiven(ModelOptions.Models) ? settings.Get(ModelOptions.Models) : null,
            settings.Get(ModelOptions.Reading)
        );

    public static IEnumerable<string> Expand(IEnumerable<string> names, DataShape shape) =>
        names.SelectMany(name =>
            name.ToLowerInvariant() switch
            {
                Paper => Flag.Split(PaperNames),
                General => [.. Flag.Split(GeneralNames), .. shape.HasDefaults ? ["status-quo"] : (string[])[]],
                _ => [name],
            }
        );

    public string[] NamesFor(DataShape shape) =>
        [.. Expand(names ?? [shape.Answers == AnswerKinds.OneItem ? Paper : General], shape)];

    public ChoiceModel[] For(DataShape shape) =>
        [.. NamesFor(shape).Select(name => ModelCatalog.Parse(name, semantics)).Distinct()];

    /// <summary>
    /// Several items in a cell may be a slip, and they change the models, so the user must hear of them.
    /// </summary>
    public IEnumerable<string> Warnings(DataShape shape)
    {
        if (shape.Answers.HasFlag(AnswerKinds.Sets))
        {
            yield return "some choices hold several items, and are read as sets. "
                + $"{Consequence(shape, AnswerKinds.Sets)}";
        }
    }

    public IEnumerable<string> Notes(DataShape shape)
    {
        if (shape.Answers == AnswerKinds.Deferral)
            yield return $"some rows are deferrals. {Consequence(shape, AnswerKinds.Deferral)}";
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
