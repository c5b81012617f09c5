namespace BoundedChoice.Tests.Data;

[TestClass]
public sealed class LayoutPropertyTests : IDisposable
{
    private readonly Workspace workspace = new();

    public static IEnumerable<string> Layouts => RandomFile.Layouts;

    public void Dispose() => workspace.Dispose();

    /// <summary>
    /// Only a subject column or a suffix with a name in no list may be missed, and then a message must say so.
    /// </summary>
    [TestMethod]
    [DynamicData(nameof(Layouts))]
    public void RandomPeopleComeBackOrTheDoubtIsNamed(string layout)
    {
        const int Seeds = 60;
        var warned = 0;
        for (var seed = 0; seed < Seeds; seed++)
        {
            var file = new RandomFile(layout, seed);
            var context = $"{layout}, seed {seed}:\n{file.Text[..Math.Min(file.Text.Length, 400)]}";

            var dataset = Read(file, new(), context);
            var warnings = string.Join('\n', dataset.Warnings);
            if (IsUnfamiliar(file) && warnings.Contains($"'{file.SubjectName}'"))
                dataset = Read(file, new() { SubjectColumn = file.SubjectName }, context);

            if (warnings.Contains("--header-prefix \"choice_\" --header-suffix \"_final\""))
                dataset = Read(file, new() { HeaderPrefix = "choice_", HeaderSuffix = "_final" }, context);

            Subjects.AreSameSet(
                file.People,
                dataset.Subjects.Select(RandomFile.Show),
                $"{context}\n{dataset.Description}\n{warnings}"
            );
            if (dataset.Warnings.Count > 0)
                warned++;
        }

        // Warning of everything would pass the rest of this test. These three cannot be confirmed by their data.
        if (layout is not ("wide-coded" or "sides" or "coded"))
            Assert.IsLessThanOrEqualTo(Seeds / 20, warned);
    }

    private static bool IsUnfamiliar(RandomFile file) => file.SubjectName is "who" or "Versuchsperson";

    private Dataset Read(RandomFile file, ReadOptions options, string context)
    {
        try
        {
            return Dataset.Read(workspace.Write("a.csv", file.Text), options);
        }
        catch (InputException error)
            when (options.SubjectColumn is null && IsUnfamiliar(file) && error.Cause.Contains("--subject-column"))
        {
            return Read(file, options with { SubjectColumn = file.SubjectName }, context);
        }
        catch (InputException error)
        {
            throw new AssertFailedException($"{context}\n{error.Message}");
        }
    }
}
