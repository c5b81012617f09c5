using System.Globalization;
using System.Runtime.InteropServices;
using BoundedChoice.Cli.Commands;
using BoundedChoice.Cli.Output;
using BoundedChoice.Report;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.DefaultThreadCurrentUICulture = CultureInfo.InvariantCulture;
if (args is ["run", ..])
    Rehearsal.Start();

using var interrupt = new CancellationTokenSource();
using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
return CommandLine.Run(args, Terminal.OfProcess(interrupt.Token));

// The first signal asks for an orderly stop. A second is left to end the process.
void Stop(PosixSignalContext signal)
{
    signal.Cancel = !interrupt.IsCancellationRequested;
    interrupt.Cancel();
}
