using BoundedChoice.Report.Figures;
using BoundedChoice.Report.Prose;
using BoundedChoice.Report.Statistics;
using BoundedChoice.Report.Tables;

namespace BoundedChoice.Report.Pages;

/// <summary>
/// One dataset or group, from its finding to its method. Each section gives the meaning of a term before it is used.
/// </summary>
/// <param name="results">A dataset that was read, or one of its groups.</param>
/// <param name="saved">Takes each table, shown or not.</param>
/// <param name="figures">Null where none is drawn.</param>
internal sealed class DatasetArticle(DatasetResults results, SavedTables saved, FigureFiles? figures)
{
    private const string MeaningOfScore =
        "A subject's score under a model is the least number of their choices that it must count as mistakes, "
        + "so 0 is a perfect fit.";

    private const int MostRowsOpen = 18;

    private readonly Comparison comparison = new(results);
    private readonly Cautions cautions = new(results);
    private readonly ScoreTables byScore = new(results);
    private readonly FitTables evidence = new(results);
    private readonly Dictionary<Exported, string> titles = [];
    private readonly bool hasMembers = results.Study.Members.Count > 0;

    private FigureFiles? PeopleFigures => results.IsOfFrequencies ? null : figures;

    public static Article OfGroups(DatasetResults results, SavedTables saved)
    {
        var tests = new GroupTests(results);
        var findings = new GroupFindings(results, tests);
        var tables = new GroupTables(results, tests, findings);
        var (finding, opening) = (findings.Finding(), new Opening(results));

        var types = new GroupTypes(results);
        List<string> shares = results.IsOfFrequencies ? [] : [.. types.Sentences(results.Options.ShortTitlesOf)];
        List<string> cautions = results.IsOfFrequencies ? [] : [.. findings.Cautions()];
        var more =
            Open(Exported.TypesByGroup, new TypeTables(results).Contrasts(types))
            + Open(Exported.TypesCrossed, TypeTables.Crossings(types))
            + Html.Paragraph($"{MeaningOfScore} {findings.OtherModels()}")
            + Open(Exported.GroupContrasts, tables.Contrasts())
            + saved.Keep(Exported.Groups, tables.Groups(), results);
        return new Article(
            results.Name,
            results.Study.Scored.Count,
            finding,
            [
                new(
                    "Finding",
                    "",
                    opening.Doubts()
                        + Opening.Heading(results.Name, finding)
                        + Html.Paragraph(shares)
                        + Html.List(cautions, "limits")
                        + opening.Rows()
                ),
                new("Groups", "The groups compared", results.IsOfFrequencies ? "" : more),
            ]
        )
        {
            Dataset = results.Name,
            Rational = opening.Rational,
            Flag = opening.Flag,
            ComparesGroups = true,
            Summary = [.. shares, .. cautions],
        };

        string Open(Exported name, ReportTable table) => saved.Keep(name, table.IfAny, results, isOpen: true);
    }

    public Article Write()
    {
        var headline = new Headline(results, comparison);
        var (finding, opening) = (headline.Find(), new Opening(results));
        var hasPeople = !results.IsOfFrequencies;
        return new Article(
            results.Title,
            results.Study.Scored.Count,
            finding,
            [
                new("Finding", "", opening.Text(finding)),
                new("Models", "How well each model does", OfPeople(new ComparisonTable(results, comparison).Text())),
                new("Types", "How many follow each model", OfPeople(Types())),
                new("Frequencies", "The choices as frequencies", Frequencies()),
                new(
                    "Limits",
                    "What this study cannot show",
                    Html.List(hasPeople ? cautions.ForPage() : cautions.LeftOut(), "limits")
                ),
                new("Left out", "What this run left out", Html.List(cautions.Omitted(), "limits")),
                new("Evidence", "The evidence in full", OfPeople(Evidence())),
                new("People", "People", OfPeople(People())),
                new("Welfare", "Welfare: what the choices reveal", OfPeople(Preferences())),
                new("For your paper", "Tables and figures for your paper", ForPaper()),
                new("The paper's tables", "The tables of Akgün and Gerasimou (2026)", OfPeople(PapersTables())),
                new("Method and citing", "Method and citing", Method()),
            ]
        )
        {
            Dataset = results.Name,
            Group = results.Study.Group,
            Rational = opening.Rational,
            Flag = opening.Flag,
            Summary =
                !hasPeople || results.Study.Scored.Count < 2 || !results.Study.Scored.Exists(NoiseTest.IsInPopulation)
                    ? []
                    : [$"{headline.Rationality()}.", .. Verdicts(), .. MeaningOfPower()],
        };

        // A section is written even where it is not shown, since scripts read its tables.
        string OfPeople(string section) => hasPeople ? section : "";
    }

    private string Frequencies()
    {
        if (results.Frequencies is not { } own || own is { Pooled: null, BySubject: [] })
            return "";
        var words = new FrequencyFindings(results);
        var limits = Html.List(words.Cautions(), "limits");
        if (own.Pooled is not { } pooled)
        {
            return Html.Paragraph(
                    FrequencyFindings.Meaning
                        + (words.OfSubjects() is { } found ? $" {found.Title}. {found.Detail}" : "")
                )
                + limits
                + Keep(Exported.FrequenciesBySubject, FrequencyTables.BySubject(own.BySubject));
        }
        if (!own.Leads)
            return limits;
        return Html.Paragraph([
                FrequencyFindings.Meaning,
                .. own.IsRejected ? FrequencyWords.Where(pooled.Tests[0]) : [],
            ])
            + Keep(Exported.Frequencies, FrequencyTables.Pooled(pooled, own.Corrected), isOpen: true)
            + figures?.Frequencies(pooled.Tests[0].Cells)
            + limits;
    }

    private IEnumerable<string> Verdicts() =>
        from row in comparison.Rows
        where row.Type is not null || row.IsUntestable
        group row by row.VerdictInWords() + (row.DetailInWords() is { } detail ? $" ({detail})" : "") into alike
        select $"{alike.Key}: {results.Options.TitlesOf(alike.SelectMany(row => row.Models))}.";

    /// <summary>For the terminal, which lacks the page's section on limits.</summary>
    private IEnumerable<string> MeaningOfPower() =>
        comparison.Rows.Exists(row => row.MildPower is not null)
            ? ["Power is the chance that such a study would show the model, if a quarter of its subjects followed it."]
            : [];

    /// <summary>The page draws the main table in its own way, so here that is only saved.</summary>
    private string Types()
    {
        var tables = new TypeTables(results);
        Keep(Exported.Main, tables.Main(comparison).IfAny);
        if (results.Types is not { Rows: [_, ..] } types)
            return "";
        var people = types.Named() is []
            ? ""
            : " subjects.csv has each subject's likeliest type, with its probability.";
        return Html.Paragraph(
                "A follower of a model has a ranking, and departs from it only in ways that the model allows. A strong follower "
                    + $"does so wherever they can, and a mild one in about three menus of ten. Both also slip now and then.{people}"
            )
            + Keep(Exported.Types, tables.Shares(types), isOpen: true)
            + PeopleFigures?.Types(types);
    }

    private string ForPaper()
    {
        var tables = (
            results.IsOfFrequencies
                ? [Exported.Frequencies]
                : (Exported[])[Exported.Main, Exported.Types, Exported.Ranking]
        )
            .Where(titles.ContainsKey)
            .Select(name => Html.Links(titles[name], $"tables/{SavedTables.StemOf(name)}", "csv", "tex"));
        var links = string.Concat(tables.Concat(figures?.ForPaper() ?? []));
        return links is ""
            ? ""
            : $"<ul class=\"works\">{links}</ul>\n"
                + Html.Note("These are in the results folder, beside this page. The other files there are details.");
    }

    private string Keep(Exported name, ReportTable? table, bool isOpen = false)
    {
        if (table is not null)
            titles[name] = table.Title;
        return saved.Keep(name, table, results, isOpen);
    }

    private string Evidence()
    {
        var test =
            hasMembers && results.Noise is { Population.Count: > 0, Models.Count: > 0, IsOutOfScope: false }
                ? results.Noise
                : null;
        var held = comparison.Predictions;
        var tables =
            Keep(Exported.Floor, results.HasRepeats() && results.Study.Scored.Count > 0 ? evidence.Floor() : null)
            + Keep(Exported.Noise, test is null ? null : new NoiseTables(results, test).Noise())
            + Keep(Exported.Prediction, held.Subjects > 0 ? byScore.Prediction(held) : null)
            + PeopleFigures?.Lead();
        if (tables is "")
            return "";
        var words = test is null ? null : new NoiseWords(test, results.Options.NamesOf);
        var verdicts = test is null or { IsOutOfDate: true } ? [] : words!.Results();
        var meaning = verdicts.Any()
            ? " A second test sets the subjects against twins: simulated rational people who are just as inconsistent. "
                + "A model is beyond noise if the subjects' scores are clearly lower than those of their twins who slip."
            : "";
        return Html.Paragraph(MeaningOfScore + meaning)
            + Html.Paragraph(verdicts)
            + Html.Note(string.Join(' ', words?.Limits() ?? []))
            + Html.Paragraph(new PredictionWords(results, held).Sentences())
            + tables;
    }

    private string People()
    {
        if (results.Study.Subjects is [])
            return "";
        var best = comparison.Best;
        var combinations = Keep(Exported.Combinations, hasMembers ? byScore.Combinations() : null);
        var marks =
            (best.IsWorthTelling ? " Each one's lowest scores are underlined." : "")
            + (
                Welfare.CanDisagree(results.Options.Models)
                    ? " ≠ marks those for whom two models reveal opposite preferences."
                    : ""
            );
        return Html.Paragraph(best.Sentences(results))
            + Html.Note(
                "Each subject's number of mistakes under each model. Select a subject to see their choices, "
                    + $"or a heading to sort.{marks}"
            )
            + "<div class=\"subjects\"><noscript>This list needs JavaScript. "
            + "subjects.csv and revealed.csv hold the same.</noscript>"
            + $"<div hidden>{SubjectList.Json(results, best)}</div></div>\n"
            + Keep(Exported.BestModels, best.IsWorthTelling ? byScore.Best(best) : null)
            + Keep(
                Exported.Benchmarks,
                hasMembers && results.Noise is { } test ? new NoiseTables(results, test).Benchmarks() : null
            )
            + (results.FitSets().Exists(part => part.Models is not []) ? combinations : "");
    }

    private string Preferences()
    {
        var ranking = PreferenceTables.Rankings(results).IfAny;
        var table =
            Keep(Exported.Ranking, ranking, isOpen: ranking?.Rows.Count <= MostRowsOpen)
            + PeopleFigures?.Welfare()
            + Keep(Exported.Welfare, hasMembers ? evidence.Preferences() : null);
        if (table is "")
            return "";
        return Html.Paragraph(
                "A primitive is one way for a model to describe a subject, "
                    + "such as one preference with one pattern of attention. Several may do equally well, "
                    + "and a fact is revealed if it holds in all of them. "
                    + "The undominated ones are those in which the subject notices, or compares, as much as possible."
            )
            + Html.Paragraph(
                $"A revealed preference is the subject's own only if the model is true and they never slipped: a model can take one slip for a preference. {evidence.Disagreements()}".Trim()
            )
            + table;
    }

    /// <summary>These four are saved even where they have nothing to show, for scripts that read them.</summary>
    private string PapersTables()
    {
        var (power, counts) = (new PowerTables(results), new PrimitiveTables(results));
        var scores = Keep(Exported.Table1Scores, byScore.Scores());
        var selten = Keep(Exported.Table2Selten, power.Selten());
        var primitives = Keep(Exported.Table3Primitives, results.HasLists ? counts.Primitives() : null);
        var bronars = Keep(Exported.Table4Bronars, power.Bronars());
        if (!hasMembers)
            return "";

        return Html.Paragraph([
                "These set the subjects against people who choose at random. "
                    + "A model's area is the share of random choosers that it fits.",
                .. new Measures(results).Sentences(),
                .. cautions.Unpassable(),
            ])
            + scores
            + PeopleFigures?.Scores()
            + (results.Power.Any(own => own.HitRate > 0) ? selten : "")
            + primitives
            + Keep(Exported.PrimitivesByFit, results.HasLists ? counts.PrimitivesByFit().IfAny : null)
            + PeopleFigures?.Primitives()
            + (results.Power.Any(own => own.PassRate is not null && own.Cutoff != 0) ? bronars : "")
            + Html.Note(string.Join(' ', [.. cautions.Uncounted(), .. cautions.PowerCaveats()]));
    }

    private string Method()
    {
        var method = new Method(results);
        var reading = Html.Note(
            $"{(results.Study.Group is null ? "The file" : "The whole file")} was read as: {results.Facts.Description}."
        );
        if (results.Study.Scored is [])
            return reading;
        var fonts =
            figures is not null && SystemFonts.AreMissing
                ? "This machine has no font that the PDF figures could embed. Install DejaVu Sans or Arial, "
                    + "and give the command 'report'."
                : "";
        return $"<blockquote>{Html.Escape(method.Paragraph())}</blockquote>\n{Html.Take()}<h3>Works to cite</h3>\n"
            + Html.List(method.Works(), "works")
            + reading
            + Html.Note(fonts);
    }
}
