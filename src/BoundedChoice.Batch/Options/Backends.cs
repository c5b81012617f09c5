using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BoundedChoice.Cp.CpSat;
using BoundedChoice.Cp.MiniZinc;
using BoundedChoice.Solving;
using BoundedChoice.Solving.Z3;

namespace BoundedChoice.Batch.Options;

internal sealed record BackendKind(string Name, bool TakesClauses = false)
{
    public static readonly BackendKind Z3 = new("z3", TakesClauses: true);
    public static readonly BackendKind Z3Optimize = new("z3-optimize", TakesClauses: true);
    public static readonly BackendKind CpSat = new("cp-sat");
    public static readonly BackendKind MiniZinc = new("minizinc");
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
        return new WorkerPool(() => Create(options), options.Threads, options.Timeout, interrupt);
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

    private static Backend Create(SolverOptions options)
    {
        if (!options.Backend.TakesClauses)
            return CreateConstraintBackend(options);
        return options.Backend == BackendKind.Z3 ? new TunedBackend() : new PlainBackend();
    }

    // Apart from its caller, so that a run on Z3 never loads these assemblies.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Backend CreateConstraintBackend(SolverOptions options) =>
        options.Backend == BackendKind.CpSat ? new CpSatBackend() : new MiniZincBackend(options.MiniZincSolver);
}
