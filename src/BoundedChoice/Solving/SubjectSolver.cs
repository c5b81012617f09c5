using System.Diagnostics;
using System.Numerics;
using BoundedChoice.Data;
using BoundedChoice.Encodings;
using BoundedChoice.Models;

namespace BoundedChoice.Solving;

/// <summary>
/// One subject in the hands of one worker. It solves the representative of the subject's class, turns the answers back
/// into the subject's own numbering, and says why a search stopped.
/// </summary>
internal sealed class SubjectSolver
{
    private readonly Worker worker;
    private readonly Relabelling? back;
    private readonly ClassResults? shared;
    private readonly ClassScores scores;
    private readonly Profile solved;

    /// <param name="worker">Whose back end and time limit to use.</param>
    /// <param name="profile">The subject.</param>
    /// <param name="shared">Results to reuse; null for a subject known to be the only one of its class.</param>
    public SubjectSolver(Worker worker, Profile profile, ClassResults? shared)
    {
        (this.worker, this.shared) = (worker, shared);
        solved = Profile = profile;
        if (shared is not null)
            (solved, back) = Symmetry.Represent(profile);
        if (back is { IsIdentity: true })
            back = null;
        if (shared is null || !shared.Scores.TryGet(solved, out scores!))
        {
            scores = new ClassScores();
            shared?.Scores.Add(
                solved,
                scores,
                400 + 6L * solved.Counts.Length + (solved.HasOnlySingleChoices ? 0 : 40L * solved.Tallies.Length)
            );
        }
    }

    public Profile Profile { get; }

    /// <summary>The subject's id; null for a random one.</summary>
    public string? Id { get; init; }

    public Score Score(ChoiceModel model) => Score(model, Effort.Full);

    /// <param name="model">The model.</param>
    /// <param name="effort">When bounds will do.</param>
    /// <param name="upper">The mistakes of a witness that was found before.</param>
    public Score Score(ChoiceModel model, Effort effort, int? upper = null)
    {
        var problem = new Problem(solved, model);
        if (problem.IsTooLarge)
            return Solving.Score.Between(0, null, StopReason.TooLarge);
        if (problem.IsEmpty)
            return new Score(SearchStatus.Empty, 0, null);
        foreach (var (other, known) in scores.Known)
        {
            if (other == model)
                return known;
            if (worker.Backend.ReusesResults && known.Upper < (upper ?? int.MaxValue) && model.Extends(other))
                upper = known.Upper;
        }

        var search = new ScoreSearch(problem, worker.NewDeadline(), upper) { Effort = effort };
        var stop = search.IsClosed
            ? StopReason.None
            : Attempt(new SearchProgress(Id, model, "scoring") { Search = search }, () => worker.Backend.Score(search));
        if (stop == StopReason.None && !search.IsClosed)
        {
            if (effort == Effort.Full)
                throw problem.Inconsistent("the best witness does not attain the lower bound");
            return search.Result(StopReason.Limit);
        }
        if (!search.IsClosed)
            BoundCheaply(search);

        var score = search.Result(stop);
        Remember(model, score);
        return score;
    }

    /// <summary>Takes a score as known, unless it is only bounds.</summary>
    public void Remember(ChoiceModel model, Score score)
    {
        if (score.IsUnknown)
            return;
        foreach (var known in scores.Known)
        {
            if (known.Model == model)
                return;
        }
        scores.Known = [.. scores.Known, (model, score)];
    }

    /// <summary>Whether the score is 0. A subject with no real choice fits anything.</summary>
    public Answer<bool> Fits(ChoiceModel model)
    {
        if (new Problem(solved, model).IsTooLarge)
            return new(false, StopReason.TooLarge);
        if (new Problem(solved, model).IsEmpty)
            return new(true);
        var fits = false;
        var stop = Attempt(new SearchProgress(Id, model, "testing for a fit"), () =>
            fits = worker.Backend.Fits(new Problem(solved, model), worker.NewDeadline())
        );
        return new(fits, stop);
    }

    /// <summary>
    /// Streams at most <paramref name="limit"/> primitives to <paramref name="visit"/>, each checked by the direct
    /// evaluator.
    /// </summary>
    public Listing Enumerate(ChoiceModel model, Score score, Selection selection, long limit, Action<Primitive>? visit)
    {
        if (score.Value is not { } mistakes)
            return new Listing(score.Status, 0) { Stop = score.Stop };
        var request = new ListingRequest(new Problem(solved, model), selection, limit);
        if (shared is null || !shared.Listings.TryGet(request, out var known))
            return visit is null && CountsAll(request) ? Count(request, mistakes) : Search(request, mistakes, visit);
        if (visit is null)
            return known.Listing;
        if (known.Primitives is null)
            return Search(request, mistakes, visit);

        foreach (var primitive in known.Primitives)
            visit(Relabel(primitive));
        return known.Listing;
    }

    /// <summary>What holds in every compatible primitive, sorted. Empty unless it is known.</summary>
    public Answer<Fact[]> Reveal(ChoiceModel model, Score score)
    {
        if (score.Value is not { } mistakes)
            return new([], score.Stop);
        var problem = new Problem(solved, model);
        if (shared is null || !shared.Facts.TryGet(problem, out var facts))
        {
            facts = [];
            var stop = Attempt(new SearchProgress(Id, model, "finding what is revealed"), () =>
                facts = worker.Backend.Reveal(problem, mistakes, worker.NewDeadline())
            );
            if (stop != StopReason.None)
                return new([], stop);
            shared?.Facts.Add(problem, facts, 200 + 16L * facts.Count);
        }
        var own = facts.Select(fact => back is null ? fact : fact.Relabel(back));
        return new([.. own.OrderBy(fact => (fact.Kind, fact.First, fact.Second))]);
    }

    /// <summary>Lists primitives only for as long as the visitor wants more. Nothing of it is remembered.</summary>
    public StopReason EnumerateWhile(
        ChoiceModel model,
        int score,
        Selection selection,
        Func<Primitive, bool> wantsMore
    ) => Attempt(new SearchProgress(Id, model, "listing primitives"), () =>
        {
            var problem = new Problem(solved, model);
            foreach (var primitive in worker.Backend.Enumerate(problem, score, selection, worker.NewDeadline()))
            {
                if (!wantsMore(Relabel(problem.Compatible(primitive, score))))
                    return;
            }
        });

    private StopReason Attempt(SearchProgress task, Action search)
    {
        var outer = worker.Progress;
        worker.Progress = task;
        var stop = Stops.Attempt(search);
        worker.Progress = outer;
        return stop;
    }

    private bool CountsAll(ListingRequest request) =>
        worker.Backend is ICounter && (request.Selection == Selection.All || !request.Problem.Model.HasDominance);

    private Listing Count(ListingRequest request, int mistakes)
    {
        BigInteger? enough = request.Limit == long.MaxValue ? null : request.Limit + 1;
        var tally = new CountSoFar(enough);
        var stop = Attempt(new SearchProgress(Id, request.Problem.Model, "counting primitives"), () =>
            ((ICounter)worker.Backend).Count(request.Problem, mistakes, tally, worker.NewDeadline())
        );
        if (stop != StopReason.None)
            return Listing.Of(tally.IsEnough ? request.Limit : BigInteger.Max(1, tally.Value), stop);
        var listing = tally.IsEnough
            ? Listing.Of(request.Limit, StopReason.Limit)
            : Listing.Of(tally.Value, StopReason.None);
        shared?.Listings.Add(request, new KnownListing(listing, null), 200);
        return listing;
    }

    private Listing Search(ListingRequest request, int mistakes, Action<Primitive>? visit)
    {
        var bytesEach = 160L + 16 * solved.Domain.Items + 4 * solved.Domain.Menus.Length;
        var kept = visit is null || shared is null ? null : new List<Primitive>();
        var deadline = worker.NewDeadline();
        var count = 0L;
        var isPastLimit = false;
        var task = new SearchProgress(Id, request.Problem.Model, "listing primitives");
        var stop = Attempt(task, () =>
        {
            foreach (var primitive in worker.Backend.Enumerate(request.Problem, mistakes, request.Selection, deadline))
            {
                request.Problem.Compatible(primitive, mistakes);
                isPastLimit = count == request.Limit;
                if (isPastLimit)
                    return;
                task.Listed = ++count;
                if (count * bytesEach > shared?.Listings.LargestEntry)
                    kept = null;
                kept?.Add(primitive);
                if (visit is null)
                    continue;
                var since = Stopwatch.GetTimestamp();
                visit(Relabel(primitive));
                deadline.Refund(since);
            }
        });
        if (stop != StopReason.None)
            return Listing.Of(count, stop);

        var listing = Listing.Of(count, isPastLimit ? StopReason.Limit : StopReason.None);
        shared?.Listings.Add(request, new KnownListing(listing, kept), 200 + (kept?.Count ?? 0) * bytesEach);
        return listing;
    }

    /// <summary>
    /// Bounds that need no solver: a menu has one right choice at most, and ranking items by how often they won is a
    /// rational primitive.
    /// </summary>
    private void BoundCheaply(ScoreSearch search)
    {
        search.ProveAtLeast(search.Problem.Floor);
        var rational = ModelCatalog.Parse("rc");
        if (!search.Problem.Model.Extends(rational))
            return;
        var wins = new int[solved.Domain.Items];
        foreach (var (_, item, count) in solved.Choices())
            wins[item] += count;
        var order = Relation.From(wins.Length, (x, y) => (wins[x], x).CompareTo((wins[y], y)) > 0);
        search.OfferChecked(new Problem(solved, rational).Mistakes(new RationalPrimitive(order)));
    }

    private Primitive Relabel(Primitive primitive) => back is null ? primitive : primitive.Relabel(back);
}
