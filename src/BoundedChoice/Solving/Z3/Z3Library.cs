namespace BoundedChoice.Solving.Z3;

/// <summary>
/// Finds Z3's native library. The Microsoft.Z3 package has one for x64 Windows and Macs, and elsewhere the system's is
/// used.
/// </summary>
internal static class Z3Library
{
    public const string PathVariable = "BOUNDEDCHOICE_Z3";

    private static readonly Lazy<string?> Loaded = new(TryLoad);

    /// <summary>Null where Z3 cannot load.</summary>
    public static string? Version => Loaded.Value;

    public static bool IsAvailable => Version is not null;

    public static string Advice =>
        $"{string.Concat(Candidates.Select(Reason).OfType<string>().Take(1))}{AdviceFor(NativeAdvice.Platform, NamedPath)}";

    private static string? NamedPath =>
        Environment.GetEnvironmentVariable(PathVariable) is { Length: > 0 } path ? path : null;

    private static IEnumerable<string> Candidates => NamedPath is { } path ? [path] : Names(NativeAdvice.Platform);

    public static string AdviceFor(OSPlatform system, string? named)
    {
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

    public static void Require(string purpose)
    {
        if (Version is null)
            throw new SolverException($"{purpose} needs Z3, which could not be loaded. {Advice}");
    }

    /// <summary>Debian's name first. Z3's own builds put the minor version in the name too.</summary>
    private static IEnumerable<string> Names(OSPlatform system)
    {
        if (system != OSPlatform.Linux)
        {
            return system == OSPlatform.OSX
                ? ["/opt/homebrew/lib/libz3.dylib", "/usr/local/lib/libz3.dylib", "/opt/local/lib/libz3.dylib"]
                : [];
        }
        var versions =
            from major in (int[])[5, 4]
            from minor in Enumerable.Range(0, 31).Reverse()
            select $"libz3.so.{major}.{minor}";
        return ["libz3.so.4", "libz3.so.5", .. versions, "libz3.so", "/home/linuxbrew/.linuxbrew/lib/libz3.so"];
    }

    /// <summary>The loader's own words, and a space. Null if the library loads, or is simply not there.</summary>
    private static string? Reason(string name)
    {
        try
        {
            NativeLibrary.Load(name);
            return null;
        }
        catch (Exception error) when (error is DllNotFoundException or BadImageFormatException)
        {
            var said = error.Message.Trim().Split('\n')[^1];
            var isAbsent = Path.IsPathRooted(name)
                ? !File.Exists(name)
                : said.StartsWith($"{name}: cannot open", StringComparison.Ordinal);
            return isAbsent ? null : $"The system says: {said.TrimEnd('.')}. ";
        }
    }

    private static string? TryLoad()
    {
        var library = Find();
        if (library == 0 || !NativeLibrary.TryGetExport(library, nameof(Native.Z3_get_full_version), out _))
            return null;
        NativeLibrary.SetDllImportResolver(typeof(Native).Assembly, (name, _, _) => name == Native.Name ? library : 0);
        return Marshal.PtrToStringUTF8(Native.Z3_get_full_version())!.Replace("Z3 ", "", StringComparison.Ordinal);
    }

    /// <summary>The package's own library comes before the system's.</summary>
    private static nint Find()
    {
        if (
            NamedPath is null
            && !OperatingSystem.IsLinux()
            && NativeLibrary.TryLoad(Native.Name, typeof(Native).Assembly, null, out var own)
        )
        {
            return own;
        }
        foreach (var name in Candidates)
        {
            if (NativeLibrary.TryLoad(name, out var handle))
                return handle;
        }
        return 0;
    }
}
