using BoundedChoice.Analysis;
using BoundedChoice.Batch.Options;
using BoundedChoice.Batch.Tables;
using BoundedChoice.Batch.Text;
using BoundedChoice.Cli.Output;
using BoundedChoice.Data;
using BoundedChoice.Encodings;
using BoundedChoice.Solving;

namespace BoundedChoice.Cli.Commands;

/// <summary>Sets a file's non-rational subjects against their twins.</summary>
internal static class NoiseCommand
{
    private static readonly Flag<bool> BySubject = Flag.Switch("by-subject", "Each subject's own p-value.");

    public static Usage Usage() =>
        new(
            Operands.File,
            "noise choices.csv --by-subject",
            [ModelOptions.Models, BySubject, .. PowerOptions.SamplingFlags, .. Invocation.Common],
            Run
        );

    private static void Run(Invocation call)
    {
        var (subjects, models) = call.ReadWorkload();
        if (Array.TrueForAll(models, model => model.IsRationalChoice))
        {
            throw new InputException(
                "twins have the same rc score as their subjects, so rc cannot be tested. Name another model."
            );
        }
        var isBySubject = call.Settings.IsOn(BySubject);
        var sampling = PowerOptions.From(call.Settings).Sampling;
        var writer = call.OpenGrouped(isBySubject ? Table.NoiseBySubject : Table.Noise);
        using var pool = call.StartWorkers();
        var designs = new DesignIndex(subjects, models);
        var groups = new Study(SubjectScores.Of(pool, subjects, designs, models), Population.NonRational).Groups;

        var finder = new TwinFinder(pool, models, sampling);
        var sensitivities = new SensitivityFinder(pool, models, sampling, finder);
        var tests = new List<NoiseTest>();
        using (var bar = new ProgressBar(call.Terminal, "twins"))
        {
            foreach (var group in groups)
            {
                var twins = Array.ConvertAll(NoiseTest.AllKinds, kind =>
                    finder.Find(group, kind, designs, groups.Count, done =>
                        bar.Report((tests.Count + ((int)kind + done) / NoiseTest.AllKinds.Length) / groups.Count)
                    )
                );
                pool.Stopping.ThrowIfCancellationRequested();
                tests.Add(
                    new NoiseTest(group.Subjects, models, twins)
                    {
                        Sensitivity = isBySubject ? null : sensitivities.Find(group, designs.Designs),
                    }
                );
                bar.Report(tests.Count / (double)groups.Count);
            }
        }

        writer.WriteAll(rows =>
        {
            foreach (var (group, test) in groups.Zip(tests))
            {
                foreach (var model in test.Models)
                    AddRows(call, rows, group, test, model, models[model]);
            }
        });
        if (!isBySubject)
            Conclude(call, groups, tests, models, designs.Designs.Any(design => design.HasRepeats));
    }

    private static void AddRows(
        Invocation call,
        RowBuffer rows,
        Study group,
        NoiseTest test,
        int place,
        ChoiceModel model
    )
    {
        foreach (var kind in NoiseTest.AllKinds)
        {
            // The verdict tells of subjects without twins, which is no search that stopped.
            if (test[place, kind].Stop is not StopReason.Limit and var stop)
                call.Observe(stop);
            if (!call.Settings.IsOn(BySubject))
            {
                rows.AddNoise(model, test, place, kind, call.LabelOf(group));
                continue;
            }
            foreach (var subject in test.Population)
                rows.AddOwnNoise(subject, model, subject.Models[place].Score, kind, test.Own(subject, place, kind));
        }
    }

    private static void Conclude(
        Invocation call,
        List<Study> groups,
        List<NoiseTest> tests,
        ChoiceModel[] models,
        bool hasRepeats
    )
    {
        foreach (var (group, test) in groups.Zip(tests))
        {
            var verdict = new NoiseWords(test, some =>
                Words.List(
                    some.Select(model => ModelCatalog.NameOf(models[model], call.Settings.Get(ModelOptions.Reading)))
                )
            ).Verdict(hasRepeats);
            call.Terminal.Note(group.Group is null ? verdict : $"Group {group.Group}: {verdict}");
        }
        call.Terminal.Note(NoiseTest.Caveat);
    }
}
