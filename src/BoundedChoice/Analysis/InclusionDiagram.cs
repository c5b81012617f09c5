using BoundedChoice.Data;
using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis;

/// <summary>Every pair of some models compared on a design, and the partial order that results.</summary>
internal sealed class InclusionDiagram
{
    private readonly Separation[,] only;

    public InclusionDiagram(WorkerPool pool, IReadOnlyList<ChoiceModel> models, Design design)
    {
        var count = models.Count;
        only = new Separation[count, count];
        for (var pair = 0; pair < only.Length; pair++)
            only[pair / count, pair % count] = new Separation(pair / count == pair % count ? false : null, null);
        pool.ForEach(only.Length, (worker, pair) =>
        {
            var (left, right) = Math.DivRem(pair, count);
            if (left != right)
                only[left, right] = SeparationSearch.Find(worker, models[left], models[right], design, "");
        });

        // Inclusion is transitive, which may settle a pair that timed out.
        for (var middle = 0; middle < count; middle++)
        {
            for (var pair = 0; pair < only.Length; pair++)
            {
                var (left, right) = Math.DivRem(pair, count);
                if (only[left, right].Exists is null && IsInside(left, middle) && IsInside(middle, right))
                    only[left, right] = new Separation(false, null);
            }
        }

        var all = Enumerable.Range(0, count).ToList();
        Groups =
        [
            .. all.GroupBy(model => all.Find(other => IsInside(model, other) && IsInside(other, model)))
                .OrderBy(group => all.Count(other => IsInside(other, group.Key)))
                .Select(group => group.ToArray()),
        ];
        var heads = Groups.Select(group => group[0]).ToList();
        Covers =
        [
            .. from inner in heads
            from outer in heads
            where
                inner != outer
                && IsInside(inner, outer)
                && !heads.Exists(middle =>
                    middle != inner && middle != outer && IsInside(inner, middle) && IsInside(middle, outer)
                )
            select (heads.IndexOf(inner), heads.IndexOf(outer)),
        ];
    }

    /// <summary>The positions of models proved equal. A group comes after those inside it.</summary>
    public IReadOnlyList<int[]> Groups { get; }

    /// <summary>Inclusions between groups with no group between them.</summary>
    public IReadOnlyList<(int Inner, int Outer)> Covers { get; }

    public Equivalence this[int left, int right] => new(only[left, right], only[right, left]);

    private bool IsInside(int inner, int outer) => only[inner, outer].Exists == false;
}
