using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Planning;

/// <summary>
/// The area of one model on one design, by Knuth's (1975) estimate of the size of a tree. A *path* answers the menus in
/// turn, each at random among the answers that the model still allows, and multiplies the shares that were allowed. Its
/// mean is the area, and it sees areas far too small for a sample of random subjects.
/// </summary>
internal sealed class AreaEstimator : IDisposable
{
    /// <summary>With no more possible subjects, the whole tree is walked.</summary>
    private const int MostSubjectsCounted = 25_000;

    private readonly Design design;
    private readonly long seed;
    private readonly Deadline deadline;
    private readonly TieredSolver solver;

    // By menu and answer: "the primitive gives it".
    private readonly Literal[][] answers;
    private readonly Literal[] given;
    private readonly List<double> sums = [0];
    private double? exact;

    public AreaEstimator(ChoiceModel model, Design design, long seed, Deadline deadline)
    {
        (this.design, this.seed, this.deadline) = (design, seed, deadline);
        var encoding = model.EncodeForScore(new Formula(deadline.Check), design.Domain);
        answers =
        [
            .. design.Domain.Menus.Select(menu =>
                Array.ConvertAll(design.Answers.To(menu), chosen => Explains(new Observation(menu, chosen)))
            ),
        ];
        given = new Literal[answers.Length];
        solver = new TieredSolver(encoding.Formula, []);

        Literal Explains(Observation row) =>
            encoding.Formula.And([
                .. new Problem(Profile.Of(design.Domain, [row]), model).Softs(encoding).Select(soft => soft.Literal),
            ]);
    }

    public static bool IsExactOn(Design design) => design.PossibleSubjects <= MostSubjectsCounted;

    /// <summary>By model, with enough paths to be right to a few parts in a hundred on small designs.</summary>
    public static double[] Measure(WorkerPool pool, IReadOnlyList<ChoiceModel> models, Design design, long seed)
    {
        var stepsOfPath = 10 * design.Domain.Cells * Math.Pow(design.Domain.Items, 2);
        var paths = (int)Math.Clamp(Budget.PlannedArea / stepsOfPath, 10, 2500);
        return pool.Map(models.Count, (worker, model) =>
        {
            using var sampler = new AreaEstimator(
                models[model],
                design,
                SplitMix.SeedFor(seed, "measured areas"),
                worker.NewDeadline()
            );
            return sampler.Area(paths);
        });
    }

    /// <summary>
    /// From the first paths. Designs that share menus share their random numbers, so their errors are alike.
    /// </summary>
    public double Area(int paths)
    {
        if (IsExactOn(design))
            return exact ??= Count(0) / (double)design.PossibleSubjects;

        while (sums.Count <= paths)
            sums.Add(sums[^1] + Path(sums.Count));

        return sums[paths] / paths;
    }

    public void Dispose() => solver.Dispose();

    private bool Allows(int menu, Literal answer)
    {
        given[menu] = answer;
        return solver.Solve(given.AsSpan(0, menu + 1), deadline);
    }

    private int Count(int menu) =>
        menu == answers.Length ? 1 : answers[menu].Sum(answer => Allows(menu, answer) ? Count(menu + 1) : 0);

    private double Path(int number)
    {
        var share = 1.0;
        for (var menu = 0; menu < answers.Length && share > 0; menu++)
        {
            var random = new SplitMix(seed + number, (long)design.Domain.Menus[menu].Bits);
            var allowed = Array.FindAll(random.Shuffled(answers[menu]), answer => Allows(menu, answer));
            share *= allowed.Length / (double)answers[menu].Length;
            given[menu] = allowed.FirstOrDefault();
        }

        return share;
    }
}
