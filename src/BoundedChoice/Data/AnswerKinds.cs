namespace BoundedChoice.Data;

/// <summary>
/// What a subject may answer besides one item. Random subjects choose uniformly among all that is allowed.
/// </summary>
[Flags]
public enum AnswerKinds
{
    /// <summary>Nothing else.</summary>
    OneItem = 0,

    /// <summary>No item.</summary>
    Deferral = 1,

    /// <summary>Several items.</summary>
    Sets = 2,

    /// <summary>Any part of the menu.</summary>
    All = Deferral | Sets,
}

internal static class Answers
{
    public static BigInteger CountFor(this AnswerKinds kinds, int menuSize)
    {
        var nonEmpty = kinds.HasFlag(AnswerKinds.Sets) ? (BigInteger.One << menuSize) - 1 : menuSize;
        return kinds.HasFlag(AnswerKinds.Deferral) ? nonEmpty + 1 : nonEmpty;
    }

    /// <summary>Every answer to a small menu.</summary>
    public static ItemSet[] To(this AnswerKinds kinds, ItemSet menu)
    {
        List<ItemSet> answers = [default];
        foreach (var item in menu)
        {
            var smaller = kinds.HasFlag(AnswerKinds.Sets) ? answers.Count : 1;
            answers.AddRange(answers[..smaller].ConvertAll(answer => answer | ItemSet.Of(item)));
        }
        return [.. answers.Skip(kinds.HasFlag(AnswerKinds.Deferral) ? 0 : 1)];
    }
}

/// <summary>What a dataset's kept rows hold. It decides which models suit them.</summary>
internal readonly record struct DataShape(AnswerKinds Answers, bool HasDefaults)
{
    public static DataShape Of(IEnumerable<Subject> subjects)
    {
        var answers = AnswerKinds.OneItem;
        var hasDefaults = false;
        foreach (var subject in subjects)
        {
            foreach (var observation in subject.Observations)
            {
                answers |= observation.Kind;
                hasDefaults |= observation.Default is not null;
            }
        }
        return new DataShape(answers, hasDefaults);
    }
}
