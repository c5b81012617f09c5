using BoundedChoice.Analysis;
using BoundedChoice.Analysis.Areas;
using BoundedChoice.Analysis.Inclusion;
using BoundedChoice.Analysis.Sampling;
using BoundedChoice.Analysis.Statistics;
using BoundedChoice.Analysis.Subjects;
using BoundedChoice.Encodings;
using BoundedChoice.Models;
using BoundedChoice.Solving;

namespace BoundedChoice;

/// <summary>
/// Answers questions about subjects and models, and grows faster as it sees more subjects on the same menus.
/// Use an engine from one thread at a time.
/// </summary>
public sealed class Engine : IDisposable
{
    private readonly Func<WorkerPool> start;
    private WorkerPool pool;
    private bool disposed;

    /// <summary>Starts an engine. It uses Z3 where that loads, and gives the same answers where it does not.</summary>
    /// <param name="timeout">The time allowed for one question about a subject and a model; null for no limit.</param>
    /// <param name="threads">The threads used for areas and comparisons; null for one a core.</param>
    /// <param name="cancellation">Stops every search as a timeout would.</param>
    public Engine(TimeSpan? timeout = null, int? threads = null, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(threads ?? 1, 1, nameof(threads));

        start = () =>
            new WorkerPool(() => new TunedBackend(), threads ?? Environment.ProcessorCount, timeout, cancellation);
        pool = start();
    }

    /// <summary>A failure stops a pool for good, and may have left its solvers half changed.</summary>
    private WorkerPool Pool
    {
        get
        {
            ObjectDisposedException.ThrowIf(disposed, this);
            if (!pool.HasFailed)
                return pool;

            pool.Dispose();
            return pool = start();
        }
    }

    /// <summary>The least number of the subject's choices that the model must count as mistakes.</summary>
    public Score Score(Subject subject, ChoiceModel model) => Open(subject, model).Score(model);

    /// <summary>
    /// Passes each primitive that attains the subject's score to <paramref name="visit"/> as it is found.
    /// </summary>
    /// <param name="subject">The choices to explain.</param>
    /// <param name="model">A model, not an axiom or a conjunction.</param>
    /// <param name="visit">Receives the primitives; null only to count them.</param>
    /// <param name="selection">Which primitives to list.</param>
    /// <param name="limit">The most to list.</param>
    public Listing Enumerate(
        Subject subject,
        ChoiceModel model,
        Action<Primitive>? visit,
        Selection selection = Selection.Undominated,
        long limit = long.MaxValue
    )
    {
        var opened = Open(subject, model);
        ArgumentOutOfRangeException.ThrowIfNegative(limit);
        if (!model.HasPrimitives)
            throw new ArgumentException($"{model.Name} has a score, but no primitives.", nameof(model));
        return opened.Enumerate(model, opened.Score(model), selection, limit, visit);
    }

    /// <summary>What holds in every primitive that attains the subject's score.</summary>
    /// <param name="subject">The choices to explain.</param>
    /// <param name="model">One of the built-in models, not an axiom or a conjunction.</param>
    public Revelation Reveal(Subject subject, ChoiceModel model)
    {
        var opened = Open(subject, model);
        if (model.Description.Facts.Length == 0)
            throw new ArgumentException($"{model.Name} has no facts to reveal.", nameof(model));
        var score = opened.Score(model);
        var facts = opened.Reveal(model, score);
        var status = score.Value is null ? score.Status : facts.Stop.Status();
        return new Revelation(
            status,
            Array.ConvertAll(facts.Value, fact => RevealedFact.Of(fact, opened.Profile.Domain))
        );
    }

    /// <summary>Sets subjects against random ones on the same designs, with Wilson's intervals.</summary>
    /// <param name="subjects">The subjects, who are taken as one group.</param>
    /// <param name="model">The model.</param>
    /// <param name="population">Whose rates to take.</param>
    /// <param name="simulations">A number of random subjects to draw for each design, whatever is affordable.</param>
    /// <param name="seed">The seed of the sample.</param>
    /// <exception cref="OperationCanceledException">The engine was cancelled.</exception>
    public Power Power(
        IEnumerable<Subject> subjects,
        ChoiceModel model,
        Population population = Population.NonRational,
        int? simulations = null,
        long seed = 1
    )
    {
        ArgumentNullException.ThrowIfNull(subjects);
        ArgumentNullException.ThrowIfNull(model);
        ArgumentOutOfRangeException.ThrowIfLessThan(simulations ?? 1, 1, nameof(simulations));
        var sampling = new SamplingOptions(Exact: false, simulations, seed);
        var dataset = new DesignIndex(Subject.Pooled([.. subjects]), [model]);
        var study = new Study(SubjectScores.Of(Pool, dataset, [model]), population);
        return new RandomChoosers(new Sampler(Pool, [model], sampling)) { CutoffOnly = true }
            .Measure(dataset, study.DesignsNeeded)
            .Power(study, 0, IntervalMethod.Wilson);
    }

    /// <summary>
    /// The scores of uniform random subjects: of all of them where that is affordable, and otherwise of a seeded
    /// sample.
    /// </summary>
    /// <param name="design">The menus.</param>
    /// <param name="model">The model.</param>
    /// <param name="simulations">A number of subjects to draw, whatever is affordable.</param>
    /// <param name="seed">The seed of the sample.</param>
    /// <exception cref="OperationCanceledException">The engine was cancelled.</exception>
    public ScoreDistribution Area(Design design, ChoiceModel model, int? simulations = null, long seed = 1)
    {
        ArgumentNullException.ThrowIfNull(design);
        ArgumentNullException.ThrowIfNull(model);
        ArgumentOutOfRangeException.ThrowIfLessThan(simulations ?? 1, 1, nameof(simulations));
        var sampler = new Sampler(Pool, [model], new SamplingOptions(Exact: false, simulations, seed));
        return new RandomChoosers(sampler).Measure(new DesignIndex(design.For([model])), [0])[0, 0];
    }

    /// <summary>
    /// Proves that two models explain the same subjects on a design, or finds subjects that separate them.
    /// </summary>
    public Equivalence Compare(ChoiceModel left, ChoiceModel right, Design design)
    {
        ArgumentNullException.ThrowIfNull(left);
        ArgumentNullException.ThrowIfNull(right);
        ArgumentNullException.ThrowIfNull(design);
        return SeparationSearch.Compare(Pool, left, right, design.For([left, right]));
    }

    /// <summary>Frees the solvers.</summary>
    public void Dispose()
    {
        if (!disposed)
            pool.Dispose();
        disposed = true;
    }

    private SubjectSolver Open(Subject subject, ChoiceModel model)
    {
        ArgumentNullException.ThrowIfNull(subject);
        ArgumentNullException.ThrowIfNull(model);
        return Pool.First.Open(subject);
    }
}
