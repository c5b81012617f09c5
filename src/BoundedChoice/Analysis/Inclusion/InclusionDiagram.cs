using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Inclusion;

/// <summary>One group of models lies inside another, with no group between them.</summary>
internal readonly record struct Cover(int Inner, int Outer);

/// <summary>Every pair of some models compared on a design, and the partial order that results.</summary>
internal sealed class InclusionDiagram
{
    private readonly Separation[,] only;
    private readonly List<int> all;

    public InclusionDiagram(
        WorkerPool pool,
        IReadOnlyList<ChoiceModel> models,
        Design design,
        Action<int, int, Refutation>? proved = null
    )
    {
        all = [.. Enumerable.Range(0, models.Count)];
        only = new Separation[models.Count, models.Count];

        // A pair keeps this value only if the pool is interrupted before it is reached.
        foreach (var (left, right) in Pairs())
            only[left, right] = left == right ? Separation.Impossible : Separation.Unknown(StopReason.Interrupt);
        pool.ForEachUntilStopped(only.Length, (worker, pair) =>
        {
            var (left, right) = Math.DivRem(pair, models.Count);
            if (left != right)
            {
                only[left, right] = SeparationSearch.Find(
                    worker,
                    models[left],
                    models[right],
                    design,
                    "",
                    proved is null ? null : refutation => proved(left, right, refutation)
                );
            }
        });
        CloseTransitively();
        Groups = FindGroups();
        Covers = FindCovers();
    }

    /// <summary>The positions of models proved equal. A group comes after those inside it.</summary>
    public IReadOnlyList<int[]> Groups { get; }

    public IReadOnlyList<Cover> Covers { get; }

    public Equivalence this[int left, int right] => new(only[left, right], only[right, left]);

    private IEnumerable<(int Left, int Right)> Pairs() => all.SelectMany(_ => all, (left, right) => (left, right));

    private bool IsInside(int inner, int outer) => only[inner, outer].Exists == false;

    /// <summary>Inclusion is transitive, which may settle a pair whose own search stopped.</summary>
    private void CloseTransitively()
    {
        foreach (var middle in all)
        {
            foreach (var (left, right) in Pairs())
            {
                if (only[left, right].Exists is null && IsInside(left, middle) && IsInside(middle, right))
                    only[left, right] = Separation.Impossible;
            }
        }
    }

    private List<int[]> FindGroups()
    {
        var groups = all.GroupBy(model => all.Find(other => IsInside(model, other) && IsInside(other, model)));
        return
        [
            .. groups.OrderBy(group => all.Count(other => IsInside(other, group.Key))).Select(group => group.ToArray()),
        ];
    }

    private List<Cover> FindCovers()
    {
        var groups = Enumerable.Range(0, Groups.Count).ToList();
        return
        [
            .. from inner in groups
            from outer in groups
            where IsBelow(inner, outer) && !groups.Exists(middle => IsBelow(inner, middle) && IsBelow(middle, outer))
            select new Cover(inner, outer),
        ];

        bool IsBelow(int inner, int outer) => inner != outer && IsInside(Groups[inner][0], Groups[outer][0]);
    }
}
