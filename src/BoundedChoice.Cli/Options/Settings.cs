using System.Globalization;
using BoundedChoice.Analysis;
using BoundedChoice.Data;
using BoundedChoice.Encodings;
using BoundedChoice.Models;
using BoundedChoice.Solving;

namespace BoundedChoice.Cli.Options;

/// <summary>
/// The values of options, checked as they are read. They may come from flags, a settings file or a results folder.
/// </summary>
internal sealed class Settings(IReadOnlyDictionary<string, string?> given)
{
    public IReadOnlyDictionary<string, string?> Given => given;

    public Semantics Semantics => (Semantics)Choice(Flag.Semantics);

    public IntervalMethod Intervals => (IntervalMethod)Choice(Flag.Intervals);

    public bool NonRationalOnly => Choice(Flag.Population) == 0;

    public long Seed => Integer(Flag.Seed, long.MinValue, long.MaxValue)!.Value;

    public int Threads => (int)(Integer(Flag.Threads, 1, 1024) ?? Environment.ProcessorCount);

    public TimeSpan? Timeout =>
        Real(Flag.Timeout, double.Epsilon, 1e9, "a number of seconds above 0") is { } seconds
            ? TimeSpan.FromSeconds(seconds)
            : null;

    public ChoiceModel[] Models =>
        [.. Names(Flag.Models).Select(name => ModelCatalog.Parse(name, Semantics)).Distinct()];

    public Selection Selection =>
        (Switch(Flag.All), Switch(Flag.AcrossOrders)) switch
        {
            (true, true) => throw new InputException(
                "--all lists dominated primitives too, so --across-orders cannot apply. Give one of them."
            ),
            (true, _) => Selection.All,
            (_, true) => Selection.UndominatedAcrossOrders,
            _ => Selection.Undominated,
        };

    public ReadOptions Reading =>
        new()
        {
            Layout = this[Flag.Layout] is null ? null : (Layout)Choice(Flag.Layout),
            Delimiter = Word(this[Flag.Delimiter]) switch
            {
                null => null,
                [not ('"' or '\r' or '\n') and var letter] => letter,
                _ => throw Wrong(Flag.Delimiter, "one character, or tab"),
            },
            Encoding = this[Flag.Encoding],
            Sheet = this[Flag.Sheet],
            HeaderLine = (int?)Integer(Flag.HeaderLine, 1, int.MaxValue),
            SubjectColumn = this[Flag.SubjectColumn],
            MenuColumn = this[Flag.MenuColumn],
            ChoiceColumn = this[Flag.ChoiceColumn],
            IgnoredColumns = List(Flag.IgnoreColumns) ?? [],
            MenuSeparator = Word(this[Flag.MenuSeparator]),
            CaseSensitive = Switch(Flag.CaseSensitive),
            Missing = (MissingChoice)Choice(Flag.Missing),
            MissingValues = List(Flag.MissingValues),
        };

    public string? this[Flag flag] => given.GetValueOrDefault(flag.Name) ?? flag.Default;

    public string Required(Flag flag) =>
        this[flag] is { Length: > 0 } value
            ? value
            : throw new InputException($"--{flag.Name} {flag.Value} is needed. {flag.Help}");

    public bool Switch(Flag flag) =>
        this[flag] is { } text && (bool.TryParse(text, out var on) ? on : throw Wrong(flag, "true or false"));

    /// <summary>The position of the value among the words that the flag's help lists.</summary>
    public int Choice(Flag flag) =>
        Array.IndexOf(flag.Value!.Split('|'), Required(flag).ToLowerInvariant()) is >= 0 and var index
            ? index
            : throw Wrong(flag, $"one of {flag.Value.Replace("|", ", ", StringComparison.Ordinal)}");

    public string[] Names(Flag flag) =>
        List(flag) is { Length: > 0 } names ? names : throw Wrong(flag, "one or more names with commas between");

    public long? Integer(Flag flag, long least, long most) =>
        this[flag] is not { } text ? null
        : long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var value)
        && value >= least
        && value <= most
            ? value
        : throw Wrong(
            flag,
            least == long.MinValue ? "a whole number"
                : most == long.MaxValue ? $"a whole number of {least} or more"
                : $"a whole number from {least} to {most}"
        );

    public double? Real(Flag flag, double least, double most, string expected) =>
        this[flag] is not { } text ? null
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && value >= least
        && value <= most
            ? value
        : throw Wrong(flag, expected);

    /// <summary>How to treat a design, given its share of the default budget.</summary>
    public Func<Design, double, AreaPlan> Sampling() =>
        (Switch(Flag.Exact), Integer(Flag.Simulations, 1, 1_000_000_000), Seed) switch
        {
            (true, not null, _) => throw new InputException(
                "--exact and --simulations ask for different things. Give one of them."
            ),
            (true, _, _) => (design, _) => AreaPlan.Exact(design),
            (_, { } draws, var seed) => (design, _) => AreaPlan.Simulated(design, (int)draws, seed),
            var (_, _, seed) => (design, share) => AreaPlan.Default(design, seed, share),
        };

    public InputException Wrong(Flag flag, string expected) =>
        new($"--{flag.Name} is '{this[flag]}', but must be {expected}.");

    private static string? Word(string? text) =>
        text switch
        {
            "tab" or "\\t" => "\t",
            "space" => " ",
            "comma" => ",",
            "semicolon" => ";",
            "none" => "",
            _ => text,
        };

    private string[]? List(Flag flag) =>
        this[flag]?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
}
