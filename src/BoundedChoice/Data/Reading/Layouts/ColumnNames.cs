using System.Text.RegularExpressions;

namespace BoundedChoice.Data.Reading;

/// <summary>
/// What a column's name suggests. A name is compared as its key: its letters and digits, in lower case.
/// </summary>
internal static partial class ColumnNames
{
    // The first name of each list wins over the others; two of the others are ambiguous.
    public static readonly string[] Subject =
    [
        .. ((string[])["subject", "subj", "participant", "respondent", "person", "individual"]).SelectMany(
            _ => (string[])["", "id", "nr", "no", "num", "number", "code", "name"],
            string.Concat
        ),
        "id",
        "pid",
        "sid",
    ];

    public static readonly string[] Menu =
    [
        "menu",
        "set",
        "options",
        "choiceset",
        "alternatives",
        "items",
        "offered",
        "available",
    ];
    public static readonly string[] Choice =
    [
        "choice",
        "chosen",
        "response",
        "selected",
        "selection",
        "answer",
        "pick",
    ];

    /// <summary>Tried only where no column has one of the names above.</summary>
    public static readonly string[] RarerChoice =
    [
        "chose",
        "picked",
        "decision",
        "resp",
        "side",
        "chosenside",
        "chosenitem",
        "chosenoption",
        "itemchosen",
        "ischosen",
        "depvar",
        "y",
    ];

    public static readonly string[] Winner = ["winner", "win", "won", "preferred", "chosen", "selected"];
    public static readonly string[] Loser =
    [
        "loser",
        "lose",
        "lost",
        "loss",
        "rejected",
        "unchosen",
        "notchosen",
        "nonchosen",
        "unselected",
        "notselected",
        "nonpreferred",
    ];

    public static readonly string[] Alternative =
    [
        "alt",
        "alternative",
        "altname",
        "alternativename",
        "option",
        "item",
        "product",
        "brand",
        "mode",
        "good",
        "lottery",
        "altid",
        "alternativeid",
        "optionid",
        "itemid",
        "productid",
        "altern",
    ];

    public static readonly string[] Available =
    [
        "available",
        "avail",
        "av",
        "availability",
        "offered",
        "shown",
        "inmenu",
        "isavailable",
    ];

    public static string Key(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    public static bool IsPosition(string key) => Position().IsMatch(key);

    public static bool IsPerson(string key) => Subject.Contains(key) || Person().IsMatch(key);

    /// <summary>It numbers the choices, or the repetitions of a design, within one person.</summary>
    public static bool IsSequence(string key) => Sequence().IsMatch(key);

    /// <summary>It names a part of the study, within which subject numbers or labels may be used again.</summary>
    public static bool IsGrouping(string key) => Grouping().IsMatch(key);

    /// <summary>It describes a person or a single answer, and so is neither an id nor a count.</summary>
    public static bool IsMeasure(string key) => Measure().IsMatch(key);

    public static bool IsCount(string key) => Count().IsMatch(key);

    [GeneratedRegex("^(option|opt|item|alternative|alt|position|pos)([0-9]+|[a-h])$")]
    private static partial Regex Position();

    [GeneratedRegex(
        """
            ^( (mturk|prolific|survey|unique|anon|anonymous)?
               (subject|participant|respondent|worker|turker|mturk|prolific|user|player|animal|monkey|rat|mouse|bird|bee|child|student|patient
               |customer|consumer|household|hh|voter|judge|rater|panel|panelist|sub|ppt|pp|ppn|vp|vpn|indiv|ind)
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
        "^(session|sess|treatment|treat|condition|cond|domain|category|cohort|lab|site|study|experiment|exp|wave|batch|country|frame|arm)(id|nr|no|num|number|code|name|label)?$"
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
}
