using System.Globalization;

namespace BoundedChoice.Tests.Support;

/// <summary>Checks certificates from their files alone, with none of the product's code.</summary>
internal static class Proofs
{
    public static bool CadicalRefutes(string formula) =>
        Workspace
            .Wait(Workspace.Start(Workspace.Need("cadical"), ["-q", formula]))
            .Output.Contains("s UNSATISFIABLE", StringComparison.Ordinal);

    /// <summary>
    /// Each lemma must give a conflict by unit propagation once it is denied, and the last must be empty.
    /// </summary>
    public static bool Verifies(string formula, string proof)
    {
        var containing = new Dictionary<int, List<int[]>>();
        var shortest = new List<int[]>();
        Clauses(formula).ForEach(Add);
        var lemmas = Clauses(proof);
        foreach (var lemma in lemmas)
        {
            if (!Conflicts(lemma))
                return false;
            Add(lemma);
        }
        return lemmas is [.., []];

        void Add(int[] clause)
        {
            if (clause.Length < 2)
                shortest.Add(clause);
            foreach (var literal in clause)
                (containing.TryGetValue(literal, out var known) ? known : containing[literal] = []).Add(clause);
        }

        bool Conflicts(int[] denied)
        {
            var isTrue = denied.Select(literal => -literal).ToHashSet();
            var waiting = new Queue<int[]>(
                shortest.Concat(denied.SelectMany(literal => containing.GetValueOrDefault(literal, [])))
            );
            while (waiting.TryDequeue(out var clause))
            {
                var open = Array.FindAll(clause, literal => !isTrue.Contains(-literal));
                if (open is [])
                    return true;
                if (open is [var unit] && isTrue.Add(unit))
                    containing.GetValueOrDefault(-unit, []).ForEach(waiting.Enqueue);
            }
            return false;
        }
    }

    private static List<int[]> Clauses(string file) =>
        [
            .. File.ReadLines(file)
                .Where(line => line is not ['c' or 'p', ..])
                .Select(line =>
                    line.Split(' ')[..^1]
                        .Select(word => int.Parse(word, CultureInfo.InvariantCulture))
                        .Distinct()
                        .ToArray()
                ),
        ];
}
