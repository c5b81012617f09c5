using BoundedChoice.Analysis;
using BoundedChoice.Cli.Options;
using BoundedChoice.Cli.Output;
using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Cli.Commands;

/// <summary>The commands that ask what random subjects would have done.</summary>
internal static class PowerCommands
{
    public static int Area(Invocation call)
    {
        var (models, writer) = (call.Settings.Models, call.Open(Table.Area));
        using var pool = call.StartWorkers();
        var plan = call.Settings.Sampling()(Inputs.Design(call.Settings, call.Terminal), 1.0 / pool.First.Backend.Cost);
        if (plan.Draws is { } draws)
            call.Terminal.Note($"Simulating {draws} subjects with seed {plan.Seed}.");
        if (plan.FitOnly)
        {
            call.Terminal.Warn(
                "note: on so large a design they are only tested for a perfect fit. "
                    + "--simulations N scores them in full."
            );
        }

        ScoreDistribution[] distributions;
        using (var bar = new ProgressBar(call.Terminal, "random subjects"))
            distributions = Areas.Measure(pool, plan, models, (0, 1), bar.Report);
        writer.WriteAll(rows =>
        {
            foreach (var (model, random) in models.Zip(distributions))
            {
                rows.AddArea(model, random);
                if (random.Has(SearchStatus.Timeout))
                    call.Observe(SearchStatus.Timeout);
            }
        });
        return call.Finish();
    }

    public static int Power(Invocation call)
    {
        var settings = call.Settings;
        var (models, intervals, nonRationalOnly, sampling, writer) = (
            settings.Models,
            settings.Intervals,
            settings.NonRationalOnly,
            settings.Sampling(),
            call.Open(Table.Power)
        );
        using var pool = call.StartWorkers();
        var subjects = call.ReadSubjects();
        var designs = new DesignIndex(subjects);
        var plans = designs.Plans(sampling, pool.First.Backend.Cost);

        var results = new SubjectResult[subjects.Count];
        var rational = ModelCatalog.Parse("rc", settings.Semantics);
        pool.ForEach(subjects.Count, (worker, index) =>
        {
            var subject = worker.Open(subjects[index]);
            results[index] = new SubjectResult(
                subjects[index].Id,
                designs[index],
                subject.Score(rational),
                Array.ConvertAll(models, model => new ModelResult(subject.Score(model)))
            );
        });
        pool.Stopping.ThrowIfCancellationRequested();

        var study = new Study(results, nonRationalOnly);
        var needed = study.DesignsNeeded.ToList();
        using (var bar = new ProgressBar(call.Terminal, "random subjects"))
        {
            foreach (var (done, design) in needed.Index())
            {
                study.Random[design] = Areas.Measure(pool, plans[design], models, (0, 1), part =>
                    bar.Report((done + part) / needed.Count)
                );
            }
        }
        writer.WriteAll(rows =>
        {
            for (var model = 0; model < models.Length; model++)
            {
                var power = study.Power(model, intervals);
                rows.AddPower(models[model], power);
                call.Observe(power.Status);
            }
        });
        return call.Finish();
    }
}
