using BoundedChoice.Encodings;

namespace BoundedChoice.Solving.Scoring;

/// <summary>Output i is forced true when more than i of the inputs are.</summary>
internal sealed record Counter(Literal[] Inputs, Literal[] Exceeds);

/// <summary>A primitive attains the score exactly when the required literals can hold.</summary>
/// <param name="Counters">Each may count the outputs of those before it.</param>
/// <param name="Required">Literals of demands, and bounds on counters.</param>
internal sealed record ScoreCondition(List<Counter> Counters, List<Literal> Required);
