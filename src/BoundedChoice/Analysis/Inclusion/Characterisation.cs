using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Inclusion;

/// <summary>
/// From a model to its axioms on a design. While some subject avoids the patterns found so far and is not explained, a
/// smallest part of that subject which is not explained becomes another pattern.
/// </summary>
internal sealed class Characterisation : IDisposable
{
    /// <summary>A pattern has up to n! images.</summary>
    public const int MostItems = 6;

    /// <summary>More would be past what a model's file may hold.</summary>
    public const int MostPatterns = 3000;

    private readonly Design design;
    private readonly Deadline deadline;
    private readonly Formula formula;
    private readonly UnknownSubject subject;
    private readonly InclusionSearch search;
    private readonly List<int[]> relabellings;

    private Characterisation(ChoiceModel model, Design design, Deadline deadline)
    {
        (this.design, this.deadline) = (design, deadline);
        formula = new Formula(deadline.Check);
        subject = UnknownSubject.Anyone(design, formula);
        var symmetry = new SymmetryBreaking(design, subject, formula);
        symmetry.FixChoices();
        symmetry.RequireGreatest();
        search = new InclusionSearch(subject, formula, model, deadline);

        // Items that are given the same facts are alike.
        var facts = model.Given.Select(given => design.Domain.Givens![given]).ToList();
        relabellings =
        [
            .. Symmetry
                .Permutations(design.Domain.Items)
                .Where(image => facts.TrueForAll(values => image.Select(item => values[item]).SequenceEqual(values))),
        ];
    }

    /// <summary>
    /// The patterns, smallest first, with none that the others imply. If the search stops they are those found so far,
    /// which the model forbids, though it may forbid more.
    /// </summary>
    public static Answer<List<Pattern>> Of(ChoiceModel model, Design design, Deadline deadline)
    {
        var patterns = new List<Pattern>();
        var stop = Stops.Attempt(() =>
        {
            using var own = new Characterisation(model, design, deadline);
            own.FindAll(patterns);
            own.DropImplied(patterns);
        });
        return new([.. BySize(patterns)], stop);
    }

    public void Dispose() => search.Dispose();

    private static IEnumerable<Pattern> BySize(List<Pattern> patterns) =>
        patterns
            .OrderBy(pattern => (pattern.Claims.Length, pattern.Claims.Sum(claim => claim.Menu.Count)))
            .ThenBy(pattern => pattern.Claims, Pattern.Order);

    /// <summary>
    /// At most so many more members, with which a set meets each of some others; null if there are none.
    /// </summary>
    private static List<Literal>? Hitting(List<Literal[]> sets, int most)
    {
        if (sets.MinBy(set => set.Length) is not { } smallest)
            return [];
        for (var place = 0; most > 0 && place < smallest.Length; place++)
        {
            var (member, tried) = (smallest[place], smallest[..place]);
            var rest = sets.Where(set => !set.Contains(member))
                .Select(set => tried is [] ? set : [.. set.Except(tried)]);
            if (Hitting([.. rest], most - 1) is { } others)
                return [member, .. others];
        }
        return null;
    }

    private void FindAll(List<Pattern> patterns)
    {
        var claims = subject
            .Slots.SelectMany(
                slot => slot.Question.Menu.ToArray(),
                (slot, item) => (Claim: new Claim(slot.Question.Menu, item, true), Literal: slot[item])
            )
            .ToDictionary(each => each.Literal.Variable, each => each.Claim);
        while (search.Find())
        {
            if (patterns.Count == MostPatterns)
                throw new SearchStoppedException(StopReason.Limit);
            var answers = Array.FindAll(subject.Values(search.Proposer), value =>
                subject.Kinds != AnswerKinds.OneItem || !value.IsNegated
            );
            var core = SmallestCore(answers)
                .ConvertAll(value => claims[value.Variable] with { IsChosen = !value.IsNegated });
            var pattern = Pattern.Of([.. core], relabellings, design.Domain);
            foreach (var image in pattern.Images.Select(LiteralsOf))
            {
                if (search.Rival.Explains(image))
                {
                    throw new InputException(
                        "what this model forbids depends on which other menus are shown. Use a design by sizes, such as 4 or 5:2,3."
                    );
                }
                formula.Require([.. image.Select(literal => !literal)]);
            }
            patterns.Add(pattern);
        }
    }

    private Literal[] LiteralsOf(Claim[] claims) =>
        Array.ConvertAll(claims, claim =>
            claim.IsChosen ? subject.SlotOf(claim.Menu)![claim.Item] : !subject.SlotOf(claim.Menu)![claim.Item]
        );

    /// <summary>
    /// A core holds one of the answers that each primitive misses, so a least such set that is a core is a smallest
    /// one.
    /// </summary>
    private List<Literal> SmallestCore(Literal[] answers)
    {
        var missed = new List<Literal[]>();
        for (var size = 0; ; size++)
        {
            while (Hitting(missed, size) is { } part)
            {
                if (search.Rival.Explain([.. part], answers) is not { } primitive)
                    return part;
                missed.Add(Array.FindAll(answers, answer => !primitive.Holds(answer)));
            }
        }
    }

    /// <summary>The largest go first, so that those which are easy to read stay.</summary>
    private void DropImplied(List<Pattern> patterns)
    {
        var all = new Formula(deadline.Check);
        UnknownSubject.Anyone(design, all);
        var sorted = BySize(patterns).ToList();
        var inForce = sorted.ConvertAll(_ => all.NewVariable());
        foreach (var (pattern, holds) in sorted.Zip(inForce))
            pattern.Images.ForEach(image => all.Require([!holds, .. LiteralsOf(image).Select(literal => !literal)]));
        using var solver = TieredSolver.WithoutZ3(all);
        for (var last = sorted.Count - 1; last >= 0; last--)
        {
            var isNeeded = sorted[last]
                .Images.Exists(image => solver.Solve([.. inForce[..last], .. LiteralsOf(image)], deadline));
            all.Require(isNeeded ? inForce[last] : !inForce[last]);
            if (!isNeeded)
                patterns.Remove(sorted[last]);
        }
    }
}
