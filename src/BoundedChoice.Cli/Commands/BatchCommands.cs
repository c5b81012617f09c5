using System.CommandLine;
using BoundedChoice.Cli.Hosting;
using BoundedChoice.Cli.Output;

namespace BoundedChoice.Cli.Commands;

/// <summary>The commands that write a results folder.</summary>
internal static class BatchCommands
{
    private static Flag[] SettingsFileFlags =>
        [
            SolverOptions.ThreadsFlag,
            BatchOptions.VerifyFlag,
            Invocation.Format,
            Invocation.Quiet,
            .. AnalysisOptions.Flags,
        ];

    public static Usage Run() =>
        new(
            new Operands("PATH", ArgumentArity.OneOrMore),
            "run experiments --out results",
            [
                BatchOptions.OutFlag,
                BatchOptions.ShardFlag,
                BatchOptions.OverwriteFlag,
                Invocation.OutputFlag,
                .. SettingsFileFlags,
            ],
            Run
        )
        {
            Main =
            [
                BatchOptions.OutFlag,
                ModelOptions.Models,
                InputOptions.By,
                InputOptions.Missing,
                AnalysisOptions.NoLists,
                PowerOptions.Effort,
                BatchOptions.OverwriteFlag,
            ],
        };

    public static Usage Merge() =>
        new(
            new Operands("DIR", ArgumentArity.OneOrMore),
            "merge shards/1 shards/2 --out results",
            [
                BatchOptions.OutFlag,
                BatchOptions.OverwriteFlag,
                Invocation.Format,
                Invocation.OutputFlag,
                Invocation.Quiet,
            ],
            Merge
        );

    public static Usage Report() =>
        new(new Operands("DIR", ArgumentArity.ExactlyOne), "report results", [Invocation.Quiet], call =>
            ReportRebuild.Run(call.Operands[0], BatchHost.Context(call.Terminal), call.Terminal.Interrupt)
        );

    private static void Run(Invocation call)
    {
        using var piped = call.Operands.Contains(Invocation.StandardInput)
            ? new PipedFile(call.ReadStandardInput())
            : null;
        var paths = Array.ConvertAll(call.Operands, path => path == Invocation.StandardInput ? piped!.Path : path);
        var host = new BatchHost(paths, call.Flags, SettingsFileFlags);
        call.Settings = host.Settings;
        call.Terminal.Quiet = call.Settings.IsOn(Invocation.Quiet);
        Conclude(call, call.FormatBy(Invocation.Format), host.Run(call.Terminal));
    }

    private static void Merge(Invocation call)
    {
        var format = call.FormatBy(Invocation.Format);
        var output = call.Settings.Get(BatchOptions.OutFlag);
        var overwrite = call.Settings.IsOn(BatchOptions.OverwriteFlag);
        Conclude(
            call,
            format,
            ShardMerge.Run(call.Operands, output, overwrite, BatchHost.Context(call.Terminal), call.Terminal.Interrupt)
        );
    }

    private static void Conclude(Invocation call, OutputFormat format, BatchOutcome outcome)
    {
        call.IsIncomplete = !outcome.IsComplete;
        if (outcome.Summary is not { } summary)
            return;
        if (call.Terminal.ResultsOnScreen && !call.Settings.IsGiven(Invocation.Format))
        {
            call.Terminal.Print($"\n{summary.Finding}\n");
        }
        else
        {
            var table = Table.Summary.Grouped(summary.Rows.Any(row => row.Group is not null));
            TableWriter
                .For(call.Terminal, table, format)
                .WriteAll(rows =>
                {
                    foreach (var row in summary.Rows)
                        row.AddTo(rows);
                });
            call.Terminal.Note($"\n{summary.Finding}");
        }
        call.Terminal.Note($"Done. Open {outcome.FrontPage}.");
    }
}
