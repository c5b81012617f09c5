using BoundedChoice.Encodings;
using BoundedChoice.Models;
using BoundedChoice.Solving.Scoring;

namespace BoundedChoice.Solving;

/// <summary>
/// One subject in the hands of one worker. It solves the representative of the subject's class, turns the answers back
/// into the subject's own numbering, and says why a search stopped.
/// </summary>
internal sealed class SubjectSolver
{
    private readonly Worker worker;
    private readonly Relabelling? back;
    private readonly ResultCache? shared;
    private readonly ClassScores scores;
    private readonly Profile solved;

    // What was done for a real subject, which another of its class cannot use.
    private Dictionary<ChoiceModel, Scoring>? own;

    // The same subject without what is given, for the models that treat all alternatives alike.
    private SubjectSolver? plain;
    private long steps;

    /// <param name="worker">Whose back end and time limit to use.</param>
    /// <param name="profile">The subject.</param>
    /// <param name="shared">Results to reuse; null for a subject known to be the only one of its class.</param>
    public SubjectSolver(Worker worker, Profile profile, ResultCache? shared)
    {
        (this.worker, this.shared) = (worker, shared);
        solved = Profile = profile;
        if (shared is not null)
            (solved, back) = Symmetry.Represent(profile);
        if (back is { IsIdentity: true })
            back = null;
        if (shared is null || !shared.TryGet(solved, out scores!))
        {
            scores = new ClassScores();
            shared?.Put(
                solved,
                scores,
                400 + 6L * solved.Counts.Length + (solved.HasOnlySingleChoices ? 0 : 40L * solved.Tallies.Length)
            );
        }
    }

    public Profile Profile { get; }

    public bool SharesResults => shared is not null;

    /// <summary>The subject's id; null for a random one.</summary>
    public string? Id { get; init; }

    /// <summary>What its scores within a limit of work have been charged.</summary>
    public long Steps => steps + (plain?.Steps ?? 0);

    public Score Score(ChoiceModel model) => Score(model, Effort.Full);

    /// <param name="effort">When bounds will do.</param>
    /// <param name="upper">The mistakes of a witness that was found before.</param>
    public Score Score(ChoiceModel model, Effort effort, int? upper = null)
    {
        if (Plain(model) is { } other)
            return other.Score(model, effort, upper);
        var problem = new Problem(solved, model);
        if (effort == Effort.Full || worker.Backend.Price(problem) is not { } price)
            return Search(problem, effort, upper);
        steps += price;
        var score = Search(problem, new Effort(effort.Enough), upper);

        // How far such a search gets past what is enough depends on what the back end remembers.
        return score.Lower >= effort.Enough ? Solving.Score.Between(effort.Enough, null, StopReason.Limit) : score;
    }

    private Score Search(Problem problem, Effort effort, int? upper)
    {
        var model = problem.Model;
        if (problem.IsTooLarge)
            return Solving.Score.Between(0, null, StopReason.TooLarge);
        if (problem.IsEmpty)
            return new Score(SearchStatus.Empty, 0, null);
        if (own?.GetValueOrDefault(model) is { } done)
            return done.Score;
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
            : worker.Attempt(new SearchProgress(Id, model, "scoring") { Search = search }, () =>
                worker.Backend.Score(search)
            );
        steps += effort.Work == long.MaxValue ? 0 : search.Steps;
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
        var leavesSomething = score.IsUnknown || search.Deadline.IsTimed || search.Proof is not null;
        if (Id is not null && leavesSomething)
            (own ??= [])[model] = new Scoring(score, search.Deadline.Left, search.Proof);
        return score;
    }

    /// <summary>
    /// Takes a score as found. Bounds are kept for this subject alone, so that no time is paid twice.
    /// </summary>
    public void Remember(ChoiceModel model, Score score)
    {
        if (Plain(model) is { } other)
        {
            other.Remember(model, score);
            return;
        }
        if (score.IsUnknown)
        {
            (own ??= [])[model] = new Scoring(score);
            return;
        }
        foreach (var known in scores.Known)
        {
            if (known.Model != model)
                continue;

            Debug.Assert(known.Score == score, "A class has one score under a model.");
            return;
        }
        scores.Known = [.. scores.Known, (model, score)];
    }

    /// <summary>Whether the score is 0. A subject with no real choice fits anything.</summary>
    public Answer<bool> Fits(ChoiceModel model)
    {
        if (Plain(model) is { } other)
            return other.Fits(model);
        var problem = new Problem(solved, model);
        if (problem.IsTooLarge)
            return new(false, StopReason.TooLarge);
        if (problem.IsEmpty)
            return new(true);
        var fits = false;
        var stop = worker.Attempt(new SearchProgress(Id, model, "testing for a fit"), () =>
            fits = worker.Backend.Fits(problem, worker.NewDeadline())
        );
        return new(fits, stop);
    }

    /// <summary>
    /// Answers questions about the primitives that attain a score. They share one formula, and the time that scoring
    /// has left. Facts are sorted, and empty unless they are known.
    /// </summary>
    public ModelResult Examine(ChoiceModel model, Score score, Inquiry inquiry, Action<Primitive>? visit = null)
    {
        if (Plain(model) is { } other)
            return other.Examine(model, score, inquiry, visit);
        if (score.Value is null)
            return Unexamined(score, inquiry);
        var key = new InquiryKey(new Problem(solved, model), inquiry, visit is not null);
        if (shared is not null && shared.TryGet<KnownAnswers>(key, out var known))
        {
            Debug.Assert(known.Result.Score == score && !known.Result.WasCutOff, "Only whole answers are remembered.");
            known.Primitives.ForEach(primitive => visit!(Relabel(primitive)));
            return Relabel(known.Result);
        }

        var bytesEach = 160L + 32 * solved.Domain.Items + 8 * solved.Domain.Menus.Length;
        List<Primitive>? kept = shared is null ? null : [];
        var scoring = own?.GetValueOrDefault(model);
        using var query = new PrimitiveQuery(worker, key.Problem, score, inquiry, worker.NewDeadline(scoring?.Left))
        {
            Id = Id,
            Proof = scoring?.Proof,
        };
        var result = query.Run(visit is null ? null : PassOn);
        if (kept is not null && !result.WasCutOff)
        {
            var facts = (result.Revealed?.Value.Length ?? 0) + (result.Refined?.Value.Length ?? 0);
            shared!.Put(key, new KnownAnswers(result, kept), 500 + 12L * facts + kept.Count * bytesEach);
        }
        return Relabel(result);

        void PassOn(Primitive primitive)
        {
            if (kept?.Count * bytesEach > shared?.LargestEntry || (kept is [] && primitive.PartsOnly() != primitive))
            {
                kept = null;
            }
            kept?.Add(primitive);
            visit(Relabel(primitive));
        }
    }

    /// <summary>Streams at most <paramref name="limit"/> primitives to <paramref name="visit"/>.</summary>
    public Listing Enumerate(
        ChoiceModel model,
        Score score,
        Selection selection,
        long limit,
        Action<Primitive>? visit
    ) => Examine(model, score, new Inquiry { Selection = selection, Limit = limit }, visit).Undominated!.Value;

    /// <summary>What holds in every compatible primitive.</summary>
    public Answer<Fact[]> Reveal(ChoiceModel model, Score score) =>
        Examine(model, score, new Inquiry { Reveals = true }).Revealed!.Value;

    /// <summary>With no score, each answer is unknown for the same reason.</summary>
    private static ModelResult Unexamined(Score score, Inquiry inquiry)
    {
        var listing = new Listing(score.Status, 0) { Stop = score.Stop };
        var facts = new Answer<Fact[]>([], score.Stop);
        return new ModelResult(
            score,
            inquiry.Limit is null ? null : listing,
            inquiry.CountAllLimit is null ? null : listing,
            inquiry.Reveals ? facts : null
        )
        {
            Refined = inquiry.Refines ? facts : null,
        };
    }

    private SubjectSolver? Plain(ChoiceModel model) =>
        Profile.Domain.Givens is null || model.Given.Count > 0
            ? null
            : plain ??= new SubjectSolver(worker, Profile.WithoutGivens(), shared) { Id = Id };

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

    private ModelResult Relabel(ModelResult result) =>
        result with
        {
            Revealed = Relabel(result.Revealed),
            Refined = Relabel(result.Refined),
        };

    private Answer<Fact[]>? Relabel(Answer<Fact[]>? answer)
    {
        if (answer is not { } facts)
            return null;
        var relabelled = Array.ConvertAll(facts.Value, fact => back is null ? fact : fact.Relabel(back));
        relabelled.AsSpan().Sort(Fact.Compare);
        return facts with { Value = relabelled };
    }

    /// <summary>A score, with the time that finding it has left and the cores that show it.</summary>
    private sealed record Scoring(Score Score, TimeSpan? Left = null, CoreGuidedSearch? Proof = null);
}
