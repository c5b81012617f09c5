using BoundedChoice.Encodings;
using BoundedChoice.Solving.Sat;

namespace BoundedChoice.Solving.Scoring;

/// <summary>
/// Implicit-hitting-set MaxSAT (Davies and Bacchus 2011) with a memory that all subjects of a domain share. Mistakes
/// must hit every core inside a subject, so a least hitting set is a lower bound; the nearest witness is an upper
/// bound; and the solver is asked only while they differ.
/// </summary>
internal sealed class HittingSetScorer : IDisposable
{
    /// <summary>About a millisecond of branch and bound, past which the core-guided search is the quicker.</summary>
    private const long HittingWork = 400_000;

    /// <summary>
    /// A memory that settles so many subjects is worth the second opinion of Z3 on each of its cores.
    /// </summary>
    private const int SubjectsBeforeAudit = 1500;

    private readonly ModelEncoding encoding;
    private readonly TieredSolver solver;
    private readonly PatternMemory memory;
    private readonly HittingSets family = new();
    private readonly Literal[] chooses;
    private readonly Literal[] tolerates;
    private readonly List<Literal> assumptions = [];

    // The current subject's cell in each menu.
    private readonly int[] cells;
    private readonly List<Literal[]> unaudited = [];
    private int subjects;

    public HittingSetScorer(
        Domain domain,
        ChoiceModel model,
        Deadline deadline,
        Func<Formula, ISatSolver?> createSolver
    )
    {
        encoding = model.EncodeForScore(new Formula(deadline.Check), domain);
        chooses = [.. domain.AllCells().Select(cell => encoding.Chooses(cell.Menu, cell.Item))];
        tolerates = [.. domain.AllCells().Select(cell => encoding.Tolerates(cell.Menu, cell.Item))];
        solver = new TieredSolver(encoding.Formula, encoding.Held.Concat(encoding.Grown), () =>
            createSolver(encoding.Formula)
        );
        encoding.Formula.Checkpoint = null;
        memory = new PatternMemory(domain, model);
        cells = new int[domain.Menus.Length];
    }

    public int Patterns => memory.Patterns;

    public bool IsFull => memory.IsFull;

    /// <summary>The method needs a small domain with one single choice from each menu.</summary>
    public static bool Suits(Problem problem) =>
        !problem.Model.ChoosesSets
        && problem.Lost == 0
        && problem.Domain.Cells <= PatternMemory.MostCells
        && problem.Profile.Total == problem.Domain.Menus.Length;

    /// <summary>Leaves the search open if the hitting sets grow too hard.</summary>
    public void Tighten(ScoreSearch search)
    {
        if (++subjects >= SubjectsBeforeAudit && unaudited.Count > 0)
            Audit(search);

        UInt128 subject = 0;
        var counts = search.Problem.Profile.Counts;
        for (int cell = 0, menu = 0; cell < counts.Length; cell++)
        {
            if (counts[cell] > 0)
                subject |= UInt128.One << (cells[menu++] = cell);
        }

        family.Reset(HittingWork);
        for (var (recalled, scanned) = (0, false); !search.IsSettled; scanned = true)
        {
            memory.Recall(subject, recalled, family);
            recalled = memory.CoreCount;
            ulong mistaken;
            while (!family.TryFind(search.Lower, out mistaken))
            {
                if (family.WorkLeft < 0)
                    return;
                search.ProveAtLeast(search.Lower < cells.Length ? search.Lower + 1 : ScoreSearch.NoWitness);
                if (search.IsSettled)
                    return;
            }

            if (!scanned && memory.UpperBound(subject, search.Lower) is { } upper)
                search.OfferChecked(upper);
            if (search.IsSettled)
                return;

            assumptions.Clear();
            foreach (var cell in cells)
            {
                if (tolerates[cell] != Literal.True)
                    assumptions.Add(tolerates[cell]);
            }

            foreach (var menu in ItemSet.All(cells.Length) - new ItemSet(mistaken))
                assumptions.Add(chooses[cells[menu]]);
            if (!solver.Solve(CollectionsMarshal.AsSpan(assumptions), search.Deadline))
            {
                Learn(search, new ItemSet(mistaken));
                continue;
            }

            var witness = encoding.Decode(solver);
            search.Offer(witness);
            memory.AddWitness(witness);
            return;
        }
    }

    public void Dispose() => solver.Dispose();

    private void Audit(ScoreSearch search)
    {
        if (solver.Full is { } z3 && unaudited.Exists(core => z3.Solve(core, search.Deadline)))
            throw search.Problem.Inconsistent("Z3 satisfies a core");
        unaudited.Clear();
    }

    /// <summary>Shrinks the failed assumptions to a minimal core.</summary>
    private void Learn(ScoreSearch search, ItemSet mistaken)
    {
        var core = solver.Core.Distinct().ToList();
        foreach (var literal in core.ToArray())
        {
            if (core.Contains(literal) && !solver.Solve([.. core.Where(other => other != literal)], search.Deadline))
                core = [.. solver.Core.Distinct()];
        }
        unaudited.Add([.. core]);

        UInt128 soft = 0,
            observed = 0;
        for (var menu = 0; menu < cells.Length; menu++)
        {
            var cell = cells[menu];
            if (!mistaken.Contains(menu) && core.Remove(chooses[cell]))
                soft |= UInt128.One << cell;
            if (core.Remove(tolerates[cell]))
                observed |= UInt128.One << cell;
        }
        Debug.Assert(core.Count == 0, "A core holds only this subject's assumptions.");
        memory.AddCore(soft, observed);
    }
}
