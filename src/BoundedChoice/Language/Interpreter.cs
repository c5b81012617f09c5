using BoundedChoice.Models;

namespace BoundedChoice.Language;

/// <summary>A value for each of a model's unknowns, helpers too.</summary>
/// <param name="Relations">By unknown; null for one of another type. The same goes for the others.</param>
/// <param name="Filters">What each keeps of the menus that it is known on.</param>
/// <param name="Numbers">The value of each at each item.</param>
internal sealed record Valuation(
    Relation?[] Relations,
    ItemSet[] Sets,
    Dictionary<ItemSet, ItemSet>?[] Filters,
    int[]?[] Numbers
)
{
    public static Valuation For(ModelTree tree) =>
        new(
            new Relation?[tree.Unknowns.Count],
            new ItemSet[tree.Unknowns.Count],
            new Dictionary<ItemSet, ItemSet>?[tree.Unknowns.Count],
            new int[]?[tree.Unknowns.Count]
        );

    /// <summary>No condition mentions a menu that is not known, so any value serves there.</summary>
    public ItemSet Kept(Unknown filter, ItemSet menu)
    {
        if (menu.Count < 2)
            return menu;

        return Filters[filter.Number]!.TryGetValue(menu, out var kept) ? kept : ItemSet.Of(menu.First);
    }
}

/// <summary>
/// Works out a model's expressions for given values of its unknowns. It checks every solver's witness, so it shares
/// nothing with the compilers but the tree.
/// </summary>
internal sealed class Interpreter(ModelTree tree, Domain domain, Valuation values)
{
    private readonly Slot[] slots = new Slot[tree.Slots];
    private Question asked;

    public bool Admits()
    {
        foreach (var unknown in tree.Unknowns)
        {
            if (!HasItsType(unknown))
                return false;
        }

        foreach (var requirement in tree.Requirements)
        {
            if (!Truth(requirement))
                return false;
        }

        return true;
    }

    public ItemSet Choose(Question question)
    {
        asked = question;
        slots[ModelTree.MenuSlot].Set = question.Menu;
        slots[ModelTree.DefaultSlot].Set = question.Default is { } item ? ItemSet.Of(item) : default;
        return Set(tree.Choose);
    }

    private static bool IsWeakOrder(Relation relation)
    {
        var all = ItemSet.All(relation.Items);
        foreach (var x in all)
        {
            // Whatever x beats, each item that x does not beat must beat too.
            foreach (var y in all - relation.BeatenBy(x))
            {
                if (!relation.BeatenBy(x).IsSubsetOf(relation.BeatenBy(y)))
                    return false;
            }
        }

        return relation.IsAsymmetric;
    }

    private bool HasItsType(Unknown unknown)
    {
        var relation = values.Relations[unknown.Number]!;
        return unknown.Type switch
        {
            UnknownType.Asymmetric => relation.IsAsymmetric,
            UnknownType.Acyclic => relation.IsAcyclic,
            UnknownType.Tournament => relation.IsTournament,
            UnknownType.Partial => relation.IsAsymmetric && relation.IsTransitive,
            UnknownType.Linear => relation.IsLinearOrder,
            UnknownType.Weak => IsWeakOrder(relation),
            UnknownType.Filter or UnknownType.Choice => KeepsEnough(unknown),
            UnknownType.Number => values.Numbers[unknown.Number]!.All(value =>
                value >= unknown.Range.Least && value <= unknown.Range.Most
            ),
            _ => true,
        };
    }

    private bool KeepsEnough(Unknown filter)
    {
        foreach (var (menu, kept) in values.Filters[filter.Number]!)
        {
            if (kept.IsEmpty || !kept.IsSubsetOf(menu) || (filter.Type == UnknownType.Choice && kept.Count > 1))
                return false;
        }

        return true;
    }

    private bool Truth(Term term) =>
        term.Operation switch
        {
            Operation.Not => !Truth(term[0]),
            Operation.And => Truth(term[0]) && Truth(term[1]),
            Operation.Or => Truth(term[0]) || Truth(term[1]),
            Operation.Iff => Truth(term[0]) == Truth(term[1]),
            Operation.Subset => Set(term[0]).IsSubsetOf(Set(term[1])),
            Operation.SameSet => Set(term[0]) == Set(term[1]),
            Operation.Less => Number(term[0]) < Number(term[1]),
            Operation.SameNumber => Number(term[0]) == Number(term[1]),
            Operation.Related => values.Relations[term.Unknown!.Number]!.Beats(Set(term[0]).First, Set(term[1]).First),
            Operation.Earlier => StoodBefore(Set(term[0]).First, Set(term[1]).First),
            Operation.ForItems => HoldsForItems(term),
            Operation.ForMenus => HoldsForParts(term, Set(term[0]), default),
            Operation.ForObserved => HoldsForObserved(term),
            Operation.Slot => slots[term.Number].Number != 0,
            _ => Truth(Inside(term)),
        };

    private decimal Number(Term term) =>
        term.Operation switch
        {
            Operation.Constant => term.Value,
            Operation.Size => Set(term[0]).Count,
            Operation.Add => Number(term[0]) + Number(term[1]),
            Operation.Subtract => Number(term[0]) - Number(term[1]),
            Operation.Multiply => Number(term[0]) * Number(term[1]),
            Operation.ValueAt when term.Given is { } given => domain.Givens![given][Set(term[0]).First],
            Operation.ValueAt => values.Numbers[term.Unknown!.Number]![Set(term[0]).First],
            Operation.Slot => slots[term.Number].Number,
            _ => Number(Inside(term)),
        };

    private ItemSet Set(Term term) =>
        term.Operation switch
        {
            Operation.Slot => slots[term.Number].Set,
            Operation.Everything => ItemSet.All(domain.Items),
            Operation.Nothing => default,
            Operation.Singleton => Set(term[0]),
            Operation.Union => Set(term[0]) | Set(term[1]),
            Operation.Difference => Set(term[0]) - Set(term[1]),
            Operation.Intersection => Set(term[0]) & Set(term[1]),
            Operation.Where => Those(term),
            Operation.Maximal => values.Relations[term.Unknown!.Number]!.Maximal(Set(term[0])),
            Operation.Filtered => values.Kept(term.Unknown!, Set(term[0])),
            Operation.Unknown => values.Sets[term.Unknown!.Number],
            Operation.Given => domain.Givens!.Members(term.Given!),
            _ => Set(Inside(term)),
        };

    /// <summary>The branch that a condition picks, or the body of a binding once its slot is filled.</summary>
    private Term Inside(Term term)
    {
        if (term.Operation == Operation.If)
            return Truth(term[0]) ? term[1] : term[2];

        slots[term.Number] = term[0].Sort switch
        {
            Sort.Truth => new Slot { Number = Truth(term[0]) ? 1 : 0 },
            Sort.Number => new Slot { Number = Number(term[0]) },
            _ => new Slot { Set = Set(term[0]) },
        };
        return term[1];
    }

    private bool StoodBefore(int x, int y) =>
        domain.Givens!.Shown(asked).SkipWhile(item => item != x).Skip(1).Contains(y);

    private bool HoldsWith(Term binder, ItemSet value)
    {
        slots[binder.Number].Set = value;
        return Truth(binder.Operands[^1]);
    }

    private bool HoldsForItems(Term term)
    {
        foreach (var item in Set(term[0]))
        {
            if (!HoldsWith(term, ItemSet.Of(item)))
                return false;
        }

        return true;
    }

    private bool HoldsForParts(Term term, ItemSet open, ItemSet taken)
    {
        if (open.IsEmpty)
            return taken.IsEmpty || HoldsWith(term, taken);

        var first = ItemSet.Of(open.First);
        return HoldsForParts(term, open - first, taken) && HoldsForParts(term, open - first, taken | first);
    }

    private bool HoldsForObserved(Term term)
    {
        foreach (var menu in domain.Menus)
        {
            if (!HoldsWith(term, menu))
                return false;
        }

        return true;
    }

    private ItemSet Those(Term term)
    {
        var those = default(ItemSet);
        foreach (var item in Set(term[0]))
        {
            if (HoldsWith(term, ItemSet.Of(item)))
                those |= ItemSet.Of(item);
        }

        return those;
    }

    private struct Slot
    {
        public ItemSet Set;
        public decimal Number;
    }
}
