namespace BoundedChoice.Dev;

/// <summary>The tests of frequencies, with their p-values.</summary>
internal sealed class FrequencyRows(ProgramRunner program, Inputs inputs, string data)
{
    public IEnumerable<Result> Rows()
    {
        var (ranch, example) = (
            Path.Combine(data, "data", "ranch-population.csv"),
            Path.Combine(data, "data", "ramchoice-example.csv")
        );
        if (File.Exists(ranch))
        {
            yield return Timed("32 domains under rc", 10, ranch, "--by", "domain", "--models", "rc");
            yield return Timed("one domain under six models", 10, ranch, "--where", "domain=Beer");
            yield return Timed("120 preferences under ram and aom", 0.5, example, "--preferences");
        }
        foreach (var items in (int[])[8, 10])
        {
            var file = inputs.Simulate($"{items}:2,3", 60, "--model", "rc", "--noise", "0.3");
            yield return Timed($"pairs and triples of {items} items, rc", null, file, "--models", "rc");
            yield return Timed($"pairs and triples of {items} items, preferences", null, file, "--preferences");
        }
    }

    private Result Timed(string work, double? most, params string[] arguments)
    {
        var run = program.Once(["stochastic", .. arguments]);
        var isWhole = run.Rows().TrueForAll(row => row["p_value"] is not "");
        return new Result($"stochastic, {work}", "", "", Result.Seconds(run.Seconds) + (isWhole ? "" : ", cut short"))
        {
            Target = most is null ? "" : $"{most} s",
            IsMet = most is null || (isWhole && run.Seconds <= most),
        };
    }
}
