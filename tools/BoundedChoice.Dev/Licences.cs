using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace BoundedChoice.Dev;

/// <summary>Gathers the licence of each package that a published program holds.</summary>
internal static class Licences
{
    /// <param name="root">The checkout, whose folder licenses/ has the texts that packages only name.</param>
    /// <param name="assets">NuGet's record of the restore, which says where packages are kept.</param>
    /// <param name="program">The published folder.</param>
    public static void Write(string root, string assets, string program)
    {
        var target = Directory.CreateDirectory(Path.Combine(program, "licenses")).FullName;
        var texts = Path.Combine(root, "licenses");
        foreach (var text in Directory.EnumerateFiles(texts, "*", SearchOption.AllDirectories))
        {
            var copy = Path.Combine(target, Path.GetRelativePath(texts, text));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(text, copy);
        }

        var stores = JsonNode.Parse(File.ReadAllText(assets))!["packageFolders"]!
            .AsObject()
            .Select(store => store.Key)
            .ToList();
        var libraries = JsonNode.Parse(File.ReadAllText(Path.Combine(program, "BoundedChoice.Cli.deps.json")))![
            "libraries"
        ]!.AsObject();
        var index = new List<string> { "package\tlicence\tcopyright" };
        foreach (var (library, _) in libraries.Where(library => (string?)library.Value!["type"] != "project"))
        {
            var package = library.Replace("runtimepack.", "", StringComparison.Ordinal);
            var folder = stores
                .Select(store => Path.Combine(store, package.ToLowerInvariant()))
                .First(Directory.Exists);
            index.Add(Describe(package, folder, target));
            if (package.StartsWith("Google.OrTools.runtime", StringComparison.Ordinal))
                RequireNotices(folder, Path.Combine(target, "or-tools"));
        }
        File.WriteAllLines(Path.Combine(target, "PACKAGES.tsv"), index);
    }

    /// <summary>
    /// The package has no notices for the libraries that it bundles, so each of its files must be in our list.
    /// </summary>
    private static void RequireNotices(string package, string notices)
    {
        var known = File.ReadLines(Path.Combine(notices, "LIBRARIES.tsv"))
            .Skip(1)
            .Select(line => line.Split('\t'))
            .Where(row => row[2].Split(',').All(notice => File.Exists(Path.Combine(notices, notice))))
            .SelectMany(row => row[0].Split(','))
            .ToList();
        foreach (
            var name in Directory
                .EnumerateFiles(Path.Combine(package, "runtimes"), "*", SearchOption.AllDirectories)
                .Select(Path.GetFileName)
        )
        {
            if (
                !known.Exists(start =>
                    name!.StartsWith(start, StringComparison.Ordinal)
                    || name.StartsWith($"lib{start}", StringComparison.Ordinal)
                )
            )
            {
                throw new InvalidOperationException($"OR-Tools bundles {name}. Give its notice in licenses/or-tools.");
            }
        }
    }

    private static string Describe(string package, string folder, string target)
    {
        var facts = XDocument
            .Load(Directory.EnumerateFiles(folder, "*.nuspec").First())
            .Descendants()
            .ToLookup(fact => fact.Name.LocalName, fact => fact.Value);
        var licence = facts["license"].Concat(facts["licenseUrl"]).First();
        var files = Directory.EnumerateFiles(folder).Where(IsNotice).ToList();
        foreach (var file in files)
        {
            var own = Directory.CreateDirectory(Path.Combine(target, package.Split('/')[0])).FullName;
            File.Copy(file, Path.Combine(own, Path.GetFileName(file)));
        }
        if (files.Count == 0 && !licence.Split(" OR ").Any(name => File.Exists(Path.Combine(target, $"{name}.txt"))))
            throw new InvalidOperationException($"{package} has the licence {licence}. Put its text in licenses/.");
        return $"{package}\t{licence}\t{facts["copyright"].Concat(facts["authors"]).First().ReplaceLineEndings(" ")}";
    }

    private static bool IsNotice(string file) =>
        Array.Exists(["LICEN", "THIRD-PARTY", "NOTICE"], start =>
            Path.GetFileName(file).StartsWith(start, StringComparison.OrdinalIgnoreCase)
        );
}
