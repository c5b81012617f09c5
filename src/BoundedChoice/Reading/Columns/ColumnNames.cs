namespace BoundedChoice.Reading;

/// <summary>
/// What a column's name suggests. A name is compared as its key: its letters and digits, in lower case.
/// </summary>
internal static partial class ColumnNames
{
    // The first name of each list wins over the others; two of the others are ambiguous.
    public static readonly string[] Subject =
    [
        .. List("subject subj participant respondent person individual")
            .SelectMany(_ => List(" id nr no num number code name"), string.Concat),
        .. List("id pid sid"),
    ];
    public static readonly string[] Menu = List("menu set options choiceset alternatives items offered available");
    public static readonly string[] Choice = List("choice chosen response selected selection answer pick");

    /// <summary>Tried only where no column has one of the names above.</summary>
    public static readonly string[] RarerChoice = List(
        "chose picked decision resp side chosenside chosenitem chosenoption itemchosen ischosen depvar y "
            + "winner preferred"
    );
    public static readonly string[] Winner = List("winner win won preferred chosen selected");
    public static readonly string[] Loser = List(
        "loser lose lost loss rejected unchosen notchosen nonchosen unselected notselected nonpreferred"
    );
    public static readonly string[] Alternative = List(
        "alt alternative altname alternativename option item product brand mode good lottery altid "
            + "alternativeid optionid itemid productid altern"
    );
    public static readonly string[] Available = List(
        "available avail av availability offered shown inmenu isavailable"
    );

    /// <summary>
    /// Stems that say "this is an alternative", and not one of its prices or ratings. The first is empty.
    /// </summary>
    public static readonly string[] ItemStems = List(
        " option opt item alternative alt stim stimulus image img picture product good food lottery gamble "
            + "object menu name id"
    );

    /// <summary>From left to right, or from top to bottom.</summary>
    public static readonly string[] Sides = List(
        "first left l top second middle centre center third fourth right r bottom"
    );

    public static string Key(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    public static bool IsPosition(string key) => Position().IsMatch(key);

    /// <summary>Before an alternative's name, it says where that alternative stood.</summary>
    public static bool IsPlaceStem(string key) =>
        key is "position" or "pos" or "place" or "order" or "location" or "loc" or "slot";

    public static bool IsPerson(string key) => Subject.Contains(key) || Person().IsMatch(key);

    /// <summary>It numbers the choices, or the repetitions of a design, within one person.</summary>
    public static bool IsSequence(string key) => Sequence().IsMatch(key);

    /// <summary>It names a part of the study, within which subject numbers or labels may be used again.</summary>
    public static bool IsGrouping(string key) => Grouping().IsMatch(key);

    /// <summary>It describes a person or a single answer, and so is neither an id nor a count.</summary>
    public static bool IsMeasure(string key) => Measure().IsMatch(key);

    /// <summary>It is too short to tell, or has a word for a trial somewhere in it.</summary>
    public static bool MayCountTrials(string key) =>
        key.Length < 4 || List("trial round order index num seq step pos menu time").Any(key.Contains);

    public static bool EndsLikeMeasure(string key) => MeasureLast().IsMatch(key);

    public static bool EndsLikeId(string key) => IdLast().IsMatch(key);

    /// <summary>
    /// It has a word for what was chosen, and none for another trial, a rejected item or a right answer.
    /// </summary>
    public static bool SaysChosen(string key) =>
        List("choice chose select pick respons answer winner prefer").Any(key.Contains)
        && !List("not unch unse unpi non worst least second prev last lag correct optimal predict default")
            .Any(key.Contains)
        && !EndsLikeMeasure(key);

    public static bool IsCount(string key) => Count().IsMatch(key);

    private static string[] List(string words) => words.Split(' ');

    [GeneratedRegex("^(option|opt|item|alternative|alt|position|pos)([0-9]+|[a-h])$")]
    private static partial Regex Position();

    [GeneratedRegex(
        """
            ^( (mturk|prolific|survey|unique|anon|anonymous)?
               (subject|participant|respondent|worker|turker|mturk|prolific|user|player|animal|monkey|rat|mouse|bird|bee|child|student|patient
               |customer|consumer|household|hh|voter|judge|rater|annotator|evaluator|assessor|panel|panelist|sub|ppt|pp|ppn|vp|vpn|indiv|ind)
               (id|pid|uid|nr|no|num|number|code|name|label|index|idx|key)?
             | (response|resp|assignment)id | uid | uuid )$
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Person();

    [GeneratedRegex(
        """
            ^(subsession|choice|this)?
             (trial|round|period|task|question|block|rep|repeat|repetition|replicate|replication|run|order|position|sequence|seq|screen|page
             |obs|observation|case|situation|scenario|chid|gid|csid|qes|row|index|idx)
             s?(id|n|nr|no|num|number|index|idx|order)?$
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Sequence();

    [GeneratedRegex(
        "^(session|sess|treatment|treat|condition|cond|domain|category|product(type|class|category)|topic|cohort|lab|site|study|experiment|exp|wave|batch|country|frame|arm|sheet)(id|nr|no|num|number|code|name|label)?$"
    )]
    private static partial Regex Grouping();

    [GeneratedRegex(
        "^(age|sex|gender|female|male|income|education|rt|(reaction|response)?time|duration|latency|confidence|rating|correct|payoff|profit|price|cost|side|left|right)(ms|s|sec)?$"
    )]
    private static partial Regex Measure();

    [GeneratedRegex(
        "^(n|counts?|cnt|freq|frequency|frequencies|times|tally|votes|nobs|fweight|(n|num|number|times)(of)?(times|chosen|choices|picked|obs)|choice(count|freq|frequency))$"
    )]
    private static partial Regex Count();

    [GeneratedRegex("(rt|time|duration|latency|rating|confidence|weight)(ms|s|secs?|seconds)?$")]
    private static partial Regex MeasureLast();

    [GeneratedRegex("(id|name|code|nr|number)$")]
    private static partial Regex IdLast();
}
