namespace BoundedChoice.Report.Tables;

internal static class FrequencyTables
{
    public static ReportTable Pooled(FrequencyResult pooled, double? corrected) =>
        new(
            "Mixtures of each model's followers",
            "The share is the most of the population that can follow the model. Sampling error alone lowers it, so read it beside the share expected "
                + "of as many choices from the nearest mixture. The area is the share of random frequencies that are a mixture. "
                + "The other models are tried only where rational choice fails.",
            [
                new("model", "Model"),
                new("statistic", "Statistic"),
                new("p_value", "p"),
                new("p_corrected", null),
                new("share", "Share"),
                new("expected_share", "Expected share"),
                new("area", "Area"),
            ],
            [
                .. pooled.Tests.Select(
                    (test, place) =>
                        (Cell[])
                            [
                                test.Model,
                                Cell.Of(test.Statistic, "0.00"),
                                Cell.PValue(test.P),
                                Cell.PValue(place == 0 ? corrected : null),
                                Cell.Share(test.ExpectedShare is null ? null : test.Share),
                                Cell.Share(test.ExpectedShare),
                                Cell.Share(test.Area),
                            ]
                ),
            ]
        );

    public static ReportTable BySubject(List<FrequencyResult> subjects) =>
        new(
            "Random utility, subject by subject",
            "A low p rejects random utility. A low p for memory says that the subject repeated their last answer to a menu more than chance allows. Neither is corrected.",
            [
                new("subject", "Subject"),
                new("choices", "Choices"),
                new("statistic", "Statistic"),
                new("p_value", "p"),
                new("memory_p", "p for memory"),
            ],
            subjects.ConvertAll(each =>
                (Cell[])
                    [
                        each.Subject!,
                        Cell.Of(each.Choices, "N0"),
                        Cell.Of(each.Tests[0].Statistic, "0.00"),
                        Cell.PValue(each.Tests[0].P),
                        Cell.PValue(each.Memory),
                    ]
            )
        );
}
