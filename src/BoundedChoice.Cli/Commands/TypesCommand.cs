using BoundedChoice.Analysis.Types;
using BoundedChoice.Batch.Analyses.Types;
using BoundedChoice.Report.Prose;

namespace BoundedChoice.Cli.Commands;

/// <summary>The share of a file's subjects who follow each model, or each subject's probabilities.</summary>
internal static class TypesCommand
{
    private static readonly Flag<bool> BySubject = Flag.Switch(
        "by-subject",
        "Each subject's probability of each type."
    );

    public static Usage Usage() =>
        new(
            Operands.File,
            "types choices.csv --by treatment",
            [ModelOptions.Models, BySubject, PowerOptions.Effort, PowerOptions.Seed, .. Invocation.Common],
            Run
        );

    private static void Run(Invocation call)
    {
        if (TypeModel.Candidates(ModelChoice.From(call.Settings).For(default)) is [])
        {
            throw new InputException(
                "the rational type is always included. Name a model to set against it, such as cla."
            );
        }

        var results = call.Settings.IsOn(BySubject)
            ? AnalysisCommands.Print(call, TypeAnalysis.Instance, Table.TypesBySubject, AddSubjects)
            : AnalysisCommands.Print(call, TypeAnalysis.Instance);
        foreach (var group in results.Groups)
        {
            var types = group.Types!;
            if (types.Stop != StopReason.Limit)
                call.Observe(types.Stop);
            var words = new TypeWords(group, results.Options.NamesOf);
            string[] sentences = types.Rows is []
                ? [words.WhyUntested()]
                : [$"{words.Title()}.", .. words.Confounds(), .. words.Limits()];
            call.Terminal.Note(
                $"{(group.Study.Group is { } name ? $"Group {name}: " : "")}{string.Join(' ', sentences)}"
            );
        }

        if (results.Groups.Exists(group => group.Types!.Rows.Skip(1).Any(row => !row.IsNamed)))
        {
            call.Terminal.Note(
                "Do not quote the figures of a model that is not named: noise alone can give it a large share."
            );
        }

        var groups = new GroupTypes(results);
        foreach (var sentence in groups.Sentences(results.Options.NamesOf))
            call.Terminal.Note(sentence);
        foreach (var pair in groups.Crossings().GroupBy(crossing => crossing.Groups))
        {
            var counts = pair.Select(each =>
                $"{each.Types.First} and {each.Types.Second}, {each.People} ({each.Expected:0} if unrelated)"
            );
            call.Terminal.Note(
                $"People by their likeliest types in groups {pair.Key.First} and {pair.Key.Second}: {string.Join("; ", counts)}."
            );
        }
    }

    private static void AddSubjects(RowBuffer rows, DatasetResults results)
    {
        var cases =
            from own in results.Groups
            from subject in own.Study.Subjects
            from type in own.Types!.Rows.Zip(own.Types!.ProbabilitiesOf(subject.Number) ?? [])
            select (subject, type.First, type.Second);
        foreach (var (subject, type, probability) in cases)
            rows.Text(subject.Id).Text(TypeAnalysis.NameOf(type, results.Options)).Real(probability).End(subject.Group);
    }
}
