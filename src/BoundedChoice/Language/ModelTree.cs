namespace BoundedChoice.Language;

internal enum UnknownType
{
    Relation,
    Asymmetric,
    Acyclic,
    Tournament,
    Partial,
    Linear,
    Weak,
    Number,
    Set,
    Filter,
    Choice,
}

/// <summary>Something that a model's text leaves to be found.</summary>
/// <param name="Number">Its place among the model's unknowns.</param>
/// <param name="Name">What the text calls it.</param>
/// <param name="Type">What it must be.</param>
/// <param name="IsPart">False for a helper.</param>
internal sealed record Unknown(int Number, string Name, UnknownType Type, bool IsPart)
{
    public bool IsRelation => Type < UnknownType.Number;

    /// <summary>The least and the greatest value of a number.</summary>
    public (int Least, int Most) Range { get; init; }
    public bool IsFilter => Type > UnknownType.Set;

    /// <summary>Whether all its values are equally large, so that none contains another.</summary>
    public bool IsTotal => Type is UnknownType.Linear or UnknownType.Tournament or UnknownType.Choice;
}

internal enum Sort
{
    Truth,
    Number,
    Item,
    Set,
    Relation,
    Filter,

    /// <summary>A number for each item.</summary>
    Measure,

    /// <summary>An argument of an abbreviation that has not been used yet.</summary>
    Any,
}

/// <summary>An item counts as the set that holds it, so the operations on sets serve items too.</summary>
internal enum Operation
{
    Not,
    And,
    Or,
    Iff,
    Subset,
    SameSet,
    Less,
    SameNumber,

    /// <summary>The unknown relation holds between two items.</summary>
    Related,

    /// <summary>Both items are in the menu that is asked, and the first stood before the second.</summary>
    Earlier,

    /// <summary>The second operand holds with the slot as each item of the first.</summary>
    ForItems,

    /// <summary>The same for each non-empty part of the first operand.</summary>
    ForMenus,

    /// <summary>The only operand holds with the slot as each observed menu.</summary>
    ForObserved,
    Constant,
    Size,
    Add,
    Subtract,

    /// <summary>One of the operands depends on no unknown.</summary>
    Multiply,

    /// <summary>The value at an item of an unknown or given number.</summary>
    ValueAt,
    Everything,
    Nothing,
    Singleton,
    Union,
    Difference,
    Intersection,

    /// <summary>The items of the first operand for which, as the slot, the second holds.</summary>
    Where,
    Maximal,
    Filtered,

    /// <summary>The unknown itself.</summary>
    Unknown,

    /// <summary>The given fact itself.</summary>
    Given,
    If,

    /// <summary>The second operand, with the slot as the value of the first.</summary>
    Let,
    Slot,
}

/// <summary>A checked expression, with its abbreviations written out and each bound name as a numbered slot.</summary>
internal sealed class Term(Operation operation, Sort sort, params Term[] operands)
{
    public Operation Operation => operation;
    public Sort Sort => sort;
    public Term[] Operands => operands;

    /// <summary>The slot that is bound or read.</summary>
    public int Number { get; init; }

    /// <summary>That of a constant.</summary>
    public decimal Value { get; init; }

    public Given? Given { get; init; }

    /// <summary>The abbreviation that stands for a relation. No finished tree has one.</summary>
    public Scope? Abbreviation { get; init; }

    /// <summary>Whether its value may depend on an unknown. A slot is told so.</summary>
    public bool IsOpen
    {
        get => field || Unknown is not null;
        init;
    } = Array.Exists(operands, operand => operand.IsOpen);
    public Unknown? Unknown { get; init; }

    public Term this[int operand] => operands[operand];
}

/// <summary>A checked model: all that the compilers and the interpreter share.</summary>
internal sealed class ModelTree
{
    /// <summary>The slots of the menu and of the default in <see cref="Choose"/>.</summary>
    public const int MenuSlot = 0,
        DefaultSlot = 1;

    public string? Title { get; set; }
    public string? Source { get; set; }
    public AnswerKinds Answers { get; set; }
    public List<Unknown> Unknowns { get; } = [];
    public List<Given> Given { get; } = [];

    public List<Term> Requirements { get; } = [];
    public Term Choose { get; set; } = new(Operation.Nothing, Sort.Set);
    public bool ReadsDefaults { get; set; }
    public bool ReadsObserved { get; set; }

    /// <summary>The most decimal places of any constant.</summary>
    public int Places { get; set; }

    /// <summary>In an axiom, the unknown c with choose(A) = c(A).</summary>
    public Unknown? ChoiceFunction =>
        !ReadsDefaults
        && Choose is { Operation: Operation.Filtered, Operands: [{ Operation: Operation.Slot, Number: MenuSlot }] }
            ? Choose.Unknown
            : null;

    public Unknown? Preference { get; set; }
    public List<Unknown> Grown { get; } = [];
    public int Slots { get; set; } = DefaultSlot + 1;
}
