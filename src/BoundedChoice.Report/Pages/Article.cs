using BoundedChoice.Report.Prose;

namespace BoundedChoice.Report.Pages;

/// <summary>A titled section of a page.</summary>
/// <param name="Name">What the list of contents calls it.</param>
/// <param name="Heading">Its heading; empty if it needs none.</param>
/// <param name="Body">As HTML. An empty section is left out.</param>
internal sealed record Section(string Name, string Heading, string Body);

/// <summary>What the page has about a dataset, a group, or the comparison of a dataset's groups.</summary>
/// <param name="Name">That of the dataset, with the group.</param>
/// <param name="Subjects">Those who were analysed.</param>
/// <param name="Finding">What opens it.</param>
/// <param name="Sections">The first holds the finding.</param>
internal sealed record Article(string Name, int Subjects, Finding Finding, List<Section> Sections)
{
    public required string Dataset { get; init; }

    /// <summary>Null unless it is about one group.</summary>
    public string? Group { get; init; }

    public string Rational { get; init; } = "";

    /// <summary>Why a reader should be wary of it, in a few words; empty if there is no cause.</summary>
    public string Flag { get; init; } = "";

    public bool ComparesGroups { get; init; }

    public Section Opening => Sections[0];

    /// <summary>Sentences for the terminal, after the finding.</summary>
    public List<string> Summary { get; init; } = [];

    public string Text(string id, bool hasOverview)
    {
        var shown = Sections.FindAll(section => section.Body is not "");
        var links = shown.Select((section, place) => $"<a href=\"#{id}-{place}\">{Html.Escape(section.Name)}</a>");
        var bodies = shown.Select(
            (section, place) =>
                "<section "
                + $"id=\"{id}-{place}\">\n{(section.Heading is "" ? "" : $"<h2>{Html.Escape(section.Heading)}</h2>\n")}{section.Body}</section>\n"
        );
        return $"<article class=\"dataset\" id=\"{id}\"><nav "
            + $"aria-label=\"Contents\">{(hasOverview ? "<a href=\"#overview\">↑ Overview</a>" : "")}{string.Concat(links)}</nav>\n<div>\n{string.Concat(bodies)}</div></article>\n";
    }
}
