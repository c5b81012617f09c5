namespace BoundedChoice.Encodings;

/// <summary>A propositional variable or its negation. The default is the constant <see cref="True"/>.</summary>
public readonly record struct Literal
{
    internal Literal(int code) => Code = code;

    /// <summary>The literal that holds in every assignment.</summary>
    public static Literal True => default;

    /// <summary>The literal that holds in none.</summary>
    public static Literal False => !True;

    /// <summary>Twice the variable, plus one if negated. Variable 0 is the constant.</summary>
    internal int Code { get; }

    internal int Variable => Code >> 1;

    internal bool IsNegated => (Code & 1) != 0;

    /// <summary>The negation.</summary>
    public static Literal operator !(Literal literal) => new(literal.Code ^ 1);
}

/// <summary>The truth values that a solver found.</summary>
public interface IAssignment
{
    /// <summary>Whether the literal is true.</summary>
    bool Holds(Literal literal);
}
