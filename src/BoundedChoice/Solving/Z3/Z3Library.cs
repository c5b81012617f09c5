using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Microsoft.Z3;

namespace BoundedChoice.Solving.Z3;

/// <summary>
/// Finds Z3's native library. The Microsoft.Z3 package has none for Linux, where the system's is used.
/// </summary>
internal static class Z3Library
{
    public const string PathVariable = "BOUNDEDCHOICE_Z3";

    private static readonly Lazy<string?> Loaded = new(TryLoad);

    /// <summary>Null where Z3 cannot load.</summary>
    public static string? Version => Loaded.Value;

    public static bool IsAvailable => Version is not null;

    public static string Advice
    {
        get
        {
            if (RuntimeInformation.ProcessArchitecture != Architecture.X64)
                return "Z3's .NET package runs on x64 only; use an x64 .NET runtime to get it.";
            if (NamedPath is { } path)
                return $"{PathVariable} names '{path}', which is not a Z3 library; correct it or unset it.";
            return $"Install it (Debian and Ubuntu: apt install libz3-4), or set {PathVariable} to the path of its "
                + "library.";
        }
    }

    private static string? NamedPath =>
        Environment.GetEnvironmentVariable(PathVariable) is { Length: > 0 } path ? path : null;

    public static void Require(string purpose)
    {
        if (Version is null)
            throw new SolverException($"{purpose} needs Z3, which could not be loaded. {Advice}");
    }

    private static string? TryLoad()
    {
        try
        {
            return Load();
        }
        catch (Exception error)
            when (error is DllNotFoundException or EntryPointNotFoundException or BadImageFormatException or IOException
            )
        {
            return null;
        }
    }

    // Apart from its caller, because on other processors the managed assembly itself fails to load as this is compiled.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static string Load()
    {
        NativeLibrary.SetDllImportResolver(typeof(Native).Assembly, (_, _, _) => Resolve());
        return Native.Z3_get_full_version().Replace("Z3 ", "", StringComparison.Ordinal);
    }

    /// <summary>0 leaves the search to .NET, which finds the package's own library.</summary>
    private static nint Resolve()
    {
        if (NamedPath is { } path)
            return NativeLibrary.Load(path);
        return NativeLibrary.TryLoad("libz3.so.4", out var handle) ? handle : 0;
    }
}
