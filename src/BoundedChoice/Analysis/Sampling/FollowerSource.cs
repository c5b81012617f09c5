using BoundedChoice.Analysis.Subjects;
using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Sampling;

/// <summary>
/// Draws people whom a model fits and rational choice does not. Each has a linear order, and meets the menus in random
/// order. Of the answers that the model still allows, they take a random one with a chance that is called their
/// strength, and otherwise the best.
/// </summary>
internal sealed class FollowerSource : IDisposable
{
    /// <summary>
    /// In place of a strength: a coin is tossed for each variable of a primitive. Such people depart from rational
    /// choice in one pattern, and not menu by menu.
    /// </summary>
    public const double WholePrimitive = -1;

    private readonly Design design;
    private readonly Literal[] variables;
    private readonly Deadline deadline;
    private readonly Formula formula;
    private readonly TieredSolver solver;
    private readonly Answers[] questions;

    public FollowerSource(ChoiceModel model, Design design, Deadline deadline)
    {
        (this.design, this.deadline) = (design, deadline);
        formula = new Formula(deadline.Check);
        var encoding = model.Encode(formula, design.Domain);
        variables = [.. encoding.Held, .. encoding.Grown];
        questions = Array.ConvertAll(design.Questions, asked => AnswersTo(asked.Question, model, encoding));
        solver = new TieredSolver(formula, []);
    }

    /// <summary>The work so far.</summary>
    public long Steps => 2 * solver.Work + 8L * formula.Literals;

    /// <summary>An answer to each question of the design; null if so many attempts gave no follower.</summary>
    public Observation[]? Next(double strength, SplitMix random, int attempts)
    {
        for (; attempts > 0; attempts--)
        {
            solver.Prefer(strength == WholePrimitive ? Tossed(variables, random) : Wishes(strength, random));
            if (!solver.Solve([], deadline))
                return null;

            var answers = Array.ConvertAll(questions, Decode);
            if (!Consistency.IsRational(design.Domain.Items, answers))
                return answers;
        }
        return null;
    }

    public void Dispose() => solver.Dispose();

    private static Literal[] BestFirst(Answers asked, int[] ranks)
    {
        Literal[] wishes = [.. asked.Alone];
        Array.Sort(asked.Question.Menu.Select(item => ranks[item]), wishes);
        return wishes;
    }

    private static Literal[] Tossed(Literal[] literals, SplitMix random) =>
        Array.ConvertAll(random.Shuffled(literals), literal => random.Below(2) == 0 ? literal : !literal);

    private Literal[] Wishes(double strength, SplitMix random)
    {
        var ranks = random.Permutation(design.Domain.Items);
        return
        [
            .. random
                .Shuffled(questions)
                .SelectMany(asked => random.Fraction() < strength ? AtRandom(asked, random) : BestFirst(asked, ranks)),
        ];
    }

    private Literal[] AtRandom(Answers asked, SplitMix random)
    {
        if (!design.Answers.HasFlag(AnswerKinds.Sets))
            return random.Shuffled(asked.None == Literal.False ? asked.Alone : [.. asked.Alone, asked.None]);
        return Tossed(asked.Members, random);
    }

    private Observation Decode(Answers asked)
    {
        var menu = asked.Question.Menu;
        return asked.Question.Answered(menu.Where(item => solver.Holds(asked.Members[menu.RankOf(item)])));
    }

    private Answers AnswersTo(Question question, ChoiceModel model, ModelEncoding encoding)
    {
        var due = encoding.Members(question);
        formula.Require(encoding.StaysInside(question));
        if (!model.ChoosesSets)
        {
            formula.Require(due);
            return new Answers(question, due, due, Literal.False);
        }

        var given = formula.NewAnswer(due.Length, design.Answers);
        var isExcused = question.Menu.Count == 1 && model.Description.ExcusesOneItem;
        formula.Require(isExcused ? given[0] : model.Accepts(formula, given, due));
        var alone = Array.ConvertAll(given, chosen =>
            formula.And(Array.ConvertAll(given, other => other == chosen ? other : !other))
        );
        return new Answers(question, given, alone, !formula.Or(given));
    }

    /// <param name="Members">By item of the menu, "it is chosen".</param>
    /// <param name="Alone">By item, "it is chosen, and no other".</param>
    /// <param name="None">"Nothing is chosen".</param>
    private sealed record Answers(Question Question, Literal[] Members, Literal[] Alone, Literal None);
}
