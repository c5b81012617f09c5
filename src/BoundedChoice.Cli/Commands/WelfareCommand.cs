using BoundedChoice.Analysis.Preferences;
using BoundedChoice.Batch.Analyses.Preferences;
using BoundedChoice.Report.Statistics;

namespace BoundedChoice.Cli.Commands;

/// <summary>What a file's subjects as a whole prefer, by pairs or as a ranking.</summary>
internal static class WelfareCommand
{
    private static readonly Flag<bool> AsRanking = Flag.Switch(
        "ranking",
        "Each model's ranking of the items, and how sure each place is."
    );

    public static Usage Usage() =>
        new(
            Operands.File,
            "welfare choices.csv --ranking",
            [ModelOptions.Models, AsRanking, PowerOptions.Seed, .. Invocation.Common],
            Run
        );

    private static void Run(Invocation call)
    {
        var results = call.Settings.IsOn(AsRanking)
            ? AnalysisCommands.Print(call, WelfareAnalysis.Instance, Table.Ranking, AddRankings)
            : AnalysisCommands.Print(call, WelfareAnalysis.Instance);
        var preferences = results.Groups.SelectMany(group => group.Preferences!);
        foreach (var person in preferences.SelectMany(preference => preference.People))
            call.Observe(person.Stop);
        call.Terminal.Note(
            "A revealed preference is a subject's own only if the model is true of them. 'types' tests that."
        );
    }

    private static void AddRankings(RowBuffer rows, DatasetResults results)
    {
        foreach (var group in results.Groups)
        {
            foreach (var model in results.Options.EachModel())
                AddRanking(rows, group, model);
        }
    }

    private static void AddRanking(RowBuffer rows, DatasetResults group, int place)
    {
        var (model, preference) = (group.Options.Models[place], group.Preferences![place]);
        var ranking = Welfare.HasPreference(model)
            ? Ranking.Of(preference, group.Options.Power.Sampling.Seed)
            : new([]);
        if (ranking.Value is [])
        {
            var status = ResultRows.Name(ranking.Stop.Status(), ifComplete: WelfareAnalysis.NoPreference);
            rows.About(model).Text("").Text("").Text("").Text("").Text(status).End(group.Label);
        }
        foreach (var item in ranking.Value)
        {
            rows.About(model)
                .Number(item.Place)
                .Text(preference.Items[item.Item])
                .Text(WelfareAnalysis.NameOf(item.Shared));
            rows.Real(item.Holds).Text("complete").End(group.Label);
        }
    }
}
