using BoundedChoice.Encodings;
using BoundedChoice.Models;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Sampling;

/// <summary>Synthetic subjects.</summary>
internal static class Simulation
{
    /// <summary>Uniform and independent choices.</summary>
    public static Profile Uniform(Design design, SplitMix random)
    {
        var domain = design.Domain;
        if (!design.AsksOnlySingleChoices)
        {
            return Profile.Of(
                domain,
                [.. design.Showings().Select(question => AtRandom(question, design.Answers, random))]
            );
        }
        var counts = new int[domain.Cells];
        for (var menu = 0; menu < domain.Menus.Length; menu++)
        {
            for (var showing = 0; showing < design.Repeats[menu]; showing++)
                counts[domain.FirstCell(menu) + random.Below(domain.Menus[menu].Count)]++;
        }
        return new Profile(domain, counts);
    }

    /// <summary>
    /// A subject who follows a random primitive of the model, but answers uniformly with probability <paramref
    /// name="noise"/>.
    /// </summary>
    public static Subject Draw(
        string id,
        Design design,
        ChoiceModel? model,
        double noise,
        SplitMix random,
        Deadline deadline
    )
    {
        var primitive = model is null ? null : RandomPrimitive(design, model, random, deadline);
        return design.AnsweredBy(id, design.Showings().Select(Answer));

        Observation Answer(Question question)
        {
            if (primitive is null || random.Fraction() < noise)
                return AtRandom(question, design.Answers, random);
            var whole = question.Answered(question.Menu);
            return question.Menu.Count == 1 && model!.Cost(primitive, whole) == 0
                ? whole
                : question.Answered(primitive.Answer(question));
        }
    }

    /// <summary>A utility maximiser with random tastes and one kind of noise.</summary>
    public static Subject DrawMaximiser(string id, Design design, NoiseKind kind, double level, SplitMix random)
    {
        var person = new NoisyMaximiser(design.Domain.Items, kind, random);
        person.Renew(level);
        return design.AnsweredBy(
            id,
            design.Showings().Select(question => question.Answered(ItemSet.Of(person.Choose(question.Menu))))
        );
    }

    /// <summary>
    /// Each showing gets the answer that was meant for its question or, with this chance, a uniform one.
    /// </summary>
    public static Observation[] Tremble(Design design, Observation[] meant, double noise, SplitMix random)
    {
        var rows = new List<Observation>();
        foreach (var (asked, answer) in design.Questions.Zip(meant))
        {
            for (var showing = 0; showing < asked.Times; showing++)
                rows.Add(random.Fraction() < noise ? AtRandom(asked.Question, design.Answers, random) : answer);
        }
        return [.. rows];
    }

    public static Observation AtRandom(Question question, AnswerKinds kinds, SplitMix random)
    {
        var items = question.Menu.ToArray();
        var mayDefer = kinds.HasFlag(AnswerKinds.Deferral);
        if (!kinds.HasFlag(AnswerKinds.Sets))
        {
            var place = random.Below(items.Length + (mayDefer ? 1 : 0));
            return question.Answered(place < items.Length ? ItemSet.Of(items[place]) : default);
        }
        while (true)
        {
            var chosen = question.Menu.Where(_ => random.Below(2) == 1);
            if (mayDefer || !chosen.IsEmpty)
                return question.Answered(chosen);
        }
    }

    /// <summary>
    /// Tosses a coin for each variable of the primitive, in random order, and follows it unless the model forbids that.
    /// Every primitive whose answers the design allows can come up, though not equally often.
    /// </summary>
    private static Primitive RandomPrimitive(Design design, ChoiceModel model, SplitMix random, Deadline deadline)
    {
        var encoding = model.Encode(new Formula(deadline.Check), design.Domain);
        foreach (var (question, _) in design.Questions)
        {
            var due = encoding.Members(question);
            encoding.Formula.Require(encoding.StaysInside(question));
            if (!model.ChoosesSets)
            {
                encoding.Formula.Require(due);
            }
            else
            {
                encoding.Formula.Require(
                    model.Accepts(encoding.Formula, encoding.Formula.NewAnswer(due.Length, design.Answers), due)
                );
            }
        }
        Literal[] variables = [.. encoding.Held, .. encoding.Grown];
        var tosses = random
            .Permutation(variables.Length)
            .Select(place => random.Below(2) == 0 ? variables[place] : !variables[place]);

        using var solver = new TieredSolver(encoding.Formula, tosses);
        if (!solver.Solve([], deadline))
        {
            throw new InputException(
                $"{model.Name} explains no subject on this design with these --answers, so none can be drawn from it."
            );
        }
        return encoding.Decode(solver);
    }
}
