using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Subjects;

/// <summary>Finds the slips in a model's text that would otherwise look like a finding about the subjects.</summary>
internal static class ModelFault
{
    /// <summary>Such a slip is plain to a solver at once.</summary>
    private const int MostConflicts = 5000;

    /// <returns>The end of a sentence about the model; null if no fault is found.</returns>
    public static string? Find(ChoiceModel model, Design design, Func<Deadline> newDeadline)
    {
        string? fault = null;
        Stops.Attempt(() => fault = Search(model, design, newDeadline()));
        return fault;
    }

    private static string? Search(ChoiceModel model, Design design, Deadline deadline)
    {
        var formula = new Formula(deadline.Check);
        var encoding = model.Encode(formula, design.Domain);
        var questions = design.Questions.Select(asked => asked.Question).Where(question => question.Menu.Count > 1);
        var choosesSome = formula.Or([
            .. questions.Select(question =>
                formula.And(encoding.StaysInside(question), formula.Or(encoding.Members(question)))
            ),
        ]);
        using var solver = new TieredSolver(formula, []);
        if (solver.TrySolve([], MostConflicts, deadline) == false)
            return "admits no primitive: its 'require' statements cannot all hold. So it has no score there.";
        if (solver.TrySolve([choosesSome], MostConflicts, deadline) != false)
            return null;

        var advice = model.ChoosesSets ? "" : " A model that chooses several items, or none, says so with 'answers'.";
        return $"never chooses {(model.ChoosesSets ? "from the menu" : "just one item of the menu")}, "
            + $"so every choice is a mistake.{advice}";
    }
}
