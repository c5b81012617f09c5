using BoundedChoice.Batch.Analyses.Predictions;
using BoundedChoice.Report.Statistics;

namespace BoundedChoice.Report.Prose;

/// <summary>What was done to one dataset, as a paper would say it, and the works to cite.</summary>
internal sealed class Method(DatasetResults results)
{
    private readonly AnalysisOptions options = results.Options;

    private bool HasNoiseTest =>
        results.Noise is { IsOutOfDate: false } test
        && test.Models.Exists(model => test.IsBeyondNoise(model) is not null);

    public string Paragraph() => string.Join(' ', results.IsOfFrequencies ? OfFrequencies() : Sentences());

    public IEnumerable<string> Works()
    {
        if (results.Frequencies is { Leads: true } or { BySubject: [_, ..] })
            yield return "Kitamura and Stoye (2018), for the test of frequencies, and Smeulders, Cherchye and De Rock (2021), for its column generation";
        if (results.IsOfFrequencies)
            yield break;
        yield return "Akgün and Gerasimou (2026), “Distilling Models of Bounded-Rational Choice: "
            + "A Constraint Programming Approach”, for the analysis";
        yield return "Houtman and Maks (1985), for the score";
        foreach (
            var alike in options
                .EachModel()
                .GroupBy(model => options.Models[model].Description.Source)
                .Where(alike => alike.Key is not null)
        )
        {
            yield return $"{Phrases.Capital(alike.Key!)}, for {options.TitlesOf(alike)}";
        }
        if (options.Semantics == Semantics.Complete)
            yield return "De Clippel and Rozen (2021), for testing a model on the menus that were not shown";
        if (options.MeasuresPower)
            yield return "Selten (1991) and Bronars (1987), for the comparison with random choosers";
    }

    private IEnumerable<string> OfGroups()
    {
        if (results.Study.Group is not { } group)
            yield break;
        yield return $"We split the rows into groups by {options.Input.Reading.GroupColumn}, and analysed each alone; these are the subjects of group {group}.";
        yield return "We compared the groups by permuting their labels, within each person for those who were in several. "
            + "The test that was fixed beforehand was of the share who are rational or, where menus were repeated, of the mean score under rational choice.";
        yield return "Pairs of groups were corrected by Holm's method, and the other models' tests by that of Westfall and Young (1993).";
    }

    private IEnumerable<string> OfFrequencies()
    {
        yield return $"With BoundedChoice {results.Facts.Program}, we measured the distance of the pooled choice frequencies from the nearest mixture of rational choice functions, with each menu weighted by its showings.";
        yield return "Its p-value came from the tightened bootstrap of Kitamura and Stoye (2018), with sampling errors drawn from that mixture and, where people made several choices, by resampling people.";
        if (results.Study.Group is not null)
            yield return "We corrected for the number of groups by Holm's method.";
        yield return $"Simulations used the seed {options.Power.Sampling.Seed}.";
    }

    private IEnumerable<string> Sentences()
    {
        yield return $"We analysed the choices of {Words.Count(results.Study.Scored.Count, "subject")} with "
            + $"BoundedChoice {results.Facts.Program}, following Akgün and Gerasimou (2026).";
        yield return $"The models were {options.TitlesOf(options.EachModel())}.";
        yield return $"For each subject and model we {(results.Unknowns.Warnings().Any() ? "sought" : "found")} "
            + "the least number of choices that the model must count as mistakes (Houtman and Maks 1985), "
            + $"under the semantics “{ModelCatalog.NameOf(options.Semantics)}”: {Phrases.Meaning(options.Semantics)}.";
        if (options.MeasuresPower)
        {
            yield return "We compared these scores with those of uniform random choosers on the same menus "
                + "(Bronars 1987; Selten 1991).";
        }
        if (results.Facts.Shape.Answers.HasFlag(AnswerKinds.Deferral))
            yield return "A menu from which nothing was chosen counted as a deferral.";
        if (results.Study.Dropped > 0)
            yield return "Rows with no choice were left out.";
        if (results.LargerMenus.Count > 0)
            yield return "Menus of one item were left out when we compared the models.";
        if (results.HasRepeats() && (results.Types?.Rows is [_, ..] || results.Noise is { TakesUsualAnswers: true }))
            yield return "For the tests we took each subject's most frequent answer to each menu, and broke ties at random.";
        if (results.Types is { Rows: [_, ..] } types)
        {
            yield return $"We fitted the subjects' scores by a mixture of noisy utility maximisers and followers of each model, from {types.Draws:N0} simulated people on the same menus.";
            yield return "We named a model if its share was at least 10%, and a bootstrap test of its gain in likelihood was significant at 5% after Holm's correction for at least three models.";
        }
        if (HasNoiseTest)
        {
            var hasTastes = results.Noise!.Models.Exists(model =>
                results.Noise![model, NoiseKind.Tastes].P is not null
            );
            yield return "We compared the non-rational subjects with utility maximisers who had the same menus "
                + "and the same score under rational choice, "
                + "with trembling, logit or probit "
                + $"noise{(hasTastes ? ", or with a random utility fitted to each subject" : "")}.";
            yield return "A model's greatest p-value was corrected for the number of models by Holm's method, "
                + "and judged at 5%.";
        }
        foreach (var sentence in OfGroups())
            yield return sentence;
        if (results.Predictions is not null)
            yield return "To measure prediction, we held out one menu at a time.";
        yield return $"Simulations used the seed {options.Power.Sampling.Seed}.";
    }
}
