using BoundedChoice.Batch.Text;

namespace BoundedChoice.Batch.Analyses.Types;

/// <summary>One family's share in each group, and the p-value, after Holm's correction, of their being equal.</summary>
internal sealed record ShareContrast(int[] Models, List<(string Group, TypeShare Type)> Groups, double P);

/// <summary>How many of the people who were in two groups have one type in the first, and one in the second.</summary>
/// <param name="Types">The likeliest type in each.</param>
/// <param name="People">How many have them.</param>
/// <param name="Expected">How many would, if the two were independent.</param>
internal sealed record Crossing(
    (string First, string Second) Groups,
    (string First, string Second) Types,
    int People,
    double Expected
);

/// <summary>The types of a dataset's groups, side by side.</summary>
internal sealed class GroupTypes(DatasetResults results)
{
    private const int MostGroupsCrossed = 8;

    private readonly List<DatasetResults> groups = results.Groups.FindAll(group =>
        group.Types is { Rows: [_, ..] } && !results.IsUnplaced(group.Study.Group)
    );

    /// <summary>For the families that some group names, and another tests.</summary>
    public List<ShareContrast> Contrasts()
    {
        var named = groups
            .SelectMany(group => group.Types!.Families)
            .Where(family => family.IsNamed)
            .DistinctBy(family => family.Models[0]);
        var compared = named
            .Select(family => (family.Models, Shares: SharesOf(family.Models)))
            .Where(each => each.Shares.Count > 1)
            .ToList();
        var corrected = Holm.Adjusted(
            compared.ConvertAll(each => (double?)TypeContrast.PValue(each.Shares.ConvertAll(own => own.Type)))
        );
        return [.. compared.Zip(corrected, (each, p) => new ShareContrast(each.Models, each.Shares, p!.Value))];
    }

    /// <summary>For each two groups that name a model, and have people in common.</summary>
    public List<Crossing> Crossings()
    {
        var labelled = groups.FindAll(group => group.Types!.Named() is not []).Take(MostGroupsCrossed).ToList();
        return
        [
            .. labelled.SelectMany((one, place) => labelled.Skip(place + 1).SelectMany(other => Cross(one, other))),
        ];
    }

    public IEnumerable<string> Sentences(Func<List<int>, string> namesOf) =>
        from contrast in Contrasts()
        let named = contrast
            .Groups.Where(each => each.Type.IsNamed)
            .Select(each => $"{TypeWords.Share(each.Type.Share)} in group {each.Group}")
        select $"The share who follow {namesOf([.. contrast.Models])} is about {Words.List(named)}. "
            + $"It {(contrast.P < TypeTest.Level ? "differs" : "does not differ significantly")} among the {contrast.Groups.Count} "
            + $"groups that could be tested ({Words.PValue(contrast.P)}).";

    private static IEnumerable<Crossing> Cross(DatasetResults one, DatasetResults other)
    {
        var both = Labels(one)
            .Join(
                Labels(other),
                own => own.Id,
                own => own.Id,
                (first, second) => (First: first.Type, Second: second.Type)
            )
            .ToList();
        return from first in both.CountBy(person => person.First).OrderBy(type => type.Key, StringComparer.Ordinal)
            from second in both.CountBy(person => person.Second).OrderBy(type => type.Key, StringComparer.Ordinal)
            select new Crossing(
                (one.Study.Group!, other.Study.Group!),
                (first.Key, second.Key),
                both.Count(person => person == (first.Key, second.Key)),
                (double)first.Value * second.Value / both.Count
            );
    }

    private static IEnumerable<(string Id, string Type)> Labels(DatasetResults own) =>
        from subject in own.Study.Subjects
        let label = own.Types!.LabelOf(subject.Number)
        where label is not null
        select (subject.Id, TypeAnalysis.NameOf(label.Value.Type, own.Options));

    private List<(string Group, TypeShare Type)> SharesOf(int[] models) =>
        [
            .. groups.SelectMany(
                group => group.Types!.Families.Where(family => family.Models.SequenceEqual(models)),
                (group, family) => (group.Study.Group!, family)
            ),
        ];
}
