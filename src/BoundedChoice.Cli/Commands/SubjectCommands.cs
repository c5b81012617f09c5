using BoundedChoice.Cli.Options;
using BoundedChoice.Cli.Output;
using BoundedChoice.Data;
using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Cli.Commands;

/// <summary>The commands that stream rows for each subject and model of one file.</summary>
internal static class SubjectCommands
{
    public static int Score(Invocation call) => Stream(call, Table.Scores, (turn, model, score) =>
        {
            turn.Rows[0].AddScore(turn.Subject, model, score);
            if (score.Status == SearchStatus.Limit)
            {
                call.Terminal.Warn(
                    $"warning: subject {turn.Subject.Id}, {model.Name}: "
                        + "too many menus to encode, so there are only bounds."
                );
            }

            return score.Status;
        });

    public static int Enumerate(Invocation call)
    {
        var (selection, countOnly) = (call.Settings.Selection, call.Settings.Switch(Flag.Count));
        var limit = call.Settings.Integer(Flag.Limit, 0, long.MaxValue) ?? long.MaxValue;
        return Stream(call, countOnly ? Table.Counts : Table.Primitives, (turn, model, score) =>
        {
            var listing = turn.Case.Enumerate(
                model,
                score,
                selection,
                limit,
                countOnly ? null : turn.Rows[0].PrimitiveWriter(turn.Subject, model, score, turn.BetweenRows)
            );
            if (countOnly)
            {
                turn.Rows[0].AddCount(turn.Subject, model, score, listing);
            }
            else if (
                listing.Status is SearchStatus.Limit or SearchStatus.Infeasible
                || (listing.Status == SearchStatus.Timeout && call.Settings.Timeout is not null)
            )
            {
                call.Terminal.Warn(
                    $"warning: subject {turn.Subject.Id}, {model.Name}: "
                        + $"the list stops at {listing.Count} ({ResultRows.Name(listing.Status)})."
                );
            }

            return listing.Status;
        });
    }

    public static int Revealed(Invocation call) => Stream(call, Table.Revealed, (turn, model, score) =>
        {
            var (status, facts) = turn.Case.Reveal(model, score);
            turn.Rows[0].AddFacts(turn.Subject, model, turn.Case.Profile.Domain, status, facts);
            return status;
        });

    private static int Stream(Invocation call, Table table, Func<Turn, ChoiceModel, Score, SearchStatus> visit)
    {
        var models = call.Settings.Models;
        var writer = call.Open(table);
        using var pool = call.StartWorkers();
        if (table != Table.Scores)
        {
            Backends.RequirePrimitives(pool);
            if (Array.Find(models, model => !model.HasPrimitives) is { } axiom)
                throw new InputException($"{axiom.Name} has a score, but no primitives. Use it with 'score'.");
        }

        var subjects = call.ReadSubjects();
        using (var bar = new ProgressBar(call.Terminal, Path.GetFileName(call.Operands[0])))
        {
            new SubjectLoop(pool, subjects, models.Length)
            {
                MostSubjectsInJob = table == Table.Scores ? 128 : 4,
                NewRows = () => [writer.NewRows()],
                Write = rows => writer.Write(rows[0]),
                Written = done => bar.Report(done / (double)subjects.Count),
            }.Run(turn => call.Observe(visit(turn, models[turn.Model], turn.Case.Score(models[turn.Model]))));
        }
        writer.Finish();
        return call.Finish();
    }
}
