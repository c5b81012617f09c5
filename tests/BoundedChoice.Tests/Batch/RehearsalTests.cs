using BoundedChoice.Report;

namespace BoundedChoice.Tests.Batch;

[TestClass]
public sealed class RehearsalTests
{
    /// <summary>A run would not notice if its rehearsal failed, and would only be slower.</summary>
    [TestMethod]
    public void TheRehearsalGetsAsFarAsTheFigures() => Assert.Contains("<svg", Rehearsal.Run().Text("rehearsal"));
}
