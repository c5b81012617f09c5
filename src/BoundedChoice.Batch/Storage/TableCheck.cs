namespace BoundedChoice.Batch.Storage;

/// <summary>Makes sure that a folder's streamed tables hold nothing of a user's.</summary>
internal static class TableCheck
{
    /// <summary>The tables that are there. Throws if one was edited, or was never the program's.</summary>
    public static List<Claim> RequireOurs(StoredFolder folder, OwnedFiles files, CancellationToken interrupt)
    {
        var present = new List<Claim>();
        var unclaimed = new List<StreamedTable>();
        foreach (var table in StreamedTable.All)
        {
            if (files.Find(table.File) is not { } file)
                continue;
            present.Add(file);
            if (!files.IsOurs(file))
                unclaimed.Add(table);
        }

        if (folder.Migration is { } migration)
            migration.RequireOurs(unclaimed);
        else if (folder.Journal is { Settings: not null, IsFinished: false })
            PrefixCheck.Require(folder, unclaimed, interrupt);
        else if (unclaimed is [var foreign, ..])
            throw OwnedFiles.NotOurs(Path.Combine(folder.Path, foreign.File));
        return present;
    }
}
