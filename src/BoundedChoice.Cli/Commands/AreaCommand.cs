using BoundedChoice.Analysis.Areas;
using BoundedChoice.Batch.Analyses.Areas;
using BoundedChoice.Cli.Output;

namespace BoundedChoice.Cli.Commands;

/// <summary>The scores of random choosers on a design.</summary>
internal static class AreaCommand
{
    private static readonly Flag<bool> Fits = Flag.Switch(
        "fits",
        "Count exactly the subjects with score 0, also where there are too many to score."
    );

    public static Usage Usage() =>
        new(
            null,
            "area --design 5:2,4,5 --exact",
            [
                Invocation.DesignFlag,
                Invocation.AnswersFlag,
                ModelOptions.Models,
                Fits,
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
        if (call.Settings.IsOn(Fits))
        {
            CountFits(call);
            return;
        }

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

    private static void CountFits(Invocation call)
    {
        var writer = call.Open(Table.Fits);
        var sampling = PowerOptions.From(call.Settings).Sampling;
        if (sampling.Draws is not null || !SolverOptions.From(call.Settings).Backend.TakesClauses)
            throw new InputException("--fits counts exactly, and on clauses. Leave out --simulations and --backend.");
        using var pool = call.StartWorkers();
        var experiment = call.ReadDesign(ModelChoice.From(call.Settings));
        var (design, models, _) = experiment;
        call.NoteSingleAnswers(experiment);
        var counts = pool.Map(models.Length, (worker, model) =>
            FitCounter.Count(worker, models[model], design, sampling.Budget.Fits)
        );
        writer.WriteAll(rows =>
        {
            foreach (var (model, (fits, stop)) in models.Zip(counts))
            {
                rows.Text(model.Name).Text(ModelCatalog.NameOf(model.Semantics));
                rows.Count(stop == StopReason.None ? fits : null)
                    .Count(design.PossibleSubjects)
                    .Text(ResultRows.Name(stop.Status()))
                    .End();
            }
        });
        foreach (var (model, (fits, stop)) in models.Zip(counts).Where(each => !each.Second.IsKnown))
        {
            var advice = stop == StopReason.Limit ? " --effort all goes on." : "";
            call.Terminal.Warn(
                $"warning: {model.Name} fits at least {fits:N0}. The count is unknown, because {stop.Because()}.{advice}"
            );
            call.IsIncomplete = true;
        }
    }
}
