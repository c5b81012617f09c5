namespace BoundedChoice.Batch.Tables;

/// <summary>
/// One table from blocks of rows whose columns may differ, as they do where datasets have different models. A cell that
/// its block lacks is empty.
/// </summary>
internal sealed class MergedTable
{
    private readonly List<Block> blocks = [];
    private readonly Dictionary<string, int> versions = [];

    /// <param name="columns">The names of the columns.</param>
    /// <param name="isUsual">The columns of such blocks come first, so that other datasets move none of them.</param>
    /// <param name="later">Further columns, by the later version that they came in. They follow the earlier ones of every block.</param>
    /// <returns>Where to write the rows.</returns>
    public RowBuffer Begin(string[] columns, bool isUsual, params string[][] later)
    {
        foreach (var (version, added) in later.Index())
        {
            columns = [.. columns, .. added];
            foreach (var column in added)
                versions[column] = version + 1;
        }
        if (blocks is not [.., var last] || !last.Columns.SequenceEqual(columns))
            blocks.Add(new Block(columns, isUsual, new RowBuffer()));
        return blocks[^1].Rows;
    }

    /// <summary>With the header. Empty if there is no block.</summary>
    public ReadOnlySpan<byte> Bytes()
    {
        if (blocks.Count == 0)
            return [];
        var header = new RowBuffer();
        var columns = blocks
            .OrderByDescending(block => block.IsUsual)
            .SelectMany(block => block.Columns)
            .Distinct()
            .OrderBy(versions.GetValueOrDefault)
            .ToList();
        foreach (var column in columns)
            header.Text(column);
        header.End();

        // The cells are guarded already.
        var table = new RowBuffer(guardFormulas: false).Verbatim(header.Bytes);
        foreach (var block in blocks)
        {
            if (block.Columns.SequenceEqual(columns))
                table.Verbatim(block.Rows.Bytes);
            else
                Rearrange(block, columns.ConvertAll(column => Array.IndexOf(block.Columns, column)), table);
        }
        return table.Bytes;
    }

    private static void Rearrange(Block block, List<int> places, RowBuffer table)
    {
        foreach (var row in Table.Parse(new MemoryStream(block.Rows.Bytes.ToArray())))
        {
            foreach (var place in places)
                table.Text(place < 0 ? "" : row[place]);
            table.End();
        }
    }

    private sealed record Block(string[] Columns, bool IsUsual, RowBuffer Rows);
}
