using BoundedChoice.Analysis.Noise;
using BoundedChoice.Analysis.Sampling;
using BoundedChoice.Analysis.Statistics;

namespace BoundedChoice.Dev;

/// <summary>How often the test against twins errs. It prints the tables of docs/reference/noise.md.</summary>
internal static class TwinCalibration
{
    public static void Run()
    {
        Console.WriteLine("| Design | Rational subjects with | Experiments | Beyond noise | Beyond tastes too |");
        FalseAlarms("4", 1, experiments: 200);
        FalseAlarms("5:2,4,5", 1, experiments: 100);
        FalseAlarms("5", 1, experiments: 100);
        Console.WriteLine("\n| Design | Study's noise | Model | Stated power | Beyond noise | Beyond tastes too |");
        Power("4", experiments: 200, 0.15, 0.2, 0.25, 0.3);
        Power("5", experiments: 100, 0.2, 0.3, 0.45);
    }

    public static void RunWithRepeats()
    {
        Console.WriteLine("| Design | Rational subjects with | Experiments | Beyond noise | Beyond tastes too |");
        FalseAlarms("4", 3, experiments: 20);
    }

    private static void FalseAlarms(string design, int repeats, int experiments)
    {
        using var lab = new Laboratory(Design.Parse(design).Repeated(repeats));
        var (people, shown) = (lab.People, repeats == 1 ? $"`{design}`" : $"`{design}`, {repeats} times");
        List<(string Name, Person Person)> cases =
        [
            ("tremble 0.15", people.Noisy(NoiseKind.Tremble, 0.15)),
            ("logit 0.2", people.Noisy(NoiseKind.Logit, 0.2)),
            ("probit 0.3", people.Noisy(NoiseKind.Probit, 0.3)),
            ("Luce's rule, unequally spaced", people.Luce(2.5)),
            ("tremble, level varies", people.Varied(NoiseKind.Tremble)),
            ("kind and level vary", people.Varied(null)),
            ("two orders", people.Orders(2)),
            ("an ideal point", people.IdealPoint()),
        ];
        if (repeats > 1)
            cases.Add(("memory", People.Remembering(people.Varied(null), 0.5)));
        foreach (var (name, person) in design == "5" ? cases[^2..] : cases)
        {
            var tests = lab.Tests(person, experiments);
            var beyond = tests.Count(test => test.Models.Exists(model => test.IsBeyondNoise(model) == true));
            var findings = tests.Count(test => test.Models.Exists(model => test.IsBeyondTastes(model) == true));
            Console.WriteLine($"| {shown} | {name} | {experiments} | {beyond} | {findings} |");
        }
    }

    /// <summary>
    /// The power that is stated for a study with no followers, beside full simulation at the level that it assumes.
    /// </summary>
    private static void Power(string design, int experiments, params double[] levels)
    {
        using var lab = new Laboratory(Design.Parse(design));
        var followers = (int)Math.Ceiling(DesignPower.Share * Laboratory.UsualSubjects);
        foreach (var level in levels)
        {
            var stated = lab.Test(lab.People.Noisy(NoiseKind.Tremble, level), 0, statesPower: true);
            foreach (var name in (string[])["rs-order", "cla", "oc"])
            {
                var model = lab.PlaceOf(name);
                var assumed = stated.DesignPower!.Samples.Single(sample => sample.Model == model).Level;
                var tests = lab.Tests(lab.WithFollowers(name, followers, strength: 1, assumed), experiments);
                var beyond = Verdicts.Share(tests.Select(test => test.IsBeyondNoise(model)));
                var findings = Verdicts.Share(tests.Select(test => test.IsBeyondTastes(model)));
                Console.WriteLine(
                    $"| `{design}` | {level} | `{name}` | {stated.PowerFor(model)?.Value:0%} | {beyond:0%} | {findings:0%} |"
                );
            }
        }
    }
}
