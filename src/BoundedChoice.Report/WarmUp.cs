using BoundedChoice.Reading;
using BoundedChoice.Report.Figures;
using BoundedChoice.Report.Pages;

namespace BoundedChoice.Report;

/// <summary>
/// A tiny synthetic study, read, analysed and reported in memory, and thrown away. The portable build loads each piece
/// of code when it first runs, which is over a third of a small run's time. A warm-up does that on a core that would
/// otherwise wait for the run to be set up.
/// </summary>
internal static class WarmUp
{
    private static ReadOnlySpan<byte> Choices =>
        """
        subject,ab,ac,bc,abc
        s1,a,a,b,a
        s2,a,c,b,a
        s3,a,a,b,b
        s4,b,c,c,a
        s5,b,a,c,c
        s6,a,c,c,c
        """u8;

    /// <summary>
    /// Does nothing in the native build, or on one core. A failure is left for the real run to meet.
    /// </summary>
    public static void Start()
    {
        if (RuntimeFeature.IsDynamicCodeCompiled && Environment.ProcessorCount > 1)
        {
            _ = Task.Factory.StartNew(
                Run,
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
        }
    }

    /// <returns>The article, which only a test reads.</returns>
    public static Article Run()
    {
        var options = new AnalysisOptions(new Settings(_ => null));
        var results = Analyse(options);
        Plots.Scores(results, 0).Pdf();
        return new DatasetArticle(results, new SavedTables(), new FigureFiles(results, "", "", null)).Write();
    }

    private static DatasetResults Analyse(AnalysisOptions options)
    {
        using var file = new MemoryStream(Choices.ToArray());
        var subjects = DatasetReader.Read(file, "warm-up.csv", new ReadOptions()).Subjects;
        using var pool = new WorkerPool(() => new TunedBackend(), 1, null, CancellationToken.None);
        var opened = pool.First.Open(subjects[1]);
        foreach (var model in options.Models)
        {
            opened.Examine(
                model,
                opened.Score(model),
                new Inquiry
                {
                    Reveals = true,
                    Refines = true,
                    Limit = options.Limit,
                },
                _ => { }
            );
        }
        return AnalysisInput.Analyse(AreaAnalysis.Instance, subjects, options, pool, _ => { });
    }
}
