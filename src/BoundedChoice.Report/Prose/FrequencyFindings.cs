using BoundedChoice.Report.Statistics;

namespace BoundedChoice.Report.Prose;

/// <summary>What the tests of frequencies show, of a dataset or one of its groups.</summary>
internal sealed class FrequencyFindings(DatasetResults results)
{
    public const string Meaning =
        "Random utility says that each choice is the best under some ranking, and that the rankings vary in the same way whatever the menu.";

    public Finding OfPool()
    {
        var own = results.Frequencies!;
        var (pooled, test) = (own.Pooled!, own.Pooled!.Tests[0]);
        var basis =
            pooled.People == 1
                ? $"The {pooled.Choices:N0} choices are taken as counts, with no person behind any one of them."
                : $"Most of the {pooled.People:N0} people made too few choices to be judged alone, so their choices are pooled.";
        if (own.Corrected is not { } p)
        {
            return new(
                "Whether these choice frequencies fit random utility is unknown",
                $"{basis} {FrequencyWords.WhyUntested(test)}"
            );
        }
        var evidence =
            $"{Words.PValue(p)}{(results.Study.Group is null ? "" : ", corrected for the number of groups")}";
        return own.IsRejected
            ? new(
                "These choice frequencies are not those of rational people, however their tastes differ",
                string.Join(' ', [$"{basis} Random utility is rejected ({evidence}).", .. Others(pooled)])
            )
            : new(
                "These choice frequencies could be those of rational people whose tastes differ",
                $"{basis} Random utility is not rejected ({evidence}). That does not show that anyone is rational."
            );
    }

    public Finding OfGroups()
    {
        var tested = results.Groups.FindAll(group => group.Frequencies?.Corrected is not null);
        var rejected = tested.FindAll(group => group.Frequencies!.IsRejected).ConvertAll(group => group.Study.Group!);
        var which =
            Words.Count(tested.Count, "group") + (tested.Count < results.Groups.Count ? " that could be tested" : "");
        const string Method =
            "Each group's choices are pooled and tested against random utility at 5%, corrected for the number of groups.";
        if (tested is [])
        {
            return new(
                "Whether these choice frequencies fit random utility is unknown",
                "No group's test was finished."
            );
        }
        return rejected is []
            ? new(
                $"In each of the {which}, the choice frequencies could be those of rational people whose tastes differ",
                $"{Method} That does not show that anyone is rational, or that the groups have the same tastes."
            )
            : new(
                $"In {rejected.Count:N0} of the {which}, the choice frequencies are not those of rational people",
                $"{Method} It is rejected in {Words.Some(rejected, 8)}."
            );
    }

    /// <summary>Null unless some subjects saw each menu many times.</summary>
    public Finding? OfSubjects()
    {
        var tested = results.Frequencies?.BySubject.FindAll(each =>
            each.Tests[0] is { Testability: Testability.Testable, P: not null }
        ) ?? [];
        if (tested is [])
            return null;
        var kept = tested.Count(each => each.Tests[0].P >= RandomAttention.Level);
        var who = (kept, tested.Count) switch
        {
            (0, 1) => "cannot be those of someone",
            (1, 1) => "could be those of someone",
            _ =>
                $"of {(kept == tested.Count ? "all" : $"{kept:N0} of the")} {tested.Count:N0} subjects could be those of someone",
        };
        return new(
            $"The repeated choices {who} rational whose tastes vary",
            "Each subject is tested at 5%. With few showings of each menu, the test misses all but large violations."
        );
    }

    public IEnumerable<string> Cautions()
    {
        var all = results.Frequencies!.BySubject.Append(results.Frequencies!.Pooled).OfType<FrequencyResult>().ToList();
        return
        [
            .. all.Select(each => FrequencyWords.WhyUntested(each.Tests[0])).OfType<string>().Distinct(),
            .. FrequencyWords.Cautions(all),
        ];
    }

    private IEnumerable<string> Others(FrequencyResult pooled)
    {
        var byVerdict = pooled
            .Tests.Skip(1)
            .Where(test => test.P is not null)
            .ToLookup(test => test.P < RandomAttention.Level);
        if (byVerdict.Contains(true))
            yield return $"So are mixtures of people who follow {Titles(byVerdict[true])}.";
        if (byVerdict.Contains(false))
            yield return $"Mixtures of people who follow {Titles(byVerdict[false])} are not, but a looser model is harder to reject.";

        string Titles(IEnumerable<FrequencyTest> tests) =>
            results.Options.ShortTitlesOf([
                .. results
                    .Options.EachModel()
                    .Where(model => tests.Any(test => test.Model == results.Options.NameOf(model))),
            ]);
    }
}
