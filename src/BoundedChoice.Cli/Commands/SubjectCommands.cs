using BoundedChoice.Cli.Output;

namespace BoundedChoice.Cli.Commands;

/// <summary>The commands that stream rows for each subject and model of one file.</summary>
internal static class SubjectCommands
{
    private static readonly Flag<bool> Count = Flag.Switch("count", "Only how many.");

    private static readonly Flag<bool> Undominated = Flag.Switch(
        "undominated",
        "What holds in every undominated primitive, which can be more."
    );

    public static Usage Score() =>
        new(
            Operands.File,
            "score choices.csv --models rc,cla",
            [ModelOptions.Models, SolverOptions.VerifyFlag, .. Invocation.Common],
            Score
        );

    public static Usage Enumerate() =>
        new(
            Operands.File,
            "enumerate choices.csv --subject 7 --models oc",
            [
                ModelOptions.Models,
                ModelOptions.All,
                Count,
                ModelOptions.Limit,
                ModelOptions.AcrossOrders,
                SolverOptions.VerifyFlag,
                .. Invocation.Common,
            ],
            Enumerate
        );

    public static Usage Revealed() =>
        new(
            Operands.File,
            "revealed choices.csv --models cla",
            [ModelOptions.Models, Undominated, ModelOptions.AcrossOrders, .. Invocation.Common],
            Revealed
        );

    private static void Score(Invocation call) => Stream(call, Table.Scores, (problem, score) =>
        {
            problem.Rows.AddScore(problem.Subject, problem.Model, score);
            if (score.Stop == StopReason.TooLarge)
                Warn(call, problem, "too large to encode, so there are only bounds");
            return new Outcome(score.Stop);
        });

    private static void Enumerate(Invocation call)
    {
        var selection = ModelOptions.SelectionIn(call.Settings);
        var limit = call.Settings.FindValue(ModelOptions.Limit) ?? long.MaxValue;
        if (call.Settings.IsOn(Count))
            Stream(call, Table.Counts, CountOnly);
        else
            Stream(call, Table.Primitives, List);

        Outcome CountOnly(SubjectProblem problem, Score score)
        {
            var listing = problem.Solver.Enumerate(problem.Model, score, selection, limit, null);
            problem.Rows.AddCount(problem.Subject, problem.Model, score, listing);
            return new Outcome(listing.Stop, listing);
        }

        // This table has no column for a status, so a short list is told of in a warning.
        Outcome List(SubjectProblem problem, Score score)
        {
            var write = problem.Rows.PrimitiveWriter(
                problem.Subject,
                problem.Model,
                score,
                Table.HasSharedColumn(problem.Models),
                problem.BetweenRows
            );
            var listing = problem.Solver.Enumerate(problem.Model, score, selection, limit, write);
            if (
                listing.Status == SearchStatus.Infeasible
                || listing.Stop is not (StopReason.None or StopReason.Interrupt)
            )
            {
                Warn(call, problem, $"the list stops at {listing.Count} ({ResultRows.Name(listing.Status)})");
            }

            return new Outcome(listing.Stop, listing);
        }
    }

    private static void Revealed(Invocation call) => Stream(call, Table.Revealed, (problem, score) =>
        {
            var inquiry = new Inquiry
            {
                Reveals = true,
                Refines = call.Settings.IsOn(Undominated),
                Selection = ModelOptions.SelectionIn(call.Settings),
            };
            var result = problem.Solver.Examine(problem.Model, score, inquiry);
            var facts = result.Refined ?? result.Revealed!.Value;
            problem.Rows.AddFacts(problem.Subject, problem.Model, problem.Solver.Profile.Domain, facts);
            return new Outcome(facts.Stop);
        });

    private static void Warn(Invocation call, SubjectProblem problem, string what) =>
        call.Terminal.Warn($"warning: subject {problem.Subject.Id}, {problem.Model.Name}: {what}.");

    private static void Stream(Invocation call, Table table, Func<SubjectProblem, Score, Outcome> visit)
    {
        var needsPrimitives = table != Table.Scores;
        using var pool = call.StartWorkers(needsPrimitives);
        var (subjects, models) = call.ReadWorkload();
        if (needsPrimitives && Array.Find(models, model => !model.HasPrimitives) is { } axiom)
            throw new InputException($"{axiom.Name} has a score, but no primitives. Use it with 'score'.");

        var writer = call.Open(table.For(InputOptions.From(call.Settings).HasGroups, models));
        var loop = new SubjectLoop(pool, subjects, models) { MostSubjectsInJob = needsPrimitives ? 4 : 128 };
        var level = call.Settings.Get(SolverOptions.VerifyFlag);
        var results = level == VerifyLevel.None ? null : new ModelResult[(long)subjects.Count * models.Length];
        using (var bar = new ProgressBar(call.Terminal, Path.GetFileName(call.Operands[0])))
            loop.Run(writer, bar, Take);
        writer.Finish();
        if (results is not null)
        {
            Verify(
                call,
                new Verifier(pool, level, ModelOptions.SelectionIn(call.Settings)),
                new Workload(subjects, models),
                results
            );
        }

        void Take(SubjectProblem problem)
        {
            var score = problem.Solver.Score(problem.Model);
            var outcome = visit(problem, score);
            call.Observe(outcome.Stop);
            results?[problem.Number] = new ModelResult(score, outcome.Listing);
        }
    }

    private static void Verify(Invocation call, Verifier verifier, Workload workload, ModelResult[] results)
    {
        Verification confirmed;
        using (verifier)
        using (var bar = new ProgressBar(call.Terminal, "Z3's confirmation"))
            confirmed = verifier.Run(workload.Subjects, workload.Models, problem => results[problem], bar.Report);

        call.Terminal.Note(Credit.Confirmation([confirmed]));
    }

    private readonly record struct Outcome(StopReason Stop, Listing? Listing = null);
}
