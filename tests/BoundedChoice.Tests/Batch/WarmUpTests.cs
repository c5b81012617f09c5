using BoundedChoice.Report;

namespace BoundedChoice.Tests.Batch;

[TestClass]
public sealed class WarmUpTests
{
    /// <summary>A run would not notice if its warm-up failed, and would only be slower.</summary>
    [TestMethod]
    public void TheWarmUpGetsAsFarAsTheFigures() =>
        Assert.Contains("<svg", WarmUp.Run().Text("warm-up", hasOverview: false));
}
