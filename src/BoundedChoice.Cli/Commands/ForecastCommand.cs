using BoundedChoice.Batch.Analyses.Noise;
using BoundedChoice.Cli.Output;

namespace BoundedChoice.Cli.Commands;

/// <summary>
/// 'plan --design': the chance that a study of each size finds a model that some of its subjects follow.
/// </summary>
internal static class ForecastCommand
{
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

    private static readonly Flag<double> Strength = SimulateCommand.Strength with { Default = "0.3" };

    public static Flag[] Flags => [Subjects, Share, Strength, Noise, Repeats];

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

        var areas = AreaEstimator.Measure(pool, models, design.Once(), seed);
        var forecast = new PowerForecast(pool, models, design.Repeated((int)settings.Get(Repeats)), noise, seed);
        var powers = new TestPower?[models.Length];
        using (var bar = new ProgressBar(call.Terminal, "power"))
        {
            foreach (var model in Enumerable.Range(0, models.Length).Where(model => areas[model] < 1))
            {
                powers[model] = forecast.For(model, share);
                bar.Report((model + 1.0) / models.Length);
            }
        }

        var naming = new NamingForecast(pool, models, design.Repeated((int)settings.Get(Repeats)), seed);
        var studies = models
            .SelectMany(
                (_, model) => sizes.Select(size => new PlannedStudy(model, size, share, settings.Get(Strength), noise))
            )
            .ToList();
        var named = naming.Powers(studies);
        writer.WriteAll(rows =>
        {
            foreach (var (study, chance) in studies.Zip(named))
            {
                var model = study.Model;
                var power = areas[model] < 1 ? powers[model]?.At(study.Subjects, share) : new Estimate(0, 0, 0);
                rows.Text(models[model].Name).Number(study.Subjects).Real(share).Real(noise).Real(areas[model]);
                rows.AddChance(power?.Value).AddChance(power?.Low).AddChance(power?.High);
                rows.Real(study.Strength).AddChance(chance).End();
            }
        });

        var advice = new PlanAdvice(naming, models, studies);
        if (call.Terminal.ResultsOnScreen && call.FormatBy(Invocation.Format) == OutputFormat.Table)
            call.Terminal.Print(advice.Grid());
        foreach (var note in call.Terminal.Quiet ? [] : advice.Notes(design, (int)settings.Get(Repeats), seed))
            call.Terminal.Note(note);
    }

    private static int[] ParseSizes(string text) =>
        Array.ConvertAll(text.Split(','), word =>
            int.TryParse(word, CultureInfo.InvariantCulture, out var size) && size is >= 1 and <= MostSubjects
                ? size
                : throw new FormatException($"whole numbers from 1 to {MostSubjects}, with commas between")
        );
}
