namespace BoundedChoice.Encodings;

/// <summary>No two menus have different choices that both lie in their intersection.</summary>
internal sealed class Warp : Axiom
{
    public override string Name => "warp";

    internal override ModelDescription Description =>
        new("the weak axiom of revealed preference", "Samuelson 1938")
        {
            Summary = "An axiom: an item that is once chosen over another never loses to it.",
        };

    public override IEnumerable<Observation[]> Violations(Domain domain) =>
        from s in domain.Menus
        from t in domain.Menus
        where s.Number < t.Number && (s & t).Count > 1
        from x in (s & t).ToArray()
        from y in (s & t).Without(x).ToArray()
        select new Observation[] { new(s, x), new(t, y) };
}

/// <summary>c(S) = c(T) = x implies c(S ∪ T) = x.</summary>
internal sealed class Expansion : Axiom
{
    public override string Name => "expansion";

    internal override ModelDescription Description =>
        new("the expansion axiom", "Manzini and Mariotti 2007")
        {
            Summary = "An axiom: an item that is chosen from two menus is chosen from their union.",
        };

    public override IEnumerable<Observation[]> Violations(Domain domain) =>
        from s in domain.Menus
        from t in domain.Menus
        let union = s | t
        where s.Number < t.Number && union != t && domain.IndexOf(union) >= 0
        from x in (s & t).ToArray()
        from y in union.Without(x).ToArray()
        select new Observation[] { new(s, x), new(t, x), new(union, y) };
}

/// <summary>{x, y} ⊆ S ⊆ T and c({x, y}) = c(T) = x imply c(S) ≠ y.</summary>
internal sealed class WeakWarp : Axiom
{
    public override string Name => "weak-warp";

    internal override ModelDescription Description =>
        new("weak WARP", "Manzini and Mariotti 2007")
        {
            Summary =
                "An axiom: an item chosen over another in their pair and in a large menu does not lose to it in "
                + "between.",
        };

    public override IEnumerable<Observation[]> Violations(Domain domain) =>
        from pair in domain.Menus
        where pair.Count == 2
        from s in domain.Menus
        where s != pair && pair.IsSubsetOf(s)
        from t in domain.Menus
        where t != s && s.IsSubsetOf(t)
        from x in pair.ToArray()
        select new Observation[] { new(pair, x), new(t, x), new(s, pair.Without(x).First) };
}
