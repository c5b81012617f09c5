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
    public bool IsRelation => Type < UnknownType.Set;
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

    /// <summary>A constant's value, or the slot that is bound or read.</summary>
    public int Number { get; init; }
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
    public List<Term> Requirements { get; } = [];
    public Term Choose { get; set; } = new(Operation.Nothing, Sort.Set);
    public bool ReadsDefaults { get; set; }
    public bool ReadsObserved { get; set; }
    public Unknown? Preference { get; set; }
    public List<Unknown> Grown { get; } = [];
    public int Slots { get; set; } = DefaultSlot + 1;
}
