using System.Runtime.CompilerServices;
using BoundedChoice.Cli.Output;
using BoundedChoice.Cp.CpSat;
using BoundedChoice.Cp.MiniZinc;
using BoundedChoice.Data;
using BoundedChoice.Solving;
using BoundedChoice.Solving.Z3;

namespace BoundedChoice.Cli.Options;

/// <summary>The back ends, by name.</summary>
internal static class Backends
{
    /// <summary>Workers for the chosen back end. Where the default cannot load, CP-SAT stands in.</summary>
    public static WorkerPool Start(Settings settings, Terminal terminal)
    {
        var name = Flag.Backend.Value!.Split('|')[settings.Choice(Flag.Backend)];
        if (name == "z3" && Z3Library.Version is null)
        {
            terminal.Warn($"note: Z3 could not be loaded, so the slower CP-SAT is used. {Z3Library.Advice}");
            name = "cp-sat";
        }
        return Start(name, settings, terminal.Interrupt);
    }

    public static WorkerPool Start(string name, Settings settings, CancellationToken interrupt)
    {
        if (name is "z3" or "z3-optimize")
            Z3Library.Require($"the {name} back end");
        Func<Backend> create = name switch
        {
            "z3" => () => new TunedBackend(),
            "z3-optimize" => () => new PlainBackend(),
            "cp-sat" or "minizinc" => () => CreateConstraintBackend(name, settings),
            _ => throw new InputException(
                $"there is no back end '{name}'. "
                    + $"The names are {Flag.Backend.Value!.Replace("|", ", ", StringComparison.Ordinal)}."
            ),
        };
        return new WorkerPool(create, settings.Threads, settings.Timeout, interrupt);
    }

    public static string Version(string name) =>
        name switch
        {
            "cp-sat" => CpSatBackend.Version,
            "minizinc" => MiniZincBackend.Version,
            _ => $"Z3 {Z3Library.Version}",
        };

    public static void RequirePrimitives(WorkerPool pool)
    {
        if (pool.First.Backend.Name == "minizinc")
            throw MiniZincBackend.ScoresOnly();
    }

    // Apart from its caller, so that a run on Z3 never loads these assemblies.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Backend CreateConstraintBackend(string name, Settings settings) =>
        name == "cp-sat" ? new CpSatBackend() : new MiniZincBackend(settings.Required(Flag.Solver));
}
