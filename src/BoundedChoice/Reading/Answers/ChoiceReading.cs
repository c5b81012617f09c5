using BoundedChoice.Data;

namespace BoundedChoice.Reading;

/// <summary>
/// Whether a file's choices are labels or places. Labels win wherever they fit; what is then left in doubt gets a
/// warning.
/// </summary>
internal sealed class ChoiceReading(ChoiceRecords records, Alternatives alternatives, ChoiceCells cells)
{
    private const double LeastChance = 0.001;

    private static readonly ChoiceAs[] Positions = [ChoiceAs.Position, ChoiceAs.Position0];

    public ChoiceAs Settle()
    {
        if (records.Places == PlaceKind.None)
            return ChoiceAs.Label;
        if (records.Options.ChoiceAs is { } given)
            return given;
        if (Fits(ChoiceAs.Label))
        {
            WarnOfRival();
            return ChoiceAs.Label;
        }
        if (Positions.Where(Fits).ToList() is [var reading, ..] fitting)
        {
            if (!IsClear(reading, fitting.Count))
                WarnOfGuess(reading);
            return reading;
        }

        // Nothing fits, and the reading that comes nearest gives the most helpful error.
        var nearest = Positions.Prepend(ChoiceAs.Label).MaxBy(Matches);
        return 2 * Matches(ChoiceAs.Label) > cells.Given.Count ? ChoiceAs.Label : nearest;
    }

    private static string Option(ChoiceAs reading) =>
        reading == ChoiceAs.Position ? "--choice-as position" : "--choice-as position0";

    private bool Fits(ChoiceAs reading) => cells.Given.TrueForAll(answer => cells.FindAll(answer, reading) is not null);

    private int Matches(ChoiceAs reading) => cells.Given.Count(answer => cells.FindAll(answer, reading) is not null);

    private void WarnOfRival()
    {
        if (records.Places == PlaceKind.Flags)
            return;
        foreach (var rival in Positions.Where(Fits))
        {
            var differing = cells.Given.FindIndex(answer =>
                !cells.FindAll(answer, rival).SequenceEqual(cells.FindAll(answer, ChoiceAs.Label))
            );
            if (differing < 0 || ChanceThatPlacesAreLabels(rival) < LeastChance)
                continue;
            var (menu, choice, line) = cells.Given[differing];
            records.Warnings.Add(
                $"the choices are read as labels, but all could be places in their menus, as {Row.Excerpt(choice)} "
                    + $"in {Row.Excerpt(menu.Text)} on line {line}. "
                    + $"If they are, pass {Option(rival)}; if not, --choice-as label."
            );
            return;
        }
    }

    /// <summary>
    /// If the cells were places picked at random, the chance that each would be a label of its menu as well.
    /// </summary>
    private double ChanceThatPlacesAreLabels(ChoiceAs reading)
    {
        var first = reading == ChoiceAs.Position ? 1 : 0;
        var chance = 1.0;
        foreach (var (menu, _, _) in cells.Given)
        {
            var places = Enumerable
                .Range(first, menu.Slots!.Length)
                .Where(place => menu.Slots[place - first] is not null)
                .ToList();
            chance *= places.Count(place => alternatives.Find(menu, $"{place}") is not null) / (double)places.Count;
        }
        return chance;
    }

    private void WarnOfGuess(ChoiceAs reading)
    {
        var answer = cells.Given[0];
        var label = string.Join(',', cells.FindAll(answer, reading)!.Select(item => alternatives.Labels[item]));
        var other =
            records.Places == PlaceKind.Flags
                ? " If the flags stand in another order, list them in the right one with --menu-column."
                : "";
        records.Warnings.Add(
            $"the choices are read as places in their menus, so {Row.Excerpt(answer.Choice)} on line {answer.Line} "
                + $"is {Row.Excerpt(label)}. "
                + $"If that is right, pass {Option(reading)}.{other}"
        );
    }

    /// <summary>
    /// A number could also be the code of an alternative, which would then be in every menu where that number is
    /// chosen. Among places, no such alternative rules that out; among flags, a single one pins the number down.
    /// </summary>
    private bool IsClear(ChoiceAs reading, int fittingReadings)
    {
        if (cells.Given.TrueForAll(cells.IsSide))
            return true;
        var areNumbers = cells.Given.TrueForAll(answer => int.TryParse(CellText.Plain(answer.Choice), out _));
        if (!areNumbers || fittingReadings > 1 || records.Places == PlaceKind.Order)
            return false;
        var alwaysThere = cells
            .Given.GroupBy(answer => CellText.Plain(answer.Choice), answer => alternatives.ItemsOf(answer.Menu))
            .Select(menus => menus.Aggregate((common, menu) => [.. common.Intersect(menu)]).Length)
            .ToList();
        if (records.Places == PlaceKind.Flags)
            return alwaysThere.TrueForAll(count => count == 1);

        // 0 and 1 may as well say whether the first was chosen.
        return reading == ChoiceAs.Position && alwaysThere.Contains(0);
    }
}
