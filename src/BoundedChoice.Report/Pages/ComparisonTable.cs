using BoundedChoice.Report.Prose;
using BoundedChoice.Report.Statistics;

namespace BoundedChoice.Report.Pages;

/// <summary>
/// The main table, with a bar in each row. On a narrow screen its rows become cards, so each cell carries a label.
/// </summary>
internal sealed class ComparisonTable(DatasetResults results, Comparison comparison)
{
    private readonly bool hasTwins = comparison.Rows.Exists(row => row.Twins is not null);
    private readonly bool hasRandom = comparison.Rows.Exists(row => row.Random is not null);
    private readonly bool hasPredictions = comparison.Rows.Exists(row => row.Predicted is not null);

    private string Measure => comparison.CountsChoices ? "choices explained" : "fitted perfectly";

    public string Text()
    {
        if (comparison.Rows is [])
            return "";
        var headings =
            Heading("Model", "")
            + $"<th class=\"chart\" aria-hidden=\"true\"><span>0</span><span>100%</span></th>"
            + Heading("Subjects", Measure, "own")
            + (hasTwins ? Heading("Twins", Measure, "twins") : "")
            + (hasRandom ? Heading("Random<br>choosers", Measure, "random") : "")
            + (hasPredictions ? PredictionHeading() : "")
            + Heading("Verdict", "");
        return Html.Paragraph(Introduction())
            + "<table "
            + $"class=\"models\">\n<thead><tr>{headings}</tr></thead>\n<tbody>\n{string.Concat(comparison.Rows.Select(Row))}</tbody></table>\n"
            + Html.Take("main")
            + Html.Note(string.Join(' ', FitNotes()))
            + Html.Note(string.Join(' ', ModelNotes()))
            + Html.Note(PredictionNote());
    }

    private static string Small(string? text) => text is null or "" ? "" : $"<small>{Html.Escape(text)}</small>";

    private static string Heading(string text, string unit, string key = "") =>
        $"<th scope=\"col\">{(key is "" ? "" : $"<i class=\"key {key}\"></i>")}{text}{Small(unit)}</th>";

    private static string Cell(bool isShown, string label, ShareRange? figure) =>
        isShown
            ? $"<td data-label=\"{label}\" class=\"of-{label.ToLowerInvariant()}\">{figure?.ToString() ?? "–"}</td>"
            : "";

    private static string Mark(string style, double? low, double? high) =>
        low is null ? "" : $"<i class=\"{style}\" style=\"left:{100 * low:0.#}%;width:{100 * (high - low):0.#}%\"></i>";

    private string PredictionHeading()
    {
        var held = comparison.Predictions;
        return Heading(
            held.IsSampled ? "Predicted in a sample" : "Choices predicted",
            $"{Words.Percent(held.Chance)} by chance"
        );
    }

    private IEnumerable<string> Introduction()
    {
        var menus = comparison.Best.LeavesOutOneItem ? ", leaving out menus of one item" : "";
        yield return comparison.CountsChoices
            ? $"The share of choices that each model can explain, for {results.WhomCompared()}{menus}."
            : $"The share of {results.WhomCompared()} whom each model fits perfectly.";
        if (hasTwins)
        {
            yield return "Their twins are simulated people who are just as inconsistent, "
                + "but only because they slip (take a worse item by accident) or their tastes vary.";
        }
    }

    private IEnumerable<string> FitNotes()
    {
        yield return "Under the subjects' figure is its 95% interval.";
        if (hasTwins)
            yield return "The twins' range is over the kinds of noise.";
        if (comparison.Rows.Exists(row => row.Type is not null))
            yield return "The verdict is about all the subjects, and does not follow from the fit: a permissive model fits anyone.";
        if (comparison.Rows.Exists(row => row.MildPower is not null))
            yield return "Power is the chance that such a study would show the model, if a quarter of its subjects followed it.";
    }

    private IEnumerable<string> ModelNotes()
    {
        if (comparison.Rows.Exists(row => row.Models.Count > 1))
            yield return "Models that make as many mistakes for every subject share a row.";
        var terms = results.Options.Models.Select(model => model.Description.Terms).OfType<string>();
        foreach (var meaning in terms.Distinct())
            yield return meaning;
    }

    private string PredictionNote()
    {
        if (!hasPredictions)
            return "";
        var held = comparison.Predictions;
        return "Each menu is predicted from the subject's other choices, "
            + $"and a guess would get {Words.Percent(held.Chance)}. {new PredictionWords(results, held).Scope}".Trim();
    }

    private string Row(ComparisonRow row)
    {
        var options = results.Options;
        var summary = row.Models.Select(model => options.Models[model].Description.Summary).Distinct().ToList()
            is [var shared]
            ? shared
            : "";
        var codes = string.Join(' ', row.Models.Select(model => $"<code>{Html.Escape(options.NameOf(model))}</code>"));
        var bar =
            Mark("own", row.Fit is null ? null : 0, row.Fit?.Value)
            + Mark("twins", row.Twins?.Low, row.Twins?.High)
            + Mark("interval", row.Fit?.Low, row.Fit?.High)
            + Mark("random", row.Random?.Low, row.Random?.High);
        var tone = row.Type?.IsNamed switch
        {
            true => "yes",
            false => "no",
            null => "none",
        };
        return $"<tr><th scope=\"row\">{Html.Escape(Phrases.Capital(options.TitlesOf(row.Models)))} "
            + $"{codes}{Small(summary)}</th>"
            + $"<td class=\"chart\" aria-hidden=\"true\"><div class=\"bar\">{bar}</div></td>"
            + $"<td data-label=\"Subjects\" class=\"of-subjects\">{Fit(row)}</td>"
            + Cell(hasTwins, "Twins", row.Twins)
            + Cell(hasRandom, "Random", row.Random)
            + Cell(hasPredictions, "Predicted", row.Predicted)
            + "<td class=\"verdict\"><span class=\"tag "
            + $"{tone}\">{row.VerdictInWords()}</span>{Small(row.DetailInWords())}</td></tr>\n";
    }

    private string Fit(ComparisonRow row)
    {
        if (row.Fit is not var (fit, low, high))
            return "unknown";
        var isByDefinition =
            row.IsBaseline && fit == 0 && !comparison.CountsChoices && results.ExcludesRationalChoice();
        return isByDefinition
            ? $"0%{Small("by definition")}"
            : $"<b>{Words.Percent(fit)}</b>{Small(Words.Percents(low, high))}";
    }
}
