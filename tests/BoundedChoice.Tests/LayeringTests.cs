using System.Text.RegularExpressions;
using System.Xml.Linq;
using static BoundedChoice.Tests.Support.Workspace;

namespace BoundedChoice.Tests;

/// <summary>The source has the shape that docs/architecture.md shows.</summary>
[TestClass]
public sealed class LayeringTests
{
    [TestMethod]
    [DataRow("BoundedChoice", "")]
    [DataRow("BoundedChoice.Cp", "BoundedChoice")]
    [DataRow("BoundedChoice.Batch", "BoundedChoice.Cp")]
    [DataRow("BoundedChoice.Report", "BoundedChoice.Batch")]
    [DataRow("BoundedChoice.Cli", "BoundedChoice.Report")]
    public void EachProjectRestsOnTheOneBefore(string project, string below)
    {
        var references = XDocument
            .Load(Path.Combine(Root, "src", project, $"{project}.csproj"))
            .Descendants("ProjectReference");
        Assert.AreEqual(
            below,
            string.Join(
                ' ',
                references.Select(each => Path.GetFileNameWithoutExtension(each.Attribute("Include")!.Value))
            )
        );
    }

    [TestMethod]
    [DataRow("BoundedChoice", "Data Reading Models Encodings Language Solving Analysis")]
    [DataRow(
        "BoundedChoice/Analysis",
        "Statistics Subjects Violations Groups Inclusion Stochastic Sampling Areas Predictions Noise Types Preferences Planning"
    )]
    [DataRow("BoundedChoice.Batch", "Text Options Tables Storage Inputs Analyses Running")]
    [DataRow("BoundedChoice.Report", "Statistics Prose Tables Figures Pages")]
    [DataRow("BoundedChoice.Cli", "Output Export Hosting Window Commands")]
    public void NoFolderUsesALaterOne(string project, string order)
    {
        var folders = order.Split(' ');
        Subjects.AreSameSet(
            folders,
            Directory.GetDirectories(Path.Combine(Root, "src", project)).Select(Path.GetFileName)
        );
        var space = project.Replace('/', '.');
        foreach (var (index, folder) in folders.Index())
        {
            foreach (var file in Sources("src", project, folder))
                Assert.AreEqual("", NamedAmong(space, folders[(index + 1)..], File.ReadAllText(file)), file);
        }
    }

    /// <summary>The public results stand below all the analyses that make them.</summary>
    [TestMethod]
    public void ThePublicResultsUseNoAnalysis()
    {
        var top = Path.Combine(Root, "src", "BoundedChoice", "Analysis");
        var folders = Array.ConvertAll(Directory.GetDirectories(top), Path.GetFileName);
        foreach (var file in Directory.GetFiles(top, "*.cs"))
            Assert.AreEqual("", NamedAmong("BoundedChoice.Analysis", folders!, File.ReadAllText(file)), file);
    }

    [TestMethod]
    [DataRow("using BoundedChoice.Analysis.Noise;", "Noise")]
    [DataRow("var level = Noise.NoiseTest.Level;", "Noise")]
    [DataRow("var level = Analysis.Noise.NoiseTest.Level;", "Noise")]
    [DataRow("var kinds = results.Noise.KindsSought;", "")]
    public void ALaterFolderIsSeenHoweverItIsNamed(string code, string found) =>
        Assert.AreEqual(found, NamedAmong("BoundedChoice.Analysis", ["Noise"], code));

    [TestMethod]
    [DataRow("BoundedChoice.Batch")]
    [DataRow("BoundedChoice.Report")]
    [DataRow("BoundedChoice.Cli")]
    public void OnlyTheLibraryAndTheBackEndsNameAModelsTypes(string project)
    {
        var particular = typeof(ChoiceModel)
            .Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(ChoiceModel)) || type.IsSubclassOf(typeof(Primitive)))
            .Concat([typeof(FilterKind), typeof(RationaleClass)])
            .Select(type => type.Name)
            .ToList();
        Assert.Contains("Shortlisting", particular);
        foreach (var file in Sources("src", project))
            Assert.DoesNotMatchRegex(new Regex($@"\b({string.Join('|', particular)})\b"), File.ReadAllText(file), file);
    }

    [TestMethod]
    public void EveryModelSaysWhatItIs()
    {
        foreach (var model in ModelCatalog.DefaultNames.Select(name => ModelCatalog.Parse(name)))
        {
            Assert.IsTrue(model.Description is { Parts.Length: > 0, Relations.Length: > 0 }, model.Name);
            Assert.AreEqual(model.IsRationalChoice, model.Description.Source is null, model.Name);
        }
    }

    /// <summary>The formatter breaks code, but leaves strings and comments as long as they are.</summary>
    [TestMethod]
    public void LongLinesAreRare()
    {
        var lines = ((string[])["src", "tests", "tools", "samples"])
            .SelectMany(top => Sources(top))
            .SelectMany(File.ReadLines)
            .ToList();
        Assert.IsLessThan(lines.Count / 200, lines.Count(line => line.Length > 120));
    }

    /// <summary>
    /// The folders that some code names: in a using directive, or before the name of one of their types.
    /// </summary>
    private static string NamedAmong(string space, string[] folders, string code) =>
        string.Join(
            ' ',
            folders.Where(folder =>
            {
                var types = TypesOf($"{space}.{folder}");
                return code.Contains($"{space}.{folder}")
                    || Regex.IsMatch(code, $@"\b{folder}(\.\w+)?\.({string.Join('|', types)})\b");
            })
        );

    private static IEnumerable<string> TypesOf(string space) =>
        from project in Directory.GetDirectories(Path.Combine(Root, "src"))
        from type in System.Reflection.Assembly.Load(Path.GetFileName(project)).GetTypes()
        where !type.IsNested && $"{type.Namespace}.".StartsWith($"{space}.", StringComparison.Ordinal)
        select Regex.Escape(type.Name.Split('`')[0]);

    private static IEnumerable<string> Sources(params string[] folder) =>
        Directory.EnumerateFiles(Path.Combine([Root, .. folder]), "*.cs", SearchOption.AllDirectories);
}
