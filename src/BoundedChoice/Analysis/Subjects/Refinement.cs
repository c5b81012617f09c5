using BoundedChoice.Data;
using BoundedChoice.Encodings;
using BoundedChoice.Models;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis;

/// <summary>
/// What holds in every undominated primitive, gathered as they are listed. It starts from what holds in every
/// compatible one.
/// </summary>
/// <param name="model">The model.</param>
/// <param name="domain">The subject's menus.</param>
/// <param name="revealed">What holds in every compatible primitive.</param>
/// <param name="wanted">Which kinds of fact to gather.</param>
internal sealed class Refinement(ChoiceModel model, Domain domain, Answer<Fact[]> revealed, FactKind[] wanted)
{
    // The further facts that no primitive has refuted so far.
    private List<Fact>? open = model.HasDominance ? null : [];

    /// <summary>Whether the rest of the primitives can change nothing.</summary>
    public bool IsSettled => open is [];

    public void See(Primitive primitive)
    {
        open ??= [.. Fact.Candidates(wanted, domain).Except(revealed.Value)];
        for (var place = open.Count - 1; place >= 0; place--)
        {
            if (!open[place].HoldsIn(primitive))
                open.RemoveAt(place);
        }
    }

    /// <summary>Lists the primitives itself, and only until the answer is settled or the limit is passed.</summary>
    public Answer<Fact[]> Gather(SubjectSolver opened, Score score, Selection selection, long limit)
    {
        if (!revealed.IsKnown || score.Value is not { } value)
            return revealed;
        if (IsSettled)
            return Result(StopReason.None);
        var seen = 0L;
        var stop = opened.EnumerateWhile(model, value, selection, primitive =>
        {
            if (++seen > limit)
                return false;
            See(primitive);
            return !IsSettled;
        });
        return Result(seen > limit ? StopReason.Limit : stop);
    }

    /// <param name="stop">Why the list of primitives ended early, if it did.</param>
    public Answer<Fact[]> Result(StopReason stop)
    {
        if (!revealed.IsKnown)
            return revealed;
        if (stop != StopReason.None && !IsSettled)
            return new([], stop);
        var facts = revealed.Value.Where(fact => wanted.Contains(fact.Kind)).Concat(open ?? []);
        return new([.. facts.OrderBy(fact => (fact.Kind, fact.First, fact.Second))]);
    }
}
