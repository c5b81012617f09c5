using BoundedChoice.Analysis.Statistics;
using BoundedChoice.Analysis.Subjects;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Areas;

/// <summary>The scores of random choosers on a dataset's designs, under each model.</summary>
internal sealed class AreaTable
{
    private readonly Dictionary<(int Design, int Model), ScoreDistribution> sums = [];

    public AreaTable(IEnumerable<AreaPart> parts)
    {
        var counts = parts.SelectMany(
            part => part.Counts.GroupBy(count => count.Model),
            (part, own) => (Part: part, Own: own)
        );
        foreach (var alike in counts.GroupBy(each => (each.Part.Design, each.Own.Key)))
        {
            var used = alike.Any(each => each.Part.IsWhole) ? [alike.First(each => each.Part.IsWhole)] : alike.ToList();
            var sum = sums[alike.Key] = new ScoreDistribution(used[0].Part.IsExact)
            {
                IsThinned = used.TrueForAll(each => each.Part.IsThinned),
            };
            IsCut |= used[0].Part.IsCut;
            foreach (var count in used.SelectMany(each => each.Own))
            {
                sum.Add(
                    new ScoreClass(count.Status, count.Lower, count.Stop, count.Upper),
                    BigInteger.Parse(count.Subjects, CultureInfo.InvariantCulture)
                );
            }
        }
    }

    /// <summary>Whether the budget allowed some design fewer draws than is usual, or only bounds.</summary>
    public bool IsCut { get; }

    public IEnumerable<StopReason> Stops => sums.Values.Select(sum => sum.Stop);

    /// <summary>Empty for a design that has no random choosers.</summary>
    public ScoreDistribution this[int design, int model] =>
        sums.GetValueOrDefault((design, model)) ?? new ScoreDistribution(isExact: false);

    public List<Cohort> Cohorts(Study group, int model) =>
        [
            .. group
                .Basis.GroupBy(subject => subject.Design, subject => subject.Models[model].Score)
                .Select(design => new Cohort(this[design.Key, model], [.. design])),
        ];

    public Power Power(Study group, int model, IntervalMethod method)
    {
        var cohorts = Cohorts(group, model);
        if (group.MembershipStop is not StopReason.None and var stop)
            return PowerMeasures.OfOpenPopulation(cohorts, group.Members.Count, stop);
        return group.Members.Count == 0 ? PowerMeasures.OfDesigns(cohorts) : PowerMeasures.Of(cohorts, method);
    }
}
