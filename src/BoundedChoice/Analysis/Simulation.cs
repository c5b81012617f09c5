using BoundedChoice.Data;
using BoundedChoice.Encodings;
using BoundedChoice.Solving;
using BoundedChoice.Solving.Sat;
using BoundedChoice.Solving.Z3;

namespace BoundedChoice.Analysis;

/// <summary>Synthetic subjects.</summary>
internal static class Simulation
{
    /// <summary>Uniform and independent choices.</summary>
    public static Profile Uniform(Design design, SplitMix random)
    {
        var domain = design.Domain;
        var counts = new int[domain.Cells];
        for (var menu = 0; menu < domain.Menus.Length; menu++)
        {
            for (var showing = 0; showing < design.Repeats[menu]; showing++)
                counts[domain.FirstCell(menu) + random.Below(domain.Menus[menu].Count)]++;
        }
        return new Profile(domain, counts);
    }

    /// <summary>
    /// A subject who follows a random primitive of the model, but chooses uniformly with probability <paramref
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
        var intended = model is null ? null : ChoiceFunction(design.Domain, model, random, deadline);
        return new Subject(
            id,
            design.Alternatives,
            [.. design.Showings().Select(menu => new Observation(menu, Choose(menu)))]
        );

        int Choose(ItemSet menu)
        {
            if (intended is null || random.Fraction() < noise)
                return menu.ToArray()[random.Below(menu.Count)];
            return intended[design.Domain.IndexOf(menu)];
        }
    }

    /// <summary>A utility maximiser with random tastes and one kind of noise.</summary>
    public static Subject DrawMaximiser(string id, Design design, NoiseKind kind, double level, SplitMix random)
    {
        var person = new NoisyMaximiser(design.Domain.Items, kind, random);
        person.Renew(level);
        return new Subject(
            id,
            design.Alternatives,
            [.. design.Showings().Select(menu => new Observation(menu, person.Choose(menu)))]
        );
    }

    /// <summary>
    /// Tosses a coin for each variable of the primitive, in random order, and follows it unless the model forbids that.
    /// Every primitive that makes one choice from each menu can come up, though not equally often.
    /// </summary>
    private static int[] ChoiceFunction(Domain domain, ChoiceModel model, SplitMix random, Deadline deadline)
    {
        var encoding = model.Encode(new Formula(deadline.Check), domain);
        for (var menu = 0; menu < domain.Menus.Length; menu++)
        {
            encoding.Formula.Require(
                Array.ConvertAll(domain.Menus[menu].ToArray(), item => encoding.Chooses(menu, item))
            );
        }

        Literal[] variables = [.. encoding.Held, .. encoding.Grown];
        var tosses = random
            .Permutation(variables.Length)
            .Select(place => random.Below(2) == 0 ? variables[place] : !variables[place]);

        using var solver = new TieredSolver(encoding.Formula, tosses, () => new Z3Solver(encoding.Formula));
        if (!solver.Solve([], deadline))
            throw new InputException($"{model.Name} explains no subject on this design, so none can be drawn from it.");
        var primitive = encoding.Decode(solver);
        return [.. domain.Menus.Select(menu => primitive.Choose(menu).First)];
    }
}
