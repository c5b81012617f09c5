namespace BoundedChoice.Cli.Commands;

internal static class SimulateCommand
{
    private const int BytesInWrite = 1 << 16;
    private const int AttemptsForFollower = 5000;

    public static readonly Flag<double> Strength = Flag.Real(
        "strength",
        "Q",
        "How far followers depart from rational choice: the chance of any answer that the model allows, and not the best.",
        strength => strength is > 0 and <= 1,
        "above 0 and at most 1"
    );

    private static readonly Flag<long> Subjects = Flag.Integer(
        "subjects",
        "N",
        "How many subjects to draw.",
        1,
        100_000_000
    ) with
    {
        Default = "100",
    };
    private static readonly Flag<string[]> Model = Flag.Names(
        "model",
        "M",
        "The model they follow, or a mixture such as rc=7,cla=2,uniform=1."
    ) with
    {
        Default = "uniform",
    };
    private static readonly Flag<double> Noise = Flag.Chance(
        "noise",
        "The level of noise: for tremble, the chance of a choice at random."
    ) with
    {
        Default = "0",
    };

    private static readonly Flag<NoiseKind> Kind = Flag.OneOf(
        "noise-kind",
        "How they err. logit and probit are for rc.",
        [.. NoiseTest.Kinds.Select(kind => (NoisyMaximiser.NameOf(kind), kind))]
    ) with
    {
        Default = "tremble",
    };
    private static readonly Flag<bool> TrueModel = Flag.Switch(
        "true-model",
        "Add a column with the model that each subject follows."
    );

    public static Usage Usage() =>
        new(
            null,
            "simulate --design 4 --subjects 50 --model cla --noise 0.1 --seed 7",
            [
                Invocation.DesignFlag,
                Invocation.AnswersFlag,
                Subjects,
                Model,
                Strength,
                Noise,
                Kind,
                TrueModel,
                Repeats(1),
                PowerOptions.Seed,
                .. Invocation.Common,
            ],
            Run
        )
        {
            Unlisted = [.. InputOptions.Flags, .. SolverOptions.Flags],
            Main = [Invocation.DesignFlag, Subjects, Model, Noise, PowerOptions.Seed],
        };

    private static Flag<long> Repeats(int showings) =>
        Flag.Integer("repeats", "N", "How often each menu is shown.", 1, Subject.MostObservations / showings) with
        {
            Default = "1",
        };

    private static void Run(Invocation call)
    {
        var settings = call.Settings;

        var count = settings.Get(Subjects);
        var seed = settings.Get(PowerOptions.Seed);
        var noise = settings.Get(Noise);
        var mixture = Array.ConvertAll(settings.Get(Model), part => ParseComponent(part, settings));

        var kind = settings.Get(Kind);
        var followed = mixture.Select(part => part.Model).OfType<ChoiceModel>().ToList();
        var names = mixture.Where(part => part.Model is not null).Select(part => part.Name);
        var design = DesignFor(call, ModelChoice.From(settings, [.. names]), followed);
        var hasUtilities = followed.Count > 0 && followed.TrueForAll(model => model.IsRationalChoice);
        if (kind != NoiseKind.Tremble && !hasUtilities)
        {
            throw new InputException(
                "logit and probit noise need utilities, which only rc has. Use --model rc, or --noise-kind tremble."
            );
        }

        var namesModel = settings.IsOn(TrueModel);
        var table = Table.Choices(design.HasDefaults);
        var writer = call.Open(namesModel ? new Table($"{table.Layout},true_model") : table);
        var rows = writer.NewRows();
        var deadline = new Deadline(null, call.Terminal.Interrupt);
        var strength = settings.FindValue(Strength);
        var sources = followed
            .Distinct()
            .Where(model => strength is not null && !model.IsRationalChoice)
            .ToDictionary(model => model, model => new FollowerSource(model, design, deadline));
        for (var number = 1; number <= count && !deadline.HasPassed; number++)
        {
            // Negative streams, so that these subjects are independent of the draws behind an area with the same seed.
            var random = new SplitMix(seed, -number);
            var model = Pick(mixture, random).Model;
            rows.AddChoices(
                Draw($"s{number}", model, random),
                design.HasDefaults,
                namesModel ? model?.Name ?? "uniform" : null
            );
            if (rows.Bytes.Length < BytesInWrite && number < count)
                continue;
            writer.Write(rows);
            rows.Clear();
        }
        writer.Finish();
        foreach (var source in sources.Values)
            source.Dispose();

        Subject Draw(string id, ChoiceModel? model, SplitMix random)
        {
            if (model is not null && sources.TryGetValue(model, out var source))
            {
                var meant = source.Next(strength!.Value, random, AttemptsForFollower) ?? throw NoFollower(model);
                return design.AnsweredBy(id, Simulation.Tremble(design, meant, noise, random));
            }
            return kind == NoiseKind.Tremble || model is null
                ? Simulation.Draw(id, design, model, noise, random, deadline)
                : Simulation.DrawMaximiser(id, design, kind, noise, random);
        }
    }

    private static InputException NoFollower(ChoiceModel model) =>
        new(
            $"no follower of {model.Name} was found whom rational choice does not fit. Raise --strength, or use more menus."
        );

    /// <summary>Unless the user says otherwise, every answer that the models can give is allowed.</summary>
    private static Design DesignFor(Invocation call, ModelChoice choice, List<ChoiceModel> followed)
    {
        var design = call.ReadDesign(choice).Design;
        if (!call.Settings.IsGiven(Invocation.AnswersFlag))
        {
            design = design.Allowing(
                followed.Aggregate(design.Answers, (kinds, model) => kinds | model.Description.Answers)
            );
        }
        return design.Repeated((int)call.Settings.Get(Repeats(design.Questions.Sum(asked => asked.Times))));
    }

    private static Component Pick(Component[] mixture, SplitMix random)
    {
        var left = random.Fraction() * mixture.Sum(component => component.Weight);
        foreach (var component in mixture)
        {
            left -= component.Weight;
            if (left < 0)
                return component;
        }
        return mixture[^1];
    }

    /// <summary>"cla=2" is a model with a weight, but in "cla:floor=2" the number belongs to the variant.</summary>
    private static bool HasWeight(string text)
    {
        var equals = text.LastIndexOf('=');
        if (
            equals < 0
            || text.AsSpan(equals).ContainsAny("@:+")
            || text.EndsWith(ModelName.Extension, StringComparison.OrdinalIgnoreCase)
        )
        {
            return false;
        }

        var last = ModelName.Split(text[..equals])[^1];
        var variant = last.Arguments.Split(':')[^1];
        var takesValue = last.IsWritten ? variant.Length > 0 && !variant.Contains('=') : variant is "floor" or "wide";
        return !takesValue;
    }

    private static Component ParseComponent(string text, Settings settings)
    {
        var name = text;
        var weight = 1.0;
        if (HasWeight(text))
        {
            name = text[..text.LastIndexOf('=')];
            var isNumber = double.TryParse(
                text[(name.Length + 1)..],
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out weight
            );
            if (!isNumber || weight is not (> 0 and < 1e12))
                throw settings.Wrong(Model, "a model, or models with weights above 0 as in rc=7,cla=2");
        }
        return new Component(
            name,
            name == "uniform" ? null : ModelCatalog.Parse(name, settings.Get(ModelOptions.Reading)),
            weight
        );
    }

    /// <summary>With no model, every choice is uniform.</summary>
    private sealed record Component(string Name, ChoiceModel? Model, double Weight);
}
