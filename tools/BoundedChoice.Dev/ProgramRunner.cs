using System.ComponentModel;
using System.Diagnostics;

namespace BoundedChoice.Dev;

/// <summary>One whole process: its wall time, its peak memory, and the file that took its output.</summary>
internal sealed record Measurement(double Seconds, double Megabytes, string Output);

/// <summary>Starts the built program as a user would, in a scratch folder.</summary>
internal sealed class ProgramRunner(string root) : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("boundedchoice-bench-").FullName;
    private int files;

    public static bool IsInstalled(string program)
    {
        try
        {
            using var process = Process.Start(
                new ProcessStartInfo(program, "--version") { RedirectStandardOutput = true }
            )!;
            process.WaitForExit();
            return true;
        }
        catch (Win32Exception)
        {
            return false;
        }
    }

    public string NewFile() => Path.Combine(folder, $"{files++}.csv");

    /// <summary>A run of under three seconds is repeated, and the median of five is taken.</summary>
    public Measurement Measure(params string[] arguments)
    {
        var first = Once(arguments);
        return first.Seconds >= 3
            ? first
            : Enumerable
                .Range(0, 4)
                .Select(_ => Once(arguments))
                .Append(first)
                .OrderBy(run => run.Seconds)
                .ElementAt(2);
    }

    public Measurement Once(params string[] arguments)
    {
        var output = NewFile();
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(
            new ProcessStartInfo(
                "dotnet",
                [Path.Combine(root, "artifacts", "app", "BoundedChoice.Cli.dll"), .. arguments, "--quiet"]
            )
            {
                RedirectStandardOutput = true,
            }
        )!;
        using var file = File.Create(output);
        var copy = process.StandardOutput.BaseStream.CopyToAsync(file);
        var peak = 0L;
        while (!process.WaitForExit(100))
            peak = Math.Max(peak, PeakOf(process));
        copy.Wait();
        return process.ExitCode == 0
            ? new Measurement(clock.Elapsed.TotalSeconds, peak / 1e6, output)
            : throw new InvalidOperationException(
                $"boundedchoice {string.Join(' ', arguments)} ended with code {process.ExitCode}."
            );
    }

    public void Dispose() => Directory.Delete(folder, recursive: true);

    private static long PeakOf(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It ended between the two calls.
            return 0;
        }
    }
}
