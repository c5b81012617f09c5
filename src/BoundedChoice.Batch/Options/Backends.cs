using BoundedChoice.Cp.CpSat;
using BoundedChoice.Cp.MiniZinc;
using BoundedChoice.Solving.Z3;

namespace BoundedChoice.Batch.Options;

internal sealed record BackendKind(string Name, Func<SolverOptions, Backend> Create, bool TakesClauses = false)
{
    // Each lambda is compiled when it is first called, so a run on Z3 never loads the constraint back ends.
    public static readonly BackendKind Z3 = new("z3", _ => new TunedBackend(), TakesClauses: true);
    public static readonly BackendKind Z3Optimize = new("z3-optimize", _ => new PlainBackend(), TakesClauses: true);
    public static readonly BackendKind CpSat = new("cp-sat", _ => new CpSatBackend());
    public static readonly BackendKind MiniZinc = new("minizinc", options => new MiniZincBackend(
        options.MiniZincSolver
    ));
    public static readonly BackendKind[] All = [Z3, Z3Optimize, CpSat, MiniZinc];
}

/// <summary>Starts the back ends.</summary>
internal static class Backends
{
    /// <summary>What to tell the user if the default back end has to do without Z3; otherwise null.</summary>
    public static string? Notice(SolverOptions options) =>
        options.Backend == BackendKind.Z3
        && !Z3Library.IsAvailable
        && RuntimeInformation.ProcessArchitecture == Architecture.X64
            ? "Z3 could not be loaded, so the built-in search does all the work. The answers are the same. "
                + $"{Z3Library.Advice}"
            : null;

    public static WorkerPool Start(SolverOptions options, CancellationToken interrupt)
    {
        if (options.Backend == BackendKind.Z3Optimize)
            Z3Library.Require($"the {options.Backend.Name} back end");
        return new WorkerPool(() => options.Backend.Create(options), options.Threads, options.Timeout, interrupt);
    }

    public static string Version(BackendKind kind)
    {
        if (kind.TakesClauses)
            return Z3Library.IsAvailable ? $"Z3 {Z3Library.Version}" : "its built-in search";
        return kind == BackendKind.CpSat ? CpSatBackend.Version : MiniZincBackend.Version;
    }

    public static void RequirePrimitives(SolverOptions options)
    {
        if (options.Backend == BackendKind.MiniZinc)
            throw MiniZincBackend.ScoresOnly();
    }
}
