using BoundedChoice.Batch.Text;

namespace BoundedChoice.Batch.Storage.Format1;

/// <summary>
/// Format 1 kept its work in the tables themselves, with checkpoints in the journal. This makes work logs of it in a
/// temporary folder, so that a folder can be read, or a run refused, without a change to it.
/// </summary>
internal sealed class Migration : IDisposable
{
    public static readonly string[] StateFiles = ["subjects.rows", "areas.rows"];

    private const int OldPrimitiveFields = 5;

    private readonly StoredFolder folder;
    private readonly bool withTables;
    private readonly RunSettings settings;
    private readonly List<Checkpoint> checkpoints;
    private readonly OldRows rows;
    private readonly Dictionary<Section, OldTable> copied = [];
    private readonly OldTable subjects;
    private readonly OldTable areas;
    private readonly OldTable errors;

    /// <param name="folder">A folder of format 1.</param>
    /// <param name="withTables">False to take only what the report needs, which the user's tables are not.</param>
    public Migration(StoredFolder folder, bool withTables)
    {
        this.folder = folder;
        this.withTables = withTables;
        settings = folder.Journal.Settings!;
        rows = new OldRows(settings);
        checkpoints = [.. folder.Journal.Entries.Select(entry => entry.Checkpoint).OfType<Checkpoint>()];
        if (withTables)
        {
            copied[Section.Scores] = Table(
                0,
                "scores.csv",
                "subject,model,semantics,observations,dropped,score,lower,upper,status"
            );
            copied[Section.Counts] = Table(1, "counts.csv", "subject,model,semantics,score,primitives,status");
            copied[Section.Primitives] = Table(
                2,
                "primitives.csv",
                "subject,model,semantics,score,index,class,preference,rationale1,rationale2,attention"
            );
            copied[Section.Revealed] = Table(3, "revealed.csv", "subject,model,semantics,fact,first,second");
        }
        subjects = Table(
            4,
            ".boundedchoice/subjects.rows",
            "subject,design,rc_status,rc_lower,rc_upper,status,lower,upper,"
                + "undominated_status,undominated,compatible_status,compatible,revealed"
        );
        areas = Table(5, ".boundedchoice/areas.rows", "design,model,exact,status,lower,count");
        errors = Table(6, "errors.csv", "file,line,cause");
        Staging = Directory.CreateTempSubdirectory("boundedchoice-").FullName;
    }

    public string Staging { get; }

    private IEnumerable<OldTable> UserTables => withTables ? [.. copied.Values, errors] : [];

    /// <summary>Writes a log for each dataset, up to its last checkpoint whose rows are all there.</summary>
    public List<PlannedDataset> Stage(CancellationToken interrupt)
    {
        var datasets = new List<PlannedDataset>();
        var start = 0;
        foreach (var own in checkpoints.GroupBy(checkpoint => checkpoint.Dataset.Name))
        {
            var record = own.First().Dataset;
            var dataset = new PlannedDataset(
                record.Name,
                record.Sha256,
                record.Block,
                $"format1dataset{datasets.Count}"
            );
            var end = start + own.Count();
            var sound = end;
            while (sound > start && !IsSound(start..sound))
                sound--;
            Write(dataset, record, start..sound, interrupt);
            datasets.Add(dataset);
            start = end;
        }
        return datasets;
    }

    /// <summary>
    /// Throws for the first of these tables that is not, or does not begin as, what the old program wrote.
    /// </summary>
    public void RequireOurs(IEnumerable<StreamedTable> present)
    {
        foreach (var table in present.Select(table => table.Section is { } section ? copied[section] : errors))
        {
            var isOurs = folder.Journal.IsFinished ? table.IsWhole : table.StartsAsOurs;
            if (!isOurs)
                throw OwnedFiles.NotOurs(table.Path);
        }
    }

    /// <summary>
    /// Moves the logs into the folder. What follows a table's last checkpoint may be the old program's or a user's, and
    /// nothing tells which, so it is saved.
    /// </summary>
    /// <returns>The files that it was saved in.</returns>
    public List<string> MoveIn(IEnumerable<string> work)
    {
        foreach (var name in work.Where(name => File.Exists(Path.Combine(Staging, name))))
            File.Move(Path.Combine(Staging, name), Path.Combine(folder.WorkFolder, name), overwrite: true);
        return [.. UserTables.Where(table => table.Length > table.SoundLength).Select(SaveEnd)];
    }

    public void Dispose() => Directory.Delete(Staging, recursive: true);

    private OldTable Table(int mark, string name, string columns) =>
        new(
            Path.Combine(folder.Path, name),
            $"dataset,{columns}",
            checkpoints.Select(checkpoint => checkpoint.Marks[mark])
        );

    private bool IsSound(Range range) => UserTables.Append(subjects).Append(areas).All(table => table.Has(range));

    private string SaveEnd(OldTable table)
    {
        var path = Path.Combine(
            Directory.CreateDirectory(folder.InState("set-aside")).FullName,
            Path.GetFileName(table.Path)
        );
        using var source = InputFile.OpenShared(table.Path);
        using var saved = new FileStream(path, FileMode.Append);
        source.Position = table.SoundLength;
        source.CopyTo(saved);
        saved.Flush(flushToDisk: true);
        return path;
    }

    private void Write(PlannedDataset dataset, DatasetRecord record, Range range, CancellationToken interrupt)
    {
        var facts = Facts(record, range);
        using var log = new WorkLog(Path.Combine(Staging, dataset.Work), writable: true);
        log.Add(facts);
        if (range.Start.Equals(range.End))
            return;

        var last = checkpoints[range.End.Value - 1];
        using var text = new ProblemRows(
            facts.Problems.Start,
            pack =>
            {
                interrupt.ThrowIfCancellationRequested();
                foreach (var pass in Enum.GetValues<Pass>())
                    log.Add(pass, pack);
            },
            []
        );
        CopyRows(range, text);
        if (last.SubjectsDone > 0)
            text.FinishBefore(facts.Problems.Start + (long)last.SubjectsDone * rows.Models.Length);
        if (!last.IsDone)
            return;
        log.Add(
            Format3.Areas,
            JsonSerializer.SerializeToUtf8Bytes([.. rows.Random(areas.Rows(range))], StorageJson.Default.AreaPartArray)
        );
        log.MarkComplete(Format3.Areas);
        log.MarkScored();
    }

    private DatasetFacts Facts(DatasetRecord record, Range range)
    {
        // The report only counts the errors, and does not depend on a table that the user may have changed.
        var found = withTables
            ? errors.Rows(range).Select(OldRows.Error)
            : Enumerable.Repeat(new StoredError(null, null, ""), record.Errors);
        var problems = DatasetFacts.ProblemsOf(record.Subjects, rows.Models.Length, record.Block, settings.Shards);
        return new DatasetFacts(
            record.Description,
            record.Subjects,
            record.Dropped,
            [.. found],
            problems,
            record.Program,
            record.Solver
        )
        {
            IsWorthRetrying = record.Sha256 == PlannedDataset.Unread,
        };
    }

    private void CopyRows(Range range, ProblemRows text)
    {
        foreach (var (section, table) in copied)
        {
            table.CopyRows(range, row =>
            {
                // The fields that primitives have gained are empty for every model of format 1.
                var gained = section == Section.Primitives ? Part.Columns.Length - OldPrimitiveFields : 0;
                text[section].Verbatim(row[..^1]).Verbatim(Utf8.Text.GetBytes(new string(',', gained))).End();
                text.SpillIfLarge();
            });
        }
        using var scores = (
            withTables ? copied[Section.Scores].Rows(range).Chunk(rows.Models.Length) : []
        ).GetEnumerator();
        foreach (var own in subjects.Rows(range).Chunk(rows.Models.Length))
        {
            text.Add(OldRows.Subject(own, scores.MoveNext() ? scores.Current[0] : null));
            foreach (var (row, model) in own.Zip(rows.Models))
                text.AddResult(StoredResult.TextOf(rows.Result(row, model)));
            text.SpillIfLarge();
        }
    }
}
