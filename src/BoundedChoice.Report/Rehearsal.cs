using System.Runtime.CompilerServices;
using BoundedChoice.Analysis;
using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Running;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Data;
using BoundedChoice.Report.Figures;
using BoundedChoice.Report.Pages;
using BoundedChoice.Solving;

namespace BoundedChoice.Report;

/// <summary>
/// A tiny synthetic study, analysed and reported in memory, and thrown away. The portable build loads each piece of
/// code when it first runs, which is half of a small run's time. A rehearsal does that on a core that would otherwise
/// wait for the input to be read.
/// </summary>
internal static class Rehearsal
{
    private const int Subjects = 6;

    private static Task? started;

    /// <summary>
    /// Does nothing in the native build, on one core, or a second time. A failure is left for the real run to meet.
    /// </summary>
    public static void Start()
    {
        if (RuntimeFeature.IsDynamicCodeCompiled && Environment.ProcessorCount > 1)
        {
            started ??= Task.Factory.StartNew(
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
        using var pool = new WorkerPool(() => new TunedBackend(), 1, null, CancellationToken.None);
        var (design, deadline) = (Design.Parse("3"), pool.First.NewDeadline());
        var subjects = Enumerable
            .Range(0, Subjects)
            .Select(number => Simulation.Draw($"{number}", design, null, 0, new SplitMix(1, number), deadline))
            .ToList();

        var scored = Study.Measure(pool, subjects, options.Models, Population.All, options.Power.Sampling);
        var study = new Study([.. scored.Subjects.Select(Examined)], Population.All) { Random = scored.Random };
        var facts = new DatasetFacts("", Subjects, 0, [], default, "", "");
        return new DatasetResults("", options, facts, study, new Evidence());

        SubjectResult Examined(SubjectResult subject)
        {
            var opened = pool.First.Open(subjects[subject.Number]);
            var inquiry = new Inquiry
            {
                Reveals = true,
                Refines = true,
                Limit = options.Limit,
            };
            return subject with
            {
                Models = Array.ConvertAll(options.Models, model =>
                    opened.Examine(model, opened.Score(model), inquiry, _ => { })
                ),
            };
        }
    }
}
