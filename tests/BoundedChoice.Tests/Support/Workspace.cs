using System.Diagnostics;
using System.Formats.Tar;
using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using BoundedChoice.Batch.Tables;
using BoundedChoice.Cli.Commands;
using BoundedChoice.Cli.Output;

namespace BoundedChoice.Tests.Support;

internal sealed record Outcome(int Code, string Output, string Messages)
{
    public List<Dictionary<string, string>> Rows => Workspace.ParseCsv(Output);

    public string Column(string name) => string.Join(' ', Rows.Select(row => row[name]));

    public Outcome Expect(int code, params string[] phrases)
    {
        Assert.AreEqual(code, Code, Messages);
        foreach (var phrase in phrases)
            Assert.Contains(phrase, Messages);
        return this;
    }
}

/// <summary>A scratch folder, and ways to run the command line and other programs.</summary>
internal sealed class Workspace : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("boundedchoice-test-").FullName;

    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static string Example { get; } = Path.Combine(Root, "datasets", "paper", "three-items.csv");

    public static string Program { get; } = Path.Combine(AppContext.BaseDirectory, "BoundedChoice.Cli.dll");

    public string this[string name] => Path.Combine(folder, name);

    /// <summary>Runs the command line in this process.</summary>
    public static Outcome Run(params string[] arguments) => Run(arguments, onScreen: false, CancellationToken.None);

    public static Outcome Run(string[] arguments, bool onScreen, CancellationToken interrupt)
    {
        using MemoryStream output = new(),
            messages = new();
        var code = CommandLine.Run(
            arguments,
            new Terminal(output, messages, interrupt) { ResultsOnScreen = onScreen, MessagesOnScreen = onScreen }
        );
        return new Outcome(
            code,
            Encoding.UTF8.GetString(output.ToArray()),
            Encoding.UTF8.GetString(messages.ToArray())
        );
    }

    public static Process Start(string program, string[] arguments, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = Root,
        };
        foreach (var (name, value) in environment)
            start.Environment[name] = value;
        return Process.Start(start)!;
    }

    public static Outcome Wait(Process process)
    {
        using (process)
        {
            var (output, messages) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            if (!process.WaitForExit(TimeSpan.FromMinutes(5)))
                process.Kill(entireProcessTree: true);
            return new Outcome(process.ExitCode, output.Result, messages.Result);
        }
    }

    /// <summary>
    /// The path of a program, or the test is skipped. Under CI, which installs them all, a missing one is a failure.
    /// </summary>
    public static string Need(string program)
    {
        var found = Environment
            .GetEnvironmentVariable("PATH")!
            .Split(Path.PathSeparator)
            .Select(each => Path.Combine(each, program))
            .FirstOrDefault(File.Exists);
        if (found is null && Environment.GetEnvironmentVariable("BOUNDEDCHOICE_REQUIRE_TOOLS") is null)
            Assert.Inconclusive($"{program} is not installed.");
        Assert.IsNotNull(found, $"{program} is not installed.");
        return found;
    }

    public static List<Dictionary<string, string>> ParseCsv(string text)
    {
        var rows = Table.Parse(new MemoryStream(Encoding.UTF8.GetBytes(text))).ToList();
        Assert.IsTrue(
            rows.TrueForAll(row => row.Length == rows[0].Length),
            "Every row has the header's number of cells."
        );
        return [.. rows.Skip(1).Select(row => rows[0].Zip(row).ToDictionary())];
    }

    /// <summary>
    /// A table has every cell of its earlier self, in place. It may have gained columns, and twins whose tastes vary.
    /// </summary>
    public static void AssertExtends(string earlier, string table, string? retested = null)
    {
        // The test against twins is made again for a dataset with repeated menus.
        if (retested is not null && (earlier.Contains("expected_hit_rate") || earlier.Contains("noise_p")))
        {
            (earlier, table) = (
                Regex.Replace(earlier, $"(?m)^{retested},.*\n", ""),
                Regex.Replace(table, $"(?m)^{retested},.*\n", "")
            );
        }
        var lines = table
            .Split('\n')
            .Where(line => earlier.Contains(",tastes,") || !line.Contains(",tastes,"))
            .ToList();
        Assert.HasCount(earlier.Split('\n').Length, lines);
        foreach (var (old, line) in earlier.Split('\n').Zip(lines))
            Assert.StartsWith($"{old},", $"{line},");
    }

    public string Write(string name, string text) => Write(name, Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name])!);
        File.WriteAllBytes(this[name], bytes);
        return this[name];
    }

    public string Simulate(string name, string design, int subjects, params string[] options) =>
        Write(name, Run(["simulate", "--design", design, "--subjects", $"{subjects}", .. options]).Expect(0).Output);

    public List<Dictionary<string, string>> Csv(string name) => ParseCsv(File.ReadAllText(this[name]));

    /// <summary>Every file that a user sees in two results folders has the same bytes.</summary>
    public void AssertSameResults(string expected, string actual, params string[] except)
    {
        Subjects.AreSameSet(Files(expected), Files(actual));
        foreach (var file in Files(expected))
        {
            Assert.IsTrue(
                File.ReadAllBytes(Path.Combine(this[expected], file))
                    .SequenceEqual(File.ReadAllBytes(Path.Combine(this[actual], file))),
                $"{file} differs in {actual}."
            );
        }

        IEnumerable<string> Files(string name) =>
            Directory
                .EnumerateFiles(this[name], "*", SearchOption.AllDirectories)
                .Select(file => Path.GetRelativePath(this[name], file))
                .Where(file => file[0] != '.' && !except.Any(file.Contains));
    }

    /// <summary>Unpacks the folders of a fixture into this workspace.</summary>
    public void Unpack(string fixture)
    {
        var path = Path.Combine(Root, "tests", "BoundedChoice.Tests", "Fixtures", fixture, "folders.tar.gz");
        using var archive = new GZipStream(File.OpenRead(path), CompressionMode.Decompress);
        TarFile.ExtractToDirectory(archive, folder, overwriteFiles: false);
    }

    public void Copy(string source, string name)
    {
        foreach (var file in Directory.EnumerateFiles(source, "*", SearchOption.AllDirectories))
            Write(Path.Combine(name, Path.GetRelativePath(source, file)), File.ReadAllBytes(file));
    }

    /// <summary>
    /// Each file of a folder with the hash of its bytes: the hidden ones too, but not a killed run's claim.
    /// </summary>
    public List<string> Snapshot(string name) =>
        Directory.Exists(this[name])
            ?
            [
                .. Directory
                    .EnumerateFiles(this[name], "*", SearchOption.AllDirectories)
                    .Where(file => Path.GetFileName(file) != "lock.claim")
                    .Order()
                    .Select(file => $"{file} {Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(file)))}"),
            ]
            : [];

    public void AssertUntouched(string name, Action step)
    {
        var before = Snapshot(name);
        step();
        CollectionAssert.AreEqual(before, Snapshot(name));
    }

    /// <summary>Starts the program, and kills it as soon as the condition holds.</summary>
    public static Outcome KillWhen(string[] arguments, Func<bool> condition)
    {
        var process = Start("dotnet", [Program, .. arguments]);
        while (!process.HasExited && !condition())
            Thread.Sleep(2);
        process.Kill();
        return Wait(process);
    }

    public void Dispose() => Directory.Delete(folder, recursive: true);

    private static string FindRoot(DirectoryInfo from) =>
        File.Exists(Path.Combine(from.FullName, "BoundedChoice.sln")) ? from.FullName : FindRoot(from.Parent!);
}
