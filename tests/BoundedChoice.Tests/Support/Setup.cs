using System.Globalization;

[assembly: Parallelize(Scope = ExecutionScope.MethodLevel)]

namespace BoundedChoice.Tests.Support;

[TestClass]
public static class Setup
{
    [AssemblyInitialize]
    public static void UseTheProgramsCulture(TestContext _)
    {
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.DefaultThreadCurrentUICulture =
            CultureInfo.InvariantCulture;

        // Tests block pool threads while the deadlines' timers need one.
        ThreadPool.SetMinThreads(16, 16);
    }
}
