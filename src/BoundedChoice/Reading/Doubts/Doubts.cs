namespace BoundedChoice.Reading;

/// <summary>
/// The ways in which a table that could be read may yet have been misread. Each gives what is suspect and the option
/// that settles it, or null. Every doubt looks at every reading, and only the option that it names silences it.
/// </summary>
internal static class Doubts
{
    private static readonly Func<TableReading, string?>[] All =
    [
        SubjectDoubts.UnmetCondition,
        SubjectDoubts.SurveyPreviews,
        SubjectDoubts.UnnamedPeople,
        SubjectDoubts.CounterForSubject,
        SubjectDoubts.IdSpellings,
        SubjectDoubts.RepeatedPerson,
        SubjectDoubts.TotalRow,
        reading => PooledParts.Pooled(reading) ?? UnusedColumns.RivalSubject(reading),
        SubjectDoubts.GroupOnSomeRows,
        PooledParts.RolesForLabels,
        SubjectDoubts.UnusedCounts,
        RowDoubts.WorstPicks,
        RowDoubts.RepeatedTrials,
        RowDoubts.UnshownItems,
        UnusedColumns.RivalChoice,
        UnusedColumns.RivalMenu,
        UnusedColumns.FurtherPlace,
        UnusedColumns.FurtherMenu,
        UnusedColumns.KeyToCodes,
        UnusedColumns.UnreadTies,
        ChoiceDoubts.GuessedPlaces,
        ChoiceDoubts.PlacesOutOfOrder,
        ChoiceDoubts.LabelsLikePlaces,
        ChoiceDoubts.UnvariedChoices,
        ChoiceDoubts.UnreadDefaults,
        ChoiceDoubts.HiddenErrors,
        MenuDoubts.PlacesForItems,
        MenuDoubts.MistypedLabel,
        MenuDoubts.GapLikeLabel,
        MenuDoubts.LabelLikePadding,
        MenuDoubts.UnchosenAffix,
        MenuDoubts.UnchosenFlags,
        MenuDoubts.NumberedAlternatives,
        MenuDoubts.OddAttribute,
        MenuDoubts.ForgottenAttribute,
        MenuDoubts.StrayRow,
    ];

    public static IEnumerable<string> About(TableReading reading) =>
        All.Select(doubt => doubt(reading)).OfType<string>();
}
