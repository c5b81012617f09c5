using BoundedChoice.Analysis.Subjects;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Types;

/// <summary>The share of a group that follows some models.</summary>
/// <param name="Models">Their places; none for the rational type.</param>
/// <param name="Share">With its 95% interval.</param>
internal sealed record TypeShare(int[] Models, Estimate Share, double Error)
{
    /// <summary>Before Holm's correction; null for the rational type.</summary>
    public double? P { get; init; }

    public bool IsNamed { get; init; }

    /// <summary>The subjects whose menus cannot test these models, and who so cannot count as followers.</summary>
    public int Untestable { get; init; }
}

/// <summary>
/// The chance that a model would be named, had a quarter of the subjects followed it at each of two strengths.
/// </summary>
internal sealed record StatedPower(int Model, double Mild, double Strong);

/// <summary>The types of one group. A results folder stores this as it is.</summary>
/// <param name="Group">The group; null where there are none.</param>
/// <param name="Subjects">The numbers of those who were tested: all who could have been inconsistent.</param>
internal sealed record TypeResult(string? Group, int[] Subjects)
{
    /// <summary>With fewer, no share can be told from none.</summary>
    public const int LeastSubjects = 20;

    /// <summary>Why there are no types, if a search is to blame.</summary>
    public StopReason Stop { get; init; }

    /// <summary>
    /// The rational type first. Each model that can be tested is in one row. Empty if no test was made.
    /// </summary>
    public TypeShare[] Rows { get; init; } = [];

    /// <summary>The same with near relatives always together, so that groups can be compared.</summary>
    public TypeShare[] Families { get; init; } = [];

    /// <summary>By tested subject and row. Empty for one whose menus cannot test the models that matter.</summary>
    public double[][] Probabilities { get; init; } = [];

    /// <summary>Whether those who follow no named model are about as inconsistent as random choosers.</summary>
    public bool RestAreErratic { get; init; }

    /// <summary>Of the models that are not named, where it is known.</summary>
    public StatedPower[] Powers { get; init; } = [];

    /// <summary>Set where a model is named, an order is in doubt, and <see cref="MenuSlips"/> could not be tried.</summary>
    public Shuffling? Shuffling { get; init; }

    /// <summary>The number of people who were simulated.</summary>
    public int Draws { get; init; }

    public bool HasTooFew() => Subjects.Length < LeastSubjects;

    public List<TypeShare> Named() => [.. Rows.Where(row => row.IsNamed).OrderByDescending(row => row.Share.Value)];

    public TypeShare? RowOf(int model) => Array.Find(Rows, row => row.Models.Contains(model));

    /// <summary>
    /// A subject's likeliest type, with its probability. Models that are not named count with the rational type. Null
    /// if the subject was not tested, or no model is named.
    /// </summary>
    public (TypeShare Type, double Probability)? LabelOf(int subject)
    {
        if (ProbabilitiesOf(subject) is not { } own || !Array.Exists(Rows, row => row.IsNamed))
            return null;
        List<(TypeShare Type, double Probability)> named = [.. Rows.Zip(own).Where(each => each.First.IsNamed)];
        var rest = Math.Round(1 - named.Sum(each => each.Probability), 4);
        return named.Prepend((Type: Rows[0], Probability: Math.Max(0, rest))).MaxBy(each => each.Probability);
    }

    public double[]? ProbabilitiesOf(int subject) =>
        Probabilities.ElementAtOrDefault(Array.BinarySearch(Subjects, subject)) is [_, ..] own ? own : null;
}
