namespace BoundedChoice.Report.Tables;

internal static class FrequencyTables
{
    public static ReportTable Pooled(FrequencyResult pooled, double? corrected) =>
        ReportTable.Of(
            "Mixtures of each model's followers",
            "The share is the most of the population that can follow the model. Sampling error alone lowers it, so read it beside the share expected "
                + "of as many choices from the nearest mixture. The area is the share of random frequencies that are a mixture. "
                + "The other models are tried only where rational choice fails.",
            pooled.Tests,
            [
                new("model", "Model", test => test.Model),
                new("statistic", "Statistic", test => Cell.Mean(test.Statistic)),
                new("p_value", "p", test => Cell.PValue(test.P)),
                new("p_corrected", null, test => Cell.PValue(test == pooled.Tests[0] ? corrected : null)),
                new("share", "Share", test => Cell.Share(test.ExpectedShare is null ? null : test.Share)),
                new("expected_share", "Expected share", test => Cell.Share(test.ExpectedShare)),
                new("area", "Area", test => Cell.Share(test.Area)),
            ]
        );

    public static ReportTable BySubject(List<FrequencyResult> subjects) =>
        ReportTable.Of(
            "Random utility, subject by subject",
            "A low p rejects random utility. A low p for memory says that the subject repeated their last answer to a menu more than chance allows. Neither is corrected.",
            subjects,
            [
                new("subject", "Subject", each => each.Subject!),
                new("choices", "Choices", each => Cell.Count(each.Choices)),
                new("statistic", "Statistic", each => Cell.Mean(each.Tests[0].Statistic)),
                new("p_value", "p", each => Cell.PValue(each.Tests[0].P)),
                new("memory_p", "p for memory", each => Cell.PValue(each.Memory)),
            ]
        );
}
