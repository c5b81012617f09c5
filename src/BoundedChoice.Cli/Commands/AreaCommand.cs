using BoundedChoice.Analysis.Areas;
using BoundedChoice.Analysis.Sampling;
using BoundedChoice.Analysis.Subjects;
using BoundedChoice.Batch.Analyses.Areas;
using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Tables;
using BoundedChoice.Cli.Output;

namespace BoundedChoice.Cli.Commands;

/// <summary>The scores of random choosers on a design.</summary>
internal static class AreaCommand
{
    public static Usage Usage() =>
        new(
            null,
            "area --design 5:2,4,5 --exact",
            [
                Invocation.DesignFlag,
                Invocation.AnswersFlag,
                ModelOptions.Models,
                .. PowerOptions.SamplingFlags,
                .. Invocation.Common,
            ],
            Run
        )
        {
            Unlisted = InputOptions.Flags,
        };

    private static void Run(Invocation call)
    {
        var writer = call.Open(Table.Area);
        using var pool = call.StartWorkers();
        var experiment = call.ReadDesign(ModelChoice.From(call.Settings));
        var models = experiment.Models;
        call.NoteSingleAnswers(experiment);
        var sampler = new Sampler(pool, models, PowerOptions.From(call.Settings).Sampling);
        AreaTable areas;
        using (var bar = new ProgressBar(call.Terminal, "random subjects"))
        {
            areas = new RandomChoosers(sampler) { Progress = bar.Report }.Measure(
                new DesignIndex(experiment.Design),
                [0]
            );
        }
        if (areas[0, 0] is { IsExact: false, Total: var draws })
            call.Terminal.Note($"Simulated {draws} subjects with seed {sampler.Seed}.");
        if (areas.IsCut)
        {
            call.Terminal.Note(
                "note: to save time there are fewer than usual, or their scores are only bounded. --effort all scores them in full."
            );
        }
        writer.WriteAll(rows =>
        {
            foreach (var (place, model) in models.Index())
            {
                rows.AddArea(model, areas[0, place]);
                call.Observe(areas[0, place].Stop);
            }
        });
    }
}
