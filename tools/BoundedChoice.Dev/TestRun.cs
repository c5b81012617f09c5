using System.Diagnostics;
using System.Xml.Linq;

namespace BoundedChoice.Dev;

/// <summary>Runs the tests, and reports what was skipped, the line coverage of each assembly, and the totals.</summary>
internal static class TestRun
{
    private const double LeastLibraryCoverage = 0.9;

    /// <summary>
    /// Arguments go on to <c>dotnet test</c>. With any, as for a filter, coverage is shown but not enforced.
    /// </summary>
    public static int Run(string root, string[] arguments)
    {
        var results = Path.Combine(root, "artifacts", "test-results");
        if (Directory.Exists(results))
            Directory.Delete(results, recursive: true);
        var project = Path.Combine(root, "tests", "BoundedChoice.Tests");
        using var process = Process.Start(
            "dotnet",
            [
                "test",
                project,
                "--configuration",
                "Debug",
                "--disable-build-servers",
                "--settings",
                Path.Combine(project, "coverage.runsettings"),
                "--results-directory",
                results,
                "--logger",
                "trx;LogFileName=tests.trx",
                .. arguments,
            ]
        );
        process.WaitForExit();
        if (!File.Exists(Path.Combine(results, "tests.trx")))
            return 1;

        var tests = XDocument
            .Load(Path.Combine(results, "tests.trx"))
            .Descendants()
            .Where(element => element.Name.LocalName == "UnitTestResult")
            .ToLookup(test =>
                test.Attribute("outcome")!.Value switch
                {
                    "Passed" => "passed",
                    "NotExecuted" or "Inconclusive" => "skipped",
                    _ => "failed",
                }
            );
        foreach (
            var reason in tests["skipped"]
                .CountBy(test =>
                    test.Descendants().FirstOrDefault(element => element.Name.LocalName == "Message")?.Value ?? ""
                )
        )
        {
            Console.WriteLine(
                $"Skipped {reason.Value}: {reason.Key.Replace("Assert.Inconclusive. ", "", StringComparison.Ordinal)}"
            );
        }

        var coverage = Directory
            .EnumerateFiles(results, "coverage.cobertura.xml", SearchOption.AllDirectories)
            .Take(1)
            .SelectMany(file => XDocument.Load(file).Descendants("package"))
            .ToDictionary(
                package => package.Attribute("name")!.Value,
                package => (double)package.Attribute("line-rate")!
            );
        var rates = coverage
            .OrderBy(assembly => assembly.Key)
            .Select(assembly => $"{assembly.Key} {assembly.Value * 100:0.0}%");
        Console.WriteLine($"Line coverage: {string.Join(", ", rates)}");
        var covered = arguments.Length > 0 || coverage.GetValueOrDefault("BoundedChoice") >= LeastLibraryCoverage;
        if (!covered)
            Console.WriteLine($"The library's coverage is below {LeastLibraryCoverage * 100}%.");
        Console.WriteLine(
            $"{tests["passed"].Count()} passed, {tests["failed"].Count()} failed, {tests["skipped"].Count()} skipped"
        );
        return process.ExitCode == 0 && covered ? 0 : 1;
    }
}
