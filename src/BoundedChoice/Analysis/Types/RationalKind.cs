using BoundedChoice.Analysis.Sampling;

namespace BoundedChoice.Analysis.Types;

/// <summary>One way for a rational person to be inconsistent, at some levels t from 0 to 1.</summary>
/// <param name="Name">It names the random streams.</param>
/// <param name="Levels">Those that are simulated.</param>
/// <param name="NewPerson">Given a design and a level, how another such person answers.</param>
internal sealed record RationalKind(
    string Name,
    double[] Levels,
    Func<Design, double, SplitMix, Func<Question, Observation>> NewPerson
)
{
    private static readonly double[] Middling = [0.05, 0.1, 0.17, 0.27, 0.42, 0.65];
    private static readonly double[] Rough = [0.15, 0.3, 0.6];

    /// <summary>With chance t the answer is uniform.</summary>
    public static RationalKind Trembling { get; } =
        new("tremble", [0.02, .. Middling, 1], (design, level, random) => Tremble(design, level, level, random));

    public static IEnumerable<RationalKind> For(AnswerKinds answers)
    {
        yield return Trembling;
        yield return new("logit", Middling[1..], (design, level, random) =>
            Maximise(NoiseKind.Logit, design, level, random)
        );
        yield return new("probit", Middling[1..], (design, level, random) =>
            Maximise(NoiseKind.Probit, design, level, random)
        );
        yield return new("switching", [0.1, 0.27, 0.55, 1], Switch);
        yield return new("changing", [0.3, 0.6, 1], Change);
        yield return new("second best", [0.05, 0.12, 0.25, 0.45], TakeSecond);
        yield return new("careless of small menus", Rough, (design, level, random) =>
            Tremble(design, level, level / 3, random)
        );
        yield return new("careless of large menus", Rough, (design, level, random) =>
            Tremble(design, level / 3, level, random)
        );
        yield return new("drifting", [0.17, 0.3, 0.5, 0.8], Drift);
        if (answers != AnswerKinds.OneItem)
            yield return new("hesitating", Middling, Hesitate);
    }

    private static Func<Question, Observation> Maximise(NoiseKind kind, Design design, double level, SplitMix random)
    {
        var person = new NoisyMaximiser(design.Domain.Items, kind, random);
        person.Renew(level);
        return question => question.Answered(ItemSet.Of(person.Choose(question.Menu)));
    }

    private static Func<Question, Observation> Order(Design design, SplitMix random) =>
        Maximise(NoiseKind.Tremble, design, 0, random);

    /// <summary>The chance of a tremble goes from one figure in the smallest menu to another in the largest.</summary>
    private static Func<Question, Observation> Tremble(Design design, double smallest, double largest, SplitMix random)
    {
        var best = Order(design, random);
        var sizes = design.Domain.Menus.Select(menu => menu.Count).DefaultIfEmpty().ToList();
        return question =>
        {
            var size = Math.Max(0, question.Menu.Count - sizes[0]) / Math.Max(1.0, sizes[^1] - sizes[0]);
            var slips = random.Fraction() < smallest + (largest - smallest) * size;
            return slips ? Simulation.AtRandom(question, design.Answers, random) : best(question);
        };
    }

    /// <summary>
    /// With chance t the second best is taken. That looks much like limited attention, but has no pattern.
    /// </summary>
    private static Func<Question, Observation> TakeSecond(Design design, double level, SplitMix random)
    {
        var best = Order(design, random);
        return question =>
        {
            var rest = question.Menu - best(question).Chosen;
            return random.Fraction() < level && !rest.IsEmpty
                ? question.Answered(best(new Question(rest)).Chosen)
                : best(question);
        };
    }

    /// <summary>With chance t the answer follows any of three orders, and otherwise the first of them.</summary>
    private static Func<Question, Observation> Change(Design design, double level, SplitMix random)
    {
        Func<Question, Observation>[] orders = [Order(design, random), Order(design, random), Order(design, random)];
        return question => orders[random.Fraction() < level ? random.Below(orders.Length) : 0](question);
    }

    /// <summary>With chance t / 2 the answer follows a second order.</summary>
    private static Func<Question, Observation> Switch(Design design, double level, SplitMix random)
    {
        var (first, second) = (Order(design, random), Order(design, random));
        return question => random.Fraction() < level / 2 ? second(question) : first(question);
    }

    /// <summary>
    /// The greatest (1 − t) u(x) + t z v(x), all standard normal, with z drawn for each answer. So one taste varies, as
    /// an attitude to risk may.
    /// </summary>
    private static Func<Question, Observation> Drift(Design design, double level, SplitMix random)
    {
        var items = design.Alternatives.Select(_ => (Usual: random.Normal(), Varying: random.Normal())).ToList();
        return question =>
        {
            var taste = level * random.Normal();
            var best = question
                .Menu.ToArray()
                .MaxBy(item => (1 - level) * items[item].Usual + taste * items[item].Varying);
            return question.Answered(ItemSet.Of(best));
        };
    }

    /// <summary>
    /// With chance t the person defers or adds another item, whatever the menu. They seldom slip otherwise.
    /// </summary>
    private static Func<Question, Observation> Hesitate(Design design, double level, SplitMix random)
    {
        var usual = Maximise(NoiseKind.Probit, design, 0.3 * random.Fraction(), random);
        var defers = design.Answers == AnswerKinds.All ? random.Below(2) == 0 : design.Answers == AnswerKinds.Deferral;
        return question =>
        {
            var answer = usual(question);
            if (random.Fraction() >= level)
                return answer;
            var other = question.Menu.ToArray()[random.Below(question.Menu.Count)];
            return question.Answered(defers ? default : answer.Chosen | ItemSet.Of(other));
        };
    }
}
