using System.Globalization;
using System.Numerics;
using System.Text.Json;
using BoundedChoice.Analysis;
using BoundedChoice.Cli.Output;
using BoundedChoice.Data;
using BoundedChoice.Models;
using BoundedChoice.Solving;

namespace BoundedChoice.Cli.Batch;

/// <summary>
/// A <see cref="Study"/> as rows in the state folder. The power table and the report are made from these alone, which
/// is why a resumed run and a merge end like an unbroken run. Statuses are stored by number.
/// </summary>
internal static class StudyRows
{
    public static Table Subjects { get; } =
        new(
            "subject,design,rc_status,rc_lower,rc_upper,status,lower,upper,undominated_status,undominated,compatible_status,compatible,revealed"
        );

    public static Table Areas { get; } = new("design,model,exact,status,lower,count");

    /// <summary>
    /// One row for each model, in order. The id is wrapped so that no guard against formulas can touch it.
    /// </summary>
    public static void AddResult(
        this RowBuffer rows,
        Subject subject,
        int design,
        Score rational,
        ModelResult result
    ) =>
        rows.Text($":{subject.Id}")
            .Number(design)
            .Add(rational)
            .Add(result.Score)
            .Add(result.Undominated)
            .Add(result.Compatible)
            .Text(result.Revealed)
            .End();

    public static void AddRandom(this RowBuffer rows, int design, ScoreDistribution[] distributions)
    {
        foreach (var (model, random) in distributions.Index())
        {
            foreach (var ((status, lower), count) in random.Counts)
            {
                rows.Number(design)
                    .Number(model)
                    .Number(random.IsExact ? 1 : 0)
                    .Number((int)status)
                    .Number(lower)
                    .Count(count)
                    .End();
            }
        }
    }

    /// <summary>
    /// JSON for the report: the labels, then the revealed preference and the two rationales as lists of pairs.
    /// </summary>
    public static string Relations(Subject subject, Fact[] facts) =>
        $"[[{string.Join(',', subject.Alternatives.Select(label => $"\"{JsonEncodedText.Encode(label)}\""))}],"
        + string.Join(
            ',',
            ((FactKind[])[FactKind.Prefers, FactKind.Rationale1, FactKind.Rationale2]).Select(kind =>
                $"[{string.Join(',', facts.Where(fact => fact.Kind == kind).Select(fact => $"{fact.First},{fact.Second}"))}]"
            )
        )
        + "]";

    public static Study Read(ResultsFolder folder, Mark[] start, Mark[] end, int models, bool nonRationalOnly)
    {
        var texts = new Dictionary<string, string>();
        var study = new Study(
            [
                .. Rows(Streamed.Subjects)
                    .Chunk(models)
                    .Select(rows => new SubjectResult(
                        rows[0][1][1..],
                        Whole(rows[0][2]),
                        ScoreAt(rows[0], 3),
                        Array.ConvertAll(rows, row => new ModelResult(
                            ScoreAt(row, 6),
                            ListingAt(row, 9),
                            ListingAt(row, 11),
                            row[13].Length == 0 ? null
                                : texts.TryAdd(row[13], row[13]) ? row[13]
                                : texts[row[13]]
                        ))
                    )),
            ],
            nonRationalOnly
        );
        foreach (var row in Rows(Streamed.Areas))
        {
            study.Random.TryAdd(
                Whole(row[1]),
                [.. Enumerable.Range(0, models).Select(_ => new ScoreDistribution(isExact: row[3] == "1"))]
            );
            study
                .Random[Whole(row[1])][Whole(row[2])]
                .Add(
                    (SearchStatus)Whole(row[4]),
                    Whole(row[5]),
                    BigInteger.Parse(row[6], CultureInfo.InvariantCulture)
                );
        }
        return study;

        IEnumerable<string[]> Rows(Streamed table) =>
            folder[table].Rows(start[(int)table].Length, end[(int)table].Length);
    }

    private static RowBuffer Add(this RowBuffer rows, Score score) =>
        rows.Number((int)score.Status).Number(score.Lower).Number(score.Upper);

    private static RowBuffer Add(this RowBuffer rows, Listing? listing) =>
        rows.Number((int?)listing?.Status).Number(listing?.Count);

    private static int Whole(string cell) => int.Parse(cell, CultureInfo.InvariantCulture);

    private static Score ScoreAt(string[] row, int at) =>
        new((SearchStatus)Whole(row[at]), Whole(row[at + 1]), row[at + 2].Length == 0 ? null : Whole(row[at + 2]));

    private static Listing? ListingAt(string[] row, int at) =>
        row[at].Length == 0
            ? null
            : new Listing((SearchStatus)Whole(row[at]), long.Parse(row[at + 1], CultureInfo.InvariantCulture));
}
