using BoundedChoice.Batch.Analyses.Noise;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Batch.Text;

namespace BoundedChoice.Batch.Analyses.Types;

/// <summary>What one group's types come to. No sentence gives a share to a model that is not named.</summary>
internal sealed class TypeWords(DatasetResults results, Func<List<int>, string> namesOf)
{
    private readonly TypeResult types = results.Types!;

    private string Answers => results.Facts.HasRepeats() ? "usual answers" : "answers";

    /// <summary>With no full stop. A test must have been made.</summary>
    public string Title()
    {
        if (types.Named() is not [_, ..] named)
            return "No model is shown to describe any of the subjects better than rational choice with slips";
        var shares = Words.List(named.Select(row => $"{Share(row.Share)} follow {namesOf([.. row.Models])}"));
        if (named.Max(row => row.Untestable) is > 0 and var untestable)
            return $"About {shares}; perhaps more, since the menus of {Words.Count(untestable, "subject")} could not show it";
        var rest = 1 - named.Sum(row => row.Share.Value);

        // Some models may be needed, and yet have too small a share to be named.
        var others = types.Rows.Where(row => !row.IsNamed && row.P < TypeTest.Level).Sum(row => row.Share.Value);
        if (rest < TypeTest.LeastShare / 2 || 2 * others > rest)
            return $"About {shares}";
        if (types.RestAreErratic)
            return $"About {shares}; the rest are hardly more consistent than random choosers";
        return $"About {shares}; {(others < TypeTest.LeastShare / 2 ? "the rest" : "most of the rest")} look rational, with slips";
    }

    /// <summary>"30% (19% to 41%)".</summary>
    public static string Share(Estimate share) => $"{share.Value:0%} ({share.Low:0%} to {share.High:0%})";

    /// <summary>For a group on which no test was made.</summary>
    public string WhyUntested()
    {
        const string Unknown = "How many follow each model is not known, because";
        if (types.HasTooFew())
        {
            return $"To say how many follow each model takes at least {TypeResult.LeastSubjects} subjects whose {Answers} "
                + $"could have been inconsistent, and here there {(types.Subjects.Length == 1 ? "is" : "are")} {types.Subjects.Length}.";
        }
        return types.Stop switch
        {
            StopReason.None => "These menus cannot tell any of the models from noise, so no share can be given.",
            StopReason.Limit =>
                $"{Unknown} simulating enough people would take too long on these menus, or with this solver. --effort allows more.",
            _ => $"{Unknown} {types.Stop.Because()}.",
        };
    }

    /// <summary>What a "no" is worth, for the models that were tested and not named.</summary>
    public IEnumerable<string> Power()
    {
        if (types.Powers is not [])
        {
            var chances = types
                .Powers.GroupBy(
                    power => (Mild: NoiseWords.Chance(power.Mild), Strong: NoiseWords.Chance(power.Strong)),
                    power => power.Model
                )
                .Select(alike => $"{Both(alike.Key.Mild, alike.Key.Strong)} for {namesOf([.. alike])}");
            yield return "Had a quarter of the subjects followed a model mildly, or strongly, the chances that such a study "
                + $"would name it (the power) are {string.Join("; ", chances)}.";
        }

        var unknown = Unnamed().Except(types.Powers.Select(power => power.Model)).ToList();
        if (unknown is not [])
            yield return $"It is not known how easily such a study would miss {namesOf(unknown)}.";
    }

    /// <summary>The same in brief, for a headline.</summary>
    public IEnumerable<string> Missable()
    {
        List<int> weak =
        [
            .. types.Powers.Where(power => power.Mild < NoiseWords.HighPower).Select(power => power.Model),
        ];
        return weak is []
            ? []
            : [$"A study of this size and design could easily miss mild followers of {namesOf(weak)}."];
    }

    /// <summary>One sentence, where a model is named and the file leaves an order in doubt.</summary>
    public IEnumerable<string> Confounds()
    {
        var (order, cause) = types.Shuffling switch
        {
            { OfTrials: false, OfPlaces: false } => (
                "the trials, or the items of a menu,",
                "learning or a habit of place"
            ),
            { OfTrials: false } => ("the trials", "learning"),
            { OfPlaces: false } => ("the items of a menu", "a habit of place"),
            _ => ("", ""),
        };
        if (order is not "")
            yield return $"The file does not show that {order} were shuffled. If they were not, {cause} can pass for a model.";
    }

    /// <summary>What else a test that was made could not show.</summary>
    public IEnumerable<string> Limits()
    {
        var untestable = TypeModel.Candidates(results.Options.Models).FindAll(model => types.RowOf(model) is null);
        if (untestable is not [])
            yield return $"These menus cannot tell {namesOf(untestable)} from noise: any answers would fit, or only rational ones.";
        foreach (var row in types.Named().Where(row => row.Untestable > 0))
            yield return $"The menus of {Words.Count(row.Untestable, "subject")} cannot tell {namesOf([.. row.Models])} from noise, so they do not count as its followers.";
        if (types.Named().Find(row => row.Models.Length > 1) is { } joined)
            yield return $"The study does not show which of {namesOf([.. joined.Models])} is followed, so they have one share.";
        if (
            types.Families.Any(family =>
                !family.IsNamed && family.P < TypeTest.Level && family.Share.Value < TypeTest.LeastShare
            )
        )
        {
            yield return "A model that fewer than one in ten follow is never named, however small its p-value.";
        }
        if (results.Study.Subjects.Count > types.Subjects.Length)
            yield return $"The shares are of the {Words.Count(types.Subjects.Length, "subject")} whose {Answers} could have been inconsistent.";
        if (results.Facts.HasRepeats())
            yield return "The types rest on each subject's usual answer to each menu, so memory cannot pass for a model.";
        yield return types.Named() is []
            ? "A model that is not named is not refuted."
            : "People who follow a model that was not tested, or who err in a way that was not simulated, can resemble followers.";
    }

    /// <summary>One sentence, where the test against twins says otherwise.</summary>
    public IEnumerable<string> Disagreement()
    {
        if (results.Noise is not { IsOutOfScope: false, IsOutOfDate: false } twins)
            yield break;
        var passing = twins.Models.FindAll(model =>
            twins.VerdictOn(model) == NoiseVerdict.Finding && types.RowOf(model)?.IsNamed != true
        );
        var missed = types.Named().FindAll(row => row.Models.All(model => twins.IsBeyondNoise(model) == false));
        if (passing is not [])
        {
            var agrees = types.Named().Exists(row => row.Models.Any(model => twins.IsBeyondNoise(model) == true));
            yield return $"The test against twins {(agrees ? "also passes" : "favours")} {namesOf(passing)}, but a model can fit better than noise "
                + "because people follow another, or err in some other way.";
        }
        else if (missed is not [])
        {
            yield return "The test against twins does not show this, because it adds up everyone's scores, "
                + "and followers can be lost in that sum.";
        }
    }

    private static string Both(string mild, string strong) => mild == strong ? $"both {mild}" : $"{mild} and {strong}";

    private IEnumerable<int> Unnamed() =>
        types.Families.Where(family => !family.IsNamed).SelectMany(family => family.Models);
}
