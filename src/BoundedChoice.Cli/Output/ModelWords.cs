using BoundedChoice.Encodings;
using BoundedChoice.Models;

namespace BoundedChoice.Cli.Output;

/// <summary>Models and semantics as a reader would name them.</summary>
internal static class ModelWords
{
    public static string Title(ChoiceModel model) =>
        model switch
        {
            RationalChoice => "rational choice",
            Shortlisting { Rationales: RationaleClass.Order } => "shortlisting with transitive rationales",
            Shortlisting { Rationales: RationaleClass.Acyclic } => "shortlisting with acyclic rationales",
            Shortlisting => "shortlisting with asymmetric rationales",
            LimitedConsideration { Filter: FilterKind.Attention } => "limited attention",
            LimitedConsideration => "overwhelming choice",
            Axiom => "an axiom",
            Conjunction => "a conjunction",
            _ => "a choice model",
        };

    public static string Meaning(Semantics semantics) =>
        semantics switch
        {
            Semantics.Definition => "each model's conditions must hold on the observed menus",
            Semantics.Essence => "the conditions are those of the models that Akgün and Gerasimou (2026) ran",
            _ => "each model's conditions must hold on every menu, observed or not",
        };
}
