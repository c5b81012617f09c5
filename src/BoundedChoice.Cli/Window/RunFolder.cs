namespace BoundedChoice.Cli.Window;

/// <summary>One plan on one study: its files, and the results folder that the command 'run' makes of them.</summary>
internal sealed class RunFolder(StudyFolder study, Plan plan)
{
    public const string ResultsName = "results";
    private const string PlanFile = "plan.json";

    public Plan Plan => plan;

    public string Folder { get; } = Path.Combine(study.Folder, plan.Name);

    public string Results => Path.Combine(Folder, ResultsName);

    public string[] Arguments => plan.Arguments(study.Input, Folder);

    /// <summary>For the usual shell of this system, which on Windows is PowerShell.</summary>
    public string Command => string.Join(' ', Arguments.Select(Quoted).Prepend("boundedchoice"));

    /// <summary>The manifest is the last file that a run writes.</summary>
    public bool IsFinished => File.Exists(Path.Combine(Results, "manifest.json"));

    /// <summary>When the report was last written; null if there is none.</summary>
    public DateTime? Reported =>
        new FileInfo(Path.Combine(Results, "report.html")) is { Exists: true } page ? page.LastWriteTimeUtc : null;

    public static IEnumerable<RunFolder> Of(StudyFolder study) =>
        from folder in Directory.GetDirectories(study.Folder).OrderByDescending(Directory.GetLastWriteTimeUtc)
        let plan = ReadPlan(Path.Combine(folder, PlanFile))
        where plan is not null
        select new RunFolder(study, plan);

    /// <summary>What is wrong with the models, found as the command would find it; null if nothing is.</summary>
    public InputException? ModelFault()
    {
        var typed = new Dictionary<string, string>
        {
            [Plan.ModelFile] = plan.OwnModel,
            [ModelChoice.AttributesKey] = plan.Attributes,
        };
        var texts = new ModelTexts { Kept = typed.GetValueOrDefault };
        try
        {
            _ = new ModelChoice(
                [.. plan.Models, .. plan.OwnModel is "" ? [] : (string[])[Plan.ModelFile]],
                default,
                texts
            );
            return null;
        }
        catch (InputException fault)
        {
            return fault;
        }
    }

    public void Save()
    {
        Directory.CreateDirectory(Folder);
        Write(Plan.ModelFile, plan.OwnModel);
        Write(Plan.AttributesFile, plan.Attributes);
        Write(PlanFile, JsonSerializer.Serialize(plan, WindowJson.Default.Plan));
    }

    private static Plan? ReadPlan(string path)
    {
        try
        {
            return File.Exists(path)
                ? JsonSerializer.Deserialize(File.ReadAllText(path), WindowJson.Default.Plan)
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static string Quoted(string word)
    {
        var isWindows = OperatingSystem.IsWindows();
        if (
            word is not ""
            && word.All(letter =>
                char.IsAsciiLetterOrDigit(letter) || "-_./:".Contains(letter) || letter == (isWindows ? '\\' : ',')
            )
        )
        {
            return word;
        }

        // PowerShell takes the curly quotes for quotes too.
        return isWindows
            ? $"'{Regex.Replace(word, "['\u2018-\u201B]", "$0$0")}'"
            : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
    }

    private void Write(string name, string text)
    {
        if (text is not "")
            Disk.Replace(Path.Combine(Folder, name), Utf8.Text.GetBytes(text));
    }
}
