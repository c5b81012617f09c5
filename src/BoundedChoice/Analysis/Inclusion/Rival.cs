using BoundedChoice.Encodings;
using BoundedChoice.Language;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Inclusion;

/// <summary>
/// The model that may fail to explain a subject. Where it does explain one, its witness is made general: each variable
/// becomes a function of the answers, and whoever meets the clauses under those functions is explained too. That is
/// sound for any functions, so they may be guessed.
/// </summary>
internal sealed class Rival : IDisposable
{
    private readonly ChoiceModel model;
    private readonly UnknownSubject subject;
    private readonly ModelEncoding encoding;
    private readonly TieredSolver solver;
    private readonly Deadline deadline;
    private readonly int[] defined;

    // The variables that are neither answers nor gates, and those of them that belong to small parts.
    private readonly Literal[] unknowns;
    private readonly Literal[] small;

    // For "x beats y" in any relation, "x is chosen from {x, y}".
    private readonly Dictionary<Literal, Literal> pairChoices = [];

    // Symmetry is broken in favour of the first labels, so a witness that ranks them first is likely to cover most.
    private readonly Literal[] byLabel;
    private readonly List<Guess> guesses = [new(false, true), new(false, false), new(true, true), new(true, false)];
    private ILookup<Literal, Literal>? causes;

    public Rival(ChoiceModel model, UnknownSubject answers, Deadline deadline)
    {
        (this.model, this.deadline) = (model, deadline);
        var formula = new Formula(deadline.Check);
        subject = answers.In(formula);
        encoding = subject.ExplainedBy(model);

        // Asking for these may add gates.
        var relations = encoding.Relations.ToList();
        defined = formula.DefinedVariables();
        unknowns =
        [
            .. Enumerable
                .Range(1, formula.Variables - 1)
                .Skip(subject.Variables.Length)
                .Except(defined)
                .Select(variable => new Literal(2 * variable)),
        ];
        small = [.. encoding.SmallParts.Concat(formula.Rules.SelectMany(rule => rule.Order?.Variables ?? []))];
        foreach (var (x, y, beats) in relations)
        {
            if (subject.SlotOf(ItemSet.Of(x) | ItemSet.Of(y)) is { } pair)
                pairChoices.TryAdd(beats, pair[x]);
        }
        byLabel = [.. relations.Where(pair => pair.X < pair.Y).Select(pair => pair.Beats)];
        solver = TieredSolver.WithoutZ3(formula);
    }

    /// <summary>Whether some primitive gives these values of the subject's variables.</summary>
    public bool Explains(Literal[] answers) => solver.Solve(answers, deadline);

    /// <summary>
    /// Null if no primitive gives the first answers. Otherwise one also gives as many of the wished ones as it can.
    /// </summary>
    public IAssignment? Explain(Literal[] answers, Literal[] wished)
    {
        solver.Prefer(wished);
        return Explains(answers) ? solver : null;
    }

    /// <summary>Conditions that the subject last explained meets, and that only explained subjects meet.</summary>
    /// <param name="answers">The subject's values.</param>
    /// <param name="gates">Those of a formula that starts with the same variables for the subject.</param>
    public List<Literal> Cover(Literal[] answers, Gates gates)
    {
        Explain(answers, byLabel);
        Check();
        var kept = Array.ConvertAll(small, Value);
        var keptCauses = new Lazy<ILookup<Literal, Literal>>(() => Causes(kept));
        Witness? best = null;
        foreach (var guess in guesses)
        {
            var witness = guess.KeepsSmall
                ? Try(guess, answers, kept, keptCauses.Value)
                : Try(guess, answers, [], causes ??= Causes([]));
            if (witness.Misses < (best?.Misses ?? int.MaxValue))
                best = witness;
            if (best!.Misses == 0)
                break;
        }
        return Conditions(best!, gates);
    }

    public void Dispose() => solver.Dispose();

    private Literal Value(Literal variable) => solver.Holds(variable) ? variable : !variable;

    private void Check() =>
        new Problem(Profile.Of(encoding.Domain, subject.Read(solver)), model).Compatible(encoding.Decode(solver), 0);

    /// <summary>
    /// By literal, the single answers that imply it. The constant stands among them if it needs none.
    /// </summary>
    private ILookup<Literal, Literal> Causes(Literal[] kept)
    {
        var always = (solver.Implied(kept) ?? []).ToHashSet();
        var answers =
            subject.Kinds == AnswerKinds.OneItem
                ? subject.Variables
                : subject.Variables.Concat(subject.Variables.Select(variable => !variable));
        return answers
            .SelectMany(
                answer => (solver.Implied([.. kept, answer]) ?? []).Where(effect => !always.Contains(effect)),
                (answer, effect) => (Cause: answer, Effect: effect)
            )
            .Concat(always.Select(effect => (Cause: Literal.True, Effect: effect)))
            .ToLookup(pair => pair.Effect, pair => pair.Cause);
    }

    /// <summary>The value of a variable of which the answers imply nothing.</summary>
    private Literal Usual(Literal variable, Guess guess)
    {
        var isRanked = guess.IsFull || pairChoices.ContainsKey(!variable);
        if (isRanked && pairChoices.TryGetValue(variable, out var chosen))
            return chosen;
        return guess.IsFull ? Literal.True : Literal.False;
    }

    /// <summary>The witness that follows a guess as far as it can.</summary>
    private Witness Try(Guess guess, Literal[] answers, Literal[] kept, ILookup<Literal, Literal> implying)
    {
        var facts = answers.Append(Literal.True).ToHashSet();
        var usual = Array.ConvertAll(unknowns, variable => Usual(variable, guess));
        Literal[] guessed =
        [
            .. unknowns.Zip(usual, (variable, own) =>
                IsImplied(variable) || (facts.Contains(own) && !IsImplied(!variable)) ? variable : !variable
            ),
        ];
        Explain([.. answers, .. kept], guessed);
        var misses = 0;
        for (var place = 0; place < usual.Length; place++)
        {
            if (solver.Holds(guessed[place]))
                continue;
            usual[place] = solver.Holds(unknowns[place]) ? Literal.True : Literal.False;
            misses++;
        }
        return new Witness(usual, implying, misses);

        bool IsImplied(Literal literal) => implying[literal].Any(facts.Contains);
    }

    /// <summary>The clauses, with each unknown replaced by its function.</summary>
    private List<Literal> Conditions(Witness witness, Gates gates)
    {
        var formula = encoding.Formula;
        var images = new Literal[formula.Variables];
        images[0] = new Literal(0);
        foreach (var answer in subject.Variables)
            images[answer.Variable] = answer;
        foreach (var (variable, usual) in unknowns.Zip(witness.Usual))
        {
            images[variable.Variable] = gates.Or(
                gates.Any(witness.Causes[variable]),
                gates.And(usual, !gates.Any(witness.Causes[!variable]))
            );
        }

        var conditions = new List<Literal>();
        for (var number = 0; number < formula.Clauses; number++)
        {
            var clause = formula[number].ToArray();

            // Of a gate's clauses, the last has its inputs negated and then the gate itself.
            if (defined[number] == 0)
                conditions.Add(gates.Any(clause.Select(Image)));
            else if (clause[^1].Variable == defined[number])
                images[defined[number]] = !gates.Any(clause.SkipLast(1).Select(Image));
        }
        return conditions;

        Literal Image(Literal literal) => literal.IsNegated ? !images[literal.Variable] : images[literal.Variable];
    }

    /// <param name="KeepsSmall">Whether the small parts stay as they were found.</param>
    /// <param name="IsFull">Whether the other parts are as large as the answers allow, or as small.</param>
    private sealed record Guess(bool KeepsSmall, bool IsFull);

    /// <summary>
    /// An unknown is true if an answer implies that, false if one implies that, and otherwise as usual.
    /// </summary>
    private sealed record Witness(Literal[] Usual, ILookup<Literal, Literal> Causes, int Misses);
}
