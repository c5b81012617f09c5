using BoundedChoice.Analysis;
using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Tables;
using BoundedChoice.Cli.Output;
using BoundedChoice.Reading;
using BoundedChoice.Solving;

namespace BoundedChoice.Cli.Commands;

/// <summary>The commands that ask what random subjects would have done.</summary>
internal static class PowerCommands
{
    public static Usage Area() =>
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
            Area
        )
        {
            Unlisted = InputOptions.Flags,
        };

    public static Usage Power() =>
        new(
            Operands.File,
            "power choices.csv --population all",
            [ModelOptions.Models, .. PowerOptions.Flags, .. Invocation.Common],
            Power
        );

    private static void Area(Invocation call)
    {
        var writer = call.Open(Table.Area);
        using var pool = call.StartWorkers();
        var experiment = call.ReadDesign(ModelChoice.From(call.Settings));
        var models = experiment.Models;
        call.NoteSingleAnswers(experiment);
        var plan = PowerOptions
            .From(call.Settings)
            .Sampling.Plan(experiment.Design, 1.0 / pool.First.Backend.CostOf(models));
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
        var options = PowerOptions.From(call.Settings);
        var writer = call.OpenGrouped(Table.Power);
        using var pool = call.StartWorkers();
        var (subjects, models) = call.ReadWorkload();
        Study study;
        using (var bar = new ProgressBar(call.Terminal, "random subjects"))
            study = Study.Measure(pool, subjects, models, options.Population, options.Sampling, bar.Report);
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
