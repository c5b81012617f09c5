using BoundedChoice.Models;

namespace BoundedChoice.Encodings;

/// <summary>A literal that costs its weight when it is false.</summary>
internal readonly record struct Soft(Literal Literal, int Weight);

/// <summary>One subject under one model: the question that every back end answers.</summary>
internal readonly record struct Problem(Profile Profile, ChoiceModel Model)
{
    public Domain Domain => Profile.Domain;

    /// <summary>
    /// Whether there are too many alternatives to hold the subject's choices, which then are missing.
    /// </summary>
    public bool IsTooLarge => Domain.Items > Subject.MostAlternatives;

    /// <summary>Whether nothing that the subject did bears on the model.</summary>
    public bool IsEmpty =>
        Model.ChoosesSets ? Profile.HasOnlySingleChoices && Profile.Total == 0 : Profile.Total + Profile.NotSingle == 0;

    /// <summary>
    /// The score is <see cref="Lost"/> plus the counts of those that the primitive does not reproduce.
    /// </summary>
    public Tally[] Demands => Model.Demands(Profile);

    /// <summary>The observations that are mistakes for their kind alone.</summary>
    public int Lost => Model.ChoosesSets ? 0 : Profile.NotSingle;

    /// <summary>A lower bound, since a question has at most one right answer.</summary>
    public int Floor => Lost + Profile.FloorOf(Demands);

    /// <summary>A formula whose solutions are the primitives that may be scored against this subject.</summary>
    public ModelEncoding Encode(Action? checkpoint = null) => Tolerating(Model.Encode(new Formula(checkpoint), Domain));

    /// <summary>A formula that may have fewer solutions, and has the same optimum.</summary>
    public ModelEncoding EncodeForScore(Action checkpoint) =>
        Tolerating(Model.EncodeForScore(new Formula(checkpoint), Domain));

    private ModelEncoding Tolerating(ModelEncoding encoding)
    {
        foreach (var (row, _) in Profile.SingleChoices)
            encoding.Formula.Require(encoding.Tolerates(Domain.IndexOf(row.Menu), row.Choice));
        return encoding;
    }

    /// <summary>One soft constraint for each demand, and a false one for what is lost.</summary>
    public Soft[] Softs(ModelEncoding encoding)
    {
        var softs = Array.ConvertAll(Demands, demand => new Soft(encoding.Explains(demand.Observation), demand.Count));
        return Lost == 0 ? softs : [.. softs, new Soft(Literal.False, Lost)];
    }

    /// <summary>Counts a solver's witness by the direct evaluator, and throws if the model does not allow it.</summary>
    public int Mistakes(Primitive witness)
    {
        if (!Model.Admits(witness, Domain))
            throw Inconsistent("a solver returned a primitive that the model does not admit");
        if (!Model.ChoosesSets)
            return Lost + MistakesInCells(witness);
        var mistakes = 0;
        foreach (var (row, count) in Profile.Tallies)
            mistakes += count * Model.Cost(witness, row);
        return mistakes;
    }

    private int MistakesInCells(Primitive witness)
    {
        var counts = Profile.Counts;
        var mistakes = 0;
        for (int index = 0, cell = 0; index < Domain.Menus.Length; index++)
        {
            var menu = Domain.Menus[index];
            var chosen = witness.ChooseAt(index, menu);
            foreach (var item in menu)
            {
                var count = counts[cell++];
                if (count == 0 || chosen == ItemSet.Of(item))
                    continue;
                if (!Model.AllowsMistake(witness, menu, item))
                    throw Inconsistent("a solver returned a primitive with a mistake that the semantics forbids");
                mistakes += count;
            }
        }
        return mistakes;
    }

    /// <summary>The witness, once the direct evaluator agrees that it attains the score.</summary>
    public Primitive Compatible(Primitive witness, int score) =>
        Mistakes(witness) == score ? witness : throw Inconsistent("a listed primitive does not attain the score");

    public InvalidOperationException Inconsistent(string what) =>
        new($"The encoding of {Model.Name} and its direct evaluator disagree: {what}.");
}
