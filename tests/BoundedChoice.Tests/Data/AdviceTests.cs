using System.Text.RegularExpressions;
using BoundedChoice.Batch.Options;
using static BoundedChoice.Tests.Support.Workspace;

namespace BoundedChoice.Tests.Data;

/// <summary>A user who does what a message suggests gets the right subjects, or is warned again.</summary>
[TestClass]
public sealed partial class AdviceTests : IDisposable
{
    private const int MostSteps = 4;

    private readonly Workspace workspace = new();
    private int followed;

    public void Dispose() => workspace.Dispose();

    [TestMethod]
    public void AdviceOnRandomFilesWithStrangeHeadersIsSound()
    {
        foreach (var layout in RandomFile.Layouts)
        {
            for (var seed = 0; seed < 20; seed++)
            {
                var file = new RandomFile(layout, seed);
                var lines = file.Text.Split('\n');
                if (seed % 3 > 0 && layout is not ("ztree" or "otree-wide"))
                {
                    lines[0] = UsualName()
                        .Replace(lines[0], name => $"x{new string([.. name.Value.Where(char.IsLetter).Reverse()])}x");
                }

                Follow(workspace.Write("a.csv", string.Join('\n', lines)), [], file.People, $"{layout}, seed {seed}");
            }
        }

        Assert.IsGreaterThan(40, followed);
    }

    [TestMethod]
    public void AdviceOnTheFieldFilesIsSound()
    {
        foreach (var clean in Directory.GetFiles(FieldTests.Folder, "*.clean.csv"))
        {
            // Only the user can know that 1 stands for the first item and 0 for the second.
            string[] known = clean.Contains("numbered-pairs") ? ["--choice-values", "1,0"] : [];
            Follow(clean.Replace(".clean", ""), known, People(Dataset.Read(clean)), clean);
        }

        Assert.IsGreaterThan(0, followed);
    }

    [TestMethod]
    [DataRow(
        "who,shown,took\n1,ab,a\n1,bc,c\n2,ab,b\n2,bc,c",
        "add: --subject-column who --menu-column shown --choice-column took"
    )]
    [DataRow(
        "one,other,took\nfig,plum,fig\nkiwi,fig,fig\nplum,kiwi,kiwi",
        "add: --menu-column one,other --choice-column took"
    )]
    [DataRow("shown,best,worst\nabc,a,b\nbcd,d,b\nacd,c,d", "Say what they mean")]
    [DataRow("pair,low,key\n1-2,1,f\n2-4,2,j\n1-4,1,j", "Say what they mean")]
    [DataRow("who,shown,right\n1,ab,a\n1,bc,c\n2,ab,a\n2,bc,c\n3,ab,a\n3,bc,c", "Say what they mean")]
    public void OnlyTheOneReadingThatLooksLikeChoicesIsSuggested(string table, string advice) =>
        Run("score", workspace.Write("a.csv", table)).Expect(2, advice);

    private static List<string> People(Dataset dataset) => [.. dataset.Subjects.Select(RandomFile.Show).Order()];

    private static string[] Words(string options) => [.. Word().Matches(options).Select(word => word.Value.Trim('"'))];

    [GeneratedRegex(@"(?<![\w.-])(choice|Chosen|response|pick|menu|Choice Set|options|winner)(?![\w.-])")]
    private static partial Regex UsualName();

    [GeneratedRegex(
        """(?<=(?<first>add:|pass|with) |(?:not|goods|together|is one|people), )(?:--[a-z-]+ (?:"[^"]*"|[^\s;]*[^\s;.,]) ?)+(?=[.;\n]|$)"""
    )]
    private static partial Regex Suggestion();

    [GeneratedRegex("\"[^\"]*\"|\\S+")]
    private static partial Regex Word();

    /// <summary>
    /// What a message offers after "if not" is for files that mean something else, and need only be taken.
    /// </summary>
    private void Follow(string file, string[] options, IEnumerable<string> people, string context, int steps = 0)
    {
        var run = Run(["inspect", file, .. options]);
        context += $"\n{string.Join(' ', options)}\n{run.Messages}";
        if (run is { Code: 0, Messages: "" })
        {
            var given = options.Chunk(2).ToDictionary(pair => pair[0][2..], pair => pair[1]);
            var read = Dataset.Read(file, InputOptions.From(new Settings(given.GetValueOrDefault)).Reading);
            CollectionAssert.AreEqual(people.Order().ToList(), People(read), context);
            return;
        }

        Assert.IsTrue(run.Code is 0 or 2 && steps < MostSteps, context);
        // What follows "Then" comes again as a warning, once the options before it are given.
        foreach (Match suggestion in Suggestion().Matches(run.Messages.Split("\nThen ")[0]))
        {
            string[] next =
            [
                .. Words(suggestion.Value)
                    .Chunk(2)
                    .Concat(options.Chunk(2))
                    .DistinctBy(pair => pair[0])
                    .SelectMany(pair => pair),
            ];
            followed++;
            if (suggestion.Groups["first"].Success)
                Follow(file, next, people, context, steps + 1);
            else
                Assert.AreEqual(0, Run(["inspect", file, .. next]).Code, $"{context}{suggestion}");
        }
    }
}
