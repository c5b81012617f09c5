using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Subjects;

/// <summary>Why a model fails: observations that it cannot explain together, even as a subject of their own.</summary>
internal static class Conflicts
{
    /// <summary>
    /// Drops observations while the rest stay unexplained, in halves first and then singly, until dropping any one
    /// leaves a subject that fits. The subject must not fit.
    /// </summary>
    public static Answer<IReadOnlyList<Observation>> Minimal(Worker worker, Subject subject, ChoiceModel model)
    {
        // Large menus go first, so that what stays is easy to read.
        var conflict = subject
            .Observations.Distinct()
            .OrderByDescending(choice => choice.Menu, Comparer<ItemSet>.Create(ItemSet.Compare))
            .ThenBy(choice => choice.Chosen.Number)
            .ToList();
        for (var block = Math.Max(1, conflict.Count / 2); ; block = Math.Max(1, block / 2))
        {
            var before = conflict.Count;
            for (var start = 0; start < conflict.Count; )
            {
                List<Observation> rest = [.. conflict.Take(start), .. conflict.Skip(start + block)];
                var fits = worker.Open(subject.Restrict(rest)).Fits(model);
                if (!fits.IsKnown)
                    return new([], fits.Stop);
                if (fits.Value)
                    start += block;
                else
                    conflict = rest;
            }
            if (block > 1 || conflict.Count < before)
                continue;
            conflict.Reverse();
            return new(conflict);
        }
    }
}
