using BoundedChoice.Cli.Output;

namespace BoundedChoice.Cli.Export;

/// <summary>Tells the files that <c>equiv</c> wrote, which it may replace, from everything else.</summary>
internal static partial class EarlierOutput
{
    /// <summary>Throws unless writing to the path would lose nothing but an earlier output.</summary>
    public static void RequireReplaceable(string path, Func<string, string, bool> isEarlierOutput)
    {
        if (Directory.Exists(path))
            throw new InputException("this is a folder. Name a file.", null, path);
        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
            throw new InputException("its folder does not exist. Check the path.", null, path);
        if (TextOf(path) is { Length: > 0 } text && !isEarlierOutput(path, text))
        {
            throw new InputException(
                "this file holds something else, and is left as it is. Choose another name.",
                null,
                path
            );
        }
    }

    /// <summary>Equal content is the one test that no link or spelling of a path gets past.</summary>
    public static bool AreAlike(string path, string other) =>
        TextOf(path) is { Length: > 0 } text && text == TextOf(other);

    public static string Witnesses(IEnumerable<Subject> witnesses)
    {
        var all = witnesses.ToList();
        var hasDefaults = DataShape.Of(all).HasDefaults;
        var rows = new RowBuffer();
        foreach (var witness in all)
            rows.AddChoices(witness, hasDefaults);
        return $"{Table.Choices(hasDefaults).Header}\n{Utf8.Text.GetString(rows.Bytes)}";
    }

    /// <summary>Its subjects are named as witnesses are, and writing them again gives the very same text.</summary>
    public static bool IsWitnesses(string path, string text)
    {
        if (text == Witnesses([]))
            return true;
        try
        {
            var subjects = Dataset
                .Read(
                    path,
                    new ReadOptions
                    {
                        CaseSensitive = true,
                        MenuSeparator = ",",
                        MissingValues = [],
                        Missing = MissingChoice.Keep,
                    }
                )
                .Subjects;
            return subjects.All(subject => IsWitnessId(subject.Id)) && text == Witnesses(subjects);
        }
        catch (InputException)
        {
            return false;
        }
    }

    public static bool IsDiagram(string text)
    {
        if (!text.StartsWith(DiagramText.DotOpening, StringComparison.Ordinal))
            return false;
        var body = DiagramBody().Match(text[DiagramText.DotOpening.Length..]);
        return body.Success && body.Groups["names"].Captures.SelectMany(names => names.Value.Split(" = ")).All(IsModel);
    }

    /// <summary>A device or a pipe has no length, and is not read.</summary>
    private static string? TextOf(string path) =>
        new FileInfo(path) is { Exists: true } file
        && (file.ResolveLinkTarget(returnFinalTarget: true) ?? file) is FileInfo { Exists: true, Length: > 0 }
            ? Utf8.Text.GetString(DatasetReader.NamingFile(path, () => InputFile.ReadAllBytes(path)))
            : null;

    private static bool IsWitnessId(string id) =>
        id is "only-left" or "only-right"
        || (id.Split("-not-") is [var explains, var fails] && IsModel(explains) && IsModel(fails));

    private static bool IsModel(string name)
    {
        try
        {
            ModelCatalog.Parse(name);
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }

    [GeneratedRegex(
        """
            \A(\ \ label="(Unknown:\ whether\ \S+\ lies\ inside\ \S+?\.(\\n)?)+";\n)?
            (\ \ g\d+\ \[label="(?<names>[^"\\]+)(\\n[\d,]+)?"\];\n)+
            (\ \ g\d+\ ->\ g\d+;\n)*
            \}\n\z
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex DiagramBody();
}
