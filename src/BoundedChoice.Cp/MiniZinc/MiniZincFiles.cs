using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Cp.MiniZinc;

/// <summary>The MiniZinc models that the program carries, and the data that they take.</summary>
internal static class MiniZincFiles
{
    public static IEnumerable<(string Name, string Text)> Models()
    {
        var assembly = typeof(MiniZincFiles).Assembly;
        foreach (var name in assembly.GetManifestResourceNames().Order(StringComparer.Ordinal))
        {
            using var reader = new StreamReader(assembly.GetManifestResourceStream(name)!);
            yield return (name, reader.ReadToEnd());
        }
    }

    public static string ModelFile(ChoiceModel model) =>
        model is RationalChoice or Shortlisting or LimitedConsideration
            ? $"{model.Name.Split(':')[0]}.mzn"
            : throw new SolverException($"{model.Name} has no MiniZinc model. It needs Z3: use --backend z3.");

    public static string Data(Problem problem)
    {
        var choices = problem.Profile.Choices().ToList();
        var variant = problem.Model as LimitedConsideration;
        return $"""
            semantics = {problem.Model.Semantics};
            n = {problem.Domain.Items};
            m = {problem.Domain.Menus.Length};
            menu = [{string.Join(
                ", ",
                problem.Domain.Menus.Select(menu => $"{{{string.Join(',', menu.ToArray().Select(item => item + 1))}}}")
            )}];
            k = {choices.Count};
            shown = [{string.Join(", ", choices.Select(choice => choice.Menu + 1))}];
            choice = [{string.Join(", ", choices.Select(choice => choice.Item + 1))}];
            times = [{string.Join(", ", choices.Select(choice => choice.Count))}];
            attention_floor = {variant?.Floor ?? 0};
            wide_menus = {variant?.Wide ?? 0};

            """;
    }
}
