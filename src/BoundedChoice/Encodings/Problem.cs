using BoundedChoice.Data;
using BoundedChoice.Models;

namespace BoundedChoice.Encodings;

/// <summary>One subject under one model: the question that every back end answers.</summary>
internal readonly record struct Problem(Profile Profile, ChoiceModel Model)
{
    public Domain Domain => Profile.Domain;

    /// <summary>A formula whose solutions are the primitives that may be scored against this subject.</summary>
    public ModelEncoding Encode(Action? checkpoint = null)
    {
        var encoding = Model.Encode(new Formula(checkpoint), Domain);
        foreach (var (menu, item, _) in Profile.Choices())
            encoding.Formula.Require(encoding.Tolerates(menu, item));
        return encoding;
    }

    /// <summary>One soft constraint for each distinct observation, weighted by how often it was made.</summary>
    public (Literal Literal, int Weight)[] Softs(ModelEncoding encoding) =>
        [.. Profile.Choices().Select(choice => (encoding.Chooses(choice.Menu, choice.Item), choice.Count))];

    /// <summary>Counts a solver's witness by the direct evaluator, and throws if the model does not allow it.</summary>
    public int Mistakes(Primitive witness)
    {
        if (!Model.Admits(witness, Domain))
            throw Inconsistent("a solver returned a primitive that the model does not admit");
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
