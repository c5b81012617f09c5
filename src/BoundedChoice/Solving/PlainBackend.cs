using BoundedChoice.Encodings;
using BoundedChoice.Solving.Sat;
using BoundedChoice.Solving.Scoring;
using BoundedChoice.Solving.Z3;

namespace BoundedChoice.Solving;

/// <summary>
/// The reference: a fresh optimizer for each subject and model, and a climb-and-block loop that asks Z3 at every step.
/// </summary>
internal sealed class PlainBackend : SatBackend
{
    public override string Name => "z3-optimize";

    public override bool ReusesResults => false;

    public override CompatibleSet Open(Problem problem, int score, CoreGuidedSearch? proof, Deadline deadline) =>
        new PrimitiveSearch(problem, score, proof: null, deadline, CreateSolver);

    protected override void Close(ScoreSearch search) => Z3Optimizer.Score(Context, search);

    // A context of its own, so that the order of primitives does not depend on what this thread solved before.
    protected override ISatSolver CreateSolver(Formula formula, Literal[] priorities) => new Z3Solver(formula);
}
