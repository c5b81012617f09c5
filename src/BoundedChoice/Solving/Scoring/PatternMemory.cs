using System.Runtime.Intrinsics.X86;
using BoundedChoice.Encodings;
using BoundedChoice.Models;

namespace BoundedChoice.Solving.Scoring;

/// <summary>
/// What one model is known to forbid and to allow on one domain. A core is a set of choices that no primitive makes
/// together; a witness is a set that one does. Both hold for every subject, and under every symmetry of the domain.
/// The solver is asked only where none is known, so a new one and its images repeat no earlier one.
/// </summary>
internal sealed class PatternMemory(Domain domain, ChoiceModel model)
{
    public const int MostCells = 128;
    private const int MostCores = 100_000;
    private const int MostWitnesses = 40_000;

    private readonly Relabelling[] symmetries = Symmetry.Of(domain).Automorphisms;

    // A core applies to a subject who made all its choices. Under the essence semantics some of those matter merely
    // by being observed; making one of the others, the soft ones, a mistake is the only way out.
    private readonly PatternTable cores = new();
    private readonly List<UInt128> softParts = [];
    private readonly List<int> rows = [];
    private PatternTable? witnesses = new();
    private int subjects;
    private int witnessesOffered;

    public int CoreCount => cores.Count;

    public int Patterns => cores.Count + (witnesses?.Count ?? 0);

    public bool IsFull => cores.Count > MostCores;

    /// <summary>
    /// The fewest mistakes that a remembered witness makes for this subject. The scan stops at one that attains the
    /// lower bound.
    /// </summary>
    public int? UpperBound(UInt128 subject, int lower)
    {
        subjects++;
        var choices = domain.Menus.Length;
        return witnesses?.GreatestOverlap(subject, choices - lower) is >= 0 and var overlap ? choices - overlap : null;
    }

    /// <summary>Adds the cores inside the subject, from number <paramref name="from"/> on, as sets of menus.</summary>
    [MethodImpl(Hot.Loop)]
    public void Recall(UInt128 subject, int from, HittingSets family)
    {
        rows.Clear();
        cores.FindContained(subject, from, rows);
        var (low, high) = ((ulong)subject, (ulong)(subject >> 64));
        foreach (var row in rows)
        {
            var soft = softParts[row];
            Debug.Assert((soft & ~subject) == 0, "A core is recalled only for a subject who made its choices.");
            family.Add(Extract((ulong)soft, low) | Extract((ulong)(soft >> 64), high) << BitOperations.PopCount(low));
        }
    }

    public void AddCore(UInt128 soft, UInt128 observed)
    {
        foreach (var symmetry in symmetries)
        {
            var (softImage, observedImage) = (symmetry.MapCells(soft), symmetry.MapCells(observed));
            if (cores.Add(softImage | observedImage, observedImage))
                softParts.Add(softImage);
        }
        cores.EndFamily();
    }

    public void AddWitness(Primitive witness)
    {
        if (witnesses is null)
            return;
        witnessesOffered++;

        // A permissive model needs a new witness for nearly every subject, and then the scans only cost time.
        if (
            witnesses.Count > MostWitnesses / 2
            && witnessesOffered > subjects * (witnesses.Count > MostWitnesses ? 0.6 : 0.9)
        )
        {
            witnesses = null;
        }

        if (witnesses is not { Count: <= MostWitnesses })
            return;

        UInt128 chosen = 0,
            barred = 0;
        for (int index = 0, cell = 0; index < domain.Menus.Length; index++)
        {
            var menu = domain.Menus[index];
            var choice = witness.ChooseAt(index, menu);
            foreach (var item in menu)
            {
                if (choice == ItemSet.Of(item))
                    chosen |= UInt128.One << cell;
                else if (!model.AllowsMistake(witness, menu, item))
                    barred |= UInt128.One << cell;
                cell++;
            }
        }
        foreach (var symmetry in symmetries)
            witnesses.Add(symmetry.MapCells(chosen), symmetry.MapCells(barred));
        witnesses.EndFamily();
    }

    /// <summary>The bits of a word at the places set in a mask, packed together.</summary>
    private static ulong Extract(ulong word, ulong mask)
    {
        if (Bmi2.X64.IsSupported)
            return Bmi2.X64.ParallelBitExtract(word, mask);
        var packed = 0UL;
        foreach (var place in new ItemSet(word & mask))
            packed |= 1UL << new ItemSet(mask).RankOf(place);
        return packed;
    }
}
