namespace BoundedChoice.Language;

/// <summary>
/// What people write that the language lacks, and what to write instead. Without this it would read as a slip.
/// </summary>
internal static partial class Gaps
{
    /// <param name="text">The model.</param>
    /// <param name="offset">Where it could not be understood.</param>
    /// <param name="word">What stands there.</param>
    public static string? At(string text, int offset, string word)
    {
        var around = text[Math.Max(0, offset - 1)..Math.Min(text.Length, offset + 2)];
        if (around.Contains("==", StringComparison.Ordinal) || around.Contains("=>", StringComparison.Ordinal))
            return "the language has no == or =>. Write = for 'equals', and -> for 'implies'.";
        if (word == ":" && AfterQuantifier().IsMatch(text.AsSpan(0, offset)))
        {
            return "the language has no quantifier over relations, numbers or anything but items and menus. "
                + "Write 'x in X' or 'menu A'. For 'there is a relation', declare it with 'helper'.";
        }
        return Of(word.StartsWith('"') ? "\"" : word);
    }

    public static string? Of(string word) =>
        Lack(word) is var (what, instead) ? $"the language has no {what}. {instead}" : null;

    private static (string What, string Instead)? Lack(string word) =>
        word switch
        {
            "/" or "%" or "^" or "log" or "exp" or "sqrt" => (
                "division, powers or other functions of numbers",
                "Multiply both sides, as in 2 * a < b, or give the result as a column of --attributes."
            ),
            "sum" or "mean" or "count" or "card" or "len" => (
                "sums over a set",
                "size({x in S : P}) counts items, and + adds a fixed number of terms."
            ),
            "min" or "argmin" or "argmax" or "best" or "worst" => (
                $"'{word}'",
                "Write 'let below(x, y) = u(x) < u(y)', or R(y, x) for a relation, and then max(below, A)."
            ),
            "abs" => ("'abs'", "Write 'if a < 0 then 0 - a else a'."),
            "|" or "&" or "!" or "~" or "∧" or "∨" or "¬" => (
                $"'{word}' of this kind",
                "Write 'and', 'or' and 'not' for conditions, + for a union, and size(S) for a size."
            ),
            "∀" or "∃" or "∈" or "∉" or "⊆" or "⊂" or "∪" or "∩" or "\\" or "→" or "≠" or "≤" or "≥" or "∅" => (
                $"sign {word}",
                "Write forall, exists, in, notin, subset, +, &, -, ->, !=, <=, >= and {}."
            ),
            "\"" => ("names of items", "Mark the item in a column of --attributes, and write 'given special : set'."),
            "true" or "false" => ($"'{word}'", "Write X = X for what always holds, and X != X for what never does."),
            "closure" or "transitive" => (
                "transitive closure",
                "Declare 'helper T : partial order', and require that the relation lies within it."
            ),
            "real" or "float" or "int" or "integer" or "utility" => (
                $"type '{word}'",
                "Write 'find u : number from 0 to 9' for a whole number for each item, or 'weak order' if only the ranking matters."
            ),
            "probability" or "random" or "prob" => (
                "chance",
                "Write how one person chooses. The command 'stochastic' tests mixtures of such people."
            ),
            "previous" or "last" or "history" => (
                "memory of earlier rows",
                "Put the earlier choice in a column 'default', and write choose(A, D)."
            ),
            _ => null,
        };

    [GeneratedRegex(@"\b(forall|exists)\s+\w+\s*\z")]
    private static partial Regex AfterQuantifier();
}
