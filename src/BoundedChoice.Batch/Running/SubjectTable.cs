using BoundedChoice.Analysis;
using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Tables;
using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Batch.Running;

/// <summary>subjects.csv: a row for each subject, ready for a regression. What is not known is an empty cell.</summary>
internal static class SubjectTable
{
    // Stata allows 32 characters, and "_undominated" and a number have to follow.
    private const int MostInStem = 17;

    private static readonly string[] Parts = ["score", "bronars", "undominated", "noise_p"];

    public static string Header(AnalysisOptions options)
    {
        var columns = Stems(options).SelectMany(stem => Parts, (stem, part) => $"{stem}_{part}");
        return $"dataset,subject,group,observations,dropped,alternatives,floor,{string.Join(',', columns)},models_disagree";
    }

    public static void AddSubjects(this RowBuffer rows, DatasetResults results)
    {
        // A shard scores random subjects on every design, and a whole run only on these. Both must give one table.
        var designs = results.Options.MeasuresPower ? results.Study.DesignsNeeded : [];
        var cutoffs = designs.ToDictionary(
            design => design,
            design => Array.ConvertAll(results.Study.Random[design], random => random.Cutoff)
        );
        var canDisagree = Welfare.CanDisagree(results.Options.Models);
        var tests = results.Groups.ToDictionary(group => group.Study.Group ?? "", group => group.Noise);
        foreach (var subject in results.Study.Subjects)
        {
            rows.Text(results.Name)
                .Text(subject.Id)
                .Text(subject.Group)
                .Number(subject.Observations)
                .Number(subject.Dropped);

            // Format 1 has no labels for a subject of whom nothing was revealed.
            var isCounted = subject.Alternatives.Count > 0 || subject.Observations == 0;
            rows.Number(isCounted ? subject.Alternatives.Count : null).Number(subject.Floor);
            foreach (var (model, result) in subject.Models.Index())
            {
                var cutoff = subject.IsEmpty ? null : cutoffs.GetValueOrDefault(subject.Design)?[model];
                rows.Number(result.Score.Value).Truth(cutoff is null ? null : result.Score.IsBelow(cutoff.Value));
                rows.Number(result.Undominated is { Status: SearchStatus.Complete } listing ? listing.Count : null);
                rows.Real(OwnP(tests[subject.Group ?? ""], subject, model));
            }
            rows.Truth(subject.IsEmpty || !canDisagree ? null : Welfare.DoModelsDisagree(subject)).End();
        }
    }

    private static double? OwnP(NoiseTest? test, SubjectResult subject, int model) =>
        test is not null && NoiseTest.IsInPopulation(subject) && test.Models.Contains(model)
            ? NoiseTest.GreatestP(kind => test.Own(subject, model, kind))
            : null;

    /// <summary>Distinct, and valid at the start of a name in R and Stata.</summary>
    private static IEnumerable<string> Stems(AnalysisOptions options)
    {
        var taken = new HashSet<string>();
        foreach (var model in options.Models)
        {
            var isPlain = model.Semantics == options.Semantics || !model.HasPrimitives;
            var name = isPlain ? model.Name : $"{model.Name}_{ModelCatalog.NameOf(model.Semantics)}";
            var plain = string.Concat(
                name.Take(MostInStem).Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_')
            );
            var stem = plain;
            for (var copy = 2; !taken.Add(stem); copy++)
                stem = $"{plain}_{copy}";
            yield return stem;
        }
    }
}
