using System.Runtime.CompilerServices;
using BoundedChoice.Cp.CpSat;
using BoundedChoice.Cp.MiniZinc;
using BoundedChoice.Solving;
using BoundedChoice.Solving.Z3;

namespace BoundedChoice.Batch.Options;

internal sealed record BackendKind(string Name, bool NeedsZ3 = false)
{
    public static readonly BackendKind Z3 = new("z3", NeedsZ3: true);
    public static readonly BackendKind Z3Optimize = new("z3-optimize", NeedsZ3: true);
    public static readonly BackendKind CpSat = new("cp-sat");
    public static readonly BackendKind MiniZinc = new("minizinc");
    public static readonly BackendKind[] All = [Z3, Z3Optimize, CpSat, MiniZinc];
}

/// <summary>Starts the back ends.</summary>
internal static class Backends
{
    /// <summary>Where the default cannot load, CP-SAT stands in.</summary>
    public static SolverOptions Usable(SolverOptions options, Action<string> note)
    {
        if (options.Backend != BackendKind.Z3 || Z3Library.Version is not null)
            return options;
        note($"Z3 could not be loaded, so the slower CP-SAT is used. {Z3Library.Advice}");
        return options with { Backend = BackendKind.CpSat };
    }

    public static WorkerPool Start(SolverOptions options, CancellationToken interrupt)
    {
        if (options.Backend.NeedsZ3)
            Z3Library.Require($"the {options.Backend.Name} back end");
        return new WorkerPool(() => Create(options), options.Threads, options.Timeout, interrupt);
    }

    public static string Version(BackendKind kind)
    {
        if (kind.NeedsZ3)
            return $"Z3 {Z3Library.Version}";
        return kind == BackendKind.CpSat ? CpSatBackend.Version : MiniZincBackend.Version;
    }

    public static void RequirePrimitives(SolverOptions options)
    {
        if (options.Backend == BackendKind.MiniZinc)
            throw MiniZincBackend.ScoresOnly();
    }

    private static Backend Create(SolverOptions options)
    {
        if (!options.Backend.NeedsZ3)
            return CreateConstraintBackend(options);
        return options.Backend == BackendKind.Z3 ? new TunedBackend() : new PlainBackend();
    }

    // Apart from its caller, so that a run on Z3 never loads these assemblies.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Backend CreateConstraintBackend(SolverOptions options) =>
        options.Backend == BackendKind.CpSat ? new CpSatBackend() : new MiniZincBackend(options.MiniZincSolver);
}
