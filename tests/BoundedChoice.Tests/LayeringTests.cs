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
    [DataRow("BoundedChoice.Batch", "Text Options Tables Storage Inputs Running")]
    [DataRow("BoundedChoice.Report", "Prose Tables Figures Pages")]
    [DataRow("BoundedChoice.Cli", "Output Export Hosting Commands")]
    public void NoFolderUsesALaterOne(string project, string order)
    {
        var folders = order.Split(' ');
        Subjects.AreSameSet(
            folders,
            Directory.GetDirectories(Path.Combine(Root, "src", project)).Select(Path.GetFileName)
        );
        foreach (var (index, folder) in folders.Index())
        {
            foreach (var file in Sources("src", project, folder))
            {
                Assert.DoesNotContain(
                    later => File.ReadAllText(file).Contains($"{project}.{later}"),
                    folders[(index + 1)..],
                    file
                );
            }
        }
    }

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

    private static IEnumerable<string> Sources(params string[] folder) =>
        Directory.EnumerateFiles(Path.Combine([Root, .. folder]), "*.cs", SearchOption.AllDirectories);
}
