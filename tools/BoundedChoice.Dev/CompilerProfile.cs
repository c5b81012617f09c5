using System.Diagnostics;
using System.Reflection;
using System.Reflection.Emit;

namespace BoundedChoice.Dev;

/// <summary>
/// Tells the compiler of the archives which methods a run of the example datasets calls. By itself it misses over a
/// thousand generic ones, such as LINQ's over tuples, which the program would then compile at every start.
/// </summary>
internal static class CompilerProfile
{
    /// <summary>Calls <see cref="Write"/> in a new process, since only a method's first call is seen.</summary>
    public static bool Make(string file)
    {
        var start = new ProcessStartInfo("dotnet", [typeof(CompilerProfile).Assembly.Location, "profile", file])
        {
            RedirectStandardError = true,
        };
        using var process = Process.Start(start)!;
        var messages = process.StandardError.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
            Console.Error.WriteLine($"{messages}error: the example datasets could not be profiled.");
        return process.ExitCode == 0;
    }

    /// <returns>The run's exit code.</returns>
    public static int Write(string root, string file)
    {
        var scratch = Directory.CreateTempSubdirectory().FullName;
        string[] arguments =
        [
            "run",
            Path.Combine(root, "datasets"),
            $"--out={Path.Combine(scratch, "results")}",
            $"--output={Path.Combine(scratch, "summary.csv")}",
        ];
        var code = 0;
        var main = Assembly.Load("BoundedChoice.Cli").EntryPoint!;
        var methods = UsedMethods.Of(() => code = (int)main.Invoke(null, [arguments])!);
        Directory.Delete(scratch, recursive: true);
        Save(methods, file);
        return code;
    }

    /// <summary>
    /// A .mibc file is an assembly whose code is a list. Its method AssemblyDictionary names groups, each after the
    /// assemblies that it needs, and a group names its methods. An archive is compiled as one, so one group will do.
    /// </summary>
    private static void Save(MethodBase[] methods, string file)
    {
        var assembly = new PersistedAssemblyBuilder(new AssemblyName("Profile"), typeof(object).Assembly);
        var module = assembly.DefineDynamicModule("Profile");
        var index = Define("AssemblyDictionary").GetILGenerator();
        var group = Define("Methods");
        index.Emit(OpCodes.Ldstr, "System.Private.CoreLib;");
        index.Emit(OpCodes.Ldtoken, group);
        index.Emit(OpCodes.Pop);

        var list = group.GetILGenerator();
        foreach (var method in methods)
        {
            list.Emit(OpCodes.Ldtoken, TokenOf(method));
            list.Emit(OpCodes.Pop);
        }
        module.CreateGlobalFunctions();
        assembly.Save(file);

        MethodBuilder Define(string name) =>
            module.DefineGlobalMethod(name, MethodAttributes.Public | MethodAttributes.Static, null, null);

        int TokenOf(MethodBase method) =>
            method is ConstructorInfo constructor
                ? module.GetMethodMetadataToken(constructor)
                : module.GetMethodMetadataToken((MethodInfo)method);
    }
}
