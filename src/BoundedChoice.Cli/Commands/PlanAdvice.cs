using BoundedChoice.Analysis.Types;

namespace BoundedChoice.Cli.Commands;

/// <summary>What 'plan --design' tells someone who must choose the size of a study.</summary>
/// <param name="forecast">The power on the design.</param>
/// <param name="models">Those that may be followed.</param>
/// <param name="asked">The studies that the user asked about.</param>
internal sealed class PlanAdvice(NamingForecast forecast, ChoiceModel[] models, List<PlannedStudy> asked)
{
    private const int ColumnWidth = 8;

    private readonly List<int> testable = [.. Enumerable.Range(0, models.Length).Where(forecast.CanTest)];

    /// <summary>The power by size, for mild and strong followers at two levels of noise.</summary>
    public string Grid()
    {
        if (testable is [])
            return "";
        var noise = asked[0].Noise;
        List<int> sizes = [.. asked.Select(study => study.Subjects).Distinct()];
        var rows = (
            from model in testable
            from level in (double[])[noise, noise < 0.2 ? 0.25 : 0.1]
            from strength in (double[])[NamingPower.Mild, 1]
            select asked[0] with
            {
                Model = model,
                Noise = level,
                Strength = strength,
            }
        ).ToList();
        var powers = forecast.Powers([.. rows.SelectMany(_ => sizes, (row, size) => row with { Subjects = size })]);

        var width = models.Max(model => Math.Max(model.Name.Length, 5));
        var lines = rows.Zip(powers.Chunk(sizes.Count), (row, own) =>
            Line([
                models[row.Model].Name,
                $"{row.Noise}",
                $"{row.Strength}",
                .. own.Select(power => power?.ToString("0%") ?? "?"),
            ])
        );
        return "\nThe chance that the model is named, by the number of subjects:\n"
            + Line(["model", "noise", "strength", .. sizes.Select(size => $"{size}")])
            + string.Concat(lines)
            + "\n";

        string Line(string[] cells) =>
            $"{cells[0].PadRight(width)}{string.Concat(cells[1..].Select(cell => $" {cell, ColumnWidth}"))}\n";
    }

    public IEnumerable<string> Notes(Design design, int repeats, long seed)
    {
        yield return "power_named is the chance that 'types' names the model. power is that of the test against twins, for the strongest followers.";
        if (!forecast.IsAffordable)
        {
            yield return "On so large a design 'types' needs more than its usual effort, so power_named is not known.";
            yield break;
        }

        foreach (var model in Enumerable.Range(0, models.Length).Except(testable))
            yield return $"{models[model].Name} cannot be tested here: any answers would fit it, or only rational ones.";
        var needed = testable.Zip(forecast.SizesNeeded(testable.ConvertAll(Mild))).ToList();
        foreach (var (model, size) in needed)
        {
            yield return size is null
                ? $"{models[model].Name} does not reach a power of 80% for mild followers with {NamingForecast.Sizes[^1]:N0} subjects."
                : $"{models[model].Name} needs about {size:N0} subjects for a power of 80% for mild followers.";
        }
        if (testable is not [])
        {
            yield return Preregistration(
                design,
                repeats,
                needed.Max(each => each.Second) ?? asked.Max(study => study.Subjects),
                seed
            );
        }
    }

    private PlannedStudy Mild(int model) => asked[0] with { Model = model, Strength = NamingPower.Mild };

    private string Preregistration(Design design, int repeats, int subjects, long seed)
    {
        var powers = forecast.Powers(testable.ConvertAll(model => Mild(model) with { Subjects = subjects }));
        var chances = testable.Zip(powers, (model, power) =>
            $"{power?.ToString("0%") ?? "an unknown share"} for {models[model].Name}"
        );
        var shown = repeats > 1 ? $", each shown {repeats} times" : "";
        return $"For a preregistration: We will recruit {subjects:N0} subjects, who choose from {design.Domain.Menus.Length} menus of "
            + $"{design.Domain.Items} alternatives{shown}. For each subject we will shuffle the trials and the items of each menu, "
            + "and record both orders. We will fit a mixture of rational people and followers of "
            + $"{Words.List(testable.Select(model => models[model].Name))} with 'types' in BoundedChoice {Manifest.ProgramVersion} (seed {seed}). "
            + "We will conclude that a model is followed if its p-value is below 5% after Holm's correction for at least three models, and its share is at least 10%. "
            + $"If {asked[0].Share:0.#%} of the population follow a model at strength {NamingPower.Mild}, and {asked[0].Noise:0.#%} of all choices "
            + $"are random, the simulated power is {Words.List(chances)}.";
    }
}
