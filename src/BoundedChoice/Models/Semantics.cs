namespace BoundedChoice.Models;

/// <summary>Which reading of a model's conditions applies.</summary>
public enum Semantics
{
    /// <summary>The conditions hold on the observed menus.</summary>
    Definition,

    /// <summary>The conditions of the Essence models that Akgün and Gerasimou (2026) ran.</summary>
    Essence,

    /// <summary>The conditions hold on every menu, observed or not (de Clippel and Rozen 2021).</summary>
    Complete,
}
