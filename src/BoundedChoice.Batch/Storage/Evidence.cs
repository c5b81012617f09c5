using BoundedChoice.Analysis;

namespace BoundedChoice.Batch.Storage;

/// <summary>One subject's held-out accuracy, by model.</summary>
internal sealed record Prediction(int Subject, Accuracy[] Models);

/// <summary>
/// What is found about a dataset after its subjects are scored. A log holds it in pieces, which add up.
/// </summary>
internal sealed record Evidence
{
    public TwinSet[] Twins
    {
        get => field ?? [];
        init;
    }
    public Sensitivity[] Sensitivities
    {
        get => field ?? [];
        init;
    }
    public Prediction[] Predictions
    {
        get => field ?? [];
        init;
    }
    public LargerMenus[] LargerMenus
    {
        get => field ?? [];
        init;
    }

    public Evidence Plus(Evidence other) =>
        new()
        {
            Twins = [.. Twins, .. other.Twins],
            Sensitivities = [.. Sensitivities, .. other.Sensitivities],
            Predictions = [.. Predictions, .. other.Predictions],
            LargerMenus = [.. LargerMenus, .. other.LargerMenus],
        };
}
