using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Tables;
using BoundedChoice.Batch.Text;
using BoundedChoice.Cli.Output;
using BoundedChoice.Data;
using BoundedChoice.Solving;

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

    public static Usage Violations() =>
        new(Operands.File, "violations choices.csv --missing keep", [.. Invocation.Common], Violations)
        {
            Unlisted = [ModelOptions.Reading, .. SolverOptions.Flags.Except([SolverOptions.ThreadsFlag])],
        };

    private static void Violations(Invocation call)
    {
        var writer = call.OpenGrouped(Table.Violations);
        var guards = call.FormatBy(Invocation.Format) == OutputFormat.Csv;
        using var bar = new ProgressBar(call.Terminal, "violations");
        var counted = ViolationRows.Of(
            call.ReadSubjects(),
            guards,
            SolverOptions.From(call.Settings).Threads,
            bar.Report,
            call.Terminal.Interrupt
        );
        if (counted.Uncounted > 0)
            call.Terminal.Warn($"note: {ViolationRows.WhyUncounted(counted.Uncounted)}");
        writer.WriteAll(rows => rows.Verbatim(Utf8.Text.GetBytes(counted.Rows)));
    }

    private static void Score(Invocation call) => Stream(call, Table.Scores, (turn, score) =>
        {
            turn.Rows.AddScore(turn.Subject, turn.Model, score);
            if (score.Stop == StopReason.TooLarge)
                Warn(call, turn, "too large to encode, so there are only bounds");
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

        Outcome CountOnly(Turn turn, Score score)
        {
            var listing = turn.Solver.Enumerate(turn.Model, score, selection, limit, null);
            turn.Rows.AddCount(turn.Subject, turn.Model, score, listing);
            return new Outcome(listing.Stop, listing);
        }

        // This table has no column for a status, so a short list is told of in a warning.
        Outcome List(Turn turn, Score score)
        {
            var write = turn.Rows.PrimitiveWriter(
                turn.Subject,
                turn.Model,
                score,
                Table.HasSharedColumn(turn.Models),
                turn.BetweenRows
            );
            var listing = turn.Solver.Enumerate(turn.Model, score, selection, limit, write);
            if (
                listing.Status == SearchStatus.Infeasible
                || listing.Stop is not (StopReason.None or StopReason.Interrupt)
            )
            {
                Warn(call, turn, $"the list stops at {listing.Count} ({ResultRows.Name(listing.Status)})");
            }

            return new Outcome(listing.Stop, listing);
        }
    }

    private static void Revealed(Invocation call) => Stream(call, Table.Revealed, (turn, score) =>
        {
            var inquiry = new Inquiry
            {
                Reveals = true,
                Refines = call.Settings.IsOn(Undominated),
                Selection = ModelOptions.SelectionIn(call.Settings),
            };
            var result = turn.Solver.Examine(turn.Model, score, inquiry);
            var facts = result.Refined ?? result.Revealed!.Value;
            turn.Rows.AddFacts(turn.Subject, turn.Model, turn.Solver.Profile.Domain, facts);
            return new Outcome(facts.Stop);
        });

    private static void Warn(Invocation call, Turn turn, string what) =>
        call.Terminal.Warn($"warning: subject {turn.Subject.Id}, {turn.Model.Name}: {what}.");

    private static void Stream(Invocation call, Table table, Func<Turn, Score, Outcome> visit)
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

        void Take(Turn turn)
        {
            var score = turn.Solver.Score(turn.Model);
            var outcome = visit(turn, score);
            call.Observe(outcome.Stop);
            results?[turn.Number] = new ModelResult(score, outcome.Listing);
        }
    }

    private static void Verify(Invocation call, Verifier verifier, Workload workload, ModelResult[] results)
    {
        Verification confirmed;
        using (verifier)
        using (var bar = new ProgressBar(call.Terminal, "Z3's confirmation"))
            confirmed = verifier.Run(workload.Subjects, workload.Models, turn => results[turn], bar.Report);

        call.Terminal.Warn(Credit.Confirmation([confirmed]));
    }

    private readonly record struct Outcome(StopReason Stop, Listing? Listing = null);
}
