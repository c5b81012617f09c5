using BoundedChoice.Encodings;

namespace BoundedChoice.Language;

/// <summary>One model as a user names it: <c>cla:floor=2@complete</c>, or <c>models/mine.choice:k=3</c>.</summary>
/// <param name="Origin">A path, or a name in lower case.</param>
/// <param name="Arguments">Its variants or parameters, each after a colon.</param>
/// <param name="Reading">Its own semantics, after an @; or nothing.</param>
internal sealed partial record ModelName(string Origin, string Arguments, string Reading)
{
    public const string Extension = ".choice";

    public static IEnumerable<string> Known => BuiltInModels.Names.Concat(ModelTexts.Library);

    public bool IsFile => Origin.EndsWith(Extension, StringComparison.OrdinalIgnoreCase);

    public bool IsWritten => IsFile || ModelTexts.Library.Contains(Origin);

    /// <summary>What a results folder calls it, which holds no local path.</summary>
    public string Key => IsFile ? Path.GetFileName(Origin) : Origin;

    public string Stem => IsFile ? Key[..^Extension.Length] : Origin;

    /// <summary>The members of a conjunction. A + within a path joins nothing.</summary>
    public static List<ModelName> Split(string text)
    {
        var members = new List<ModelName>();
        var start = 0;
        for (var plus = text.IndexOf('+'); plus >= 0; plus = text.IndexOf('+', plus + 1))
        {
            var member = Parse(text[start..plus]);
            var mayBeInPath =
                !member.IsFile
                && !Known.Contains(member.Origin)
                && text.AsSpan(plus).Contains(Extension, StringComparison.OrdinalIgnoreCase);
            if (mayBeInPath)
                continue;

            members.Add(member);
            start = plus + 1;
        }

        return [.. members, Parse(text[start..])];
    }

    /// <summary>One spelling of a name or a conjunction, for a results folder.</summary>
    public static string Recorded(string text) =>
        Split(text) is var members && members.Exists(member => member.IsWritten)
            ? string.Join('+', members.Select(member => member.Key + member.Arguments + member.Reading))
            : text.ToLowerInvariant();

    private static ModelName Parse(string text)
    {
        var groups = Parts().Match(text.Trim()).Groups;
        var origin = groups["file"].Success ? groups["file"].Value : groups["name"].Value.ToLowerInvariant();
        var name = new ModelName(origin, groups["arguments"].Value, groups["reading"].Value.ToLowerInvariant());
        return name.IsWritten ? name : name with { Arguments = name.Arguments.ToLowerInvariant() };
    }

    [GeneratedRegex(
        @"\A((?<file>.*\.(?i:choice))|(?<name>[^:@]*))(?<arguments>:[^@]*)?(?<reading>@.*)?\z",
        RegexOptions.Singleline
    )]
    private static partial Regex Parts();
}
