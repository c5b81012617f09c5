using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Solving;
using Microsoft.Extensions.Logging;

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

    /// <summary>Visits each dataset once, in order.</summary>
    void Write(AnalysisOptions options, IEnumerable<DatasetResults> datasets, OwnedFiles files);
}

/// <summary>What a batch needs from the program around it.</summary>
internal sealed record BatchContext(
    ILogger Log,
    Func<string, IProgressBar> StartProgress,
    Action<SearchProgress> SeeSlowWork,
    IReporter Reporter
);
