namespace BoundedChoice.Reading;

/// <summary>
/// Watches columns of places for signs that a mark of a missing value, such as NA, is the name of an alternative.
/// </summary>
internal sealed class GapWatch(ChoiceRecords records, int places)
{
    // Where each place has an alternative of its own, gaps stand anywhere.
    private readonly string?[] firstItem = new string?[places];
    private bool itemsMove;
    private bool hasEmptyCells;
    private bool standsBeforeItem;
    private bool leavesNoChoice;
    private Sighting? first;

    public void See(string[] cells, int line)
    {
        var items = 0;
        var marked = false;
        for (var place = 0; place < places; place++)
        {
            var cell = cells[place];
            if (cell.Length == 0)
            {
                hasEmptyCells = true;
            }
            else if (records.IsGap(cell))
            {
                marked = true;
                first ??= new Sighting(cell, line);
            }
            else
            {
                items++;
                standsBeforeItem |= marked;
                firstItem[place] ??= cell;
                itemsMove |= firstItem[place] != cell;
            }
        }
        leavesNoChoice |= marked && items < 2;
    }

    public string? Doubt(string columns)
    {
        var isSuspect = hasEmptyCells || (standsBeforeItem && itemsMove) || (leavesNoChoice && places == 2);
        if (first is null || !isSuspect || records.Options.MissingValues is not null)
            return null;
        return $"{Row.Excerpt(first.Mark)} in the columns {columns}, first on line {first.Line}, is read as no "
            + "alternative. "
            + $"If it is the name of one, pass --missing-values \"\"; if not, --missing-values {first.Mark}.";
    }

    private sealed record Sighting(string Mark, int Line);
}
