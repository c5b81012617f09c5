using BoundedChoice.Cli.Output;

namespace BoundedChoice.Cli.Commands;

/// <summary>
/// Finds the menus that test some models best. With --design, it hands over to the forecast of power.
/// </summary>
internal sealed class PlanCommand(Invocation call, WorkerPool pool, ChoiceModel[] models, MenuBudget budget)
{
    private const int MostItems = 16;
    private const int MostUsualDesigns = 3;

    private static readonly Flag<string[]> Items = Flag.Names(
        "items",
        "N|A,B",
        "How many alternatives there are, or their labels."
    );
    private static readonly Flag<long> Menus = Flag.Integer(
        "menus",
        "N",
        "How many menus each subject can answer.",
        1,
        1000
    );
    private static readonly Flag<string> Sizes = Flag.Text("sizes", "2,3", "Only menus of these sizes.");
    private static readonly Flag<string> Include = Flag.Text(
        "include",
        "D",
        "Menus that the design must have, given as for --design."
    );

    private readonly long seed = call.Settings.Get(PowerOptions.Seed);

    public static Usage Usage() =>
        new(
            null,
            "plan --items 5 --menus 16\n  boundedchoice plan --design 4 --subjects 50,100,200",
            [
                Items,
                Menus,
                Sizes,
                Include,
                Invocation.DesignFlag,
                .. ForecastCommand.Flags,
                ModelOptions.Models,
                Invocation.AnswersFlag,
                PowerOptions.Seed,
                .. Invocation.Common,
            ],
            Run
        )
        {
            Unlisted = [.. InputOptions.Flags, .. SolverOptions.Flags.Except([SolverOptions.ThreadsFlag])],
            Main =
            [
                Items,
                Menus,
                Invocation.DesignFlag,
                ForecastCommand.Subjects,
                ModelOptions.Models,
                PowerOptions.Seed,
            ],
        };

    private static void Run(Invocation call)
    {
        var isForecast = call.Settings.IsGiven(Invocation.DesignFlag);
        if (
            Array.Find(isForecast ? [Items, Menus, Sizes, Include] : ForecastCommand.Flags, call.Settings.IsGiven) is
            { } stray
        )
        {
            throw new InputException(
                $"--{stray.Name} is {(isForecast ? "for finding menus, and not for" : "for the power of")} a "
                    + "given --design. Find the menus first, and then give them as --design."
            );
        }
        if (
            call.Settings.IsGiven(SolverOptions.TimeoutFlag)
            || SolverOptions.From(call.Settings).Backend != BackendKind.Z3
        )
        {
            throw new InputException(
                "plan does a fixed amount of work on the default back end. Leave out --timeout and --backend."
            );
        }

        using var pool = call.StartWorkers();
        if (isForecast)
        {
            ForecastCommand.Run(call, pool);
            return;
        }

        var choice = ModelChoice.From(call.Settings);
        var budget = BudgetIn(call, choice);
        new PlanCommand(
            call,
            pool,
            choice.For(new DataShape(budget.Allowed.Answers, HasDefaults: false)),
            budget
        ).Run();
    }

    private static MenuBudget BudgetIn(Invocation call, ModelChoice choice)
    {
        var settings = call.Settings;
        var words = settings.Get(Items);
        var items =
            words is [var digits] && int.TryParse(digits, out var count)
                ? count
                : words.Distinct(StringComparer.OrdinalIgnoreCase).Count();
        if (items is < 2 or > MostItems || (words.Length > 1 && items < words.Length))
            throw settings.Wrong(Items, $"a number from 2 to {MostItems}, or as many distinct labels");

        var allowed = Design
            .Parse(settings.Find(Sizes) is { } sizes ? $"{items}:{sizes}" : $"{items}")
            .Allowing(settings.FindValue(Invocation.AnswersFlag) ?? AnswerKinds.OneItem);
        allowed = words.Length > 1 ? allowed.Labelled(words) : allowed;
        var budget = new MenuBudget(
            allowed,
            settings.IsGiven(Include) ? Included(call, choice, allowed) : [],
            (int)settings.Get(Menus)
        );
        if (budget.Menus > budget.Included.Length + budget.Free.Length)
        {
            throw settings.Wrong(
                Menus,
                $"at most {budget.Included.Length + budget.Free.Length}, since there are no more such menus"
            );
        }

        return budget;
    }

    private static ItemSet[] Included(Invocation call, ModelChoice choice, Design allowed)
    {
        var given = call.ReadDesign(Include, choice).Design;
        var labels = allowed.Alternatives.ToList();
        var isBySize = DesignInput.IsBySize(call.Settings.Get(Include));
        int[] places =
        [
            .. given.Alternatives.Select(
                (label, item) =>
                    isBySize ? item : labels.FindIndex(own => own.Equals(label, StringComparison.OrdinalIgnoreCase))
            ),
        ];
        if (Array.FindIndex(places, place => place < 0 || place >= labels.Count) is >= 0 and var stray)
        {
            throw new InputException(
                $"--include has an item '{given.Alternatives[stray]}', but the items are {string.Join(", ", labels)}."
            );
        }

        return [.. given.Domain.Menus.Select(menu => menu.Map(places))];
    }

    private static string Percent(double area) => area is > 0 and < 0.0001 ? "<0.01%" : $"{100 * area:0.##}%";

    private void Run()
    {
        var writer = call.Open(Table.Menus);
        var search = new MenuSearch(pool, models, budget, seed);
        var cover = Cover();
        Design best;
        using (var bar = new ProgressBar(call.Terminal, "menus"))
            best = search.Run(cover, bar.Report);

        var comparison = call.Terminal.Quiet ? "" : Comparison(best);
        writer.WriteAll(rows =>
        {
            foreach (var menu in best.Domain.Menus)
                rows.Text(Labels.Join(menu, best.Alternatives)).End();
        });
        call.Terminal.Note(comparison);
        call.Terminal.Note(
            search.IsExhaustive
                ? "No such design is better: all were tried."
                : "This is the best design found, and another --seed may find a better. The areas are estimates."
        );
        call.Terminal.Note(
            call.Settings.IsGiven(Invocation.OutputFlag)
                ? $"'plan --design {call.Settings.Get(Invocation.OutputFlag)}' says how many subjects are needed."
                : "Save the menus with --output menus.csv. 'plan --design menus.csv' then says how many subjects "
                    + "are needed."
        );
    }

    private List<ItemSet> Cover()
    {
        var cover = new PairCover(budget.Items, [.. budget.Allowed.Domain.Menus], budget.Included, pool.Stopping);
        var (least, found) = (budget.Included.Length + cover.Least, budget.Included.Length + cover.Menus.Count);
        if (budget.Menus >= found)
            return cover.Menus;

        var needed =
            least == found
                ? $"The least that can is {found}."
                : $"It takes at least {least}, and the fewest found are {found}.";
        var what = budget.Included is [] ? "" : "hold those included and ";
        throw new InputException(
            $"{Words.Count(budget.Menus, "menu")} {(budget.Menus < least ? "cannot" : "were not found to")} "
                + $"{what}bring every pair of items together. {needed}"
        );
    }

    /// <summary>
    /// The usual designs are all menus of some sizes. Those nearest in number are taken, and one at random.
    /// </summary>
    private string Comparison(Design best)
    {
        var bySize = budget.Allowed.Domain.Menus.CountBy(menu => menu.Count).ToList();
        var usual = Enumerable
            .Range(1, (1 << bySize.Count) - 1)
            .Select(bits => bySize.Where((_, place) => (bits >> place & 1) == 1).ToList())
            .Where(sizes => sizes.Sum(size => size.Value) <= 2 * budget.Menus)
            .OrderBy(sizes => Math.Abs(sizes.Sum(size => size.Value) - budget.Menus))
            .Take(MostUsualDesigns)
            .Select(sizes => $"{budget.Items}:{string.Join(',', sizes.Select(size => size.Key))}");
        var drawn = budget.With(
            SplitMix.Named(seed, "usual").Shuffled(budget.Free)[..(budget.Menus - budget.Included.Length)]
        );
        (string Name, Design Design)[] designs =
        [
            ("this plan", best),
            .. usual.Select(name => (name, Design.Parse(name).Allowing(best.Answers))),
            ("at random", drawn),
        ];

        var columns = Array.ConvertAll(designs, each =>
            (string[])
                [
                    each.Name,
                    $"{each.Design.Domain.Menus.Length}",
                    .. AreaEstimator.Measure(pool, models, each.Design, seed).Select(Percent),
                ]
        );
        string[] names = ["", "menus", .. models.Select(model => model.Name)];
        var lines = names.Select(
            (name, row) =>
                name.PadRight(names.Max(other => other.Length))
                + string.Concat(columns.Select(column => column[row].PadLeft(2 + column.Max(cell => cell.Length))))
        );
        return "The share of random choosers that each model fits. The smaller it is, "
            + $"the more a fit says.\n{string.Join('\n', lines)}";
    }
}
