using BoundedChoice.Encodings;

namespace BoundedChoice.Analysis.Subjects;

/// <summary>
/// Each subject's most frequent answer to each menu, as one showing of the design. Simulated people answer each showing
/// afresh, so anyone who remembered an answer would beat them if the repeats were kept.
/// </summary>
internal sealed class UsualAnswers
{
    private const int RoundsForTies = 5;

    public UsualAnswers(DesignIndex dataset, IReadOnlyCollection<ChoiceModel> models, long seed)
    {
        if (!AreNeeded(dataset))
        {
            (Versions, Rounds) = (
                dataset,
                [
                    [.. Enumerable.Range(0, dataset.Subjects.Count)],
                ]
            );
            return;
        }

        var versions = new List<Subject>();
        var keepsDefaults = models.Any(model => model.ReadsDefaults);
        var numbers = dataset.Subjects.Select(subject => AddVersions(subject, keepsDefaults, seed, versions)).ToList();
        var rounds = versions.Count > dataset.Subjects.Count ? RoundsForTies : 1;
        Versions = new DesignIndex(versions, models);
        Rounds = [.. Enumerable.Range(0, rounds).Select(round => numbers.Select(own => own[round]).ToArray())];
    }

    /// <summary>The subjects with their usual answers. One with ties may have several versions.</summary>
    public DesignIndex Versions { get; }

    /// <summary>By way of breaking the ties, and by subject: the number of their version.</summary>
    public int[][] Rounds { get; }

    public static bool AreNeeded(DesignIndex dataset) => dataset.Designs.Any(design => design.HasRepeats);

    /// <summary>One answer to each question, in order. A tie is broken at random.</summary>
    public static Observation[] Of(IEnumerable<Observation> rows, SplitMix random) => Pick(Commonest(rows), random);

    private static List<Tally[]> Commonest(IEnumerable<Observation> rows)
    {
        var tallies = Profile.Sorted(rows.CountBy(row => row).Select(row => new Tally(row.Key, row.Value)));
        return Tally
            .ByQuestion(tallies)
            .ConvertAll(rivals =>
            {
                var most = rivals.Max(rival => rival.Count);
                return Array.FindAll(rivals, rival => rival.Count == most);
            });
    }

    private static Observation[] Pick(List<Tally[]> commonest, SplitMix random) =>
        [.. commonest.Select(tied => tied[random.Below(tied.Length)].Observation)];

    /// <summary>In the order in which the menu was shown when the subject first gave this answer.</summary>
    private static Observation WithItsOrder(Observation usual, Subject subject)
    {
        var first = subject.Observations.First(row =>
            row.Menu == usual.Menu && row.Chosen == usual.Chosen && (usual.Default ?? row.Default) == row.Default
        );
        return new Observation(usual.Question with { Order = first.Question.Order }, usual.Chosen);
    }

    /// <returns>The number of the subject's version in each round.</returns>
    private static int[] AddVersions(Subject subject, bool keepsDefaults, long seed, List<Subject> versions)
    {
        var rows = subject.Observations.Select(row =>
            keepsDefaults ? row.Unordered : new Observation(row.Menu, row.Chosen)
        );
        var commonest = Commonest(rows);
        var random = SplitMix.Named(seed, $"usual answers {subject.Id} {subject.Group}");
        var first = versions.Count;
        var numbers = new int[RoundsForTies];
        for (var round = 0; round < numbers.Length; round++)
        {
            var answers = Pick(commonest, random);
            if (subject.Givens is not null)
                answers = Array.ConvertAll(answers, answer => WithItsOrder(answer, subject));
            var known = versions.FindIndex(first, version => version.Observations.SequenceEqual(answers));
            numbers[round] = known >= 0 ? known : versions.Count;
            if (known < 0)
                versions.Add(subject.Answering(answers));
        }
        return numbers;
    }
}
