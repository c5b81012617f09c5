using System.Globalization;
using BoundedChoice.Analysis;
using BoundedChoice.Cli.Options;
using BoundedChoice.Cli.Output;
using BoundedChoice.Data;
using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Cli.Commands;

internal static class SimulateCommand
{
    public static int Run(Invocation call)
    {
        var settings = call.Settings;
        var design = Inputs.Design(settings, call.Terminal);
        design = design.Repeated(
            (int)settings.Integer(Flag.Repeats, 1, Subject.MostObservations / design.Repeats.Sum())!
        );
        var (count, seed, noise) = (
            settings.Integer(Flag.Subjects, 1, 100_000_000)!.Value,
            settings.Seed,
            settings.Real(Flag.Noise, 0, 1, "a number from 0 to 1")!.Value
        );
        var mixture = Array.ConvertAll(settings.Names(Flag.Model), part => Component(part, settings));
        var total = mixture.Sum(component => component.Weight);

        var writer = call.Open(Table.Choices);
        var rows = writer.NewRows();
        var deadline = new Deadline(null, call.Terminal.Interrupt);
        for (var number = 1; number <= count && !deadline.HasPassed; number++)
        {
            // Negative streams, so that these subjects are independent of the draws behind an area with the same seed.
            var random = new SplitMix(seed, -number);
            var left = random.Fraction() * total;
            var model = mixture.FirstOrDefault(component => (left -= component.Weight) < 0, mixture[^1]).Model;
            rows.AddChoices(Simulation.Draw($"s{number}", design, model, noise, random, deadline));
            if (rows.Bytes.Length < 1 << 16 && number < count)
                continue;
            writer.Write(rows);
            rows.Clear();
        }
        writer.Finish();
        return ExitCode.Done;
    }

    /// <summary>"cla=2" is a model with a weight, but in "cla:floor=2" the number belongs to the variant.</summary>
    private static (ChoiceModel? Model, double Weight) Component(string text, Settings settings)
    {
        var (name, weight) = (text, 1.0);
        if (text.Count('=') > text.Count(':'))
        {
            name = text[..text.LastIndexOf('=')];
            if (
                !double.TryParse(
                    text[(name.Length + 1)..],
                    NumberStyles.Float,
                    CultureInfo.InvariantCulture,
                    out weight
                ) || weight is not (> 0 and < 1e12)
            )
            {
                throw settings.Wrong(Flag.Model, "a model, or models with weights above 0 as in rc=7,cla=2");
            }
        }
        return (name == "uniform" ? null : ModelCatalog.Parse(name, settings.Semantics), weight);
    }
}
