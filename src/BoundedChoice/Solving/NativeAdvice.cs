namespace BoundedChoice.Solving;

/// <summary>What to tell someone whose system cannot load a solver's native code.</summary>
internal static class NativeAdvice
{
    public const string VisualCpp =
        "On Windows it needs the Microsoft Visual C++ runtime: install "
        + "https://aka.ms/vs/17/release/vc_redist.x64.exe and try again.";

    private static readonly string[] VisualCppLibraries = ["vcruntime140.dll", "vcruntime140_1.dll", "msvcp140.dll"];

    public static bool LacksVisualCpp => OperatingSystem.IsWindows() && !Array.TrueForAll(VisualCppLibraries, CanLoad);

    public static OSPlatform Platform
    {
        get
        {
            if (OperatingSystem.IsWindows())
                return OSPlatform.Windows;
            return OperatingSystem.IsMacOS() ? OSPlatform.OSX : OSPlatform.Linux;
        }
    }

    private static bool CanLoad(string library) => NativeLibrary.TryLoad(library, out _);
}
