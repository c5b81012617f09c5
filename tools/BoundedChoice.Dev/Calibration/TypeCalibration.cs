using BoundedChoice.Analysis.Sampling;
using BoundedChoice.Analysis.Types;

namespace BoundedChoice.Dev;

/// <summary>How often the test of types errs. It prints the figures of docs/reference/types.md.</summary>
/// <param name="seed">That of the studies, and of the simulated people whom the test learns from.</param>
internal sealed class TypeCalibration(long seed)
{
    private const int Subjects = 200;
    private const int Followers = 60;
    private const double Noise = 0.1;

    private static readonly string[] Followed = ["rs-order", "cla", "oc"];

    // For each subject of a study in which the followed model is named: their probability, and whether they follow it.
    private readonly List<(double Probability, bool Follows)> people = [];

    private static Design SixItems => RandomMenus("6:3,4,5,6", 25);

    /// <summary>Studies of rational people, in which no model should be named.</summary>
    public void FalseAlarms()
    {
        Console.WriteLine("| Design | Subjects | Studies | A model is named | In which cases |");
        FalseAlarms("4", Design.Parse("4"), (30, 50), (200, 50), (1000, 50));
        FalseAlarms("4, shown 4 times", Design.Parse("4").Repeated(4), (200, 50));
        FalseAlarms("5", Design.Parse("5"), (30, 50), (200, 50), (1000, 50));
        FalseAlarms("6 items, 25 menus", SixItems, (200, 50), (1000, 50));
        FalseAlarms("10 items, 20 menus", RandomMenus("10:2,3,4", 20), (200, 100), (1000, 50));
    }

    /// <summary>The same, where half of the subjects have other menus and another level of noise.</summary>
    public void Treatments()
    {
        Console.WriteLine("| Designs | Subjects | Studies | A model is named | In which cases |");
        Beside("5:2,3,4 beside noisy 5:2", Design.Parse("5:2,3,4"), Design.Parse("5:2"), 0.6);
        Beside("5:2,3 beside careful 5", Design.Parse("5:2,3"), Design.Parse("5"), 0.02);
        Beside("25 menus beside 25 noisy others", SixItems, RandomMenus("6:3,4,5,6", 25, seed: 2), 0.6);

        void Beside(string name, Design design, Design other, double level)
        {
            var others = new People(other).Noisy(NoiseKind.Tremble, level);
            FalseAlarms(name, design, person => People.Alternating(person, others), (200, 30));
        }
    }

    /// <summary>Rational people who all meet one order, which is another in each study.</summary>
    public void FixedOrders()
    {
        const int Studies = 40;
        var design = Design.Parse("4");
        using var lab = new Laboratory(design, seed);
        Console.WriteLine("| People | Studies | A model is named |");
        Count("learning in one order of trials", random =>
            lab.People.Learning(random.Shuffled([.. design.Domain.Menus])[..3])
        );
        Count("leaning to one layout", lab.People.Leaning);

        void Count(string name, Func<SplitMix, Person> people)
        {
            var results = lab.Types(study => people(new SplitMix(seed, study)), Subjects, Studies);
            Console.WriteLine($"| {name} | {Studies} | {results.Count(result => result.Named() is not [])} |");
        }
    }

    /// <summary>Studies in which 60 of 200 follow a model.</summary>
    public void Findings()
    {
        Console.WriteLine(
            "| Design | Model | Strength | Studies | Named | Another named | Interval holds | Mean share | Stated power | Groups differ |"
        );
        Findings("4", Design.Parse("4"), studies: 40);
        Findings("5", Design.Parse("5"), studies: 40);
        Findings("6 items, 25 menus", SixItems, studies: 40);
        Console.WriteLine("\n| Probability | Subjects | Mean probability | Who follow |");
        foreach (var band in people.GroupBy(each => Math.Min(4, (int)(5 * each.Probability))).OrderBy(band => band.Key))
        {
            Console.WriteLine(
                $"| {band.Key / 5.0} to {(band.Key + 1) / 5.0} | {band.Count()} | {band.Average(each => each.Probability):0.00} "
                    + $"| {band.Count(each => each.Follows) / (double)band.Count():0.00} |"
            );
        }
    }

    private static Design RandomMenus(string sizes, int menus, long seed = 1)
    {
        var all = Design.Parse(sizes);
        return all.WithMenus(new SplitMix(seed, 1).Shuffled([.. all.Domain.Menus])[..menus]);
    }

    private static List<(string Name, Person Person)> RationalPeople(People people, bool hasRepeats) =>
        [
            ("tremble", people.Noisy(NoiseKind.Tremble, 0.13)),
            ("probit", people.Noisy(NoiseKind.Probit, 0.3)),
            ("kind and level vary", people.Varied(null)),
            ("Luce's rule", people.Luce(2.5)),
            ("five orders", people.Orders(5)),
            ("an ideal point", people.IdealPoint()),
            ("overlooking at random", people.Overlooking(0.2)),
            ("the first shown", people.FirstShown(0.2)),
            ("swapping neighbours", people.Swapping(3)),
            ("tiring", people.Tiring(0.5)),
            hasRepeats
                ? ("memory", People.Remembering(people.Varied(null), 0.5))
                : ("missed trials", People.Missing(people.Varied(null), 0.05)),
        ];

    private void FalseAlarms(string name, Design design, params (int Subjects, int Studies)[] sizes) =>
        FalseAlarms(name, design, person => person, sizes);

    private void FalseAlarms(
        string name,
        Design design,
        Func<Person, Person> mix,
        params (int Subjects, int Studies)[] sizes
    )
    {
        using var lab = new Laboratory(design, seed);
        foreach (var (subjects, studies) in sizes)
        {
            var cases = RationalPeople(lab.People, design.HasRepeats)
                .ConvertAll(each =>
                {
                    // Each study with missed trials has designs of its own, and so its own simulated people.
                    var results = lab.Types(mix(each.Person), subjects, each.Name == "missed trials" ? 10 : studies);
                    return (
                        each.Name,
                        Tested: results.Count(result => result.Rows is not []),
                        Named: results.Count(result => result.Named() is not [])
                    );
                });
            var wrong = cases
                .Where(each => each.Named > 0)
                .Select(each => $"{each.Name}, {each.Named} of {each.Tested}");
            Console.WriteLine(
                $"| {name} | {subjects} | {cases.Sum(each => each.Tested)} | {cases.Sum(each => each.Named)} | {string.Join("; ", wrong)} |"
            );
        }
    }

    private void Findings(string name, Design design, int studies)
    {
        using var lab = new Laboratory(design, seed);
        var truth = Followers / (double)Subjects;
        double[] strengths = [0.2, 0.7];
        var types = TypeModel.On(lab.Sampler, Round.On(design), lab.Sampler.Budget.Types).Value!;
        var more = Round.On(design, NamingPower.RoundsOfPlan);
        var power = NamingPower.Of(lab.Sampler, types, more, strengths, Noise, long.MaxValue)!;
        foreach (
            var (followed, strength) in Followed.SelectMany(_ => strengths, (model, strength) => (model, strength))
        )
        {
            var model = lab.PlaceOf(followed);
            var results = lab.Types(lab.WithFollowers(followed, Followers, strength, Noise), Subjects, studies);
            var named = results.FindAll(result => result.RowOf(model)!.IsNamed);
            var families = results.ConvertAll(result =>
                result.Families.Single(family => family.Models.Contains(model))
            );
            var shares = results
                .Zip(families, (result, family) => (family.IsNamed ? result.RowOf(model)! : family).Share)
                .ToList();
            var others = results.Count(result => result.Named().Exists(row => !row.Models.Contains(model)));
            var differing = families.Chunk(2).Count(pair => TypeContrast.PValue(pair) < TypeTest.Level);
            Console.WriteLine(
                $"| {name} | `{followed}` | {strength} | {studies} | {named.Count} | {others} "
                    + $"| {shares.Count(share => share.Low <= truth && truth <= share.High)} | {shares.Average(share => share.Value):0.00} "
                    + $"| {power.At(model, strength, Subjects, truth, isForPlan: true):0%} | {differing} of {studies / 2} |"
            );
            foreach (var result in named)
            {
                var row = Array.IndexOf(result.Rows, result.RowOf(model));
                people.AddRange(result.Probabilities.Select((own, number) => (own[row], number < Followers)));
            }
        }
    }
}
