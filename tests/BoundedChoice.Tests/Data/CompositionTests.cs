using System.Globalization;
using static BoundedChoice.Tests.Support.Workspace;

namespace BoundedChoice.Tests.Data;

[TestClass]
public sealed class CompositionTests
{
    /// <summary>
    /// The tests have ICU. It may know later accents, so only letters of the first plane's old blocks are mixed.
    /// </summary>
    [TestMethod]
    public void OurComposedFormIsThatOfIcu()
    {
        var letters = Enumerable
            .Range(0, 0xFFFE)
            .Select(code => (char)code)
            .Where(letter =>
                !char.IsSurrogate(letter) && char.GetUnicodeCategory(letter) != UnicodeCategory.OtherNotAssigned
            )
            .ToArray();
        foreach (var text in letters.Select(letter => $"{letter}"))
        {
            Assert.AreEqual(text.Normalize(), Composition.Composed(text));
            Assert.AreEqual(
                text.Normalize(),
                Composition.Composed(text.Normalize(System.Text.NormalizationForm.FormD))
            );
        }

        var random = new Random(1);
        char[] mixed =
        [
            .. "aeoAuα가각ᄀᄒकेか\u3099\u093C\u1161\u1175\u11A8\u11C2\u0B47\u0B3E\u0B57",
            .. letters.Where(letter => letter is (>= '\u0300' and <= '\u0345') or (>= 'Ḁ' and <= 'ḏ')),
        ];
        for (var time = 0; time < 20_000; time++)
        {
            var text = new string(random.GetItems(mixed, 5));
            Assert.AreEqual(text.Normalize(), Composition.Composed(text));
        }
    }

    [TestMethod]
    public void TheProgramNeedsNoIcuToReadTwoSpellingsAsOneLabel()
    {
        using var space = new Workspace();
        var file = space.Write("a.csv", "menu,choice\ncafe\u0301;tea,CAFÉ\n");
        Wait(
                Start(
                    "dotnet",
                    [Workspace.Program, "score", file],
                    ("CLR_ICU_VERSION_OVERRIDE", "1"),
                    ("DOTNET_SYSTEM_GLOBALIZATION_APPLOCALICU", "1")
                )
            )
            .Expect(0, "chose café over tea");
    }

    [TestMethod]
    [DataRow("a|b")]
    [DataRow("x;y|z")]
    public void WhatIsWrittenForALabelWithABarIsReadBack(string label)
    {
        using var space = new Workspace();
        var design = space.Write(
            "a.csv",
            $"item1,item2,item3,choice\n{label},c,,c\nc,d,,d\n{label},d,,d\n{label},c,d,c\n"
        );
        Run("equiv", "rc", "cla", "--design", design, "--witnesses", space["witnesses.csv"]);
        foreach (var file in (string[])[space.Simulate("simulated.csv", design, 9), space["witnesses.csv"]])
        {
            Assert.IsTrue(
                Dataset
                    .Read(file)
                    .Subjects.All(subject => subject.Alternatives.Length == 3 && subject.Alternatives.Contains(label))
            );
        }
    }
}
