using BoundedChoice.Analysis.Predictions;
using BoundedChoice.Batch.Analyses.Predictions;
using BoundedChoice.Cli.Output;

namespace BoundedChoice.Cli.Commands;

/// <summary>Held-out accuracy, or what is predicted for each menu.</summary>
internal sealed class PredictCommand(Invocation call, ChoiceModel[] models, Design? asked)
{
    private static readonly Flag<bool> ByMenu = Flag.Switch(
        "by-menu",
        "What is predicted for each menu that was shown, with its own rows held out."
    );

    public static Usage Usage() =>
        new(
            Operands.File,
            "predict choices.csv --models rc,cla",
            [
                ModelOptions.Models,
                ByMenu,
                Invocation.DesignFlag with
                {
                    Help = "Predict these menus, shown or not: 4, 5:2,4,5, a list such as ab,abc, or a file.",
                },
                .. Invocation.Common,
            ],
            Run
        );

    private static void Run(Invocation call)
    {
        var hasDesign = call.Settings.IsGiven(Invocation.DesignFlag);
        if (!hasDesign && !call.Settings.IsOn(ByMenu))
        {
            PrintAccuracy(call);
            return;
        }

        var writer = call.OpenGrouped(Table.Predictions);
        using var pool = call.StartWorkers();
        var (subjects, models) = call.ReadWorkload();
        var command = new PredictCommand(call, models, hasDesign ? DesignFor(call, subjects) : null);

        using var bar = new ProgressBar(call.Terminal, "predictions");
        var output = new OrderedOutput(writer.Write, job => bar.Report((job + 1.0) / subjects.Count));
        pool.ForEachUntilStopped(subjects.Count, (worker, job) =>
        {
            var rows = writer.NewRows();
            output.Run(job, rows, _ => command.AddMenus(rows, worker, subjects[job]));
        });
        writer.Finish();
    }

    /// <summary>With the dataset's own labels, since an item that nobody saw is most likely a slip.</summary>
    private static Design DesignFor(Invocation call, IReadOnlyList<Subject> subjects)
    {
        var design = call.ReadDesign(Invocation.DesignFlag, ModelChoice.From(call.Settings, ["rc"])).Design;
        var labels = subjects.SelectMany(subject => subject.Alternatives).Distinct().Order(Labels.Order).ToList();
        var known = $"The data have {labels.Count}: {Batch.Text.Words.Some(labels, 12)}.";
        if (DesignInput.IsBySize(call.Settings.Get(Invocation.DesignFlag)))
        {
            return design.Domain.Items == labels.Count
                ? design.Labelled(labels)
                : throw new InputException(
                    $"the design has {design.Domain.Items} items. {known} List the menus, as in ab,abc."
                );
        }

        return design.Labelled(
            design.Alternatives.Select(label =>
                labels.Find(own => own == label)
                ?? labels.Find(own => own.Equals(label, StringComparison.OrdinalIgnoreCase))
                ?? throw new InputException($"the design has an item '{label}' that nobody was shown. {known}")
            )
        );
    }

    /// <summary>Unlike a run, the command predicts every menu.</summary>
    private static void PrintAccuracy(Invocation call)
    {
        call.Settings = new Settings(name =>
            name == PowerOptions.Effort.Name ? "all" : call.Flags.GetValueOrDefault(name)
        );
        var results = AnalysisCommands.Print(call, PredictionAnalysis.Instance);
        foreach (var accuracy in results.Predictions!.Values.SelectMany(own => own))
            call.Observe(accuracy.Stop);
    }

    private void AddMenus(RowBuffer rows, Worker worker, Subject subject)
    {
        var menus = asked is null
            ? Accuracy.MenusOf(subject).Select(menu => menu.Select(item => subject.Alternatives[item]))
            : asked.Domain.Menus.Select(menu => menu.Select(item => asked.Alternatives[item]));
        var found = menus.Select(menu => Predict(worker, subject, menu)).ToList();
        if (subject.IsTooLarge)
            call.Observe(StopReason.TooLarge);

        foreach (var (place, model) in models.Index())
        {
            foreach (var (menu, labels, predicted) in found)
            {
                var (items, stop) = predicted[place];
                var status = stop == StopReason.None && items.IsEmpty ? SearchStatus.Infeasible : stop.Status();
                rows.About(subject, model)
                    .Text(menu)
                    .Text(items.IsEmpty ? "" : Labels.Show(items, labels))
                    .Text(ResultRows.Name(status))
                    .End(subject.Group);
                call.Observe(stop);
            }
        }
    }

    private (string Menu, string[] Labels, Answer<ItemSet>[] Predicted) Predict(
        Worker worker,
        Subject subject,
        string[] menu
    )
    {
        string[] labels = [.. subject.Alternatives.Union(menu)];
        if (labels.Length > Subject.MostAlternatives)
        {
            return (
                Labels.Show(ItemSet.All(menu.Length), menu),
                labels,
                [.. models.Select(_ => new Answer<ItemSet>(default, StopReason.TooLarge))]
            );
        }

        var items = ItemSet.All(labels.Length).Where(item => menu.Contains(labels[item]));
        var widened = subject.With(subject.Givens?.For(labels), subject.Observations);
        return (Labels.Show(items, labels), labels, Predictor.Predict(worker, widened, items, models).Result);
    }
}
