namespace BoundedChoice.Reading;

/// <summary>How one table was read, or why it could not be.</summary>
internal sealed record Attempt(Header Header, Layout Layout, bool IsAnnounced)
{
    public Grid Grid => Header.Grid;

    public TableReading? Reading { get; init; }
    public Dataset? Dataset { get; init; }
    public InputException? Error { get; init; }
}

/// <summary>
/// The one place that chooses between layouts. Each that a header suggests is tried on the data, and the first that
/// reads them wins. If none does, the fault is that of the likeliest.
/// </summary>
internal sealed class LayoutChooser(ReadOptions options)
{
    // Wide comes after the other plain layouts, because a title can pass for a row of menus.
    private static readonly Matcher[] Matchers =
    [
        new(Layout.Positions, PositionsLayout.MatchNumbered, IsAnnounced: true),
        new(Layout.MenuColumn, MenuColumnLayout.Match, IsAnnounced: true),
        new(Layout.Wide, PairCountsLayout.Match, IsAnnounced: true),
        new(Layout.Wide, header => IsBelowFullRow(header) ? null : WideLayout.Match(header), IsAnnounced: true),
        new(Layout.Matrix, MatrixLayout.Match),
        new(Layout.Availability, AvailabilityLayout.Match),
        new(Layout.AlternativeRows, AlternativeRowsLayout.Match),
        new(Layout.Positions, PositionsLayout.MatchWinnerAndLoser),
        new(Layout.Positions, PositionsLayout.Match),
        new(Layout.Wide, MatchWideBelowFullRow, IsAnnounced: true),
    ];

    /// <summary>Whether any row looks like a header of choices.</summary>
    public bool Recognises(IReadOnlyList<Grid> views) => Candidates(views).Any();

    /// <summary>Null if no layout is suggested.</summary>
    /// <param name="views">The ways to see one table, such as under each delimiter.</param>
    public Attempt? Read(IReadOnlyList<Grid> views)
    {
        var fallbacks = new List<Attempt>();
        foreach (var candidate in Candidates(views))
        {
            var attempt = Try(candidate);
            if (attempt.Reading is { Meanings.GuessesPlaces: false })
                return attempt;

            fallbacks.Add(attempt);
        }

        // Names are better evidence than headers that happen to split into items, so a wide reading comes last.
        return fallbacks.MinBy(attempt => (attempt.Layout == Layout.Wide, attempt.Dataset is null));
    }

    private static Attempt Try(Candidate candidate)
    {
        var (matcher, header, layout, refusal) = candidate;
        var attempt = new Attempt(header, matcher.Layout, matcher.IsAnnounced);
        try
        {
            var reading = new TableReading(layout ?? throw refusal!);
            return attempt with { Reading = reading, Dataset = reading.ToDataset() };
        }
        catch (InputException error)
        {
            return attempt with { Error = error };
        }
    }

    /// <summary>Below a row that is as wide, a row is more likely data than a header.</summary>
    private static bool IsBelowFullRow(Header header)
    {
        var above = header.Grid.Rows.TakeWhile(row => row.Line < header.Row.Line);
        return header.Options.HeaderLine is null && above.Any(row => Filled(row) >= Filled(header.Row));

        static int Filled(Row row) => row.Cells.Count(cell => cell.Length > 0);
    }

    /// <summary>Such a row has to prove itself. That is slow for each of many rows, and so is tried last.</summary>
    private static WideLayout? MatchWideBelowFullRow(Header header)
    {
        // 1.0 is a number, though it would split into the menu of 1 and 0.
        if (!IsBelowFullRow(header) || header.Row.Cells.Any(cell => CellText.Plain(cell) != cell))
            return null;
        try
        {
            return WideLayout.Match(header) is { } layout && layout.IsBorneOut() ? layout : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static Candidate? Match(Matcher matcher, Header header)
    {
        try
        {
            return matcher.Match(header) is { } layout ? new Candidate(matcher, header, layout, null) : null;
        }
        catch (InputException refusal)
        {
            return new Candidate(matcher, header, null, refusal);
        }
    }

    /// <summary>
    /// For each layout, the first header that suggests it. The two plain long layouts share their search.
    /// </summary>
    private IEnumerable<Candidate> Candidates(IReadOnlyList<Grid> views)
    {
        var headers = views
            .Select(grid => new Lazy<List<Header>>(() =>
                grid.Top(options.HeaderLine).ConvertAll(row => new Header(grid, row, options))
            ))
            .ToList();
        var matchers = Matchers.Where(Suits);
        foreach (
            var together in matchers.GroupBy(matcher =>
                matcher.Layout == Layout.Wide || !matcher.IsAnnounced ? matcher : null
            )
        )
        {
            foreach (var header in headers.SelectMany(view => view.Value).Where(MayBeHeader))
            {
                var found = together.Select(matcher => Match(matcher, header)).OfType<Candidate>().ToList();
                foreach (var candidate in found)
                    yield return candidate;
                if (found.Count > 0)
                    break;
            }
        }
    }

    private bool MayBeHeader(Header header) =>
        (header.Row.Cells.Length > 1 || options.Layout == Layout.Wide) && header.CanFilter;

    /// <summary>An option that a layout has no use for must not be ignored in silence.</summary>
    private bool Suits(Matcher matcher)
    {
        var hasFlags = matcher.Layout is Layout.Matrix or Layout.AlternativeRows;
        var isUsed = hasFlags ? options.ChoiceValues is null : options.ChosenValue is null;
        return isUsed && (options.Layout ?? matcher.Layout) == matcher.Layout;
    }

    /// <summary>An announced layout is one that a header shows with no help from the data.</summary>
    private sealed record Matcher(Layout Layout, Func<Header, TableLayout?> Match, bool IsAnnounced = false);

    private sealed record Candidate(Matcher Matcher, Header Header, TableLayout? Layout, InputException? Refusal);
}
