using System.Collections;

namespace BoundedChoice.Analysis.Sampling;

/// <summary>
/// One representative for each class of the possible subjects on a design, with the size of its class. Subjects are in
/// one class when they differ by a symmetry of the design, or by the order of their answers to a repeated menu.
/// </summary>
internal sealed class SubjectClasses
{
    private readonly Design design;

    // By question: its answers; then each way to share its showings among them, and in how many orders that can happen.
    private readonly ItemSet[][] answers;
    private readonly (int[] Counts, BigInteger Orders)[][] outcomes;

    // A profile is a number with one digit for each question. By class: the least of its numbers, and how many it has.
    private readonly List<int> numbers = [];
    private readonly List<int> sizes = [];

    public SubjectClasses(Design design, CancellationToken interrupt)
    {
        this.design = design;
        answers = Array.ConvertAll(design.Questions, asked => design.Answers.To(asked.Question.Menu));
        outcomes = [.. design.Questions.Select((asked, index) => Shares(asked.Times, answers[index].Length).ToArray())];
        var places = new int[outcomes.Length + 1];
        places[0] = 1;
        for (var menu = 0; menu < outcomes.Length; menu++)
            places[menu + 1] = checked(places[menu] * outcomes[menu].Length);

        var symmetries = design.Symmetries;
        var terms = ImageTerms(symmetries, places);
        var seen = new BitArray(places[^1]);
        var images = new int[symmetries.Length];
        for (var number = 0; number < seen.Length; number++)
        {
            if (seen[number])
                continue;
            interrupt.ThrowIfCancellationRequested();
            Array.Clear(images);
            for (var menu = 0; menu < outcomes.Length; menu++)
            {
                var term = terms[menu][number / places[menu] % outcomes[menu].Length];
                Vectors.AddMultiple<int>(images, term, 1);
            }
            var distinct = 0;
            foreach (var image in images)
            {
                if (!seen[image])
                    distinct++;
                seen[image] = true;
            }
            numbers.Add(number);
            sizes.Add(distinct);
        }
    }

    public int Count => numbers.Count;

    public (Profile Profile, BigInteger Size) this[int index]
    {
        get
        {
            var (number, size) = (numbers[index], (BigInteger)sizes[index]);
            var rows = new List<Observation>();
            var counts = new int[design.Domain.Cells];
            var isByCell = design.AsksOnlySingleChoices;
            for (var menu = 0; menu < outcomes.Length; menu++)
            {
                var (shares, orders) = outcomes[menu][number % outcomes[menu].Length];
                if (isByCell)
                    shares.CopyTo(counts, design.Domain.FirstCell(menu));
                for (var answer = 0; answer < shares.Length && !isByCell; answer++)
                {
                    for (var time = 0; time < shares[answer]; time++)
                        rows.Add(design.Questions[menu].Question.Answered(answers[menu][answer]));
                }
                (number, size) = (number / outcomes[menu].Length, size * orders);
            }
            return (
                isByCell
                    ? new Profile(design.Domain, counts)
                    : Profile.Of(design.Domain, CollectionsMarshal.AsSpan(rows)),
                size
            );
        }
    }

    /// <summary>How many profiles there are, and about how many classes, without listing either.</summary>
    public static (double Profiles, double Classes) Estimate(Design design)
    {
        var profiles = 1.0;
        foreach (var (question, times) in design.Questions)
        {
            // The binomial coefficient of times + others over the smaller of the two.
            var others = (double)design.Answers.CountFor(question.Menu.Count) - 1;
            for (var step = 1; step <= Math.Min(times, others); step++)
                profiles = profiles * (Math.Max(times, others) + step) / step;
        }
        return (profiles, profiles / design.Symmetries.Length);
    }

    /// <summary>By menu, digit and symmetry: what that digit adds to the number of the image.</summary>
    private int[][][] ImageTerms(Relabelling[] symmetries, int[] places)
    {
        var digits = Array.ConvertAll(outcomes, ways =>
            ways.Index().ToDictionary(way => string.Join(',', way.Item.Counts), way => way.Index)
        );
        return [.. outcomes.Select((ways, menu) => Array.ConvertAll(ways, way => Terms(menu, way.Counts)))];

        int[] Terms(int menu, int[] counts) => Array.ConvertAll(symmetries, map =>
            {
                var image = design.Questions[menu].Map(map.Items);
                var target = Array.IndexOf(design.Questions, image);
                var moved = new int[counts.Length];
                for (var answer = 0; answer < moved.Length; answer++)
                    moved[Array.IndexOf(answers[target], answers[menu][answer].Map(map.Items))] = counts[answer];
                return digits[target][string.Join(',', moved)] * places[target];
            });
    }

    private static IEnumerable<(int[] Counts, BigInteger Orders)> Shares(int showings, int items)
    {
        if (items == 1)
        {
            yield return ([showings], 1);
            yield break;
        }
        var binomial = BigInteger.One;
        for (var first = 0; first <= showings; binomial = binomial * (showings - first) / ++first)
        {
            foreach (var (rest, orders) in Shares(showings - first, items - 1))
                yield return ([first, .. rest], binomial * orders);
        }
    }
}
