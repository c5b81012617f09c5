namespace BoundedChoice.Tests.Data;

/// <summary>Random people, written in a layout under random names and among columns that mean nothing.</summary>
internal sealed class RandomFile
{
    public static readonly string[] Layouts =
    [
        "long",
        "positions",
        "numbered",
        "padded",
        "pairs",
        "sides",
        "winner",
        "alternatives",
        "available",
        "availability",
        "coded",
        "matrix",
        "counts",
        "wide",
        "affixed",
        "wide-padded",
        "wide-coded",
        "qualtrics",
        "otree",
        "otree-wide",
        "ztree",
    ];

    private readonly Random random;
    private readonly string[] labels;
    private readonly List<Choice> choices = [];

    public RandomFile(string layout, int seed)
    {
        random = new Random(seed);
        var isWide = layout.Contains("wide") && layout != "otree-wide" || layout is "affixed" or "qualtrics";
        string[] all = layout switch
        {
            "padded" or "wide-padded" or "matrix" => ["1", "2", "3", "4", "5"],
            _ when isWide => Pick<string[]>(["A", "B", "C", "D", "E"], ["v", "w", "x", "y", "z"]),
            _ => Pick<string[]>(
                ["bus", "car", "rail", "bike", "walk"],
                ["p", "q", "s", "u", "v"],
                ["fig", "kiwi", "lime", "pear", "plum"]
            ),
        };
        labels = all[..random.Next(4, 6)];
        var largest = layout is "pairs" or "sides" or "winner" ? 2 : labels.Length;
        var menus = Enumerable
            .Range(1, (1 << labels.Length) - 1)
            .Where(menu => int.PopCount(menu) >= 2 && int.PopCount(menu) <= largest)
            .ToList();
        var hasOwnDesigns = !isWide && layout is not ("otree-wide" or "ztree") && random.Next(3) == 0;
        var showings =
            layout == "counts" ? 5
            : !isWide && random.Next(4) == 0 ? 2
            : 1;
        foreach (var person in Enumerable.Range(1, random.Next(3, 7)))
        {
            var shown = menus
                .Where(_ => !hasOwnDesigns || random.Next(4) > 0)
                .SelectMany(menu => Enumerable.Repeat(menu, showings));
            foreach (var (trial, menu) in (isWide ? shown : shown.OrderBy(_ => random.Next())).Index())
            {
                string[] items = [.. new ItemSet((ulong)menu).ToArray().Select(item => labels[item])];
                if (!isWide)
                    random.Shuffle(items);
                choices.Add(new Choice(person, trial + 1, items, Pick(items)));
            }
        }
        SubjectName = Pick(
            "subject",
            "ID",
            "Participant ID",
            "workerId",
            "PROLIFIC_PID",
            "ResponseId",
            "animal",
            "who",
            "Versuchsperson"
        );
        Text = Write(layout);
    }

    public string SubjectName { get; }

    public string Text { get; }

    /// <summary>Each person's choices, whatever their order and the person's name.</summary>
    public IEnumerable<string> People =>
        choices
            .GroupBy(choice => choice.Person)
            .Select(person => Show(person.Select(choice => (choice.Menu.AsEnumerable(), choice.Chosen))));

    public static string Show(IEnumerable<(IEnumerable<string> Menu, string Chosen)> choices) =>
        string.Join(' ', choices.Select(choice => $"{string.Join(',', choice.Menu.Order())}:{choice.Chosen}").Order());

    public static string Show(Subject subject) =>
        Show(
            subject.Observations.Select(row =>
                (
                    row.Menu.ToArray().Select(item => subject.Alternatives[item]),
                    string.Join('+', row.Chosen.ToArray().Select(item => subject.Alternatives[item]).Order())
                )
            )
        );

    private static string Csv(IEnumerable<IEnumerable<object>> rows, char delimiter = ',') =>
        string.Concat(
            rows.Select(row =>
                string.Join(
                    delimiter,
                    row.Select(cell => $"{cell}")
                        .Select(cell => cell.AsSpan().ContainsAny(",\"") ? $"\"{cell.Replace("\"", "\"\"")}\"" : cell)
                ) + "\n"
            )
        );

    private static int Place(Choice choice) => Array.IndexOf(choice.Menu, choice.Chosen);

    private T Pick<T>(params T[] among) => among[random.Next(among.Length)];

    private string Write(string layout)
    {
        var choice = Pick("choice", "Chosen", "response", "pick");
        var separator = Pick(",", ";", "|", " ");
        var flag = Pick<string[]>(["0", "1"], ["FALSE", "TRUE"], ["no", "yes"]);
        var place = Pick("option_{0}", "item{0}", "stim{0}", "Product {0}", "thing_{0}");
        var offer = Pick("av_{0}", "{0}_AV", "avail.{0}");
        var pair = Pick<string[]>(
            ["left", "right"],
            ["stim1", "stim2"],
            ["left_item", "right_item"],
            ["OptionLeft", "OptionRight"]
        );
        Column menu = new(Pick("menu", "Choice Set", "options"), each => string.Join(separator, each.Menu)),
            chosen = new(choice, each => each.Chosen);
        Column[] Places(string gap) =>
            [
                .. labels.Select(
                    (_, index) =>
                        new Column(string.Format(place, index + 1), each => each.Menu.ElementAtOrDefault(index) ?? gap)
                ),
            ];
        Column[] Flags(string name, Func<Choice, string, bool> isSet) =>
            [
                .. labels.Select(label => new Column(string.Format(name, label), each =>
                    flag[isSet(each, label) ? 1 : 0]
                )),
            ];
        Column[] sides = [new(pair[0], each => each.Menu[0]), new(pair[1], each => each.Menu[1])];
        if (layout == "numbered")
            place = place.Replace("thing", "alt");

        return layout switch
        {
            "long" => Long(choices, [menu, chosen]),
            "positions" => Long(choices, [.. Places(Pick("", "NA")), chosen]),
            "numbered" => Long(choices, [.. Places(""), new(choice, each => Place(each) + 1)]),
            "padded" => Long(choices, [.. Places("0"), chosen]),
            "pairs" => Long(choices, [.. sides, chosen]),
            "sides" => Long(choices, [.. sides, new(choice, each => Place(each) == 0 ? "left" : "right")]),
            "winner" => Long(
                choices,
                [new("winner", each => each.Chosen), new("loser", each => each.Menu[1 - Place(each)])]
            ),
            "availability" => Long(choices, [.. Flags(offer, (each, label) => each.Menu.Contains(label)), chosen]),
            "coded" => Long(
                choices,
                [
                    .. Flags(offer, (each, label) => each.Menu.Contains(label)),
                    new(choice, each => Array.IndexOf(labels, each.Chosen) + 1),
                ]
            ),
            "matrix" => Long(
                choices,
                [
                    .. Flags("menu.{0}", (each, label) => each.Menu.Contains(label)),
                    .. Flags("choice.{0}", (each, label) => each.Chosen == label),
                ]
            ),
            "alternatives" or "available" => ByAlternative(choice, flag, hasAvailable: layout == "available"),
            "counts" => Counts(menu, chosen),
            "otree" or "otree-wide" or "ztree" => Export(layout),
            _ => Wide(layout),
        };
    }

    private string Long(List<Choice> rows, Column[] own, bool hasTrial = false)
    {
        var line = 0;
        Column[] distractors =
        [
            new("rt", _ => random.Next(300, 3000)),
            new("age", each => 20 + each.Person % 3),
            new("noise", _ => random.Next(5)),
            new("size", each => each.Menu.Length),
            new("sex", each => each.Person % 2 == 0 ? "f" : "m"),
            new("session", each => each.Person / 3),
            new("note", _ => ""),
            new("", _ => ++line),
        ];
        List<Column[]> blocks =
        [
            own,
            [new(SubjectName, each => $"p{each.Person}")],
            .. distractors.Where(_ => random.Next(3) == 0).Select(column => new[] { column }),
        ];
        if (hasTrial || random.Next(2) == 0)
            blocks.Add([new(Pick("trial", "task", "Round", "t"), each => each.Trial)]);
        var columns = blocks.OrderBy(_ => random.Next()).SelectMany(block => block).ToList();
        var ordered = random.Next(4) == 0 ? [.. rows.OrderBy(each => each.Trial)] : rows;
        return Csv(
            [
                columns.Select(column => column.Name),
                .. ordered.Select(each => columns.Select(column => column.Cell(each))),
            ],
            Pick(',', '\t')
        );
    }

    private string ByAlternative(string choice, string[] flag, bool hasAvailable)
    {
        var rows = choices
            .SelectMany(each => (hasAvailable ? labels : each.Menu).Select(label => each with { Row = label }))
            .ToList();
        Column[] available = hasAvailable
            ? [new(Pick("avail", "available"), each => flag[each.Menu.Contains(each.Row) ? 1 : 0])]
            : [];
        return Long(
            rows,
            [
                new(Pick("alt", "mode", "Alternative", "fruit"), each => each.Row),
                new(choice, each => flag[each.Row == each.Chosen ? 1 : 0]),
                .. available,
            ],
            hasTrial: true
        );
    }

    private string Counts(Column menu, Column chosen)
    {
        var rows =
            from each in choices
            group each by (each.Person, Menu: string.Join(',', each.Menu.Order())) into alike
            from label in alike.First().Menu
            select alike.First() with
            {
                Chosen = label,
                Row = $"{alike.Count(each => each.Chosen == label)}",
            };
        return Long([.. rows], [menu, chosen, new(Pick("count", "n", "Freq", "how_often"), each => each.Row)]);
    }

    private string Wide(string layout)
    {
        var people = choices.GroupBy(each => each.Person).ToList();
        var separator = Pick("", "_", ",");
        var form = layout is "affixed" or "wide-coded"
            ? Pick("menu_{0}", "{0}_choice", "Q{1}.{0}", "choice_{0}_final", "dec-{0}")
            : "{0}";
        if (form.StartsWith('Q') || form.Contains("dec"))
            separator = "";
        var names = people[0]
            .Select(each =>
                layout == "wide-padded"
                    ? string.Join(' ', Enumerable.Repeat("0", labels.Length - each.Menu.Length).Concat(each.Menu))
                    : string.Format(form, string.Join(separator, each.Menu), each.Trial)
            );
        object[] header = [layout == "qualtrics" ? "ResponseId" : SubjectName, "Progress", .. names];
        List<IEnumerable<object>> rows = [header];
        if (layout == "qualtrics")
        {
            rows.AddRange([
                ["Response ID", .. header.Skip(1).Select(_ => "Pick one.")],
                header.Select(_ => "{\"ImportId\":\"QID\"}"),
            ]);
        }
        rows.AddRange(
            people.Select(person =>
                (object[])
                    [
                        $"p{person.Key}",
                        100,
                        .. person.Select(each => layout == "wide-coded" ? $"{Place(each) + 1}" : each.Chosen),
                    ]
            )
        );
        return Csv(rows);
    }

    private string Export(string layout)
    {
        object[] Cells(Choice each) => [string.Join(';', each.Menu), each.Chosen];
        if (layout == "otree")
        {
            return Csv([
                [
                    "participant.id_in_session",
                    "participant.code",
                    "player.menu",
                    "player.choice",
                    "subsession.round_number",
                ],
                .. choices.Select(each => (object[])[each.Person % 2, $"c{each.Person}", .. Cells(each), each.Trial]),
            ]);
        }
        if (layout == "otree-wide")
        {
            var people = choices.GroupBy(each => each.Person).ToList();
            var names = people[0]
                .SelectMany(each => (object[])[$"shop.{each.Trial}.player.menu", $"shop.{each.Trial}.player.choice"]);
            return Csv([
                ["participant.code", "intro.1.player.age", .. names],
                .. people.Select(person => (object[])[$"c{person.Key}", 30, .. person.SelectMany(Cells)]),
            ]);
        }

        // Two sessions, in each of which the subjects are numbered from 1.
        var rows = choices
            .GroupBy(each => (Session: $"260101_100{each.Person % 2}", each.Trial))
            .OrderBy(period => period.Key)
            .SelectMany(period =>
                (object[][])
                    [
                        [period.Key.Session, 1, "globals", "Period", "NumPeriods"],
                        [period.Key.Session, 1, "globals", period.Key.Trial, 99],
                        [period.Key.Session, 1, "subjects", "Period", "Subject", "Menu", "Choice"],
                        .. period.Select(each =>
                            (object[])
                                [period.Key.Session, 1, "subjects", each.Trial, (each.Person + 1) / 2, .. Cells(each)]
                        ),
                    ]
            );
        return Csv(rows, '\t');
    }

    private sealed record Choice(int Person, int Trial, string[] Menu, string Chosen, string Row = "");

    private sealed record Column(string Name, Func<Choice, object> Cell);
}
