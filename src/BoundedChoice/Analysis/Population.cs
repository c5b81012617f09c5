namespace BoundedChoice.Analysis;

/// <summary>Whose hit and pass rates are taken.</summary>
public enum Population
{
    /// <summary>Those whose rational score is above 0.</summary>
    NonRational,

    /// <summary>Everyone.</summary>
    All,
}
