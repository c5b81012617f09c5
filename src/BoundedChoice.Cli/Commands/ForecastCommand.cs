using System.Globalization;
using BoundedChoice.Analysis;
using BoundedChoice.Analysis.Noise;
using BoundedChoice.Analysis.Planning;
using BoundedChoice.Batch.Analyses.Noise;
using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Tables;
using BoundedChoice.Cli.Output;
using BoundedChoice.Data;
using BoundedChoice.Solving;

namespace BoundedChoice.Cli.Commands;

/// <summary>
/// 'plan --design': the chance that a study of each size finds a model that some of its subjects follow.
/// </summary>
internal static class ForecastCommand
{
    private const double WantedPower = 0.8;
    private const int MostSubjects = 100_000;

    public static readonly Flag<int[]> Subjects = new(
        "subjects",
        "N,N",
        "With --design: the sizes of study to try.",
        ParseSizes
    )
    {
        Default = "50,100,200",
    };
    private static readonly Flag<double> Share = Flag.Real(
        "share",
        "S",
        "The share of subjects who follow the model. The rest are rational.",
        share => share is > 0 and <= 1,
        "above 0 and at most 1"
    ) with
    {
        Default = "0.25",
    };
    private static readonly Flag<double> Noise = Flag.Chance(
        "noise",
        "The chance that anyone's choice is made at random."
    ) with
    {
        Default = "0.1",
    };
    private static readonly Flag<long> Repeats = Flag.Integer(
        "repeats",
        "N",
        "How often each menu is shown.",
        1,
        100
    ) with
    {
        Default = "1",
    };

    public static Flag[] Flags => [Subjects, Share, Noise, Repeats];

    public static void Run(Invocation call, WorkerPool pool)
    {
        var settings = call.Settings;
        var (sizes, share, noise, seed) = (
            settings.Get(Subjects),
            settings.Get(Share),
            settings.Get(Noise),
            settings.Get(PowerOptions.Seed)
        );
        var writer = call.Open(Table.Forecast);
        var (design, all, _) = call.ReadDesign(ModelChoice.From(settings));
        var models = Array.FindAll(all, model => !model.IsRationalChoice);
        if (models is [] || !TwinFinder.Covers(design) || design.Domain.Items > ItemSet.ItemsInWord)
        {
            throw new InputException(
                "the noise test needs a model other than rc, and single choices with no default among at most 64 items."
            );
        }

        var areas = AreaEstimator.Measure(pool, models, design.WithMenus([.. design.Domain.Menus]), seed);
        var forecast = new PowerForecast(pool, models, design.Repeated((int)settings.Get(Repeats)), seed);
        var powers = new TestPower?[models.Length];
        using (var bar = new ProgressBar(call.Terminal, "power"))
        {
            foreach (var model in Enumerable.Range(0, models.Length).Where(model => areas[model] < 1))
            {
                powers[model] = forecast.For(model, share, noise);
                bar.Report((model + 1.0) / models.Length);
            }
        }

        writer.WriteAll(rows =>
        {
            foreach (
                var (model, subjects) in Enumerable
                    .Range(0, models.Length)
                    .SelectMany(_ => sizes, (model, subjects) => (model, subjects))
            )
            {
                var power = areas[model] < 1 ? powers[model]?.At(subjects, share) : new Estimate(0, 0, 0);
                rows.Text(models[model].Name)
                    .Number(subjects)
                    .Real(share)
                    .Real(noise)
                    .Real(areas[model])
                    .AddChance(power?.Value)
                    .AddChance(power?.Low)
                    .AddChance(power?.High)
                    .End();
            }
        });
        foreach (var (place, model) in models.Index())
        {
            call.Terminal.Note(
                $"{model.Name} "
                    + $"{(areas[place] < 1 ? Needed(powers[place], share) : "cannot be tested here: it fits every random chooser")}."
            );
        }

        call.Terminal.Note(
            "power is the chance of being beyond noise, by a normal approximation. "
                + "It takes more subjects to find people who follow a model only mildly, "
                + "or to rule out varying tastes."
        );
    }

    private static int[] ParseSizes(string text) =>
        Array.ConvertAll(text.Split(','), word =>
            int.TryParse(word, CultureInfo.InvariantCulture, out var size) && size is >= 1 and <= MostSubjects
                ? size
                : throw new FormatException($"whole numbers from 1 to {MostSubjects}, with commas between")
        );

    private static string Needed(TestPower? power, double share)
    {
        if (power?.At(1, share) is null)
            return "has no figure: no follower was found whom rc does not fit, or their scores were too hard";

        for (
            var subjects = 5;
            subjects <= 5000;
            subjects +=
                    subjects < 100 ? 5
                    : subjects < 1000 ? 10
                    : 100
        )
        {
            if (power.At(subjects, share)!.Value.Value >= WantedPower)
                return $"needs about {subjects:N0} subjects for a power of 80%";
        }

        return "does not reach a power of 80% with 5,000 subjects";
    }
}
