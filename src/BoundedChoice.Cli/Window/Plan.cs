namespace BoundedChoice.Cli.Window;

/// <summary>All that the user has chosen for one run. It can name no file.</summary>
/// <param name="Options">Those that say how to read the data.</param>
/// <param name="Models">Names; none to let the data decide.</param>
/// <param name="OwnModel">A text in the language of models, or nothing.</param>
/// <param name="Attributes">A table of what that model is given, or nothing.</param>
/// <param name="Lists">Whether the primitives are listed too.</param>
internal sealed record Plan(
    SortedDictionary<string, string> Options,
    string[] Models,
    string OwnModel,
    string Attributes,
    bool Lists
)
{
    public const string ModelFile = "mine.choice";
    public const string AttributesFile = "attributes.csv";

    /// <summary>Equal for plans that can share a results folder, so that a run never has to replace another.</summary>
    [JsonIgnore]
    public string Name =>
        $"run-{Disk.Sha256OfText(JsonSerializer.Serialize(this with { Lists = false }, WindowJson.Default.Plan))[..8]}";

    /// <summary>Whatever else a page sent would be passed on to the command, so it is refused.</summary>
    public Plan Checked()
    {
        var options = Options.Keys.Except(InputOptions.Flags.Select(flag => flag.Name)).Select(name => $"--{name}");
        var models = Models.Where(name =>
            name.Contains(ModelName.Extension, StringComparison.OrdinalIgnoreCase) || name.Contains(',')
        );
        return options.Concat(models).FirstOrDefault() is { } other
            ? throw new InputException($"the window does not take {other}.")
            : this;
    }

    /// <param name="data">The file or folder.</param>
    /// <param name="folder">That of the run.</param>
    public string[] Arguments(string data, string folder)
    {
        string[] models = [.. Models, .. OwnModel is "" ? [] : (string[])[Path.Combine(folder, ModelFile)]];
        return
        [
            "run",
            data,
            .. Options.SelectMany(option => Words(option.Key, option.Value)),
            .. models is [] ? [] : Words(ModelOptions.Models.Name, string.Join(',', models)),
            .. Attributes is "" ? [] : Words(ModelOptions.Attributes.Name, Path.Combine(folder, AttributesFile)),
            .. Lists ? [] : Words(AnalysisOptions.NoLists.Name, null),
            .. Words(BatchOptions.OutFlag.Name, Path.Combine(folder, RunFolder.ResultsName)),
        ];
    }

    /// <summary>A value that starts with a dash is joined to its option, so that it cannot pass for another.</summary>
    private static string[] Words(string name, string? value)
    {
        var flag = Array.Find(InputOptions.Flags, each => each.Name == name);
        if (value is null || flag is { ValueName: null })
            return [$"--{name}"];
        var values = flag is { IsRepeatable: true } ? value.Split('\n') : [value];
        return
        [
            .. values.SelectMany(own =>
                flag is not null && own is ['-' or '/', ..] ? [$"--{name}={own}"] : (string[])[$"--{name}", own]
            ),
        ];
    }
}

[JsonSerializable(typeof(Plan))]
[JsonSerializable(typeof(Welcome))]
[JsonSerializable(typeof(ReadingView))]
[JsonSerializable(typeof(RunView))]
[JsonSerializable(typeof(string))]
[JsonSourceGenerationOptions(
    JsonSerializerDefaults.Web,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
internal sealed partial class WindowJson : JsonSerializerContext;
