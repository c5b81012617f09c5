namespace BoundedChoice.Batch.Storage;

internal sealed record StoredScore(SearchStatus Status, int Lower, int? Upper, StopReason Stop)
{
    public static StoredScore Of(Score score) => new(score.Status, score.Lower, score.Upper, score.Stop);

    public Score Restore() => new(Status, Lower, Upper) { Stop = Stop };
}

internal sealed record StoredListing(SearchStatus Status, long Count, StopReason Stop)
{
    /// <summary>The count as text, where it is too large for the number.</summary>
    public string? Large { get; init; }

    public static StoredListing? Of(Listing? listing) =>
        listing is { } found
            ? new(found.Status, found.Count, found.Stop)
            {
                Large = found.Count == long.MaxValue ? $"{found.ExactCount}" : null,
            }
            : null;

    public Listing Restore() =>
        Large is null
            ? new(Status, Count) { Stop = Stop }
            : Listing.Of(BigInteger.Parse(Large, CultureInfo.InvariantCulture), Stop);
}

/// <summary>The pairs of one relation, as x, y, x, y and so on.</summary>
internal sealed record StoredRelation(FactKind Kind, int[] Pairs)
{
    /// <summary>That of its part, where a model's text names it.</summary>
    public string? Part { get; init; }

    public IEnumerable<Fact> Restore(ChoiceModel model)
    {
        var type = model.Description.Facts.Single(type => type.Kind == Kind && type.Part == Part);
        return Pairs.Chunk(2).Select(pair => new Fact(type, pair[0], pair[1]));
    }
}

internal sealed record StoredFacts(StoredRelation[] Relations, StopReason Stop)
{
    public static StoredFacts? Of(Answer<Fact[]>? revealed)
    {
        if (revealed is not { } facts)
            return null;
        var relations = facts
            .Value.GroupBy(fact => fact.Type)
            .Select(type => new StoredRelation(
                type.Key.Kind,
                [.. type.SelectMany(fact => new[] { fact.First, fact.Second })]
            )
            {
                Part = type.Key.Part,
            });
        return new StoredFacts([.. relations], facts.Stop);
    }

    public Answer<Fact[]> Restore(ChoiceModel model) =>
        new([.. Relations.SelectMany(relation => relation.Restore(model))], Stop);
}

internal sealed record StoredSubject(string Id, string[] Alternatives, int Design, StoredScore Rational)
{
    public string? Group { get; init; }

    public int Observations { get; init; }

    public int Dropped { get; init; }

    public ShownChoice[]? Choices { get; init; }

    public static StoredSubject Of(Data.Subject subject, int number, int design, Score rational) =>
        new(subject.Id, [.. subject.Alternatives], design, StoredScore.Of(rational))
        {
            Group = subject.Group,
            Observations = subject.Rows,
            Dropped = subject.Dropped,
            Choices = ShownChoice.AreKept(subject, number) ? ShownChoice.Of(subject) : null,
        };
}

internal sealed record StoredResult(
    StoredScore Score,
    StoredListing? Undominated,
    StoredListing? Compatible,
    StoredFacts? Revealed
)
{
    public StoredFacts? Refined { get; init; }

    public Mistake[]? Mistakes { get; init; }

    public static StoredResult Of(ModelResult result) =>
        new(
            StoredScore.Of(result.Score),
            StoredListing.Of(result.Undominated),
            StoredListing.Of(result.Compatible),
            StoredFacts.Of(result.Revealed)
        )
        {
            Refined = StoredFacts.Of(result.Refined),
            Mistakes = result.Mistakes,
        };

    public static string TextOf(ModelResult result) =>
        JsonSerializer.Serialize(Of(result), StorageJson.Default.StoredResult);

    public ModelResult Restore(ChoiceModel model) =>
        new(Score.Restore(), Undominated?.Restore(), Compatible?.Restore(), Revealed?.Restore(model))
        {
            Refined = Refined?.Restore(model),
            Mistakes = Mistakes,
        };
}
