using BoundedChoice.Encodings;
using BoundedChoice.Models;
using BoundedChoice.Solving.Scoring;

namespace BoundedChoice.Solving;

/// <summary>Which of the compatible primitives to list.</summary>
public enum Selection
{
    /// <summary>Those that no compatible primitive dominates.</summary>
    Undominated,

    /// <summary>As <see cref="Undominated"/>, where attention is compared whatever the preference.</summary>
    UndominatedAcrossOrders,

    /// <summary>Every compatible primitive.</summary>
    All,
}

/// <summary>
/// A way to answer problems. One thread uses an instance. Each method throws <see cref="SearchStoppedException"/> at
/// its deadline, and the instance stays usable.
/// </summary>
internal abstract class Backend : IDisposable
{
    /// <summary>
    /// Raise this for the models whose search or encoding is corrected, so that their stored results are made again.
    /// </summary>
    public static int RevisionFor(IEnumerable<ChoiceModel> models) => models.Any(model => model.JoinsAxioms) ? 2 : 1;

    public abstract string Name { get; }

    /// <summary>
    /// Whether relabelled subjects are solved once and nested models bound each other. The plain baseline says no.
    /// </summary>
    public virtual bool ReusesResults => true;

    /// <summary>
    /// Roughly how many times dearer a random subject is than on the default back end. It scales the default work on
    /// areas.
    /// </summary>
    public virtual int Cost => 400;

    /// <summary>
    /// The same under some models. A written one has no shortcuts, and costs half as much as the usual six.
    /// </summary>
    public int CostOf(IEnumerable<ChoiceModel> models) =>
        Cost * Math.Max(1, models.Count(model => model.Description.Text is not null) / 2);

    /// <summary>That of its pool.</summary>
    public ResultCache Cache { get; set; } = new();

    /// <summary>
    /// The steps that a score is charged whatever it takes, and then it is never cut short. Null where the search
    /// counts its own steps, and heeds an <see cref="Effort"/>.
    /// </summary>
    public virtual long? Price(Problem problem) => 0;

    /// <summary>Throws a <see cref="SolverException"/> for a model that this back end cannot solve.</summary>
    public virtual void RequireSupport(ChoiceModel model) { }

    /// <summary>Returns only when the search is closed, or its effort allows.</summary>
    public abstract void Score(ScoreSearch search);

    /// <summary>Whether the score is 0, which can be far easier to tell than the score.</summary>
    public virtual bool Fits(Problem problem, Deadline deadline)
    {
        var search = new ScoreSearch(problem, deadline);
        Score(search);
        return search.Upper == 0;
    }

    /// <summary>The primitives that attain a score.</summary>
    /// <param name="problem">The subject and the model.</param>
    /// <param name="score">Its score.</param>
    /// <param name="proof">The search that proved the score, if it is at hand.</param>
    /// <param name="deadline">For all that is asked of the set.</param>
    public abstract CompatibleSet Open(Problem problem, int score, CoreGuidedSearch? proof, Deadline deadline);

    /// <summary>What holds in every primitive that attains a score, where nothing more is asked of them.</summary>
    public virtual IReadOnlyList<Fact> Reveal(Problem problem, int score, CoreGuidedSearch? proof, Deadline deadline)
    {
        using var set = Open(problem, score, proof, deadline);
        return set.Reveal();
    }

    /// <summary>The number of compatible primitives, where it can be had with no formula.</summary>
    public virtual BigInteger? CountDirectly(Problem problem, Deadline deadline) => null;

    public abstract ProblemSize Size(Problem problem);

    public virtual void Dispose() { }
}

internal readonly record struct ProblemSize(int Variables, int Constraints);
