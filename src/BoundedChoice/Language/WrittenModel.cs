using BoundedChoice.Encodings;
using BoundedChoice.Models;

namespace BoundedChoice.Language;

/// <summary>A model that is written in the language of models.</summary>
internal sealed class WrittenModel : ChoiceModel
{
    // Finding that the conditions are too many takes seconds, which each subject would pay again.
    private readonly ConcurrentDictionary<(int Items, Domain? Menus), bool> tooLarge = [];

    // Null for axioms that are joined.
    private readonly (ModelSource Source, string Arguments)? origin;

    /// <param name="stem">Its name in results, before any arguments.</param>
    /// <param name="arguments">Values for some of its parameters, as in :k=3.</param>
    /// <param name="semantics">The one that was asked for, which changes nothing here.</param>
    public WrittenModel(string stem, string arguments, ModelSource source, Semantics semantics)
    {
        Name = stem + arguments;
        Semantics = semantics;
        Tree = StatementChecker.Check(source, arguments);
        origin = (source, arguments);

        // The comment that a text opens with says what the model does.
        var opening = source
            .Text.Split('\n')
            .TakeWhile(line => line.StartsWith('#'))
            .Select(line => line.TrimStart('#').Trim());
        Description = new ModelDescription(
            string.IsNullOrWhiteSpace(Tree.Title) ? $"the model {stem}" : Tree.Title,
            Tree.Source
        )
        {
            Parts =
            [
                .. Tree
                    .Unknowns.Where(unknown => unknown.IsPart)
                    .Select(unknown => WrittenParts.Of(unknown, unknown == Tree.Preference)),
            ],
            Answers = Tree.Answers,
            Summary = string.Join(' ', opening.TakeWhile(line => line.Length > 0)),
            Text = source.Text,
        };
    }

    /// <summary>Axioms that one choice function must meet, on the menus that were not shown too.</summary>
    public WrittenModel(string name, List<WrittenModel> axioms, AnswerKinds answers, Semantics semantics)
    {
        (Name, Semantics) = (name, semantics);
        Tree = StatementChecker.Join(
            axioms.ConvertAll(axiom =>
                (axiom.origin!.Value.Source, axiom.origin.Value.Arguments, axiom.Tree.ChoiceFunction!)
            ),
            answers
        );
        Description = new ModelDescription("a conjunction") { Answers = answers };
    }

    public override string Name { get; }
    public override Semantics Semantics { get; }
    public ModelTree Tree { get; }
    internal override ModelDescription Description { get; }

    /// <summary>A default or an order makes a question of its own, as a default does for the models of sets.</summary>
    internal override bool ChoosesSets => !IsOfSingleChoices || Tree.ReadsDefaults || ReadsOrder;

    internal override IReadOnlyList<Given> Given => Tree.Given;

    internal override bool HasPrimitives => origin is not null;

    internal override bool JoinsAxioms => origin is null;
    internal override bool ReadsDefaults => Tree.ReadsDefaults;
    internal override bool HasDominance => Tree.Grown.Exists(part => !part.IsTotal);

    private bool ReadsOrder => Tree.Given.Exists(given => given.Kind == GivenKind.Order);

    private bool IsOfSingleChoices => Tree.Answers == AnswerKinds.OneItem;

    /// <summary>False for a deferral or a set under a model of single choices.</summary>
    public bool CanGive(Observation row) => !IsOfSingleChoices || row.Choice >= 0;

    public bool Excuses(int menuSize) => IsOfSingleChoices && menuSize == 1;

    /// <summary>
    /// Without a default or an order that the model does not read, so that one answer serves them all.
    /// </summary>
    public Observation AsAsked(Observation row) =>
        new(
            new Question(row.Menu, ReadsDefaults ? row.Default : null, ReadsOrder ? row.Question.Order : 0),
            row.Chosen
        );

    public override bool Admits(Primitive primitive, Domain domain) =>
        primitive is WrittenPrimitive { IsAdmitted: true };

    public override ModelEncoding Encode(Formula formula, Domain domain)
    {
        var key = (domain.Items, Tree.ReadsObserved ? domain : null);
        if (tooLarge.ContainsKey(key))
            throw new FormulaTooLargeException();

        var isAlone = formula.Clauses == 0;
        try
        {
            return new WrittenEncoding(this, formula, domain);
        }
        catch (FormulaTooLargeException) when (isAlone)
        {
            tooLarge[key] = true;
            throw;
        }
    }

    internal override Tally[] Demands(Profile profile) =>
        ChoosesSets
            ? Array.FindAll(profile.Tallies, tally =>
                !CanGive(tally.Observation) || !Excuses(tally.Observation.Menu.Count)
            )
            : base.Demands(profile);

    internal override int Cost(Primitive primitive, Observation row) =>
        CanGive(row) && (Excuses(row.Menu.Count) || primitive.Answer(row.Question) == row.Chosen) ? 0 : 1;

    internal override Literal Accepts(Formula formula, Literal[] given, Literal[] due)
    {
        if (!IsOfSingleChoices)
            return formula.Equal(given, due);

        return Excuses(given.Length) ? given[0] : formula.And(formula.Equal(given, due), formula.ExactlyOne(given));
    }
}
