namespace BoundedChoice.Cli.Commands;

/// <summary>One model on several back ends.</summary>
internal sealed class CompareCommand(Invocation call, IReadOnlyList<Subject> subjects, ChoiceModel model)
{
    private static readonly Flag<string[]> BackendNames = Flag.Names(
        "backends",
        "A,B",
        "The back ends to compare."
    ) with
    {
        Default = "z3,cp-sat",
    };
    private static readonly Flag<bool> BySubject = Flag.Switch(
        "by-subject",
        "A row for each subject instead of totals."
    );

    private readonly List<Trial> trials = [];
    private readonly HashSet<int> disputed = [];

    public static Usage Usage() =>
        new(
            Operands.File,
            "compare choices.csv --backends z3,cp-sat",
            [BackendNames, ModelOptions.Models, BySubject, .. Invocation.Common.Except([SolverOptions.BackendFlag])],
            Run
        );

    /// <summary>
    /// An unknown score is no disagreement, unless what was proved of it contradicts another back end.
    /// </summary>
    internal static bool Disagree(IEnumerable<Score> scores) =>
        scores.Max(score => score.Status == SearchStatus.Infeasible ? int.MaxValue : score.Lower)
        > scores.Min(score => score.Upper ?? int.MaxValue);

    private static void Run(Invocation call)
    {
        var bySubject = call.Settings.IsOn(BySubject);
        var writer = bySubject ? call.OpenGrouped(Table.ComparisonBySubject) : call.Open(Table.Comparison);
        var shared = SolverOptions.From(call.Settings);
        var solvers = Array.ConvertAll(call.Settings.Get(BackendNames), name => shared with { Backend = Named(name) });

        // A back end that cannot start is told of before any work is done.
        foreach (var solver in solvers)
            Backends.Start(solver, call.Terminal.Interrupt).Dispose();
        var (subjects, models) = call.ReadWorkload();
        foreach (var model in models)
        {
            var comparison = new CompareCommand(call, subjects, model);
            comparison.Compare(solvers);
            var rows = writer.NewRows();
            if (bySubject)
                comparison.AddSubjects(rows);
            else
                comparison.AddTotals(rows);
            writer.Write(rows);
        }
        writer.Finish();
    }

    private static BackendKind Named(string name) =>
        Array.Find(BackendKind.All, kind => kind.Name == name)
        ?? throw new InputException(
            $"there is no back end '{name}'. "
                + $"The names are {string.Join(", ", BackendKind.All.Select(kind => kind.Name))}."
        );

    private static string Show(Score score)
    {
        if (score.IsUnknown)
            return $"{score.Lower} to {score.Upper}";
        return score.Value?.ToString() ?? ResultRows.Name(score.Status);
    }

    private static double SecondsSince(long start) => Math.Round(Stopwatch.GetElapsedTime(start).TotalSeconds, 6);

    private void Compare(SolverOptions[] solvers)
    {
        trials.AddRange(solvers.Select(Try));
        for (var subject = 0; subject < subjects.Count; subject++)
        {
            if (!Disagree(trials.Select(trial => trial.Scores[subject])))
                continue;
            disputed.Add(subject);
            call.IsIncomplete = true;
            var claims = string.Join(
                ", ",
                trials.Select(trial => $"{trial.Backend} says {Show(trial.Scores[subject])}")
            );
            call.Terminal.Warn($"disagreement: subject {subjects[subject].Id}, {model.Name}: {claims}.");
        }
    }

    /// <summary>Each model gets fresh workers, so its time owes nothing to the models before it.</summary>
    private Trial Try(SolverOptions solver)
    {
        using var pool = call.Start(solver);
        var scores = new Score[subjects.Count];
        var seconds = new double[subjects.Count];
        var start = Stopwatch.GetTimestamp();
        pool.ForEach(subjects.Count, (worker, subject) =>
        {
            var began = Stopwatch.GetTimestamp();
            scores[subject] = worker.Open(subjects[subject]).Score(model);
            seconds[subject] = SecondsSince(began);
            call.Observe(scores[subject].Stop);
        });
        var elapsed = SecondsSince(start);
        pool.Stopping.ThrowIfCancellationRequested();
        return new Trial(solver.Backend.Name, scores, seconds, elapsed, LargestSize(pool.First.Backend, scores));
    }

    /// <summary>Null if no subject can be encoded.</summary>
    private ProblemSize? LargestSize(Backend backend, Score[] scores)
    {
        var encoded = subjects.Where(
            (_, subject) => scores[subject].Status is not (SearchStatus.Empty or SearchStatus.Limit)
        );
        if (encoded.Select(Profile.Of).MaxBy(profile => profile.Domain.Cells) is not { } largest)
            return null;

        // A search may have timed out before its formula proved too large.
        ProblemSize? size = null;
        Stops.Attempt(() => size = backend.Size(new Problem(largest, model)));
        return size;
    }

    private void AddTotals(RowBuffer rows)
    {
        foreach (var trial in trials)
        {
            rows.Text(model.Name).Text(trial.Backend).Number(subjects.Count).Number(disputed.Count).Real(trial.Elapsed);
            rows.Number(trial.Scores.Count(score => score.Stop == StopReason.Timeout))
                .Number(trial.Size?.Variables)
                .Number(trial.Size?.Constraints)
                .End();
        }
    }

    private void AddSubjects(RowBuffer rows)
    {
        foreach (var trial in trials)
        {
            foreach (var (subject, score) in trial.Scores.Index())
            {
                rows.Text(subjects[subject].Id)
                    .Text(model.Name)
                    .Text(trial.Backend)
                    .Bounds(score)
                    .Text(Agreement(subject))
                    .Real(trial.Seconds[subject])
                    .End(subjects[subject].Group);
            }
        }
    }

    private string Agreement(int subject)
    {
        if (disputed.Contains(subject))
            return "no";
        return trials.Exists(trial => trial.Scores[subject].IsUnknown) ? "unknown" : "yes";
    }

    private sealed record Trial(string Backend, Score[] Scores, double[] Seconds, double Elapsed, ProblemSize? Size);
}
