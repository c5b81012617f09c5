using System.Diagnostics;
using BoundedChoice.Cli.Options;
using BoundedChoice.Cli.Output;
using BoundedChoice.Data;
using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Cli.Commands;

internal static class CompareCommand
{
    public static int Run(Invocation call)
    {
        var (models, backends, bySubject) = (
            call.Settings.Models,
            call.Settings.Names(Flag.Backends),
            call.Settings.Switch(Flag.BySubject)
        );
        var writer = call.Open(bySubject ? Table.ComparisonBySubject : Table.Comparison);
        foreach (var backend in backends)
            Backends.Start(backend, call.Settings, call.Terminal.Interrupt).Dispose();
        var subjects = call.ReadSubjects();
        var agreed = true;
        foreach (var model in models)
        {
            var trials = Array.ConvertAll(backends, backend => Try(call, backend, model, subjects));
            var rows = writer.NewRows();
            var disputed = Enumerable
                .Range(0, subjects.Count)
                .Where(subject => Disagree(trials.Select(trial => trial.Scores[subject])))
                .ToHashSet();
            foreach (var subject in disputed)
            {
                call.Terminal.Warn(
                    $"disagreement: subject {subjects[subject].Id}, {model.Name}: "
                        + $"{string.Join(", ", trials.Select(trial => $"{trial.Backend} says {Show(trial.Scores[subject])}"))}."
                );
            }

            agreed &= disputed.Count == 0;

            foreach (var trial in trials)
            {
                foreach (var (subject, score) in bySubject ? trial.Scores.Index() : [])
                {
                    rows.Text(subjects[subject].Id)
                        .Text(model.Name)
                        .Text(trial.Backend)
                        .Bounds(score)
                        .Text(disputed.Contains(subject) ? "no" : "yes")
                        .Real(trial.Seconds[subject])
                        .End();
                }

                if (bySubject)
                    continue;
                rows.Text(model.Name)
                    .Text(trial.Backend)
                    .Number(subjects.Count)
                    .Number(disputed.Count)
                    .Real(trial.Elapsed)
                    .Number(trial.Scores.Count(score => score.IsUnknown))
                    .Number(trial.Size?.Variables)
                    .Number(trial.Size?.Constraints)
                    .End();
            }
            writer.Write(rows);
        }
        writer.Finish();
        return Math.Max(call.Finish(), agreed ? ExitCode.Done : ExitCode.Incomplete);
    }

    /// <summary>A timeout is no disagreement, unless what it proved contradicts another back end.</summary>
    internal static bool Disagree(IEnumerable<Score> scores) =>
        scores.Max(score => score.Status == SearchStatus.Infeasible ? int.MaxValue : score.Lower)
        > scores.Min(score => score.Upper ?? int.MaxValue);

    private static string Show(Score score) =>
        score.Value?.ToString()
        ?? (score.IsUnknown ? $"{score.Lower} to {score.Upper}" : ResultRows.Name(score.Status));

    /// <summary>Each model gets fresh workers, so its time owes nothing to the models before it.</summary>
    private static Trial Try(Invocation call, string backend, ChoiceModel model, IReadOnlyList<Subject> subjects)
    {
        using var pool = Backends.Start(backend, call.Settings, call.Terminal.Interrupt);
        var (scores, seconds, start) = (
            new Score[subjects.Count],
            new double[subjects.Count],
            Stopwatch.GetTimestamp()
        );
        pool.ForEach(subjects.Count, (worker, subject) =>
        {
            var began = Stopwatch.GetTimestamp();
            call.Observe((scores[subject] = worker.Open(subjects[subject]).Score(model)).Status);
            seconds[subject] = SecondsSince(began);
        });
        var elapsed = SecondsSince(start);
        pool.Stopping.ThrowIfCancellationRequested();
        var largest = subjects
            .Where((_, subject) => scores[subject].Status is not (SearchStatus.Empty or SearchStatus.Limit))
            .Select(Profile.Of)
            .MaxBy(profile => profile.Domain.Cells);
        return new Trial(
            backend,
            scores,
            seconds,
            elapsed,
            largest is null ? null : pool.First.Backend.Size(new Problem(largest, model))
        );
    }

    private static double SecondsSince(long start) => Math.Round(Stopwatch.GetElapsedTime(start).TotalSeconds, 6);

    private sealed record Trial(
        string Backend,
        Score[] Scores,
        double[] Seconds,
        double Elapsed,
        (int Variables, int Constraints)? Size
    );
}
