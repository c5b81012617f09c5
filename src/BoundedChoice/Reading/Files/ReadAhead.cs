namespace BoundedChoice.Reading;

/// <summary>Splits the lines of a large file into cells on a second thread, while the first records them.</summary>
internal static class ReadAhead
{
    private const int RowsInBatch = 256;
    private const int BatchesAhead = 8;

    public static IEnumerable<Row> Of(IEnumerable<Row> rows)
    {
        using var ready = new BlockingCollection<Row[]>(BatchesAhead);
        using var stop = new CancellationTokenSource();
        var splitting = Task.Factory.StartNew(Split, TaskCreationOptions.LongRunning);
        try
        {
            foreach (var batch in ready.GetConsumingEnumerable())
            {
                foreach (var row in batch)
                    yield return row;
            }

            splitting.GetAwaiter().GetResult();
        }
        finally
        {
            stop.Cancel();
            Task.WaitAny(splitting);
        }

        void Split()
        {
            try
            {
                foreach (var batch in rows.Chunk(RowsInBatch))
                    ready.Add(batch, stop.Token);
            }
            finally
            {
                ready.CompleteAdding();
            }
        }
    }
}
