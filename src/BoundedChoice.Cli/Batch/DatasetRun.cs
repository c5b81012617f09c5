using System.Diagnostics;
using BoundedChoice.Analysis;
using BoundedChoice.Cli.Options;
using BoundedChoice.Cli.Output;
using BoundedChoice.Cli.Report;
using BoundedChoice.Data;
using BoundedChoice.Data.Reading;
using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Cli.Batch;

/// <summary>
/// Analyses datasets one after another into a results folder. Constructing it checks every option, before anything is
/// written.
/// </summary>
internal sealed class DatasetRun(Settings settings, Recipe recipe, WorkerPool pool, Terminal terminal)
{
    private static readonly TimeSpan CheckpointInterval = TimeSpan.FromSeconds(0.5);

    private readonly ChoiceModel[] models = settings.Models;
    private readonly ChoiceModel rational = ModelCatalog.Parse("rc", settings.Semantics);
    private readonly ReadOptions reading = settings.Reading;
    private readonly Selection selection = settings.Selection;
    private readonly long limit = settings.Integer(Flag.RunLimit, 0, long.MaxValue)!.Value;
    private readonly long? countAllLimit = settings.Switch(Flag.CountAll)
        ? settings.Integer(Flag.CountAllLimit, 0, long.MaxValue)
        : null;
    private readonly bool listsPrimitives = !settings.Switch(Flag.NoPrimitives);
    private readonly Func<Design, double, AreaPlan>? sampling = settings.Switch(Flag.NoPower)
        ? null
        : settings.Sampling();
    private readonly (bool NonRationalOnly, IntervalMethod Intervals) power = (
        settings.NonRationalOnly,
        settings.Intervals
    );
    private readonly string solver = Backends.Version(pool.First.Backend.Name);

    // Many small files often share a design.
    private readonly Dictionary<(string Design, int? Draws), ScoreDistribution[]> measured = [];

    /// <param name="folder">Where to write.</param>
    /// <param name="input">The dataset.</param>
    /// <param name="position">
    /// Its place among the inputs. Shards rotate by it, so that small files are spread evenly.
    /// </param>
    /// <param name="resumed">The checkpoint inside this dataset to go on from, if there is one.</param>
    public void Analyse(ResultsFolder folder, Input input, int position, Checkpoint? resumed)
    {
        var start = folder.Journal.Checkpoints.LastOrDefault(checkpoint => checkpoint.IsDone)?.Marks
            ?? Array.ConvertAll(folder.Tables, table => table.AfterHeader);
        var errors = new List<InputException>();
        var (description, all, designs, plans) = Prepare(input, errors);
        var block = (recipe.Shard - 1 + position) % recipe.Shards;
        var record = new DatasetRecord(
            input.Name,
            input.Sha256,
            description,
            all.Count,
            all.Sum(subject => (long)subject.Dropped),
            errors.Count,
            block,
            Manifest.ProgramVersion,
            solver
        );
        var (first, end) = (
            (int)((long)all.Count * block / recipe.Shards),
            (int)((long)all.Count * (block + 1) / recipe.Shards)
        );
        var skipped = resumed?.SubjectsDone ?? 0;

        using (var bar = new ProgressBar(terminal, input.Name))
        {
            var (clock, left) = (Stopwatch.StartNew(), end - first - skipped);
            new SubjectLoop(pool, [.. all.Skip(first + skipped).Take(left)], models.Length)
            {
                NewRows = () =>
                    [
                        .. Enumerable
                            .Range(0, (int)Streamed.Subjects + 1)
                            .Select(_ => new RowBuffer(dataset: input.Name)),
                    ],
                Write = rows =>
                {
                    for (var table = 0; table < rows.Length; table++)
                        folder.Tables[table].Append(rows[table].Bytes);
                },
                Written = done =>
                {
                    bar.Report(done / (double)left);
                    if (clock.Elapsed < CheckpointInterval && done < left)
                        return;
                    folder.Checkpoint(record, skipped + done, isDone: false);
                    clock.Restart();
                },
            }.Run(turn => Analyse(turn, designs[first + skipped + turn.Index]));
        }
        pool.Stopping.ThrowIfCancellationRequested();

        // A shard cannot know which designs the whole population has, so it takes its share of each.
        var needed =
            plans.Count <= 1 || recipe.Shards > 1
                ? Enumerable.Range(0, plans.Count)
                : StudyRows.Read(folder, start, folder.Marks, models.Length, power.NonRationalOnly).DesignsNeeded;
        folder[Streamed.Areas].Append(MeasureAreas(input.Name, plans, [.. needed]).Bytes);
        folder[Streamed.Errors].Append(Report(input, errors).Bytes);
        folder.Checkpoint(record, end - first, isDone: true);
    }

    private (string? Description, IReadOnlyList<Subject> Subjects, DesignIndex Designs, List<AreaPlan> Plans) Prepare(
        Input input,
        List<InputException> errors
    )
    {
        try
        {
            var dataset = Directory.Exists(input.Path)
                ? DatasetReader.ReadFolder(input.Path, reading, errors.Add)
                : Dataset.Read(input.Path, reading);
            if (Input.Hash(input.Path) != input.Sha256)
                throw new IOException($"{input.Path} changed while the run was reading it");
            terminal.Note($"{input.Name}: {dataset.Description}");
            var subjects = Inputs.Select(dataset, settings).Found;
            var designs = new DesignIndex(subjects);
            return (
                dataset.Description,
                subjects,
                designs,
                sampling is null ? [] : designs.Plans(sampling, pool.First.Backend.Cost)
            );
        }
        catch (Exception error) when (error is InputException or UnauthorizedAccessException)
        {
            errors.Add(
                error as InputException ?? new InputException("the folder cannot be read. Check its permissions.")
            );
            return (null, [], new DesignIndex([]), []);
        }
    }

    private void Analyse(Turn turn, int design)
    {
        var (subject, model, rows) = (turn.Subject, models[turn.Model], turn.Rows);
        var rationalScore = turn.Case.Score(rational);
        var result = new ModelResult(model == rational ? rationalScore : turn.Case.Score(model));
        var score = result.Score;
        rows[(int)Streamed.Scores].AddScore(subject, model, score);
        if (model.HasPrimitives)
        {
            var listing = turn.Case.Enumerate(
                model,
                score,
                selection,
                limit,
                listsPrimitives
                    ? rows[(int)Streamed.Primitives].PrimitiveWriter(subject, model, score, turn.BetweenRows)
                    : null
            );
            rows[(int)Streamed.Counts].AddCount(subject, model, score, listing);
            var (status, facts) = turn.Case.Reveal(model, score);
            rows[(int)Streamed.Revealed].AddFacts(subject, model, turn.Case.Profile.Domain, status, facts);

            // Compatible primitives can run to millions, so they are counted only where the report uses the count.
            var isReported =
                (!power.NonRationalOnly || rationalScore.Lower > 0)
                && PaperTables.IsFitted(model, score, power.NonRationalOnly);
            var compatible =
                countAllLimit is { } most && isReported
                    ? turn.Case.Enumerate(model, score, Selection.All, most, null)
                    : default(Listing?);
            result = new ModelResult(
                score,
                listing,
                compatible,
                status == SearchStatus.Complete ? StudyRows.Relations(subject, facts) : null
            );
        }
        rows[(int)Streamed.Subjects].AddResult(subject, design, rationalScore, result);
    }

    private RowBuffer MeasureAreas(string dataset, List<AreaPlan> plans, int[] needed)
    {
        var rows = new RowBuffer(dataset: dataset);
        using var bar = new ProgressBar(terminal, $"{dataset}: random");
        foreach (var (done, design) in needed.Index())
        {
            var key = (plans[design].Design.Key, plans[design].Draws);
            if (!measured.TryGetValue(key, out var distributions))
            {
                distributions = measured[key] = Areas.Measure(
                    pool,
                    plans[design],
                    models,
                    (recipe.Shard - 1, recipe.Shards),
                    part => bar.Report((done + part) / needed.Length)
                );
            }

            rows.AddRandom(design, distributions);
        }
        return rows;
    }

    private RowBuffer Report(Input input, List<InputException> errors)
    {
        var rows = new RowBuffer(dataset: input.Name);
        foreach (var error in errors)
        {
            terminal.Warn($"error: {(error.File is null ? $"{input.Path}: " : "")}{error.Message}");
            rows.Text(
                    error.File is null || error.File == input.Path
                        ? input.Name
                        : $"{input.Name}/{Path.GetFileName(error.File)}"
                )
                .Number(error.Line)
                .Text(error.Cause)
                .End();
        }
        return rows;
    }
}
