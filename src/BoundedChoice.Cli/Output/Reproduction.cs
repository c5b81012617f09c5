namespace BoundedChoice.Cli.Output;

/// <summary>
/// Leaves the one subject on whom Z3 and a search disagree in a file, with the command that asks again.
/// </summary>
internal static class Reproduction
{
    /// <returns>What to tell the user.</returns>
    public static string Leave(DisagreementException disagreement)
    {
        var (subject, model) = (disagreement.Subject, disagreement.Model);
        var hasDefaults = subject.Observations.Any(row => row.Default is not null);
        var rows = new RowBuffer();
        rows.AddChoices(subject, hasDefaults);

        var verb = disagreement.Listed switch
        {
            null => "score",
            Selection.All => "enumerate --all",
            Selection.UndominatedAcrossOrders => "enumerate --across-orders",
            _ => "enumerate",
        };
        var folder = Directory.CreateTempSubdirectory("boundedchoice-").FullName;
        var options =
            $"--models {Save(model, folder)} --semantics {ModelCatalog.NameOf(model.Semantics)} --missing keep "
            + "--verify all";
        var title = new RowBuffer();
        title.Text($"{disagreement.Message}. To ask again: boundedchoice {verb} FILE {options}").End();
        var file = Path.Combine(folder, "disagreement.csv");
        File.WriteAllBytes(
            file,
            [.. title.Bytes, .. Encoding.UTF8.GetBytes(Table.Choices(hasDefaults).Header + "\n"), .. rows.Bytes]
        );
        return $"{disagreement.Message}. This is a fault in BoundedChoice, so do not use these results. "
            + "Please report it "
            + $"with the file that this command reads: boundedchoice {verb} \"{file}\" {options}";
    }

    /// <summary>The model's name, with a copy of its text if it has one.</summary>
    private static string Save(ChoiceModel model, string folder)
    {
        if (model.Description.Text is not { } text)
            return model.Name;

        var path = Path.Combine(folder, "model.choice");
        File.WriteAllText(path, text);
        return path + model.Name[model.Name.Split(':')[0].Length..];
    }
}
