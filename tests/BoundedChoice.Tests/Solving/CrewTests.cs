namespace BoundedChoice.Tests.Solving;

[TestClass]
public sealed class CrewTests
{
    [TestMethod]
    public void EveryJobIsDoneOnceAndNoWorkerServesTwoThreads()
    {
        using var pool = new WorkerPool(() => new TunedBackend(), 4, null, default);
        foreach (var round in Enumerable.Range(0, 2000))
        {
            var done = new int[round % 9];
            pool.ForEach(done.Length, (worker, job) =>
            {
                Assert.IsTrue(Monitor.TryEnter(worker));
                Thread.Yield();
                done[job]++;
                Monitor.Exit(worker);
            });
            Assert.IsTrue(done.All(times => times == 1));
        }
    }

    [TestMethod]
    public void IdleHelpersEndAndOthersTakeTheirPlace()
    {
        var crew = new Crew();
        foreach (var helper in Meet()[1..])
            Assert.IsTrue(helper.Join(TimeSpan.FromMinutes(1)));
        Assert.HasCount(3, Meet().Distinct());

        Thread[] Meet()
        {
            var threads = new Thread[3];
            using var meeting = new Barrier(threads.Length);
            crew.Share(threads.Length, number =>
            {
                threads[number] = Thread.CurrentThread;
                meeting.SignalAndWait(TimeSpan.FromMinutes(1));
            });
            return threads;
        }
    }
}
