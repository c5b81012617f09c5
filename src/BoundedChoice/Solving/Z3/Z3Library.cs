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

    public static string Advice => AdviceFor(NativeAdvice.Platform, RuntimeInformation.ProcessArchitecture, NamedPath);

    private static string? NamedPath =>
        Environment.GetEnvironmentVariable(PathVariable) is { Length: > 0 } path ? path : null;

    public static string AdviceFor(OSPlatform system, Architecture processor, string? named)
    {
        if (processor != Architecture.X64)
            return "Z3's .NET package runs on x64 processors only.";
        if (named is not null)
            return $"{PathVariable} names '{named}', which is not a Z3 library; correct it or unset it.";
        if (system == OSPlatform.Windows)
            return NativeAdvice.VisualCpp;
        var how =
            system == OSPlatform.OSX
                ? "brew install z3"
                : "Debian and Ubuntu: apt install libz3-4; Fedora: dnf install z3-libs";
        return $"Install it ({how}), or set {PathVariable} to the path of its library.";
    }

    /// <summary>Debian's name first. Z3's own builds put the minor version in the name too.</summary>
    public static IEnumerable<string> Names(OSPlatform system)
    {
        if (system == OSPlatform.Linux)
        {
            return
            [
                "libz3.so.4",
                .. Enumerable.Range(8, 23).Reverse().Select(minor => $"libz3.so.4.{minor}"),
                "libz3.so",
            ];
        }
        return system == OSPlatform.OSX
            ? ["/usr/local/lib/libz3.dylib", "/opt/homebrew/lib/libz3.dylib", "/opt/local/lib/libz3.dylib"]
            : [];
    }

    public static void Require(string purpose)
    {
        if (Version is null)
            throw new SolverException($"{purpose} needs Z3, which could not be loaded. {Advice}");
    }

    private static string? TryLoad()
    {
        if (RuntimeInformation.ProcessArchitecture != Architecture.X64)
            return null;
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
        var library = new Lazy<nint>(Resolve);
        NativeLibrary.SetDllImportResolver(typeof(Native).Assembly, (_, _, _) => library.Value);
        return Native.Z3_get_full_version().Replace("Z3 ", "", StringComparison.Ordinal);
    }

    /// <summary>The package's own library comes before the system's.</summary>
    private static nint Resolve()
    {
        if (NamedPath is { } path)
            return NativeLibrary.Load(path);
        if (!OperatingSystem.IsLinux() && NativeLibrary.TryLoad("libz3", typeof(Z3Library).Assembly, null, out var own))
            return own;
        foreach (var name in Names(NativeAdvice.Platform))
        {
            if (NativeLibrary.TryLoad(name, out var handle))
                return handle;
        }
        return 0;
    }
}
