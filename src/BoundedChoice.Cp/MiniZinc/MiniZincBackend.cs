using System.ComponentModel;
using BoundedChoice.Solving.Scoring;

namespace BoundedChoice.Cp.MiniZinc;

/// <summary>Scores through an installed <c>minizinc</c>, one process for each problem.</summary>
internal sealed class MiniZincBackend(string solver) : Backend
{
    private const string SolutionEnd = "----------";
    private string? folder;

    // The model whose files are in the folder.
    private ChoiceModel? written;

    public static string Version =>
        Run(["--version"], null, new Deadline(null, default))
            .Output.Split('\n')[0]
            .Replace("to FlatZinc converter, version ", "", StringComparison.Ordinal)
            .Trim();

    public override string Name => "minizinc";

    public override int Cost => 10_000;

    public override void Score(ScoreSearch search)
    {
        var (output, stopped) = Solve(
            search.Problem,
            ["--intermediate", "--output-mode", "json", "--output-objective"],
            search.Deadline
        );
        var solutions = output.Split(SolutionEnd);
        if (solutions.Length > 1)
        {
            using var json = JsonDocument.Parse(solutions[^2], new JsonDocumentOptions { AllowTrailingCommas = true });
            search.Offer(new MiniZincSolution(search.Problem, json.RootElement).Decode());
            if (solutions[^1].Contains("==========", StringComparison.Ordinal))
                search.ProveAtLeast(json.RootElement.GetProperty("_objective").GetInt32());
        }
        if (output.Contains("=====UNSATISFIABLE=====", StringComparison.Ordinal))
            search.ProveInfeasible();
        if (!search.IsClosed)
        {
            throw stopped
                ? search.Deadline.Stopped()
                : new SolverException(
                    $"MiniZinc's solver '{solver}' ended without proving its answer. "
                        + "Choose a complete one with --solver."
                );
        }
    }

    public override CompatibleSet Open(Problem problem, int score, CoreGuidedSearch? proof, Deadline deadline) =>
        throw ScoresOnly();

    public override ProblemSize Size(Problem problem)
    {
        var lines = Solve(
            problem,
            ["--compile", "--output-fzn-to-stdout", "--no-output-ozn"],
            new Deadline(null, default)
        )
            .Output.Split('\n');
        return new(
            lines.Count(line => line.StartsWith("var ", StringComparison.Ordinal)),
            lines.Count(line => line.StartsWith("constraint ", StringComparison.Ordinal))
        );
    }

    public override void Dispose()
    {
        if (folder is not null)
            Directory.Delete(folder, recursive: true);
        (folder, written) = (null, null);
        base.Dispose();
    }

    public static SolverException ScoresOnly() =>
        new("the minizinc back end only scores. Use --backend z3 or cp-sat for primitives.");

    private static (string Output, bool Stopped) Run(string[] arguments, string? folder, Deadline deadline)
    {
        deadline.Check();
        var start = new ProcessStartInfo("minizinc", arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder,
        };

        // A killed MiniZinc leaves its temporary files, so they go where they will be deleted.
        if (folder is not null)
            start.Environment["TMPDIR"] = folder;
        using var process = Start(start);
        var errors = process.StandardError.ReadToEndAsync();
        using var watch = deadline.Watch(() => process.Kill(entireProcessTree: true));
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 || deadline.HasPassed
            ? (output, deadline.HasPassed)
            : throw new SolverException(
                $"MiniZinc failed: {Cause(errors.Result)} ('minizinc --solvers' lists the names for --solver.)"
            );
    }

    private static string Cause(string errors) =>
        string.Join(
                ' ',
                errors
                    .Split('\n')
                    .Where(line => line.Length > 1 && !line.StartsWith("Warning", StringComparison.Ordinal))
                    .Take(2)
            )
            .Trim();

    private static Process Start(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception)
        {
            throw new SolverException(
                "there is no 'minizinc' on the PATH. Install it (Debian and Ubuntu: apt install minizinc; "
                    + "elsewhere: https://www.minizinc.org)."
            );
        }
    }

    private (string Output, bool Stopped) Solve(Problem problem, string[] options, Deadline deadline)
    {
        var model = MiniZincFiles.ModelFile(problem.Model);
        folder ??= Directory.CreateTempSubdirectory("boundedchoice-").FullName;
        if (written != problem.Model)
        {
            foreach (var (name, text) in MiniZincFiles.Models([problem.Model]))
                File.WriteAllText(Path.Combine(folder, name), text);
        }

        written = problem.Model;
        File.WriteAllText(Path.Combine(folder, "subject.dzn"), MiniZincFiles.Data(problem));
        return Run(["--solver", solver, .. options, model, "subject.dzn"], folder, deadline);
    }
}
