using BoundedChoice.Batch.Analyses.Areas;
using BoundedChoice.Batch.Analyses.Violations;
using BoundedChoice.Cli.Output;

namespace BoundedChoice.Cli.Commands;

/// <summary>The commands that make one analysis of one file.</summary>
internal static class AnalysisCommands
{
    public static Usage Power() =>
        new(
            Operands.File,
            "power choices.csv --population all",
            [ModelOptions.Models, .. PowerOptions.Flags, .. Invocation.Common],
            call =>
            {
                foreach (var power in Print(call, AreaAnalysis.Instance).Groups.SelectMany(group => group.Power))
                    call.Observe(power.Stop);
            }
        );

    public static Usage Violations() =>
        new(Operands.File, "violations choices.csv --missing keep", [.. Invocation.Common], call =>
            Print(call, ViolationAnalysis.Instance)
        )
        {
            Unlisted =
            [
                ModelOptions.Reading,
                ModelOptions.Attributes,
                .. SolverOptions.Flags.Except([SolverOptions.ThreadsFlag]),
            ],
        };

    /// <summary>Makes an analysis, and writes its own rows.</summary>
    public static DatasetResults Print(Invocation call, DatasetAnalysis analysis)
    {
        var results = Print(call, analysis, analysis.Output!.Value.Table, analysis.AddRows);
        var leftOut = results.Groups.SelectMany(group => group.LeftOutOf(_ => true)).Distinct();
        foreach (var note in leftOut.Concat(analysis.Warnings(results)))
            call.Terminal.Note($"note: {note}");
        return results;
    }

    /// <summary>Makes an analysis, and writes another table of it.</summary>
    public static DatasetResults Print(
        Invocation call,
        DatasetAnalysis analysis,
        Table table,
        Action<RowBuffer, DatasetResults> addRows
    )
    {
        var writer = call.OpenGrouped(table);
        var results = Analyse(call, analysis);
        writer.WriteAll(rows => addRows(rows, results));
        return results;
    }

    private static DatasetResults Analyse(Invocation call, DatasetAnalysis analysis)
    {
        var options = new AnalysisOptions(call.Settings);
        var isSolved = analysis.Needs != Needs.Choices;
        using var pool = isSolved
            ? call.StartWorkers(needsPrimitives: analysis.Needs == Needs.Revealed)
            : call.StartDefaultBackend();
        var workload = isSolved ? call.ReadWorkload(options.Choice) : new Workload(call.ReadSubjects(), []);
        using var bar = new ProgressBar(call.Terminal, analysis.Name);
        var guardsFormulas = call.FormatBy(Invocation.Format) == OutputFormat.Csv;
        return AnalysisInput.Analyse(
            analysis,
            workload.Subjects,
            options.For(workload.Shape),
            pool,
            bar.Report,
            guardsFormulas
        );
    }
}
