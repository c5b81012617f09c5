using BoundedChoice.Cp.MiniZinc;

namespace BoundedChoice.Cli.Export;

/// <summary>One kind of file for other solvers.</summary>
/// <param name="Lines">The text for a subject and a model.</param>
internal sealed record ExportFormat(string Extension, Func<Subject, ChoiceModel, IEnumerable<string>> Lines)
{
    public static readonly ExportFormat SmtLib = new("smt2", (subject, model) =>
        new FormulaExport(subject, model).SmtLib()
    );
    public static readonly ExportFormat Wcnf = new("wcnf", (subject, model) =>
        new FormulaExport(subject, model).Wcnf()
    );
    public static readonly ExportFormat OlderWcnf = new("wcnf", (subject, model) =>
        new FormulaExport(subject, model).WcnfWithHeader()
    );
    public static readonly ExportFormat Opb = new("opb", (subject, model) =>
        new FormulaExport(subject, model).Opb(hasShortHeader: false)
    );

    public static readonly ExportFormat OlderOpb = new("opb", (subject, model) =>
        new FormulaExport(subject, model).Opb(hasShortHeader: true)
    );
    public static readonly ExportFormat MiniZinc = new("dzn", MiniZincData);

    /// <summary>The subject alone, which is the same for every model.</summary>
    public static readonly ExportFormat Parameters = new("param", (subject, _) => EssenceParameters(subject));

    private static IEnumerable<string> MiniZincData(Subject subject, ChoiceModel model)
    {
        var comments = FormulaExport.Heading(subject, model).Append($"The data for {MiniZincFiles.ModelFile(model)}.");
        return
        [
            .. comments.Select(line => $"% {line}"),
            MiniZincFiles.Data(new Problem(Profile.Of(subject), model)).TrimEnd(),
        ];
    }

    private static IEnumerable<string> EssenceParameters(Subject subject) =>
        [
            .. FormulaExport.Heading(subject, null).Select(line => $"$ {line}"),
            "letting dataset be sequence(",
            string.Join(
                ",\n",
                subject.Observations.Select(choice => $"  ({FormulaExport.Numbers(choice.Menu)}, {choice.Choice + 1})")
            ),
            ")",
        ];
}
