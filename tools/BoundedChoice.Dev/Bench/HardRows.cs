using System.Diagnostics;

namespace BoundedChoice.Dev;

/// <summary>Sixty hard problems, each in a process of its own with ten seconds on one thread.</summary>
/// <param name="program">The program.</param>
/// <param name="release">Version 1.0.0, if it could be built.</param>
/// <param name="peer">A MaxSAT solver's command, to which a WCNF file's name is added.</param>
internal sealed class HardRows(ProgramRunner program, ProgramRunner? release, string? peer)
{
    private const int Seconds = 10;

    public IEnumerable<Result> Rows(Input input)
    {
        var folder = program.NewFile();
        var problems = program.Once("export", input.File, "--to", "wcnf", "--out", folder).Rows();
        var work = $"{problems.Count} hard problems ({input.Name})";
        var own = problems.ConvertAll(problem => Score(program, input, problem));
        if (peer is not null)
        {
            yield return Compare(
                work,
                "the peer",
                problems.ConvertAll(problem => AskPeer(Path.Combine(folder, problem["file"]))),
                own
            );
        }
        if (release is null)
        {
            yield return new Result(work, "", "", Summary(own));
            yield break;
        }

        var old = problems.ConvertAll(problem => Score(release, input, problem));
        yield return Compare(work, "1.0.0", old, own);
        var (before, now) = (old.Sum(Gap), own.Sum(Gap));
        yield return new Result("upper less lower, summed over those left open", "1.0.0", $"{before}", $"{now}")
        {
            Ratio = now == 0 ? null : before / (double)now,
            Target = "3",
            IsMet = 3 * now <= before,
        };
    }

    private static int Gap(Outcome outcome) => outcome.Upper - outcome.Lower ?? 0;

    private static string Summary(List<Outcome> outcomes) =>
        $"{outcomes.Count(outcome => outcome.IsSolved)} solved, {outcomes.Sum(outcome => outcome.Seconds):0} s";

    private static Result Compare(string work, string against, List<Outcome> others, List<Outcome> own)
    {
        var ratio = others.Sum(outcome => outcome.Seconds) / own.Sum(outcome => outcome.Seconds);
        return new Result(work, against, Summary(others), Summary(own))
        {
            Ratio = ratio,
            Target = "as many, sooner",
            IsMet = ratio > 1 && own.Count(outcome => outcome.IsSolved) >= others.Count(outcome => outcome.IsSolved),
            Agrees = !others
                .Zip(own)
                .Any(pair => pair.First.Lower > pair.Second.Upper || pair.Second.Lower > pair.First.Upper),
        };
    }

    private static Outcome Score(ProgramRunner runner, Input input, Dictionary<string, string> problem)
    {
        var run = runner.Once(
            "score",
            input.File,
            "--subject",
            problem["subject"],
            "--models",
            problem["model"],
            "--threads",
            "1",
            "--timeout",
            $"{Seconds}"
        );
        var row = run.Rows().Single();
        return new Outcome(int.Parse(row["lower"]), row["upper"] == "" ? null : int.Parse(row["upper"]), run.Seconds);
    }

    /// <summary>The output is that of the MaxSAT Evaluations: "o" before a cost, and "s OPTIMUM FOUND".</summary>
    private Outcome AskPeer(string file)
    {
        var words = peer!.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(
            new ProcessStartInfo(words[0], [.. words[1..], file]) { RedirectStandardOutput = true }
        )!;
        var output = process.StandardOutput.ReadToEndAsync();
        if (!process.WaitForExit(TimeSpan.FromSeconds(Seconds)))
            process.Kill(entireProcessTree: true);
        var lines = output.Result.Split('\n', StringSplitOptions.TrimEntries);
        int? cost = Array.FindLast(lines, line => line.StartsWith("o ", StringComparison.Ordinal)) is { } last
            ? int.Parse(last[2..])
            : null;
        return new Outcome(lines.Contains("s OPTIMUM FOUND") ? cost ?? 0 : 0, cost, clock.Elapsed.TotalSeconds);
    }

    private sealed record Outcome(int Lower, int? Upper, double Seconds)
    {
        public bool IsSolved => Lower == Upper;
    }
}
