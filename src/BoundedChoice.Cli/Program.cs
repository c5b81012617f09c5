using BoundedChoice.Cli.Commands;
using BoundedChoice.Cli.Output;
using BoundedChoice.Report;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.DefaultThreadCurrentUICulture = CultureInfo.InvariantCulture;
if (args is ["run", ..])
    WarmUp.Start();

using var interrupt = new CancellationTokenSource();
using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
return CommandLine.Run(args, Terminal.OfProcess(interrupt.Token));

// The first signal asks for an orderly stop. A second is left to end the process, and so does a delay, since a
// solver's native code can be slow to notice. A results folder is safe at every moment.
void Stop(PosixSignalContext signal)
{
    signal.Cancel = !interrupt.IsCancellationRequested;
    new Thread(() =>
    {
        Thread.Sleep(TimeSpan.FromSeconds(1.5));
        Console.Error.WriteLine(CommandLine.Interrupted(args));
        Environment.Exit(ExitCode.Interrupted);
    })
    {
        IsBackground = true,
    }.Start();
    interrupt.Cancel();
}
