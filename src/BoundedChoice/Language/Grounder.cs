using BoundedChoice.Encodings;

namespace BoundedChoice.Language;

/// <summary>
/// Compiles a model for one domain: each quantifier becomes its instances, and each expression a literal, an open set
/// or an open number of some back end's logic.
/// </summary>
internal sealed class Grounder(ModelTree tree, Domain domain, Logic logic)
{
    /// <summary>Terms that may be grounded, which takes a few seconds.</summary>
    public const int MostSteps = 20_000_000;

    /// <summary>The most items whose every subset may be visited.</summary>
    public const int MostItemsInSubsets = 16;

    private readonly Gates gates = new(logic);
    private readonly Slot[] slots = new Slot[tree.Slots];
    private readonly Dictionary<Question, OpenSet> answers = [];
    private int steps;

    // The values of the quantifiers around the condition that is being required.
    private readonly Stack<ItemSet> enclosing = [];

    // The menu in hand, in the order shown.
    private int[] shown = [];

    public UnknownVariables Unknowns { get; } = new(tree, domain, logic);

    /// <summary>
    /// Whether some answer so far rests on more than the primitive: on a helper, or on a filter elsewhere.
    /// </summary>
    public bool AnswersUseHelpers { get; private set; }

    /// <summary>
    /// For a set from which a condition needs some item, and names no other set: by item, "it serves".
    /// </summary>
    public Dictionary<ItemSet, Literal[]> Picks { get; } = [];

    public void RequireAll()
    {
        tree.Requirements.ForEach(requirement => Require(requirement, isWanted: true, []));
        AnswersUseHelpers = false;
    }

    public Literal AllHold() => gates.All(tree.Requirements.Select(Truth));

    public OpenSet Answer(Question question)
    {
        if (answers.TryGetValue(question, out var known))
            return known;

        slots[ModelTree.MenuSlot].Set = new OpenSet(question.Menu);
        slots[ModelTree.DefaultSlot].Set = new OpenSet(question.Default is { } item ? ItemSet.Of(item) : default);
        shown = domain.Givens?.Shown(question) ?? [];
        return answers[question] = Set(tree.Choose);
    }

    public Literal Gives(Observation row) => gates.AreSame(Answer(row.Question), new OpenSet(row.Chosen));

    public Literal StaysInside(Question question) => gates.IsSubset(Answer(question), new OpenSet(question.Menu));

    /// <summary>
    /// Every part of a set, the empty one first. In the interpreter's order, so that it stops no later than this does.
    /// </summary>
    private static List<ItemSet> Subsets(ItemSet whole)
    {
        if (whole.Count > MostItemsInSubsets)
            throw new FormulaTooLargeException();

        List<ItemSet> parts = [default];
        foreach (var item in whole.ToArray().Reverse())
            parts.AddRange(parts.ConvertAll(part => part | ItemSet.Of(item)));

        return parts;
    }

    private Operation Begin(Term term)
    {
        Spend(1);
        AnswersUseHelpers |= term.Unknown is { IsPart: false };
        return term.Operation;
    }

    private void Spend(int work)
    {
        if ((steps + work) >> 12 != steps >> 12)
            logic.Check();
        if ((steps += work) > MostSteps)
            throw new FormulaTooLargeException();
    }

    /// <summary>A condition has the wanted truth, unless some excuse is true. Most need no gate of their own.</summary>
    private void Require(Term term, bool isWanted, Literal[] excuses)
    {
        if (excuses.Contains(Literal.True))
            return;

        switch (Begin(term), isWanted)
        {
            case (Operation.Not, _):
                Require(term[0], !isWanted, excuses);
                break;
            case (Operation.And, true) or (Operation.Or, false):
                Require(term[0], isWanted, excuses);
                Require(term[1], isWanted, excuses);
                break;
            case (Operation.Or, true) or (Operation.And, false):
                Require(term[1], isWanted, [.. excuses, .. Alternatives(term[0], isWanted)]);
                break;
            case (Operation.ForItems or Operation.ForMenus or Operation.ForObserved, true):
                foreach (var applies in Instances(term))
                {
                    enclosing.Push(slots[term.Number].Set.Sure);
                    Require(term.Operands[^1], isWanted, [.. excuses, !applies]);
                    enclosing.Pop();
                }
                break;
            case (Operation.ForItems, false) when Array.TrueForAll(excuses, excuse => excuse == Literal.False):
                RequireSomeItem(term);
                break;
            case (Operation.Subset or Operation.SameSet, true):
                var (left, right) = (Set(term[0]), Set(term[1]));
                RequireSubset(left, right, excuses);
                RequireSubset(term.Operation == Operation.SameSet ? right : default, left, excuses);
                break;
            case (Operation.Let, _):
                Require(Bind(term), isWanted, excuses);
                break;
            default:
                logic.Require([.. excuses, isWanted ? Truth(term) : !Truth(term)]);
                break;
        }
    }

    /// <summary>Literals of which one is true exactly when a condition has the wanted truth.</summary>
    private Literal[] Alternatives(Term term, bool isWanted)
    {
        if (term.Operation == Operation.Not)
            return Alternatives(term[0], !isWanted);
        if (term.Operation != (isWanted ? Operation.Or : Operation.And))
            return [isWanted ? Truth(term) : !Truth(term)];

        var first = Alternatives(term[0], isWanted);
        return first.Contains(Literal.True) ? first : [.. first, .. Alternatives(term[1], isWanted)];
    }

    /// <summary>
    /// The term says that something holds of all items in its range, and one must be found of which it does not.
    /// </summary>
    private void RequireSomeItem(Term term)
    {
        var range = Set(term[0]);
        Literal[] serves = [.. Instances(term).Select(applies => gates.And(applies, !Truth(term[1])))];
        logic.Require(serves);
        if (range.Open.IsEmpty && enclosing.All(value => value == range.Sure))
            Picks.TryAdd(range.Sure, serves);
    }

    private void RequireSubset(OpenSet part, OpenSet whole, Literal[] excuses)
    {
        foreach (var item in part.Possible - whole.Sure)
            logic.Require([.. excuses, !part[item], whole[item]]);
    }

    /// <summary>Fills a binder's slot with each value in turn, and gives "this value is in its range".</summary>
    private IEnumerable<Literal> Instances(Term binder)
    {
        var range = binder.Operation == Operation.ForObserved ? new OpenSet(ItemSet.All(domain.Items)) : Set(binder[0]);
        var values = binder.Operation switch
        {
            Operation.ForObserved => domain.Menus,
            Operation.ForMenus => Subsets(range.Possible).Skip(1),
            _ => range.Possible.Select(ItemSet.Of),
        };
        Spend(binder.Operation == Operation.ForMenus ? 1 << range.Possible.Count : 0);
        foreach (var value in values)
        {
            slots[binder.Number].Set = new OpenSet(value);
            yield return value.IsSubsetOf(range.Sure) ? Literal.True : gates.All(value.Select(item => range[item]));
        }
    }

    private Term Bind(Term let)
    {
        slots[let.Number] = let[0].Sort switch
        {
            Sort.Truth => new Slot { Truth = Truth(let[0]) },
            Sort.Number => new Slot { Number = Number(let[0]) },
            _ => new Slot { Set = Set(let[0]) },
        };
        return let[1];
    }

    private T Conditional<T>(Term term, Func<Term, T> valueOf, Func<Literal, T, T, T> merge)
    {
        var condition = Truth(term[0]);
        return condition.Variable == 0
            ? valueOf(term[condition == Literal.True ? 1 : 2])
            : merge(condition, valueOf(term[1]), valueOf(term[2]));
    }

    private Literal Truth(Term term) =>
        Begin(term) switch
        {
            Operation.Not => !Truth(term[0]),
            Operation.And => gates.All(term.Operands.Select(Truth)),
            Operation.Or => gates.Any(term.Operands.Select(Truth)),
            Operation.Iff => gates.Same(Truth(term[0]), Truth(term[1])),
            Operation.Subset => gates.IsSubset(Set(term[0]), Set(term[1])),
            Operation.SameSet => gates.AreSame(Set(term[0]), Set(term[1])),
            Operation.Less => gates.IsPositive(Number(term[1]).Plus(Number(term[0]), -1)),
            Operation.SameNumber => IsZero(Number(term[0]).Plus(Number(term[1]), -1)),
            Operation.Related => Related(term, (x, y) => Unknowns.Beats(term.Unknown!, x, y)),
            Operation.Earlier => Related(term, Earlier),
            Operation.ForItems or Operation.ForMenus or Operation.ForObserved => gates.All(
                Instances(term).Select(applies => gates.Or(!applies, Truth(term.Operands[^1])))
            ),
            Operation.If => Conditional(term, Truth, gates.Choose),
            Operation.Let => Truth(Bind(term)),
            _ => slots[term.Number].Truth,
        };

    private OpenNumber Number(Term term) =>
        Begin(term) switch
        {
            Operation.Constant => new OpenNumber(term.Value),
            Operation.Size => Size(Set(term[0])),
            Operation.Add => Number(term[0]).Plus(Number(term[1])),
            Operation.Subtract => Number(term[0]).Plus(Number(term[1]), -1),
            Operation.Multiply => Number(term[0]).Times(Number(term[1])),
            Operation.ValueAt => ValueAt(term, Set(term[0])),
            Operation.If => Conditional(term, Number, (condition, yes, no) =>
                OnlyIf(condition, yes).Plus(OnlyIf(!condition, no))
            ),
            Operation.Let => Number(Bind(term)),
            _ => slots[term.Number].Number,
        };

    private OpenSet Set(Term term) =>
        Begin(term) switch
        {
            Operation.Everything => new OpenSet(ItemSet.All(domain.Items)),
            Operation.Nothing => default,
            Operation.Singleton => Set(term[0]),
            Operation.Union => Merge(Set(term[0]), Set(term[1]), gates.Or),
            Operation.Intersection => Merge(Set(term[0]), Set(term[1]), gates.And),
            Operation.Difference => Merge(Set(term[0]), Set(term[1]), (left, right) => gates.And(left, !right)),
            Operation.Where => Those(term, Set(term[0])),
            Operation.Maximal => Maximal(term.Unknown!, Set(term[0])),
            Operation.Filtered => Filtered(term.Unknown!, Set(term[0])),
            Operation.Unknown => Unknowns.Set(term.Unknown!),
            Operation.Given => new OpenSet(domain.Givens!.Members(term.Given!)),
            Operation.If => Conditional(term, Set, (condition, yes, no) =>
                Merge(yes, no, (left, right) => gates.Choose(condition, left, right))
            ),
            Operation.Let => Set(Bind(term)),
            _ => slots[term.Number].Set,
        };

    private Literal IsZero(OpenNumber number) =>
        gates.And(!gates.IsPositive(number), !gates.IsPositive(number.Times(new OpenNumber(-1))));

    private static OpenNumber Size(OpenSet set) => new(set.Sure.Count, set.Open.Select(item => (set[item], 1m)));

    private OpenNumber OnlyIf(Literal condition, OpenNumber number)
    {
        Spend(number.Terms.Length);
        return new(
            0,
            [
                (condition, number.Constant),
                .. number.Terms.Select(term => (gates.And(condition, term.Literal), term.Weight)),
            ]
        );
    }

    private OpenNumber ValueAt(Term term, OpenSet item)
    {
        var sum = new OpenNumber(0);
        foreach (var each in item.Possible)
        {
            var value = term.Given is { } given
                ? new OpenNumber(domain.Givens![given][each])
                : Unknowns.Number(term.Unknown!, each);
            sum = sum.Plus(OnlyIf(item[each], value));
        }
        return sum;
    }

    private Literal Earlier(int x, int y) =>
        shown.Contains(x) && shown.IndexOf(x) < shown.IndexOf(y) ? Literal.True : Literal.False;

    private Literal Related(Term term, Func<int, int, Literal> beats)
    {
        var (x, y) = (Set(term[0]), Set(term[1]));
        if (x.Open.IsEmpty && y.Open.IsEmpty)
            return beats(x.Sure.First, y.Sure.First);
        Spend(x.Possible.Count * y.Possible.Count);
        return gates.Any(
            from first in x.Possible.ToArray()
            from second in y.Possible.ToArray()
            select gates.All([x[first], y[second], beats(first, second)])
        );
    }

    private OpenSet Merge(OpenSet left, OpenSet right, Func<Literal, Literal, Literal> merge)
    {
        Spend((left.Possible | right.Possible).Count / 4);
        return OpenSet.Of(left.Possible | right.Possible, item => merge(left[item], right[item]));
    }

    private OpenSet Those(Term term, OpenSet range) => OpenSet.Of(range.Possible, item =>
        {
            slots[term.Number].Set = new OpenSet(ItemSet.Of(item));
            return gates.And(range[item], Truth(term[1]));
        });

    private OpenSet Maximal(Unknown relation, OpenSet set)
    {
        Spend(set.Possible.Count * set.Possible.Count);
        return OpenSet.Of(set.Possible, x =>
            gates.All(set.Possible.Select(y => y == x ? set[x] : !gates.And(set[y], Unknowns.Beats(relation, y, x))))
        );
    }

    /// <summary>For an argument that is not known, what is kept of whichever set it turns out to be.</summary>
    private OpenSet Filtered(Unknown filter, OpenSet argument)
    {
        AnswersUseHelpers |= !argument.Open.IsEmpty || (argument.Sure.Count > 1 && domain.IndexOf(argument.Sure) < 0);
        if (argument.Open.IsEmpty)
            return Unknowns.Kept(filter, argument.Sure);

        var menus = Subsets(argument.Open).ConvertAll(part => argument.Sure | part);
        Spend(4 * menus.Count * argument.Possible.Count);
        var cases = menus.ConvertAll(menu =>
            (Applies: gates.AreSame(argument, new OpenSet(menu)), Kept: Unknowns.Kept(filter, menu))
        );
        return OpenSet.Of(argument.Possible, item =>
            gates.Any(cases.Select(each => gates.And(each.Applies, each.Kept[item])))
        );
    }

    private struct Slot
    {
        public Literal Truth;
        public OpenSet Set;
        public OpenNumber Number;
    }
}
