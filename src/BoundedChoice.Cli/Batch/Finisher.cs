using BoundedChoice.Cli.Options;
using BoundedChoice.Cli.Output;
using BoundedChoice.Cli.Report;

namespace BoundedChoice.Cli.Batch;

/// <summary>
/// Writes what needs every dataset: the power table, the report and the manifest. A shard gets the manifest alone.
/// </summary>
internal static class Finisher
{
    private const int MostSummaryDatasets = 20;

    public static IEnumerable<string> FixedFiles => ["manifest.json", "power.csv", .. ReportWriter.FixedFiles];

    public static int Finish(ResultsFolder folder, Terminal terminal, TableWriter summary)
    {
        var recipe = folder.Journal.Recipe!;
        var settings = new Settings(
            recipe.Options.ToDictionary(option => option.Key, string? (option) => option.Value)
        );
        var (models, datasets, isWhole) = (settings.Models, folder.Datasets, recipe.Shards == 1);
        var report = new ReportWriter(settings, folder.Files.Write);
        var (powerRows, summaryRows, timeouts, limits) = (new RowBuffer(), summary.NewRows(), 0, 0);

        foreach (
            var (index, (record, start, end)) in datasets
                .Index()
                .Where(dataset => dataset.Item.Record.Description is not null)
        )
        {
            terminal.Interrupt.ThrowIfCancellationRequested();
            var study = StudyRows.Read(folder, start, end, models.Length, settings.NonRationalOnly);
            var findings = new Findings(
                record.Name,
                record.Description!,
                record.Dropped,
                models,
                study,
                isWhole && !settings.Switch(Flag.NoPower) ? settings.Intervals : null
            );
            (timeouts, limits) = (timeouts + findings.Timeouts, limits + findings.Limits);
            if (!isWhole)
                continue;
            report.Add(findings);
            foreach (var (model, power) in models.Zip(findings.Power))
                powerRows.Text(record.Name).AddPower(model, power);
            for (var model = 0; model < models.Length && index < MostSummaryDatasets; model++)
            {
                var scores = study
                    .Subjects.Where(subject => !subject.IsEmpty)
                    .Select(subject => subject.Models[model].Score)
                    .ToList();
                var (power, unknown) = (
                    findings.Power.ElementAtOrDefault(model),
                    scores.Count(score => score.IsUnknown)
                );
                summaryRows
                    .Text(record.Name)
                    .Text(models[model].Name)
                    .Number(scores.Count)
                    .Number(
                        scores.Exists(score => score.IsBelow(1) is null)
                            ? null
                            : scores.Count(score => score.Value == 0)
                    )
                    .Real(unknown > 0 ? null : scores.Average(score => score.Value))
                    .Real(power?.HitRate)
                    .Real(power?.Area)
                    .Real(power?.PassRate)
                    .Number(unknown)
                    .End();
            }
        }

        var records = datasets.Select(dataset => dataset.Record).ToList();
        if (isWhole)
        {
            folder.Files.Write("power.csv", writer =>
                writer.Write($"{Table.Power.InBatch.Header}\n{Terminal.Utf8.GetString(powerRows.Bytes)}")
            );
            report.Write(
                [.. records.Where(record => record.Errors > 0).Select(record => record.Name)],
                $"BoundedChoice {records[0].Program} on {records[0].Solver}"
            );
            summary.Write(summaryRows);
            summary.Finish();
        }
        folder.Files.Write("manifest.json", writer => writer.Write(Manifest.Text(recipe, settings.Seed, records)));
        folder.Journal.Append(new(Finished: true));

        var errors = records.Sum(record => record.Errors);
        if (datasets.Count > MostSummaryDatasets && isWhole)
            terminal.Note($"The summary shows the first {MostSummaryDatasets} of {datasets.Count} datasets.");
        if (limits > 0)
        {
            terminal.Warn(
                $"note: {limits} of the results stopped at a limit, and have the status 'limit'. "
                    + "See --limit and --count-all-limit."
            );
        }

        if (timeouts > 0)
        {
            terminal.Warn(
                $"warning: {timeouts} of the results timed out, and are incomplete. Allow longer with --timeout."
            );
        }

        if (errors > 0)
        {
            terminal.Warn(
                $"warning: {errors} of the files could not be analysed. See {Path.Combine(folder.Path, "errors.csv")}."
            );
        }

        terminal.Note(
            isWhole
                ? $"Done. Open {Path.Combine(folder.Path, "report.html")}."
                : $"Shard {recipe.Shard}/{recipe.Shards} is done. Join the shards with 'merge'."
        );
        return timeouts + errors > 0 ? ExitCode.Incomplete : ExitCode.Done;
    }
}
