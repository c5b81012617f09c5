using BoundedChoice.Encodings;

namespace BoundedChoice.Solving;

internal enum VerifyLevel
{
    None,

    /// <summary>Scores, within a fixed amount of work.</summary>
    Sample,

    /// <summary>Every score, and every complete list.</summary>
    All,
}

/// <summary>
/// Which problems a sample takes: a spread of them, until their estimated cost passes a fixed amount. It depends on the
/// choices alone, so every machine and every shard has the same plan.
/// </summary>
internal static class VerificationPlan
{
    /// <summary>Costs are in microseconds of Z3, each of which counts as so many steps.</summary>
    private const int StepsForCost = 200;

    /// <summary>What Z3 takes for a problem on a formula of its own.</summary>
    public static long Cost(Domain domain) => 8000 + 4 * Size(domain);

    /// <summary>Problem s × models + m is subject s under model m.</summary>
    public static IEnumerable<long> Sample(Func<int, Profile> profileOf, int subjects, ChoiceModel[] models)
    {
        var asked = new HashSet<Problem>();
        var loaded = new HashSet<(Domain, ChoiceModel)>();
        var spent = 0L;
        foreach (var number in Spread((long)subjects * models.Length))
        {
            yield return number;

            var problem = new Problem(profileOf((int)(number / models.Length)), models[number % models.Length]);
            if (problem.IsTooLarge || !asked.Add(problem))
                spent += 5;
            else if (Z3Checker.CanShare(problem) && !loaded.Add((problem.Domain, problem.Model)))
                spent += Size(problem.Domain) / 2;
            else
                spent += Cost(problem.Domain);
            if (StepsForCost * spent > Budget.Verification)
                yield break;
        }
    }

    /// <summary>
    /// About how many clauses the larger models have: for triples of items, cells and pairs of menus.
    /// </summary>
    private static long Size(Domain domain)
    {
        var (items, menus) = ((long)domain.Items, (long)domain.Menus.Length);
        return items * items * items + domain.Cells * items + menus * menus;
    }

    /// <summary>
    /// Steps of the golden ratio leave no large gap, wherever they stop, and reach every number once.
    /// </summary>
    private static IEnumerable<long> Spread(long count)
    {
        var step = (long)(0.618 * count);
        while (count > 0 && !BigInteger.GreatestCommonDivisor(step, count).IsOne)
            step++;

        for (long taken = 0, next = 0; taken < count; taken++, next = (next + step) % count)
            yield return next;
    }
}
