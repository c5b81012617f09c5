using System.Formats.Tar;
using System.IO.Compression;

namespace BoundedChoice.Dev;

/// <summary>A plain <c>run</c> on all threads: on large studies, against version 1.2.0, and from the archive.</summary>
internal sealed class RunRows(ProgramRunner program, Inputs inputs)
{
    private const double MostDisk = 100;
    private const double MostMemory = 1000;

    /// <summary>How many times the release's run on the study with deferrals any study may take.</summary>
    private const double MostTimes = 5;

    /// <summary>No slower than the release, but for the scatter of timings.</summary>
    private const double LeastRatio = 0.9;
    private const int Pairs = 5;

    /// <summary>A run of a second varies more than a long one, and costs little to repeat.</summary>
    private const int PairsOfShortRuns = 21;

    public IEnumerable<Result> Studies(ProgramRunner? release)
    {
        var yardstick = Run(release ?? program, inputs.Deferring.File).Time.Seconds;
        var against = $"{(release is null ? "a plain run" : "1.2.0")} on {inputs.Deferring.Name}";
        foreach (var input in inputs.Studies())
        {
            var run = Run(program, input.File, ["--no-lists", .. input.Options]);
            var own = $"{run.Time.Seconds:0.0} s, {run.Disk:0} MB on disk, {run.Time.Megabytes:0} MB of memory";
            yield return new Result($"run --no-lists, {input.Name}", against, Result.Seconds(yardstick), own)
            {
                Ratio = yardstick / run.Time.Seconds,
                Target = $"{1 / MostTimes}, {MostDisk} MB, 1 GB",
                IsMet =
                    run.Time.Seconds <= MostTimes * yardstick
                    && run.Disk <= MostDisk
                    && run.Time.Megabytes <= MostMemory,
            };
        }
    }

    public IEnumerable<Result> Against(ProgramRunner? release)
    {
        if (release is null)
            yield break;
        var noisy = new Input(
            "336 rational subjects with noise 0.1",
            inputs.Simulate("5:2,4,5", 336, "--model", "rc", "--noise", "0.1")
        );
        foreach (var input in (Input[])[noisy, inputs.Deferring, inputs.Repeated, inputs.ManyFiles()])
        {
            var (old, own) = MedianPair(release, program, input.File);
            yield return Result.OfTimes(
                $"run, {input.Name}",
                "1.2.0",
                old.Time.Seconds,
                own.Time.Seconds,
                LeastRatio
            ) with
            {
                Agrees = old.Answers == own.Answers,
            };
        }
    }

    public IEnumerable<Result> Archive(string root)
    {
        var folder = Directory.CreateDirectory(program.NewFile()).FullName;
        if (!OperatingSystem.IsLinux() || Distribution.Run(root, [folder, "linux-x64"]) != 0)
            yield break;
        using (
            var archive = new GZipStream(
                File.OpenRead(Directory.GetFiles(folder, "*.tar.gz").Single()),
                CompressionMode.Decompress
            )
        )
        {
            TarFile.ExtractToDirectory(archive, folder, overwriteFiles: false);
        }
        using var portable = new ProgramRunner(
            Path.Combine(Directory.GetDirectories(folder).Single(), "boundedchoice")
        );
        var (own, packed) = MedianPair(program, portable, inputs.SmallStudy.File, PairsOfShortRuns);
        yield return Result.OfTimes(
            $"run from the linux-x64 archive, {inputs.SmallStudy.Name}",
            "the native build",
            own.Time.Seconds,
            packed.Time.Seconds,
            1 / 1.8
        ) with
        {
            Agrees = own.Answers == packed.Answers,
        };
    }

    /// <summary>The two take turns, so that a busy spell on the machine falls on both.</summary>
    private static (Outcome First, Outcome Second) MedianPair(
        ProgramRunner first,
        ProgramRunner second,
        string input,
        int pairs = Pairs
    ) =>
        Enumerable
            .Range(0, pairs)
            .Select(_ => (First: Run(first, input), Second: Run(second, input)))
            .ToList()
            .OrderBy(pair => pair.First.Time.Seconds / pair.Second.Time.Seconds)
            .ElementAt(pairs / 2);

    private static Outcome Run(ProgramRunner runner, string input, params string[] options)
    {
        var folder = new DirectoryInfo(runner.NewFile());
        var time = runner.Once(["run", input, "--out", folder.FullName, .. options]);
        var outcome = new Outcome(
            time,
            folder.EnumerateFiles("*", SearchOption.AllDirectories).Sum(file => file.Length) / 1e6,
            Answers(folder.FullName)
        );
        folder.Delete(recursive: true);
        return outcome;
    }

    /// <summary>
    /// A sum of hashes, which is the same for the same rows in any order. Lists that were cut are left out.
    /// </summary>
    private static long Answers(string folder)
    {
        var cut = Lines("counts.csv")
            .Where(row => row.EndsWith(",limit", StringComparison.Ordinal))
            .Select(TurnOf)
            .ToHashSet();
        var listed = Lines("primitives.csv")
            .Where(row => !cut.Contains(TurnOf(row)))
            .Select(row => TurnOf(row) + row.Split(',', 7)[6]);
        string[] tables = ["scores.csv", "counts.csv", "revealed.csv", "power.csv"];
        return tables.SelectMany(Lines).Concat(listed).Sum(row => (long)StringComparer.Ordinal.GetHashCode(row));

        IEnumerable<string> Lines(string table) =>
            File.Exists(Path.Combine(folder, table)) ? File.ReadLines(Path.Combine(folder, table)) : [];
        static string TurnOf(string row) => string.Join(',', row.Split(',', 4)[..3]);
    }

    private sealed record Outcome(Measurement Time, double Disk, long Answers);
}
