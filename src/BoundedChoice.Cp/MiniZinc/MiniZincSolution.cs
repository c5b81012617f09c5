using BoundedChoice.Cp.MiniZinc;

namespace BoundedChoice.Cp;

/// <summary>The values that MiniZinc prints, as a primitive.</summary>
internal sealed class MiniZincSolution(Problem problem, JsonElement values)
{
    private readonly int items = problem.Domain.Items;

    public Primitive Decode() =>
        problem.Model switch
        {
            WrittenModel written => Written(written.Tree),
            PreferenceModel preference => Preference(preference.Rule),
            Shortlisting => new ShortlistPrimitive(Beaters("first"), Beaters("second")),
            RationalChoice or Swaps => new RationalPrimitive(Ranking()),
            _ => new AttentionPrimitive(problem.Domain, Ranking(), Sets("considered")),
        };

    /// <summary>A set is written as {"set": [1, [3, 5]]}: single members and ranges.</summary>
    private static ItemSet Set(JsonElement set) =>
        set.GetProperty("set")
            .EnumerateArray()
            .Select(Members)
            .Aggregate(default(ItemSet), (some, more) => some | more);

    private static ItemSet Members(JsonElement part) =>
        part.ValueKind == JsonValueKind.Array
            ? ItemSet.All(part[1].GetInt32()) - ItemSet.All(part[0].GetInt32() - 1)
            : ItemSet.Of(part.GetInt32() - 1);

    private ItemSet[] Sets(string name) => [.. values.GetProperty(name).EnumerateArray().Select(Set)];

    private Relation Matrix(string name) => Relation.From(items, (x, y) => values.GetProperty(name)[x][y].GetBoolean());

    private Relation Beaters(string name)
    {
        var beaters = Sets(name);
        return Relation.From(items, (x, y) => beaters[y].Contains(x));
    }

    private Relation Ranking()
    {
        var rank = values.GetProperty("rank");
        return Relation.From(items, (x, y) => rank[x].GetInt32() < rank[y].GetInt32());
    }

    private PreferencePrimitive Preference(ChoiceRule rule) =>
        new(
            rule,
            Matrix("weak"),
            rule == ChoiceRule.Outside
                ? ItemSet.All(items).Where(x => values.GetProperty("acceptable")[x].GetBoolean())
                : null,
            rule == ChoiceRule.Overload ? values.GetProperty("threshold").GetInt32() : null
        );

    private WrittenPrimitive Written(ModelTree tree)
    {
        var found = Valuation.For(tree);
        var filtered = MiniZincFiles.FilteredMenus(problem);
        foreach (var unknown in tree.Unknowns)
        {
            var name = MiniZincWriter.NameOf(unknown);
            if (unknown.IsRelation)
            {
                found.Relations[unknown.Number] = Matrix(name);
            }
            else if (unknown.Type == UnknownType.Number)
            {
                found.Numbers[unknown.Number] =
                [
                    .. values.GetProperty(name).EnumerateArray().Select(value => value.GetInt32()),
                ];
            }
            else if (unknown.IsFilter)
            {
                found.Filters[unknown.Number] = filtered.Zip(Sets(name)).ToDictionary();
            }
            else
            {
                found.Sets[unknown.Number] = Set(values.GetProperty(name));
            }
        }

        return new WrittenPrimitive(tree, problem.Domain, found);
    }
}
