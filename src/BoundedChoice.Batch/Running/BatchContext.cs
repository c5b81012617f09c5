using BoundedChoice.Batch.Analyses;
using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Storage;

namespace BoundedChoice.Batch.Running;

/// <summary>Shows how far one long step has come, until it is disposed.</summary>
internal interface IProgressBar : IDisposable
{
    void Report(double done);
}

/// <summary>Whatever presents a folder's results. The batch knows no more of it than this.</summary>
internal interface IReporter
{
    /// <summary>The file to open first.</summary>
    string FrontPage { get; }

    /// <summary>The files and folders that it puts directly in a results folder.</summary>
    IEnumerable<string> TopNames { get; }

    /// <summary>
    /// Every file that it might write for these datasets, so that all can be checked before any is touched.
    /// </summary>
    IEnumerable<string> FileNames(AnalysisOptions options, IEnumerable<string> datasets);

    IReport Begin(AnalysisOptions options, OwnedFiles files);
}

/// <summary>A report that grows by one dataset at a time, so that none has to stay in memory.</summary>
internal interface IReport
{
    /// <summary>Takes each dataset once, in order.</summary>
    void Add(DatasetResults results);

    /// <summary>Writes the front page alone, with these datasets after those that were added.</summary>
    /// <param name="later">Datasets that are not finished, or that wait for one that is not.</param>
    /// <param name="notice">What is missing, to stand first on the page.</param>
    void WriteProvisional(IEnumerable<DatasetResults> later, string notice);

    /// <returns>The finding, in lines for a terminal.</returns>
    string Finish();
}

/// <summary>What a batch needs from the program around it.</summary>
internal sealed record BatchContext(
    BatchLog Log,
    Func<string, IProgressBar> StartProgress,
    Action<SearchProgress> SeeSlowWork,
    IReporter Reporter
)
{
    /// <summary>How long a run lasts before it writes a provisional report.</summary>
    public TimeSpan ProvisionalAfter { get; init; } = TimeSpan.FromSeconds(20);

    /// <summary>How long a problem may take at first, before it is put off for the others.</summary>
    public TimeSpan TimeSlice { get; init; } = TimeSpan.FromSeconds(1.5);
}
