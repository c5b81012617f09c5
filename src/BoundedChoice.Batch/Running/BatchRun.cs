using BoundedChoice.Batch.Inputs;
using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Batch.Text;
using BoundedChoice.Solving.Z3;

namespace BoundedChoice.Batch.Running;

/// <summary>
/// From inputs to a results folder. Whatever could refuse the run is asked before the folder is touched.
/// </summary>
internal sealed class BatchRun(BatchOptions options, BatchContext context)
{
    public BatchOutcome Run(CancellationToken interrupt)
    {
        Backends.RequirePrimitives(options.Solver);
        var inputs = FindInputs(interrupt);
        RequireSubjects(inputs, interrupt);
        using var stored = new StoredFolder(options.Output, FolderUse.Write, interrupt);
        var solver = SolverFor(stored.Journal.Settings);
        using var pool = Backends.Start(solver, interrupt);
        pool.Watch(context.SeeSlowWork);
        foreach (var model in options.Analysis.Models)
            pool.First.Backend.RequireSupport(model);

        var planner = new Planner(stored, SettingsFor(solver.Backend, stored.Journal.Settings), options.Overwrite);
        planner.CheckWork(inputs, pool, context.Log);
        using var folder = new ResultsFolder(stored, planner.Plan(inputs, context.Log), interrupt);
        FolderStart.Begin(folder, context);
        using var summaries = new Summaries(folder, context);
        using var verifier = new Verifier(pool, options.Verify, options.Analysis.Selection);
        var run = new RunContext(folder, Backends.Version(solver.Backend), pool, verifier, context);
        new DatasetQueue(run, summaries).Complete(inputs);
        var outcome = Finisher.Finish(folder, summaries, context);
        return planner.Unchecked.Count > 0 ? outcome with { IsComplete = false } : outcome;
    }

    /// <summary>Version 1.0.0 put CP-SAT in place of a missing Z3, and a folder begun so goes on so.</summary>
    private SolverOptions SolverFor(RunSettings? earlier)
    {
        var solver = options.Solver;
        var wasCpSat = earlier?.Options.GetValueOrDefault(SolverOptions.BackendFlag.Name) == BackendKind.CpSat.Name;
        if (wasCpSat && solver.Backend == BackendKind.Z3 && !Z3Library.IsAvailable && !options.Overwrite)
            return solver with { Backend = BackendKind.CpSat };
        if (Backends.Notice(solver) is { } notice)
            context.Log.Note(notice);
        return solver;
    }

    private RunSettings SettingsFor(BackendKind backend, RunSettings? earlier)
    {
        var recorded = new SortedDictionary<string, string>(options.Analysis.Recorded, StringComparer.Ordinal)
        {
            [SolverOptions.BackendFlag.Name] = backend.Name,
        };
        var intervals = PowerOptions.IntervalsFlag.Name;
        if (!options.NamesIntervals && earlier?.Options.GetValueOrDefault(intervals) is { } method)
            recorded[intervals] = method;

        // Work that was counted up to the default limit of format 1 goes on so, unless it may be replaced.
        var limit = AnalysisOptions.CountAllLimitFlag.Name;
        if (
            !options.Overwrite
            && recorded.ContainsKey(AnalysisOptions.CountAll.Name)
            && earlier?.Options.GetValueOrDefault(limit) is "1000000" and var old
        )
        {
            recorded.TryAdd(limit, old);
        }
        var settings = new RunSettings(RunSettings.CurrentFormat, recorded, options.Shard.Number, options.Shard.Count);
        return earlier is { IsInherited: true } ? Continuing(earlier, settings) : settings;
    }

    /// <summary>
    /// An earlier release wrote long lists in full, and its work goes on so unless it may be replaced.
    /// </summary>
    private RunSettings Continuing(RunSettings earlier, RunSettings settings)
    {
        var examples = AnalysisOptions.ExamplesFlag.Name;
        var goesOn =
            !options.Overwrite && !options.NamesExamples && earlier.OptionDifference(settings, examples) is null;
        if (goesOn && settings.Options.Remove(examples))
        {
            context.Log.Note(
                "an earlier version began this folder, so lists that pass the limit are still written up to it. "
                    + "With --overwrite the run starts again, and writes a few examples of each."
            );
        }
        return settings with { IsInherited = earlier.Difference(settings) is null };
    }

    private List<Input> FindInputs(CancellationToken interrupt)
    {
        var scan = new InputScan(options, Summaries.OwnFiles.Concat(context.Reporter.TopNames).ToHashSet(), interrupt);
        var inputs = scan.Find();
        var passedOver = Words.Some(scan.PassedOver, 5);
        if (passedOver.Length > 0)
            context.Log.Tell($"Passed over: {passedOver}.");
        foreach (var fault in scan.Unconverted.Take(5))
            context.Log.Tell(fault);
        if (inputs.Count == 0)
        {
            throw new InputException(
                "found no .csv, .tsv, .xlsx, .xls or .param file. Check the path.",
                null,
                string.Join(", ", options.Paths)
            );
        }

        return inputs;
    }

    /// <summary>
    /// A mistyped subject must not cost a folder its results. A file with faults might have held them.
    /// </summary>
    private void RequireSubjects(List<Input> inputs, CancellationToken interrupt)
    {
        if (options.Analysis.Input.Subjects is not { } wanted)
            return;
        foreach (var input in inputs)
        {
            interrupt.ThrowIfCancellationRequested();
            var read = ReadInput.Of(input, options.Analysis, interrupt);
            if (read.Subjects.Count + read.LeftOut > 0 || read.Errors.Count > 0)
                return;
        }
        throw new InputException($"no dataset has a subject '{wanted}'. Correct --subject.");
    }
}
