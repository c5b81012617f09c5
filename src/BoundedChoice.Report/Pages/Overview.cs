using BoundedChoice.Report.Prose;

namespace BoundedChoice.Report.Pages;

/// <summary>What several articles come to, for the top of the page and for the terminal.</summary>
internal sealed class Overview(List<Article> articles)
{
    private const int TerminalWidth = 79;
    private const int MostInTerminal = 3;

    /// <summary>The comparison that opens the page, where there is one dataset and it has groups.</summary>
    public Article? OfGroups { get; } =
        articles is [{ ComparesGroups: true } first, _, ..]
        && articles.Skip(1).All(other => other.Dataset == first.Dataset)
            ? first
            : null;

    /// <summary>Each article with its id: groups in their own order, and datasets with the largest first.</summary>
    public List<(string Id, Article Article)> Listed =>
        field ??= [
            .. articles
                .Select((article, place) => (Id: $"d{place}", Article: article))
                .Where(each => !ReferenceEquals(each.Article, OfGroups))
                .GroupBy(each => each.Article.Dataset)
                .OrderByDescending(dataset => dataset.First().Article.Subjects)
                .SelectMany(dataset => dataset),
        ];

    public string Text()
    {
        if (articles.Count == 1)
            return "";
        var rows = Listed.Select(each => Row(each.Id, each.Article));
        var table = Listed is []
            ? ""
            : $"""
                <div class="overview"><table><thead><tr><th scope="col">{(
                    OfGroups is null ? "Dataset" : "Group"
                )}</th><th scope="col">Subjects</th><th scope="col">One ranking explains all</th><th scope="col">Finding</th></tr></thead>
                <tbody>
                {string.Concat(rows)}</tbody></table></div>
                {Html.Note("Select a row to read its report below.")}
                """;
        var groups = OfGroups is null
            ? ""
            : Html.Fold(
                "The groups compared in full",
                string.Concat(OfGroups.Sections.Skip(1).Select(section => section.Body))
            );
        return $"<header id=\"overview\">\n{OfGroups?.Opening.Body ?? Opening.Heading("BoundedChoice report", Finding())}{table}{groups}</header>\n";
    }

    public string ForTerminal()
    {
        List<string> lines =
            articles.Count == 1 ? []
            : OfGroups is null ? [.. Wrapped($"{Finding().Title}.", ""), ""]
            : [.. Lines(OfGroups), ""];
        foreach (var (_, article) in Listed.Take(MostInTerminal))
            lines.AddRange([.. Lines(article), ""]);
        if (Listed.Count > MostInTerminal)
            lines.AddRange([$"The report has {Words.Count(Listed.Count - MostInTerminal, "more finding")}.", ""]);
        return string.Join('\n', lines);
    }

    private static IEnumerable<string> Wrapped(string text, string indent) =>
        Words
            .Wrap(Words.Harmless(text), TerminalWidth - indent.Length)
            .SelectMany(line => line.Chunk(TerminalWidth - indent.Length), (_, piece) => indent + new string(piece));

    private IEnumerable<string> Lines(Article article)
    {
        var isAlone = articles.Count == 1 || ReferenceEquals(article, OfGroups);
        var finding = $"{article.Finding.Title}.";
        List<string> sentences = isAlone
            ?
            [
                $"{finding} {article.Finding.Detail}",
                "",
                .. article.Summary.Where(sentence =>
                    !$"{finding} {article.Finding.Detail}".Contains(sentence, StringComparison.Ordinal)
                ),
            ]
            : [finding];
        return
        [
            .. Wrapped(article.Flag is "" ? article.Name : $"{article.Name} ({article.Flag})", ""),
            .. sentences.SelectMany(sentence => Wrapped(sentence, "  ")),
        ];
    }

    private string Row(string id, Article article)
    {
        var name = OfGroups is null ? article.Name : $"group {article.Group}";
        var flag = article.Flag is "" ? "" : $" <span class=\"tag no\">{article.Flag}</span>";
        var title = Html.Escape(article.Finding.Title);
        return $"<tr><th scope=\"row\"><a href=\"#{id}\">{Html.Escape(name)}</a>{flag}</th><td "
            + $"data-label=\"Subjects\">{article.Subjects:N0}</td><td "
            + $"data-label=\"Rational\">{article.Rational}</td>"
            + $"<td>{(article.Finding.NamesModel == true ? $"<b>{title}</b>" : title)}</td></tr>\n";
    }

    private Finding Finding()
    {
        var own = articles.FindAll(article => !article.ComparesGroups);
        var kind = own.Count == articles.Count ? "dataset" : "group";
        var (tested, passed) = (
            own.Count(article => article.Finding.NamesModel is not null),
            own.Count(article => article.Finding.NamesModel == true)
        );
        if (own is [])
            return new Finding("No dataset has been analysed");
        if (tested == 0)
        {
            return new Finding(
                $"{Words.Count(own.Count, kind)}, with "
                    + $"{Words.Count(own.Sum(article => (long)article.Subjects), "subject")}"
            );
        }
        var which =
            $"{(tested == 1 ? kind : $"{tested:N0} {kind}s")}{(tested < own.Count ? " that could be tested" : "")}";
        var title = (passed, tested) switch
        {
            (0, 1) => $"The one {which} does not show a model of bounded rationality to be followed",
            (0, 2) => $"Neither of the {which} shows a model of bounded rationality to be followed",
            (0, _) => $"None of the {which} shows a model of bounded rationality to be followed",
            (_, 1) => $"Some subjects follow a model of bounded rationality in the one {which}",
            _ => $"Some subjects follow a model of bounded rationality in {passed:N0} of the {which}",
        };
        return new Finding(
            title,
            passed > 0 && passed < tested ? "Each is tested alone at 5%, so among many some may pass by chance." : ""
        );
    }
}
