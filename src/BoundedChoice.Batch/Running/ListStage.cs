using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Batch.Tables;

namespace BoundedChoice.Batch.Running;

/// <summary>Lists and counts the primitives of subjects who have their scores.</summary>
internal sealed class ListStage(RunContext run, AnalysisOptions options, DesignIndex dataset, ProblemResults results)
    : ProblemStage(run, Pass.Lists, dataset.Subjects, options.Models)
{
    private readonly bool hasSharedColumn = Table.HasSharedColumn(options.Models);

    protected override bool Take(Worker worker, SubjectSolver opened, long problem, ProblemRows rows)
    {
        var (number, model) = ((int)(problem / options.Models.Length), options.Models[problem % options.Models.Length]);
        var scored = results.Find(problem)!;
        rows.AddResult(
            results.Finish(problem, model.HasPrimitives ? List(number, opened, model, scored, rows) : scored)
        );
        return true;
    }

    private ModelResult List(int number, SubjectSolver opened, ChoiceModel model, ModelResult scored, ProblemRows rows)
    {
        var (subject, score, population) = (dataset.Subjects[number], scored.Score, options.Power.Population);

        // The report sums up the primitives of these subjects alone, so no others are counted in full or refined.
        var isSummed =
            Study.Belongs(results[number].Subject!.Rational.Restore(), population) == true
            && Study.IsFitted(model, score, population);
        var isRefined = isSummed && model.HasDominance;
        var inquiry = new Inquiry
        {
            Selection = options.Selection,
            Reveals = isRefined,
            Refines = isRefined,
            CountAllLimit = isSummed ? options.CountAllLimit : null,
            Limit = options.Limit,
            Examples = options.Examples,
            IsForSummary = true,
        };
        var write = options.ListsPrimitives
            ? rows[Section.Primitives].PrimitiveWriter(subject, model, score, hasSharedColumn, rows.SpillIfLarge)
            : null;
        Mistake[]? mistakes = null;
        var marks =
            write is not null && score.Value > 0 && options.Examples > 0 && ShownChoice.AreKept(subject, number);
        var result = opened.Examine(model, score, inquiry, marks ? MarkAndWrite : write);
        rows[Section.Counts].AddCount(subject, model, score, result.Undominated!.Value);
        var refined = isSummed && !isRefined ? scored.Revealed : result.Refined;
        return result with { Revealed = null, Refined = refined, Mistakes = mistakes };

        void MarkAndWrite(Primitive primitive)
        {
            mistakes ??= ShownChoice.Mistakes(subject, model, primitive);
            write!(primitive);
        }
    }
}
