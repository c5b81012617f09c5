using BoundedChoice.Language;
using BoundedChoice.Models;

namespace BoundedChoice.Encodings;

/// <summary>Every model by name: those that are built in, those of the library, and files of the language.</summary>
public static class ModelCatalog
{
    // Results are remembered for each instance, so one name with one text has one.
    private static readonly ConcurrentDictionary<(string Name, string Text, Semantics), ChoiceModel> Instances = [];

    /// <summary>The names of the six models that are analysed by default.</summary>
    public static IReadOnlyList<string> DefaultNames { get; } = ["rc", "rs-order", "rs-acyc", "rs-asym", "cla", "oc"];

    /// <summary>The names of the library's models, which are written in the language.</summary>
    public static IReadOnlyList<string> LibraryNames => ModelTexts.Library.AsReadOnly();

    /// <summary>
    /// Reads a name such as <c>rs-acyc</c>, a variant such as <c>cla:floor=2</c>, a name with its own semantics such as
    /// <c>oc@complete</c>, a file such as <c>mine.choice:k=3</c>, or a conjunction such as <c>expansion+weak-warp</c>.
    /// </summary>
    /// <exception cref="InputException">The text names no model, or the file holds a mistake.</exception>
    public static ChoiceModel Parse(string text, Semantics semantics = Semantics.Definition)
    {
        ArgumentNullException.ThrowIfNull(text);
        return ParseAll([text], semantics, new ModelTexts())[0];
    }

    /// <summary>A model from its text in the language.</summary>
    /// <param name="name">What results call it, and then any parameters, as in <c>mine:k=3</c>.</param>
    /// <param name="text">What a <c>.choice</c> file would hold.</param>
    /// <exception cref="InputException">The text holds a mistake.</exception>
    public static ChoiceModel FromText(string name, string text)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(text);
        var stem = name.Split(':')[0];
        return Written(stem, name[stem.Length..], ModelSource.Of(stem, text), Semantics.Definition);
    }

    /// <summary>A file keeps its extension in results only where another of these models has its name.</summary>
    internal static ChoiceModel[] ParseAll(string[] texts, Semantics semantics, ModelTexts sources)
    {
        var lists = Array.ConvertAll(texts, ModelName.Split);
        var all = lists.SelectMany(members => members).ToList();
        RequireDistinctFiles(all.FindAll(name => name.IsFile), sources);
        return
        [
            .. lists.Select(members =>
                members is [var only] ? Load(only) : Conjoin(members, [.. members.Select(Load)], semantics)
            ),
        ];

        ChoiceModel Load(ModelName name)
        {
            var own = name.Reading is "" ? semantics : SemanticsOf(name);
            var isTaken = all.Exists(other =>
                !other.IsFile && other.Stem.Equals(name.Stem, StringComparison.OrdinalIgnoreCase)
            );
            return name.IsWritten
                ? Written(isTaken ? name.Key : name.Stem, name.Arguments, sources.Of(name), own)
                : BuiltIn(name, own);
        }
    }

    /// <summary>With the model's semantics, where that is not the usual one.</summary>
    internal static string NameOf(ChoiceModel model, Semantics usual) =>
        model.Semantics == usual || !model.HasPrimitives ? model.Name : $"{model.Name}@{NameOf(model.Semantics)}";

    internal static string NameOf(Semantics semantics) =>
        semantics switch
        {
            Semantics.Definition => "definition",
            Semantics.Essence => "essence",
            _ => "complete",
        };

    private static void RequireDistinctFiles(List<ModelName> files, ModelTexts sources)
    {
        foreach (var alike in files.GroupBy(file => file.Stem))
        {
            if (alike.DistinctBy(file => sources.Of(file).Text).ToList() is [var one, var other, ..])
            {
                throw new InputException(
                    $"{one.Origin} and {other.Origin} would have one name in the results. Rename one."
                );
            }
        }
    }

    private static Semantics SemanticsOf(ModelName name) =>
        Enum.GetValues<Semantics>()
            .Where(each => name.Reading == $"@{NameOf(each)}")
            .Cast<Semantics?>()
            .FirstOrDefault()
        ?? throw new InputException(
            $"'{name.Reading[1..]}' in '{name.Origin}{name.Arguments}{name.Reading}' is not a semantics. "
                + "Use definition, essence or complete."
        );

    private static ChoiceModel BuiltIn(ModelName name, Semantics semantics)
    {
        if (BuiltInModels.Names.Contains(name.Origin))
            return BuiltInModels.Get(name.Origin + name.Arguments, semantics);

        var advice = Spelling.Nearest(name.Origin, ModelName.Known) is { } near ? $" Did you mean {near}?" : "";
        throw new InputException(
            $"there is no model '{name.Origin}'.{advice} The names are {string.Join(", ", ModelName.Known)}. "
                + $"A file's name must end in {ModelName.Extension}."
        );
    }

    private static ChoiceModel Written(string stem, string arguments, ModelSource source, Semantics semantics) =>
        Instances.GetOrAdd((stem + arguments, source.Text, semantics), _ => new WrittenModel(
            stem,
            arguments,
            source,
            semantics
        ));

    private static ChoiceModel Conjoin(List<ModelName> names, ChoiceModel[] members, Semantics semantics)
    {
        var text = string.Join(
            '+',
            names.Zip(members, (name, member) =>
                (name.IsWritten ? member.Name : name.Origin + name.Arguments) + name.Reading
            )
        );
        var texts = string.Join('\0', members.Select(member => member.Description.Text));
        return Instances.GetOrAdd((text, texts, semantics), _ => Conjoin(text, members, semantics));
    }

    private static ChoiceModel Conjoin(string name, ChoiceModel[] members, Semantics semantics)
    {
        var axioms = members.OfType<WrittenModel>().Where(member => member.Tree.ChoiceFunction is not null).ToList();
        var others = members.Except(axioms).ToList();
        if (others.Find(member => member.ChoosesSets) is { } general)
        {
            throw new InputException(
                $"'{name}': {general.Name} cannot be joined with +, which is for written axioms and models of one choice."
            );
        }
        if (others is [])
        {
            return new WrittenModel(
                name,
                axioms,
                axioms.Aggregate(AnswerKinds.All, (kinds, axiom) => kinds & axiom.Tree.Answers),
                semantics
            );
        }
        return axioms is [] or [{ ChoosesSets: false }]
            ? new Conjunction(name, semantics, members)
            : new Conjunction(
                name,
                semantics,
                [new WrittenModel(name, axioms, AnswerKinds.OneItem, semantics), .. others]
            );
    }
}
