using BoundedChoice.Analysis;
using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Tables;
using BoundedChoice.Cli.Output;

namespace BoundedChoice.Cli.Commands;

/// <summary>The commands that ask what random subjects would have done.</summary>
internal static class PowerCommands
{
    public static Usage Area() =>
        new(
            null,
            "area --design 5:2,4,5 --exact",
            [Invocation.DesignFlag, ModelOptions.Models, .. PowerOptions.SamplingFlags, .. Invocation.Common],
            Area
        );

    public static Usage Power() =>
        new(
            Operands.File,
            "power choices.csv --population all",
            [ModelOptions.Models, .. PowerOptions.Flags, .. Invocation.Common],
            Power
        );

    private static void Area(Invocation call)
    {
        var models = call.Models;
        var writer = call.Open(Table.Area);
        using var pool = call.StartWorkers();
        var plan = PowerOptions.From(call.Settings).Sampling.Plan(call.ReadDesign(), 1.0 / pool.First.Backend.Cost);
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
            distributions = Areas.Measure(pool, plan, models, bar.Report);
        writer.WriteAll(rows =>
        {
            foreach (var (model, random) in models.Zip(distributions))
            {
                rows.AddArea(model, random);
                call.Observe(random.Stop);
            }
        });
    }

    private static void Power(Invocation call)
    {
        var models = call.Models;
        var options = PowerOptions.From(call.Settings);
        var writer = call.OpenGrouped(Table.Power);
        using var pool = call.StartWorkers();
        var subjects = call.ReadSubjects();
        var designs = new DesignIndex(subjects);
        var plans = designs.Plans(options.Sampling, pool.First.Backend.Cost);

        var study = new Study(SubjectScores.Of(pool, subjects, designs, models), options.Population);
        var needed = study.DesignsNeeded;
        using (var bar = new ProgressBar(call.Terminal, "random subjects"))
        {
            foreach (var (done, design) in needed.Index())
            {
                study.Random[design] = Areas.Measure(pool, plans[design], models, part =>
                    bar.Report((done + part) / needed.Count)
                );
            }
        }
        writer.WriteAll(rows =>
        {
            foreach (var group in study.Groups)
            {
                foreach (var (index, model) in models.Index())
                {
                    var power = group.Power(index, options.Intervals);
                    rows.AddPower(model, power, call.LabelOf(group));
                    call.Observe(power.Stop);
                }
            }
        });
    }
}
