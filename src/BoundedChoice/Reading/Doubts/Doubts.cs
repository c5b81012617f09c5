namespace BoundedChoice.Reading;

/// <summary>One way in which a table that could be read may yet have been misread.</summary>
internal interface IDoubt
{
    /// <summary>What is suspect, and the option that settles it; null if nothing is.</summary>
    string? Warning(TableReading reading);
}

/// <summary>Every doubt looks at every reading. Only the option that a doubt names silences it.</summary>
internal static class Doubts
{
    private static readonly IDoubt[] All =
    [
        new UnmetCondition(),
        new SurveyPreviews(),
        new UnnamedPeople(),
        new CounterForSubject(),
        new IdSpellings(),
        new RepeatedPerson(),
        new TotalRow(),
        new PooledParts(),
        new GroupOnSomeRows(),
        new RolesForLabels(),
        new UnusedCounts(),
        new GuessedPlaces(),
        new LabelsLikePlaces(),
        new UnvariedChoices(),
        new UnreadDefaults(),
        new HiddenErrors(),
        new PlacesForItems(),
        new MistypedLabel(),
        new GapLikeLabel(),
        new LabelLikePadding(),
        new UnchosenAffix(),
        new UnchosenFlags(),
        new NumberedAlternatives(),
        new StrayRow(),
    ];

    public static IEnumerable<string> About(TableReading reading) =>
        All.Select(doubt => doubt.Warning(reading)).OfType<string>();
}
