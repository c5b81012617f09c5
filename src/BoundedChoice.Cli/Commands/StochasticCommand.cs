using BoundedChoice.Analysis.Stochastic;
using BoundedChoice.Cli.Output;

namespace BoundedChoice.Cli.Commands;

/// <summary>Whether choice frequencies are those of a mixture of people who follow a model.</summary>
internal sealed class StochasticCommand
{
    private const int MostTold = 12;

    private static readonly Flag<bool> BySubject = Flag.Switch(
        "by-subject",
        "Test each subject alone, and not all together."
    );

    private static readonly Flag<bool> Preferences = Flag.Switch(
        "preferences",
        "Under ram and aom, the test of each preference, and the pairs that are revealed."
    );

    private readonly Invocation call;
    private readonly WorkerPool pool;
    private readonly FrequencyTester tester;
    private readonly AttentionModel[] attention;
    private readonly ChoiceModel[] models;
    private readonly List<(FrequencyResult Outline, Frequencies? Data)> units;

    private StochasticCommand(Invocation call, WorkerPool pool)
    {
        (this.call, this.pool) = (call, pool);
        var settings = call.Settings;
        var names =
            settings.IsOn(Preferences) && !settings.IsGiven(ModelOptions.Models)
                ? ["ram", "aom"]
                : settings.Get(ModelOptions.Models);
        attention =
        [
            .. AttentionModel.All.Where(model => names.Contains(model.Name, StringComparer.OrdinalIgnoreCase)),
        ];
        var choice = ModelChoice.From(
            settings,
            [.. names.Except(attention.Select(model => model.Name), StringComparer.OrdinalIgnoreCase)]
        );
        models = choice.For(default);
        if (Array.Find(models, model => model.ChoosesSets) is { } general)
        {
            throw new InputException(
                $"stochastic is for models that choose one item by the menu alone, which {general.Name} does not."
            );
        }
        if (settings.IsOn(Preferences) && models is [var other, ..])
        {
            throw new InputException(
                $"--preferences is for ram and aom, which have one preference. Leave out {other.Name}."
            );
        }

        var sampling = PowerOptions.From(settings).Sampling;
        tester = new FrequencyTester(pool, sampling.Seed, sampling.Budget.OneMixture);
        var subjects = choice.Prepare(call.ReadSubjects(), default);
        if (subjects.Sum(subject => subject.Observations.Count(row => row.Choice < 0)) is > 0 and var others)
        {
            call.Terminal.Warn(
                $"warning: {Words.Count(others, "row")} with no choice or with several items {(others == 1 ? "is" : "are")} left out."
            );
        }
        var isPooled = !settings.IsOn(BySubject);
        var parts = isPooled
            ? subjects
                .GroupBy(subject => subject.Group)
                .OrderBy(group => group.Key ?? "", Labels.Order)
                .Select(group => group.ToList())
            : subjects.Select(subject => new List<Subject> { subject });
        units =
        [
            .. from part in parts
            let data = Frequencies.Of(part)
            select (FrequencyTester.Outline(data, part, isPooled), data),
        ];
    }

    public static Usage Usage() =>
        new(
            Operands.File,
            "stochastic choices.csv --models rc,cla,ram",
            [
                ModelOptions.Models with
                {
                    Help = "Models of single choices, .choice files, ram and aom.",
                },
                BySubject,
                Preferences,
                PowerOptions.Effort,
                PowerOptions.Seed,
                .. Invocation.Common,
            ],
            Run
        )
        {
            Unlisted = [SolverOptions.BackendFlag, SolverOptions.SolverFlag],
        };

    private static void Run(Invocation call)
    {
        var writer = call.OpenGrouped(call.Settings.IsOn(Preferences) ? Table.Orders : Table.Stochastic);
        using var pool = call.StartDefaultBackend();
        var command = new StochasticCommand(call, pool);
        var notes = new List<string>();
        writer.WriteAll(rows =>
            notes.AddRange(call.Settings.IsOn(Preferences) ? command.AddOrders(rows) : command.AddTests(rows))
        );
        notes.AddRange(FrequencyWords.Cautions([.. command.units.Select(unit => unit.Outline)]));
        notes.Distinct().ToList().ForEach(call.Terminal.Note);
    }

    private static string Prefix(FrequencyResult unit, string model) =>
        string.Concat(
            unit.Group is null ? "" : $"Group {unit.Group}, ",
            unit.Subject is null ? "" : $"subject {unit.Subject}, ",
            model
        );

    private static string StatusOf(FrequencyTest test) =>
        test switch
        {
            { Stop: not StopReason.None } => ResultRows.Name(test.Stop.Status()),
            { Testability: Testability.Untestable } => "untestable",
            { Testability: Testability.TooFew } => "too few",
            _ => "complete",
        };

    /// <summary>The pairs that every order which is not rejected has.</summary>
    private static string Revealed(List<TestedOrder> kept, List<string> labels)
    {
        if (kept is [])
            return "every preference is rejected at 5%.";
        var pairs = kept[0]
            .Items.SelectMany((_, place) => kept[0].Items.Skip(place + 1), (x, y) => (x, y))
            .Where(pair => kept.TrueForAll(order => order.Items.IndexOf(pair.x) < order.Items.IndexOf(pair.y)))
            .Select(pair => $"{labels[pair.x]}>{labels[pair.y]}")
            .ToList();
        return pairs is [] ? "no pair is revealed at 5%." : $"revealed at 5%: {string.Join(", ", pairs)}.";
    }

    private List<string> AddTests(RowBuffer rows)
    {
        var count = models.Length + attention.Length;
        using var bar = new ProgressBar(call.Terminal, "tests");
        var tests = pool.Map(
            units.Count * count,
            (worker, job) => Test(worker, units[job / count].Data, job % count),
            bar.Report
        );
        foreach (var (job, test) in tests.Index())
        {
            var unit = units[job / count].Outline;
            var semantics = job % count < models.Length ? ModelCatalog.NameOf(models[job % count].Semantics) : "";
            rows.Text(unit.Subject)
                .Text(test.Model)
                .Text(semantics)
                .Number(unit.People)
                .Number(unit.Choices)
                .Number(unit.Menus);
            rows.Real(test.Share)
                .Real(test.Statistic)
                .Real(test.P)
                .Real(test.Area)
                .Number(test.Draws)
                .Text(StatusOf(test))
                .Group(unit.Group);
            rows.Real(test.ExpectedShare)
                .Real(test.ShareLow)
                .Real(test.StatisticHigh)
                .Real(test.PLow)
                .Real(unit.Memory)
                .End();
            call.IsIncomplete |= test.Stop is StopReason.Timeout;
        }
        var rejected = tests.Index().Where(each => each.Item.P < RandomAttention.Level).ToList();
        return
        [
            .. rejected
                .Take(MostTold)
                .Select(each =>
                    string.Join(
                        ' ',
                        [
                            $"{Prefix(units[each.Index / count].Outline, each.Item.Model)}: rejected ({Words.PValue(each.Item.P!.Value)}).",
                            .. FrequencyWords.Where(each.Item),
                        ]
                    )
                ),
            .. rejected.Count > MostTold ? [$"{rejected.Count - MostTold:N0} more are rejected."] : (string[])[],
            .. rejected is not [] && units.Count > 1
                ? [$"No p-value is corrected for there being {units.Count:N0} of them for each model."]
                : (string[])[],
            .. tests.Select(FrequencyWords.WhyUntested).OfType<string>(),
            .. tests.Any(test => test.Stop == StopReason.Limit)
                ? ["A row with the status limit has bounds in its last columns. --effort all goes on."]
                : (string[])[],
        ];
    }

    private FrequencyTest Test(Worker worker, Frequencies? data, int model) =>
        model < models.Length
            ? tester.Test(worker, data, models[model], models[model].Name)
            : tester.Test(worker, data, attention[model - models.Length]);

    private List<string> AddOrders(RowBuffer rows)
    {
        var jobs = units.SelectMany(_ => attention, (unit, model) => (unit.Outline, unit.Data, Model: model)).ToList();
        var found = pool.Map(jobs.Count, (worker, job) => Orders(worker, jobs[job].Data, jobs[job].Model));
        var notes = new List<string>();
        foreach (var ((unit, data, model), (test, orders)) in jobs.Zip(found))
        {
            foreach (var order in orders)
            {
                rows.Text(unit.Subject)
                    .Text(model.Name)
                    .Text(string.Join('>', order.Items.Select(item => Labels.Quote(data!.Labels[item]))));
                rows.Number(order.Inequalities)
                    .Real(Math.Round(order.Statistic, 6))
                    .Real(test.P is null ? null : order.P)
                    .End(unit.Group);
            }
            var kept = orders.FindAll(order => order.P >= RandomAttention.Level);
            var said =
                test.Stop != StopReason.None
                    ? $"what is revealed is unknown, because {test.Stop.Because()}."
                    : FrequencyWords.WhyUntested(test) ?? Revealed(kept, data!.Labels);
            notes.Add($"{Prefix(unit, model.Name)}: {said}");
            call.IsIncomplete |= test.Stop != StopReason.None;
        }
        if (units.Exists(unit => unit.Data?.Labels.Count > RandomAttention.MostItemsListed))
        {
            notes.Add(
                $"Past {RandomAttention.MostItemsListed} items, only the best preference is listed, and enough others to show which pairs are open."
            );
        }
        return notes;
    }

    private (FrequencyTest Test, List<TestedOrder> Orders) Orders(
        Worker worker,
        Frequencies? data,
        AttentionModel model
    )
    {
        List<TestedOrder> orders = [];
        var test = tester.Test(worker, data, model, search =>
            orders =
                data!.Labels.Count <= RandomAttention.MostItemsListed
                    ? [.. search.Orders().OrderByDescending(order => order.P)]
                    : [.. search.Witnesses().Prepend(search.Best!).DistinctBy(order => string.Join(' ', order.Items))]
        );
        return (test, orders);
    }
}
