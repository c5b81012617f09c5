using System.CommandLine;
using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Running;
using BoundedChoice.Batch.Tables;
using BoundedChoice.Cli.Hosting;
using BoundedChoice.Cli.Output;

namespace BoundedChoice.Cli.Commands;

/// <summary>The commands that write a results folder.</summary>
internal static class BatchCommands
{
    private static Flag[] SettingsFileFlags =>
        [SolverOptions.ThreadsFlag, Invocation.Format, Invocation.Quiet, .. AnalysisOptions.Flags];

    public static Usage Run() =>
        new(
            new Operands("PATH", ArgumentArity.OneOrMore),
            "run experiments --out results",
            [BatchOptions.OutFlag, BatchOptions.ShardFlag, BatchOptions.OverwriteFlag, .. SettingsFileFlags],
            Run
        );

    public static Usage Merge() =>
        new(
            new Operands("DIR", ArgumentArity.OneOrMore),
            "merge shards/1 shards/2 --out results",
            [BatchOptions.OutFlag, BatchOptions.OverwriteFlag, Invocation.Format, Invocation.Quiet],
            Merge
        );

    public static Usage Report() =>
        new(new Operands("DIR", ArgumentArity.ExactlyOne), "report results", [Invocation.Quiet], call =>
            ReportRebuild.Run(call.Operands[0], Context(call), call.Terminal.Interrupt)
        );

    private static void Run(Invocation call)
    {
        var host = new BatchHost(call.Operands, call.Flags, SettingsFileFlags);
        call.Settings = host.Settings;
        call.Terminal.Quiet = call.Settings.IsOn(Invocation.Quiet);
        var summary = call.Open(Table.Summary);
        Conclude(call, summary, host.Run(call.Terminal));
    }

    private static void Merge(Invocation call)
    {
        var summary = call.Open(Table.Summary);
        var output = call.Settings.Get(BatchOptions.OutFlag);
        var overwrite = call.Settings.IsOn(BatchOptions.OverwriteFlag);
        Conclude(
            call,
            summary,
            ShardMerge.Run(call.Operands, output, overwrite, Context(call), call.Terminal.Interrupt)
        );
    }

    private static BatchContext Context(Invocation call) =>
        BatchHost.Context(call.Terminal, new TerminalLogger(call.Terminal));

    private static void Conclude(Invocation call, TableWriter writer, BatchOutcome outcome)
    {
        call.IsIncomplete = !outcome.IsComplete;
        if (outcome.Summary is not { } summary)
            return;
        writer.WriteAll(rows =>
        {
            foreach (var row in summary)
                row.AddTo(rows);
        });
        call.Terminal.Note($"Done. Open {outcome.FrontPage}.");
    }
}
