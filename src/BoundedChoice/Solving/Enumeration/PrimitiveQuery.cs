using BoundedChoice.Encodings;
using BoundedChoice.Models;
using BoundedChoice.Solving.Scoring;

namespace BoundedChoice.Solving;

/// <summary>Answers one inquiry about a problem whose score is known, on one set and within one deadline.</summary>
internal sealed class PrimitiveQuery(Worker worker, Problem problem, Score score, Inquiry inquiry, Deadline deadline)
    : IDisposable
{
    /// <summary>A bound on a list's length is sought only if it could spare listing this many.</summary>
    private const long LeastSpared = 1000;

    /// <summary>On fewer alternatives, no bound of that kind is large.</summary>
    private const int LeastItemsBounded = 6;

    private CompatibleSet? opened;
    private StopReason unopened;

    // The facts that are not revealed, and that no listed primitive lacks.
    private List<Fact> unrefuted = [];

    /// <summary>The subject's id.</summary>
    public string? Id { get; init; }

    /// <summary>The search that proved the score, if it is at hand.</summary>
    public CoreGuidedSearch? Proof { get; init; }

    private CompatibleSet Set
    {
        get
        {
            if (opened is null && unopened == StopReason.None)
                unopened = Stops.Attempt(() => opened = worker.Backend.Open(problem, score.Lower, Proof, deadline));
            return opened ?? throw new SearchStoppedException(unopened);
        }
    }

    private FactType[] RefinedKinds =>
        inquiry.IsForSummary ? problem.Model.Description.Relations : problem.Model.Description.Facts;

    /// <param name="visit">
    /// Takes the listed primitives, each checked by the direct evaluator; null to count them.
    /// </param>
    public ModelResult Run(Action<Primitive>? visit)
    {
        Answer<Fact[]>? revealed = inquiry.Reveals ? Reveal() : null;
        if (inquiry.Refines && problem.Model.HasDominance && revealed is { IsKnown: true, Value: var known })
            unrefuted = [.. Fact.Candidates(RefinedKinds, problem.Domain).Except(known)];
        Listing? compatible = inquiry.CountAllLimit is { } most ? CountAll(most) : null;
        Listing? listed = inquiry.Limit is { } limit ? ListOrCount(limit, visit) : null;
        return new ModelResult(score, listed, compatible, revealed)
        {
            Refined = inquiry.Refines ? Refine(revealed!.Value, isListed: listed?.Stop == StopReason.None) : null,
        };
    }

    public void Dispose() => opened?.Dispose();

    private StopReason Attempt(string doing, Action search) =>
        Attempt(new SearchProgress(Id, problem.Model, doing), search);

    /// <summary>A list or a count can outgrow memory, though the problem itself was small enough to encode.</summary>
    private StopReason Attempt(SearchProgress task, Action search)
    {
        var stop = worker.Attempt(task, search);
        return stop == StopReason.TooLarge && opened is not null ? StopReason.Limit : stop;
    }

    private Answer<Fact[]> Reveal()
    {
        Fact[] facts = [];
        var isAlone = inquiry is { Limit: null, CountAllLimit: null, Refines: false };
        var stop = Attempt("finding what is revealed", () =>
            facts = [.. isAlone ? worker.Backend.Reveal(problem, score.Lower, Proof, deadline) : Set.Reveal()]
        );
        return new(facts, stop);
    }

    private Listing CountAll(long limit)
    {
        var tally = new CountSoFar(limit == long.MaxValue ? null : limit + 1);
        var stop = Attempt("counting primitives", () =>
        {
            if (worker.Backend.CountDirectly(problem, deadline) is { } count)
                tally.Value = count;
            else
                Set.Count(tally);
        });
        if (tally.IsEnough)
            return Listing.Of(limit, stop == StopReason.None ? StopReason.Limit : stop);
        return Listing.Of(BigInteger.Max(1, tally.Value), stop);
    }

    private Listing ListOrCount(long limit, Action<Primitive>? visit)
    {
        if (visit is null && (inquiry.Selection == Selection.All || !problem.Model.HasDominance))
            return CountAll(limit);

        var examples = visit is null ? 0 : Math.Min(limit, inquiry.Examples);
        var task = new SearchProgress(Id, problem.Model, "listing primitives");
        var isPastLimit = false;
        var heldBack = new List<Primitive>();
        var stop = Attempt(task, () =>
        {
            var isKnownLong = limit - examples >= LeastSpared && IsKnownToPass(limit);
            foreach (var primitive in Set.Enumerate(inquiry.Selection))
            {
                deadline.Check();
                Fact.KeepHolding(unrefuted, problem.Compatible(primitive, score.Lower));
                isPastLimit = task.Listed == (isKnownLong ? examples : limit);
                if (isPastLimit)
                    return;
                if (++task.Listed <= examples)
                    PassOn(primitive);
                else if (visit is not null)
                    heldBack.Add(primitive.PartsOnly());
            }
            if (isKnownLong)
                throw problem.Inconsistent("a list is shorter than was proved");
        });
        if (isPastLimit)
            return Listing.Of(limit, StopReason.Limit);
        heldBack.ForEach(PassOn);

        return Listing.Of(task.Listed, stop);

        void PassOn(Primitive primitive)
        {
            var since = deadline.IsTimed ? Stopwatch.GetTimestamp() : 0;
            visit!(primitive);
            deadline.Refund(since);
        }
    }

    private bool IsKnownToPass(long limit) =>
        limit < int.MaxValue
        && problem.Domain.Items >= LeastItemsBounded
        && Set.LeastListed(inquiry.Selection, limit + 1) > limit;

    private Answer<Fact[]> Refine(Answer<Fact[]> revealed, bool isListed)
    {
        if (!revealed.IsKnown)
            return revealed;
        var isSettled = isListed || unrefuted.Count == 0;
        var work = inquiry.IsForSummary ? Budget.OneRefinement : long.MaxValue;
        var stop = isSettled
            ? StopReason.None
            : Attempt("refining what is revealed", () => isSettled = Set.Refute(unrefuted, inquiry.Selection, work));
        if (!isSettled)
            return new([], stop == StopReason.None ? StopReason.Limit : stop);
        var kinds = RefinedKinds;
        return new([.. revealed.Value.Where(fact => kinds.Contains(fact.Type)), .. unrefuted]);
    }
}
