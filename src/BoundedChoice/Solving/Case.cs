using System.Diagnostics;
using BoundedChoice.Data;
using BoundedChoice.Encodings;
using BoundedChoice.Models;

namespace BoundedChoice.Solving;

/// <summary>
/// One subject in the hands of one worker. It solves the representative of the subject's class, turns the answers back
/// into the subject's own numbering, and turns a stopped search into a status.
/// </summary>
internal sealed class Case
{
    private readonly Worker worker;
    private readonly Relabelling? back;
    private readonly ClassResults? shared;
    private readonly ClassScores scores;
    private readonly Profile solved;

    /// <param name="worker">Whose back end and time limit to use.</param>
    /// <param name="profile">The subject.</param>
    /// <param name="shared">Results to reuse; null for a subject known to be the only one of its class.</param>
    public Case(Worker worker, Profile profile, ClassResults? shared)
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
            shared?.Scores.Add(solved, scores, 400 + 6L * solved.Counts.Length);
        }
    }

    public Profile Profile { get; }

    public Score Score(ChoiceModel model)
    {
        if (solved.Total == 0)
            return new Score(SearchStatus.Empty, 0, null);
        int? upper = null;
        foreach (var (other, known) in scores.Known)
        {
            if (other == model)
                return known;
            if (worker.Backend.ReusesResults && known.Upper < (upper ?? int.MaxValue) && model.Extends(other))
                upper = known.Upper;
        }

        var search = new ScoreSearch(new Problem(solved, model), worker.NewDeadline(), upper);
        var status = search.IsClosed ? SearchStatus.Complete : Attempt(() => worker.Backend.Score(search));
        if (status == SearchStatus.Complete && !search.IsClosed)
            throw search.Problem.Inconsistent("the best witness does not attain the lower bound");
        if (!search.IsClosed)
            BoundCheaply(search);
        var score = search.Result(status);
        if (!score.IsUnknown)
            scores.Known = [.. scores.Known, (model, score)];
        return score;
    }

    /// <summary>
    /// Whether the score is 0; null if the search was cut short. A subject with no real choice fits anything.
    /// </summary>
    public bool? Fits(ChoiceModel model)
    {
        bool? fits = solved.Total == 0 ? true : null;
        if (fits is null)
            Attempt(() => fits = worker.Backend.Fits(new Problem(solved, model), worker.NewDeadline()));
        return fits;
    }

    /// <summary>
    /// Streams at most <paramref name="limit"/> primitives to <paramref name="visit"/>, each checked by the direct
    /// evaluator.
    /// </summary>
    public Listing Enumerate(ChoiceModel model, Score score, Selection selection, long limit, Action<Primitive>? visit)
    {
        if (score.Value is not { } mistakes)
            return new Listing(score.Status, 0);
        var key = (Problem: new Problem(solved, model), selection, limit);
        if (
            shared is not null
            && shared.Listings.TryGet(key, out var known)
            && (visit is null || known.Primitives is not null)
        )
        {
            if (visit is not null)
                known.Primitives!.ForEach(primitive => visit(Relabel(primitive)));
            return known.Listing;
        }

        var bytesEach = 160 + 16 * solved.Domain.Items + 4 * solved.Domain.Menus.Length;
        var kept = visit is null || shared is null ? null : new List<Primitive>();
        var (count, more, deadline) = (0L, false, worker.NewDeadline());
        var status = Attempt(() =>
        {
            foreach (var primitive in worker.Backend.Enumerate(key.Problem, mistakes, selection, deadline))
            {
                key.Problem.Compatible(primitive, mistakes);
                if (more = count == limit)
                    return;
                if (++count * bytesEach > shared?.Listings.LargestEntry)
                    kept = null;
                kept?.Add(primitive);
                if (visit is null)
                    continue;
                var since = Stopwatch.GetTimestamp();
                visit(Relabel(primitive));
                deadline.Refund(since);
            }
        });
        var listing = new Listing(more ? SearchStatus.Limit : status, count);
        if (status == SearchStatus.Complete)
            shared?.Listings.Add(key, (listing, kept), 200 + (kept?.Count ?? 0) * (long)bytesEach);
        return listing;
    }

    /// <summary>What holds in every compatible primitive, sorted. Empty unless the status is complete.</summary>
    public (SearchStatus Status, Fact[] Facts) Reveal(ChoiceModel model, Score score)
    {
        if (score.Value is not { } mistakes)
            return (score.Status, []);
        var problem = new Problem(solved, model);
        if (shared is null || !shared.Facts.TryGet(problem, out var facts))
        {
            facts = [];
            if (
                Attempt(() => facts = worker.Backend.Reveal(problem, mistakes, worker.NewDeadline()))
                is not SearchStatus.Complete
                    and var status
            )
            {
                return (status, []);
            }

            shared?.Facts.Add(problem, facts, 200 + 16L * facts.Count);
        }
        return (
            SearchStatus.Complete,
            [
                .. facts
                    .Select(fact => back is null ? fact : fact.Relabel(back))
                    .OrderBy(fact => (fact.Kind, fact.First, fact.Second)),
            ]
        );
    }

    private static SearchStatus Attempt(Action search)
    {
        try
        {
            search();
            return SearchStatus.Complete;
        }
        catch (Exception error) when (error is SearchStoppedException or FormulaTooLargeException)
        {
            return error is SearchStoppedException ? SearchStatus.Timeout : SearchStatus.Limit;
        }
    }

    /// <summary>
    /// Bounds that need no solver: a menu has one right choice at most, and ranking items by how often they won is a
    /// rational primitive.
    /// </summary>
    private void BoundCheaply(ScoreSearch search)
    {
        var choices = solved.Choices().ToList();
        search.ProveAtLeast(
            solved.Total - choices.GroupBy(choice => choice.Menu).Sum(menu => menu.Max(choice => choice.Count))
        );
        var rational = ModelCatalog.Parse("rc");
        if (!search.Problem.Model.Extends(rational))
            return;
        var wins = new int[solved.Domain.Items];
        foreach (var (_, item, count) in choices)
            wins[item] += count;
        var order = Relation.From(wins.Length, (x, y) => (wins[x], x).CompareTo((wins[y], y)) > 0);
        search.OfferChecked(new Problem(solved, rational).Mistakes(new RationalPrimitive(order)));
    }

    private Primitive Relabel(Primitive primitive) => back is null ? primitive : primitive.Relabel(back);
}
