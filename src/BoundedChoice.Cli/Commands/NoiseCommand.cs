using BoundedChoice.Batch.Analyses.Noise;
using BoundedChoice.Report.Prose;

namespace BoundedChoice.Cli.Commands;

/// <summary>Sets a file's non-rational subjects against their twins.</summary>
internal static class NoiseCommand
{
    private static readonly Flag<bool> BySubject = Flag.Switch("by-subject", "Each subject's own p-value.");

    public static Usage Usage() =>
        new(
            Operands.File,
            "noise choices.csv --by-subject",
            [ModelOptions.Models, BySubject, .. PowerOptions.SamplingFlags, .. Invocation.Common],
            Run
        );

    private static void Run(Invocation call)
    {
        if (Array.TrueForAll(ModelChoice.From(call.Settings).For(default), model => model.IsRationalChoice))
        {
            throw new InputException(
                "twins have the same rc score as their subjects, so rc cannot be tested. Name another model."
            );
        }
        var isBySubject = call.Settings.IsOn(BySubject);
        var results = isBySubject
            ? AnalysisCommands.Print(call, NoiseAnalysis.Instance, Table.NoiseBySubject, AddSubjects)
            : AnalysisCommands.Print(call, NoiseAnalysis.Instance);
        foreach (var test in results.Groups.Select(group => group.Noise!))
        {
            foreach (var result in test.Models.SelectMany(_ => NoiseTest.AllKinds, (model, kind) => test[model, kind]))
                call.Observe(result.Stop);
        }

        if (!isBySubject)
            Conclude(call, results);
    }

    private static void AddSubjects(RowBuffer rows, DatasetResults results)
    {
        var cases =
            from test in results.Groups.Select(each => each.Noise!)
            from model in test.Models
            from kind in NoiseTest.AllKinds
            from subject in test.Population
            select (subject, model, kind, test.Own(subject, model, kind));

        foreach (var (subject, model, kind, own) in cases)
            rows.AddOwnNoise(subject, results.Options.Models[model], subject.Models[model].Score, kind, own);
    }

    private static void Conclude(Invocation call, DatasetResults results)
    {
        foreach (var group in results.Groups)
        {
            var verdict = new NoiseWords(group.Noise!, results.Options.NamesOf).Verdict();
            call.Terminal.Note(group.Study.Group is null ? verdict : $"Group {group.Study.Group}: {verdict}");
        }

        call.Terminal.Note(NoiseTest.Caveat);
    }
}
