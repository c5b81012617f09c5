using BoundedChoice.Analysis;
using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Storage;
using BoundedChoice.Batch.Tables;
using BoundedChoice.Data;
using BoundedChoice.Encodings;
using BoundedChoice.Models;
using BoundedChoice.Solving;

namespace BoundedChoice.Batch.Running;

/// <summary>All that a run asks of one subject under one model, and the rows that it gives.</summary>
internal sealed class TurnAnalysis(AnalysisOptions options)
{
    private readonly bool hasSharedColumn = Table.HasSharedColumn(options.Models);

    public ModelResult Run(
        Subject subject,
        int number,
        SubjectSolver opened,
        ChoiceModel model,
        Score rationalScore,
        TurnRows rows
    )
    {
        var score = opened.Score(model);
        rows[Section.Scores].AddScore(subject, model, score);
        if (!model.HasPrimitives)
            return new ModelResult(score);

        var isSummed = IsSummedUp(model, score, rationalScore);
        var inquiry = new Inquiry
        {
            Selection = options.Selection,
            Reveals = true,
            CountAllLimit = isSummed ? options.CountAllLimit : null,
            Limit = options.Limit,
            Examples = options.Examples,
            Refines = isSummed,
            IsForSummary = true,
        };
        var visit = options.ListsPrimitives
            ? rows[Section.Primitives].PrimitiveWriter(subject, model, score, hasSharedColumn, rows.SpillIfLarge)
            : null;
        Mistake[]? mistakes = null;
        var marks =
            visit is not null && score.Value > 0 && options.Examples > 0 && ShownChoice.AreKept(subject, number);
        var result = opened.Examine(model, score, inquiry, marks ? MarkAndVisit : visit);
        var revealed = result.Revealed!.Value;
        rows[Section.Revealed].AddFacts(subject, model, opened.Profile.Domain, revealed);
        rows[Section.Counts].AddCount(subject, model, score, result.Undominated!.Value);
        var relations = Array.FindAll(revealed.Value, fact => fact.Shape != FactShape.MenuItem);
        return result with { Revealed = revealed with { Value = relations }, Mistakes = mistakes };

        void MarkAndVisit(Primitive primitive)
        {
            mistakes ??= ShownChoice.Mistakes(subject, model, primitive);
            visit!(primitive);
        }
    }

    /// <summary>
    /// The report sums up the primitives of these subjects alone, so no others are counted in full or refined.
    /// </summary>
    private bool IsSummedUp(ChoiceModel model, Score score, Score rationalScore) =>
        Study.Belongs(rationalScore, options.Power.Population) == true
        && Study.IsFitted(model, score, options.Power.Population);
}
