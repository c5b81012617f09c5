using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using CsvHelper;

namespace BoundedChoice.Dev;

/// <summary>One whole process: its wall time, its peak memory, and the file that took its output.</summary>
internal sealed record Measurement(double Seconds, double Megabytes, string Output)
{
    public List<Dictionary<string, string>> Rows() => RowsOf(Output);

    public static List<Dictionary<string, string>> RowsOf(string file)
    {
        using var csv = new CsvReader(new StreamReader(file), CultureInfo.InvariantCulture);
        return
        [
            .. csv.GetRecords<dynamic>()
                .Select(row =>
                    ((IDictionary<string, object>)row).ToDictionary(cell => cell.Key, cell => (string)cell.Value)
                ),
        ];
    }

    public bool HasOutputOf(Measurement other) => File.ReadLines(Output).SequenceEqual(File.ReadLines(other.Output));
}

/// <summary>Starts a built program as a user would, in a scratch folder.</summary>
/// <param name="program">A native program, or a .dll.</param>
internal sealed class ProgramRunner(string program) : IDisposable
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
        var start = program.EndsWith(".dll", StringComparison.Ordinal)
            ? new ProcessStartInfo("dotnet", [program, .. arguments, "--quiet"])
            : new ProcessStartInfo(program, [.. arguments, "--quiet"]);
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        using var process = Process.Start(start)!;
        var messages = process.StandardError.ReadToEndAsync();
        using var file = File.Create(output);
        var copy = process.StandardOutput.BaseStream.CopyToAsync(file);
        var peak = 0L;
        while (!process.WaitForExit(100))
            peak = Math.Max(peak, PeakOf(process));
        copy.Wait();

        // 1 is a timeout, which shows in the rows.
        return process.ExitCode is 0 or 1
            ? new Measurement(clock.Elapsed.TotalSeconds, peak / 1e6, output)
            : throw new InvalidOperationException(
                $"boundedchoice {string.Join(' ', arguments)} ended with code {process.ExitCode}. {messages.Result}"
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
