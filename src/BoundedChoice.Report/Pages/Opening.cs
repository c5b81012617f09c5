using BoundedChoice.Report.Prose;
using BoundedChoice.Report.Statistics;

namespace BoundedChoice.Report.Pages;

/// <summary>The top of an article: any doubt about the reading, the finding, and what was read.</summary>
internal sealed class Opening(DatasetResults results)
{
    private readonly List<SubjectResult> scored = results.Study.Scored;

    /// <summary>
    /// Choices of several items are told of in the article, but are no cause for alarm in a list of datasets.
    /// </summary>
    public string Flag =>
        results.Missing is not null ? "not finished"
        : results
            .Facts.Warnings.Except(results.Options.Choice.Warnings(results.Facts.Shape, results.Options.Input.Reading))
            .Any()
            ? "check the reading"
        : "";

    public string Rational =>
        results.Testable() is [] || results.IsOfFrequencies
            ? "–"
            : Words.Percent(scored.Count(IsRational) / (double)scored.Count) + (IsOpen ? " or more" : "");

    private bool IsOpen => scored.Exists(subject => subject.Rational.IsBelow(1) is null);

    private bool IsWholeFile => results.Study.Group is null || results.Study.Subjects.Count == results.Facts.Subjects;

    public static string Heading(string name, Finding finding) =>
        Html.Paragraph(name, "source")
        + $"<h1>{Html.Escape(finding.Title)}</h1>\n"
        + Html.Paragraph(finding.Detail, "detail");

    public string Doubts() =>
        Html.List(
            [
                .. results.Missing is { } missing ? [$"{results.Name} is not finished. {missing}"] : (string[])[],
                .. results.Facts.Warnings.Select(doubt => $"Check how {results.Name} was read: {doubt}"),
            ],
            "doubts"
        );

    public string Text(Finding finding)
    {
        var facts = string.Concat(
            Facts().Select(fact => $"<li><b>{Html.Escape(fact.Figure)}</b>{Html.Escape(fact.Meaning)}</li>")
        );
        return Doubts()
            + Heading(results.Title, finding)
            + (facts is "" ? "" : $"<ul class=\"facts\">{facts}</ul>\n")
            + (IsWholeFile ? Rows() : "");
    }

    /// <summary>They are from the top of the file, and so need not be of any one group.</summary>
    public string Rows() =>
        results.Facts.Examples is []
            ? ""
            : Html.Note($"Rows of the file as they were understood: {string.Join("; ", results.Facts.Examples)}.");

    private static bool IsRational(SubjectResult subject) => subject.Rational.Value == 0;

    private static string Span(List<int> counts) =>
        counts.Min() == counts.Max() ? $"{counts[0]:N0}" : $"{counts.Min():N0}–{counts.Max():N0}";

    private IEnumerable<(string Figure, string Meaning)> Facts()
    {
        if (scored is [])
            yield break;
        if (results is { IsOfFrequencies: true, Frequencies.Pooled: { } pooled })
        {
            yield return (
                $"{pooled.Choices:N0}",
                pooled.People == 1 ? "choices" : $"choices, by {pooled.People:N0} people"
            );
            yield return ($"{pooled.Menus:N0}", "different menus");
            yield break;
        }
        var choices = scored.Sum(subject => (long)subject.Observations);
        var dropped = results.Study.Dropped;
        yield return (
            $"{scored.Count:N0}",
            (scored.Count == 1 ? "subject" : "subjects")
                + (choices > 0 ? $", who made {Words.Count(choices, "choice")}" : "")
                + (dropped > 0 ? $"; {Words.Count(dropped, "row")} with no choice left out" : "")
        );

        var larger = results.LargerMenus.Count > 0 ? " (not counting those of one item)" : "";
        var alternatives = Span(scored.ConvertAll(subject => subject.Alternatives.Count));
        if (results.Facts.Outline?.Menus is [_, ..] menus)
        {
            yield return (
                Span(scored.ConvertAll(subject => menus.ElementAtOrDefault(subject.Design))),
                $"different menus{larger}{(scored.Count > 1 ? " each" : "")}, from {alternatives} alternatives"
            );
        }
        else
        {
            yield return (alternatives, "alternatives");
        }

        if (results.TestsNobody())
            yield break;
        var atFloor = results.RationalAtFloor();
        yield return (
            $"{scored.Count(IsRational):N0}",
            $"{(IsOpen ? "proved " : "")}rational{(results.HasDeferrals() ? " with no deferral" : "")} ({Rational}): one ranking explains every choice"
        );
        if (atFloor is not null)
            yield return ($"{atFloor:N0}", "rational in their usual answer to each repeated menu");
    }
}
