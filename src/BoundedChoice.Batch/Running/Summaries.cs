using System.Runtime.ExceptionServices;
using BoundedChoice.Batch.Analyses;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Batch.Tables;

namespace BoundedChoice.Batch.Running;

/// <summary>
/// Hands each finished dataset to the summary tables and to the report, on a thread of its own, while the next is
/// solved. Once a run has lasted a while, that thread also keeps a provisional report fresh.
/// </summary>
internal sealed class Summaries : IDisposable
{
    /// <summary>Lists that end sooner than this get no page before the final one.</summary>
    private static readonly TimeSpan FindingsAfter = TimeSpan.FromSeconds(0.3);

    /// <summary>Datasets wait in memory, so the solvers may get only so far ahead.</summary>
    private const int MostWaiting = 3;

    private const string MayChange = "This report is provisional, and its figures may change. ";

    private readonly ResultsFolder folder;
    private readonly BatchContext context;
    private readonly SummaryTables? tables;
    private readonly IReport? report;
    private readonly BlockingCollection<DatasetResults> waiting = new(MostWaiting);
    private readonly CancellationTokenSource failed = new();
    private readonly Thread thread;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private TimeSpan nextProvisional;
    private bool hasProvisional;
    private volatile bool hasFindings;
    private ExceptionDispatchInfo? failure;

    public Summaries(ResultsFolder folder, BatchContext context)
    {
        this.folder = folder;
        this.context = context;
        nextProvisional = context.ProvisionalAfter;
        if (folder.Plan.Settings.IsWhole)
        {
            var options = folder.Plan.Settings.Analysis();
            tables = new SummaryTables(options, context.Log);
            report = context.Reporter.Begin(options, folder.Files);
        }
        thread = new Thread(Work);
        thread.Start();
    }

    /// <summary>The files that are the batch's, and not the report's.</summary>
    public static IEnumerable<string> OwnFiles =>
        [.. StreamedTable.All.Select(table => table.File), .. SummaryTables.Files(null), Manifest.FileName];

    /// <summary>
    /// Given how many datasets have been summed up: what is known of the later ones. Any thread may ask.
    /// </summary>
    public Func<int, List<DatasetResults>>? Later { get; set; }

    /// <summary>
    /// Those of the datasets summed up so far. They and <see cref="Unknowns"/> are whole after <see cref="Wait"/>.
    /// </summary>
    public List<DatasetFacts> Facts { get; } = [];

    public Unknowns Unknowns { get; } = new();
    public List<Verification> Verifications { get; } = [];

    public static string SolvedEarlier(string dataset) =>
        $"the results of {dataset} come from solvers that have been corrected since. 'run' makes them again.";

    /// <summary>Takes the datasets in order.</summary>
    public void Add(DatasetResults results)
    {
        try
        {
            waiting.Add(results, failed.Token);
        }
        catch (OperationCanceledException)
        {
            failure!.Throw();
        }
    }

    /// <summary>Says that only lists are left to do, so that the findings are shown without waiting for them.</summary>
    public void ShowFindings()
    {
        nextProvisional = clock.Elapsed + FindingsAfter;
        hasFindings = true;
    }

    /// <summary>Returns once all that was added is summed up. Nothing more may be added.</summary>
    public void Wait()
    {
        Stop();
        failure?.Throw();
    }

    /// <returns>Null for a shard, which has neither summaries nor a report.</returns>
    public RunSummary? Write()
    {
        if (report is null)
            return null;
        var finding = report.Finish();
        tables!.Write(folder.Files);
        return new RunSummary(tables.Summary, finding);
    }

    /// <summary>Leaves a report of all that is known, for a run that has been interrupted.</summary>
    public void WriteLastProvisional()
    {
        Wait();
        hasProvisional = false;
        WriteProvisional(MayChange + "The run was stopped, and the same command resumes it.");
    }

    public void Dispose()
    {
        Stop();
        waiting.Dispose();
        failed.Dispose();
    }

    private void Stop()
    {
        waiting.CompleteAdding();
        thread.Join();
    }

    private void Work()
    {
        try
        {
            while (!waiting.IsCompleted)
            {
                if (waiting.TryTake(out var results, TimeSpan.FromSeconds(0.1)))
                    SumUp(results);
                if (clock.Elapsed > nextProvisional && !waiting.IsAddingCompleted)
                    Refresh();
            }
        }
        catch (Exception error)
        {
            failure = ExceptionDispatchInfo.Capture(error);
            failed.Cancel();
        }
    }

    private void SumUp(DatasetResults results)
    {
        if (results.Facts.SolverRevision != Backend.RevisionFor(results.Options.Models))
            context.Log.Warn(SolvedEarlier(results.Name));

        Facts.Add(results.Facts);
        if (results.WasRead)
            Verifications.Add(results.Verification);
        Unknowns.Add(results.Unknowns);
        tables?.Add(results);
        report?.Add(results);
    }

    /// <summary>However large the page is, writing it takes no more than a tenth of this thread's time.</summary>
    private void Refresh()
    {
        if (hasFindings)
        {
            nextProvisional = TimeSpan.MaxValue;
            WriteProvisional(
                "The findings on this page are final. The lists of primitives were still being made, so reload it to see their counts."
            );
            return;
        }

        var start = clock.Elapsed;
        WriteProvisional(MayChange + "The run had not finished when this page was written. Reload it to see more.");
        var pause = Math.Max(context.ProvisionalAfter.TotalSeconds / 2, 10 * (clock.Elapsed - start).TotalSeconds);
        if (!hasFindings)
            nextProvisional = clock.Elapsed + TimeSpan.FromSeconds(pause);
    }

    /// <summary>A folder that was finished already keeps its report.</summary>
    private void WriteProvisional(string why)
    {
        if (report is null || Later is null || !folder.IsRewriting)
            return;
        var later = Later(Facts.Count);
        var all = folder.Plan.Datasets.Count;
        var finished = Facts.Count + later.Count(results => results.Missing is null);
        var share = all > 1 ? $" Finished so far: {finished:N0} of {all:N0} datasets." : "";
        report.WriteProvisional(later, why + share);
        var page = Path.Combine(folder.Stored.Path, context.Reporter.FrontPage);
        if (!hasProvisional)
            context.Log.Note($"a provisional report of what is finished is in {page}.");
        hasProvisional = true;
    }
}
