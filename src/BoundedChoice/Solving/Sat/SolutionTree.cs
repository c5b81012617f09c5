using BoundedChoice.Encodings;

namespace BoundedChoice.Solving.Sat;

internal static class SolutionTree
{
    /// <summary>
    /// Walks the tree of distinct values of some variables. It adds no clauses, so millions of solutions take no
    /// memory. Each is valid until the next is asked for.
    /// </summary>
    public static IEnumerable<IAssignment> Walk(
        ISatSolver solver,
        Literal[] given,
        Literal[] variables,
        Deadline deadline
    )
    {
        Literal[] path = [.. given, .. variables];
        var untried = new bool[path.Length];
        for (var depth = given.Length; ; depth++)
        {
            if (solver.Solve(path.AsSpan(0, depth), deadline))
            {
                for (; depth < path.Length; depth++)
                {
                    var variable = variables[depth - given.Length];
                    var holds = solver.Holds(variable);
                    (path[depth], untried[depth]) = (holds ? variable : !variable, holds || !solver.IsGreatest);
                }
                yield return solver;
            }
            depth = untried.AsSpan(0, depth).LastIndexOf(true);
            if (depth < 0)
                yield break;
            (path[depth], untried[depth]) = (!path[depth], false);
        }
    }
}
