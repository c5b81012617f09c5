namespace BoundedChoice.Dev;

/// <summary>One line of the table.</summary>
/// <param name="Work">What was done.</param>
/// <param name="Against">What it is set against.</param>
/// <param name="Baseline">That one's figure.</param>
/// <param name="Own">The default's figure.</param>
internal sealed record Result(string Work, string Against, string Baseline, string Own)
{
    public double? Ratio { get; init; }

    public string Target { get; init; } = "";

    public bool IsMet { get; init; } = true;

    public bool Agrees { get; init; } = true;

    public static Result OfTimes(string work, string against, double baseline, double own, double? must) =>
        new(work, against, Seconds(baseline), Seconds(own))
        {
            Ratio = baseline / own,
            Target = $"{must:#,0.##}",
            IsMet = !(baseline / own < must),
        };

    public static string Seconds(double seconds) => seconds < 0.1 ? $"{seconds:0.000} s" : $"{seconds:N2} s";

    public override string ToString() =>
        $"| {Work} | {Against} | {Baseline} | {Own} | {Ratio?.ToString(Ratio < 10 ? "0.00" : "N0")} | "
        + $"{Target}{(IsMet ? "" : " (missed)")}{(Agrees ? "" : " DIFFERENT ANSWERS")} |";
}
