using BoundedChoice.Encodings;
using BoundedChoice.Models;

namespace BoundedChoice.Solving;

/// <summary>
/// The primitives that attain one problem's score, in the hands of a back end. Listing may use the set up, so questions
/// are asked in the order of these methods. Each throws <see cref="SearchStoppedException"/> at the deadline.
/// </summary>
internal abstract class CompatibleSet(Problem problem, int score) : IDisposable
{
    /// <summary>About how many steps it takes to list a primitive.</summary>
    private const long WorkOfPrimitive = 20_000;

    protected Problem Problem => problem;

    protected int Score => score;

    /// <summary>The facts that hold in every primitive.</summary>
    public abstract IReadOnlyList<Fact> Reveal();

    /// <summary>Counts them all. Unless this is overridden, it does so by listing them.</summary>
    public virtual void Count(CountSoFar count)
    {
        foreach (var primitive in Enumerate(Selection.All))
        {
            problem.Compatible(primitive, score);
            count.Value++;
            if (count.IsEnough)
                return;
        }
    }

    /// <summary>A number that the length of the list is sure to reach, found without making the list.</summary>
    public virtual long LeastListed(Selection selection, long enough) => 0;

    /// <summary>Each primitive is final when it is returned. The order depends on the questions alone.</summary>
    public abstract IEnumerable<Primitive> Enumerate(Selection selection);

    /// <summary>
    /// Removes each fact that some undominated primitive lacks. Any that were listed must have all these facts.
    /// </summary>
    /// <returns>False if the work ran out first.</returns>
    public virtual bool Refute(List<Fact> facts, Selection selection, long work)
    {
        foreach (var primitive in Enumerate(selection))
        {
            Fact.KeepHolding(facts, problem.Compatible(primitive, score));
            work -= WorkOfPrimitive;
            if (facts.Count == 0 || work < 0)
                return facts.Count == 0;
        }
        return true;
    }

    public virtual void Dispose() { }
}
