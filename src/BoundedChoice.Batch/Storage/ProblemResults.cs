using BoundedChoice.Batch.Text;

namespace BoundedChoice.Batch.Storage;

/// <summary>What is known of one subject so far. Only whole values are stored, so any thread may read them.</summary>
internal sealed class SubjectProgress(int models)
{
    /// <summary>Null until work on the subject has begun.</summary>
    public StoredSubject? Subject { get; set; }

    /// <summary>By model: the result of a finished problem.</summary>
    public ModelResult?[] Results { get; } = new ModelResult?[models];

    /// <summary>By model: what an unfinished problem has proved of the score.</summary>
    public StoredScore?[]? Bounds { get; set; }

    /// <summary>Whether the rational score of <see cref="Subject"/> is final.</summary>
    public bool HasRational { get; set; }
}

/// <summary>
/// The results of a dataset's problems. A run fills them in as it works, after those that a log already has. Everything
/// that sums them up starts here, which is why a resumed or merged run ends like an unbroken one.
/// </summary>
internal sealed class ProblemResults
{
    private static readonly Score Untried = Score.Between(0, null, StopReason.Interrupt);

    private readonly ChoiceModel[] models;
    private readonly int first;
    private readonly SubjectProgress[] subjects;

    // Many subjects have equal results, which are held once. The key is the stored text, and what it adds to.
    private readonly ConcurrentDictionary<
        (string Text, ChoiceModel Model, ModelResult? Earlier),
        ModelResult
    > distinct = [];

    public ProblemResults(WorkLog log, ChoiceModel[] models)
    {
        this.models = models;
        var all = log.Facts!.Problems;
        first = (int)(all.Start / models.Length);
        subjects =
        [
            .. Enumerable.Range(0, (int)(all.Length / models.Length)).Select(_ => new SubjectProgress(models.Length)),
        ];
        Read(log, Pass.Scores);
    }

    /// <summary>Takes what a log has of one pass. The lists add to the scores, and so come after them.</summary>
    public void Read(WorkLog log, Pass pass)
    {
        var room = new ArrayBufferWriter<byte>();
        foreach (var problems in log.Done(pass))
        {
            var (subject, problem) = ((int)((problems.Start + models.Length - 1) / models.Length), problems.Start);
            foreach (var pack in log.Packs(pass, problems))
            {
                foreach (var line in pass == Pass.Scores ? Lines(pack.Text(Section.Subjects, room)) : [])
                {
                    Begin(
                        subject++,
                        JsonSerializer.Deserialize(line, StorageJson.Default.StoredSubject)!,
                        isFinal: true
                    );
                }
                foreach (var line in Lines(pack.Text(Section.Results, room)))
                {
                    Set(problem++, line, model =>
                        JsonSerializer.Deserialize(line, StorageJson.Default.StoredResult)!.Restore(model)
                    );
                }
            }
        }
    }

    public bool HasEveryRationalScore => Array.TrueForAll(subjects, subject => subject.HasRational);

    public int FinishedSubjects => subjects.Count(subject => !subject.Results.Contains(null));

    /// <summary>By their numbers in the dataset, those on whom work has begun.</summary>
    public IEnumerable<(int Number, StoredSubject Subject)> Begun =>
        subjects
            .Index()
            .Where(each => each.Item.Subject is not null)
            .Select(each => (first + each.Index, each.Item.Subject!));

    public SubjectProgress this[int subject] => subjects[subject - first];

    /// <summary>Null for a problem that is not finished, or is another shard's.</summary>
    public ModelResult? Find(long problem) =>
        subjects.ElementAtOrDefault((int)(problem / models.Length) - first)?.Results[problem % models.Length];

    public void Begin(int number, StoredSubject subject, bool isFinal)
    {
        // Most subjects have the labels of the one before.
        if (
            number > first
            && this[number - 1].Subject?.Alternatives is { } labels
            && labels.SequenceEqual(subject.Alternatives)
        )
        {
            subject = subject with { Alternatives = labels };
        }
        this[number].Subject = subject;
        this[number].HasRational = isFinal;
    }

    /// <returns>The text under which the result is stored.</returns>
    public string Finish(long problem, ModelResult result)
    {
        var text = StoredResult.TextOf(result);
        Set(problem, text, _ => result);
        return text;
    }

    /// <summary>The subjects on whom work has begun. What is unfinished counts as interrupted.</summary>
    /// <param name="floors">By subject, if they were recorded.</param>
    public List<SubjectResult> Subjects(int[]? floors) =>
        [
            .. Begun.Select(each => new SubjectResult(
                each.Subject.Id,
                each.Subject.Alternatives,
                each.Subject.Design,
                each.Subject.Rational.Restore(),
                ResultsOf(this[each.Number])
            )
            {
                Number = each.Number,
                Group = each.Subject.Group,
                Observations = each.Subject.Observations,
                Dropped = each.Subject.Dropped,
                Choices = each.Subject.Choices,
                Floor = floors?.ElementAtOrDefault(each.Number),
            }),
        ];

    private static string[] Lines(ReadOnlySpan<byte> text) =>
        Utf8.Text.GetString(text).Split('\n', StringSplitOptions.RemoveEmptyEntries);

    private static ModelResult Unfinished(ChoiceModel model, Score score) =>
        new(score, Revealed: model.HasPrimitives ? new([], StopReason.Interrupt) : null);

    /// <summary>The first result of a problem is that of its score, and the second that of its list.</summary>
    private void Set(long problem, string text, Func<ChoiceModel, ModelResult> found)
    {
        ref var own = ref this[(int)(problem / models.Length)].Results[problem % models.Length];
        own = distinct.GetOrAdd((text, models[problem % models.Length], own), key =>
        {
            var result = found(key.Model);
            return key.Earlier is null
                ? new(result.Score, Revealed: result.Revealed)
                : result with
                {
                    Revealed = key.Earlier.Revealed,
                };
        });
    }

    private ModelResult[] ResultsOf(SubjectProgress subject)
    {
        var results = new ModelResult[models.Length];
        for (var model = 0; model < results.Length; model++)
        {
            results[model] = subject.Results[model]
                ?? Unfinished(models[model], subject.Bounds?[model]?.Restore() ?? Untried);
        }
        return results;
    }
}
