using BoundedChoice.Analysis.Sampling;
using BoundedChoice.Solving;

namespace BoundedChoice.Analysis.Areas;

/// <summary>
/// One subject's scores without their one-item menus. Some models excuse any answer to those, and would otherwise seem
/// best for that alone.
/// </summary>
/// <param name="Subject">Their place in the dataset.</param>
/// <param name="Choices">How many they made from menus of two or more.</param>
/// <param name="Scores">By model; null where it is not known, or there is none.</param>
/// <param name="Random">By model, the mean score of uniform random subjects on the same menus.</param>
internal sealed record LargerMenuScores(int Subject, int Choices, int?[] Scores, double?[] Random)
{
    private const int DrawsInAll = 400;

    /// <summary>Empty unless someone was shown one item alone, and some model is asked about such menus.</summary>
    public static LargerMenuScores[] Of(Sampler sampler, IReadOnlyList<Subject> subjects)
    {
        var (models, budget) = (sampler.Models, sampler.Options.Budget);
        if (!models.Any(model => model.ChoosesSets) || !subjects.Any(subject => subject.Observations.Any(IsOfOneItem)))
            return [];
        var people = (
            from each in subjects.Index()
            where !each.Item.IsTooLarge && !each.Item.Observations.All(IsOfOneItem)
            let rest = each.Item.Restrict(each.Item.Observations.Where(row => !IsOfOneItem(row)))
            select (Number: each.Index, Larger: rest, Design: Design.Of(rest).Allowing(Design.Of(each.Item).Answers))
        ).ToList();
        var own = sampler.Pool.Map(people.Count, (worker, job) =>
            ScoresOf(worker, Profile.Of(people[job].Larger)).Result
        );

        var rounds = (DrawsInAll + subjects.Count - 1) / subjects.Count;
        var streams = people.ConvertAll(person => new SplitMix(
            SplitMix.SeedFor(sampler.Seed, "larger menus"),
            person.Number
        ));
        var draws = Enumerable
            .Range(0, rounds * people.Count)
            .Select(job => job % people.Count)
            .Where(person => people[person].Design.Domain.Cells <= budget.Times(DesignSize.MostCellsOfSmall))
            .Select(person => (Person: person, Profile: Simulation.Uniform(people[person].Design, streams[person])))
            .ToList();
        var drawn = sampler
            .Pool.Spend(draws.Count, new Allowance(budget.LargerMenus), (worker, job) =>
                ScoresOf(worker, draws[job].Profile)
            )
            .Index()
            .ToLookup(draw => draws[draw.Index].Person, draw => draw.Item);
        return
        [
            .. people.Select(
                (person, place) =>
                    new LargerMenuScores(
                        person.Number,
                        person.Larger.Observations.Length,
                        own[place],
                        [.. models.Select((_, model) => Mean(drawn[place], model))]
                    )
            ),
        ];

        Charged<int?[]> ScoresOf(Worker worker, Profile profile)
        {
            var person = worker.OpenForBudget(profile, models);
            var scores = sampler.Score(person, null, _ => budget.AtLeastUsual.OneScore);
            return new(Array.ConvertAll(scores, score => score.Value), person.Steps);
        }
    }

    private static bool IsOfOneItem(Observation row) => row.Menu.Count == 1;

    private static double? Mean(IEnumerable<int?[]> draws, int model) =>
        draws.Any(draw => draw[model] is null) ? null : draws.Average(draw => draw[model]);
}
