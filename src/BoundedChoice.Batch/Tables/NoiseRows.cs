using BoundedChoice.Analysis;
using BoundedChoice.Batch.Text;
using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Batch.Tables;

/// <summary>The rows about twins, and what they come to in words.</summary>
internal static class NoiseRows
{
    public static void AddNoise(
        this RowBuffer rows,
        ChoiceModel model,
        NoiseKind kind,
        NoiseResult result,
        string? group
    )
    {
        rows.About(model).Text(NoisyMaximiser.NameOf(kind)).Number(result.Subjects);
        rows.Real(result.HitRate).Real(result.ExpectedHitRate).Real(result.MeanScore);
        rows.AddExpectation(result).End(group);
    }

    public static void AddOwnNoise(
        this RowBuffer rows,
        SubjectResult subject,
        ChoiceModel model,
        Score score,
        NoiseKind kind,
        NoiseResult result
    )
    {
        rows.Text(subject.Id).About(model).Text(NoisyMaximiser.NameOf(kind));
        rows.Number(subject.Rational.Value).Number(score.Value).AddExpectation(result).End(subject.Group);
    }

    /// <summary>
    /// Which models are beyond noise. Whoever shows this must show <see cref="NoiseTest.Caveat"/> too.
    /// </summary>
    public static string Verdict(NoiseTest test, Func<int, string> nameOf)
    {
        if (test.IsOutOfScope)
        {
            return "No noise test was made, since it covers only single choices with no default. So a good fit "
                + "may be noise and no more.";
        }
        var beyond = test.Models.FindAll(model => test.IsBeyondNoise(model) == true);
        var open = test.Models.FindAll(model => test.IsBeyondNoise(model) is null);
        var sentences = new List<string>();
        if (beyond.Count > 0)
        {
            var named = Words.List(
                beyond.Select(model => $"{nameOf(model)} (adjusted p {PValue(test.AdjustedP(model)!.Value)})")
            );
            sentences.Add(
                $"Beyond noise: {named}. The non-rational subjects score better there than noisy utility "
                    + "maximisers who are as far from rational."
            );
            sentences.Add(
                "A model can pass because people follow a similar one, so this does not choose among models."
            );
        }
        else if (open.Count < test.Models.Count)
        {
            var which = open.Count == 0 ? "No model" : "No model that could be tested";
            sentences.Add(
                $"{which} is beyond noise: none fits the non-rational subjects significantly better than it fits "
                    + "every kind of noisy utility maximiser who is as far from rational."
            );
        }
        foreach (var alike in open.GroupBy(model => WhyUntested(test, model)))
        {
            var names = alike.Count() == test.Models.Count ? "any model" : Words.List(alike.Select(nameOf));
            sentences.Add($"The noise test could not be made for {names}, because {alike.Key}.");
        }
        var untested = test
            .Models.Except(open)
            .SelectMany(model => NoiseTest.Kinds, (model, kind) => test[model, kind].Untested);
        if (untested.DefaultIfEmpty().Max() is > 0 and var most)
        {
            sentences.Add(
                $"The test leaves out up to {Words.Count(most, "subject")} for whom no twin was found within its limit of work."
            );
        }
        return string.Join(' ', sentences);
    }

    private static string PValue(double p) => p < 0.001 ? "< 0.001" : $"= {p:0.000}";

    private static string WhyUntested(NoiseTest test, int model)
    {
        var result = NoiseTest.Kinds.Select(kind => test[model, kind]).First(each => each.P is null);
        return result.Status switch
        {
            SearchStatus.Empty => "no non-rational subject was analysed",
            SearchStatus.Infeasible => "some subject has no score",
            _ when result.Stop == StopReason.Limit =>
                "no twins were found; on a large design, --simulations N asks for them",
            _ => result.Stop.Because(),
        };
    }

    private static RowBuffer AddExpectation(this RowBuffer rows, NoiseResult result) =>
        rows.Real(result.ExpectedMeanScore)
            .Real(result.P)
            .Text(result.Method)
            .Number(result.Draws)
            .Text(ResultRows.Name(result.Status));
}
