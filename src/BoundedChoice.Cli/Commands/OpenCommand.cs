using System.ComponentModel;
using BoundedChoice.Cli.Window;

namespace BoundedChoice.Cli.Commands;

/// <summary>Starts the window, and shows it in the user's browser.</summary>
internal static class OpenCommand
{
    private static readonly Flag<bool> NoBrowser = Flag.Switch("no-browser", "Only print the address.");

    private static readonly Flag<string> Home = BatchOptions.OutFlag with
    {
        Help = "The folder of runs. By default, BoundedChoice in your home folder.",
    };

    public static Usage Usage() => new(null, "open --out my-runs", [NoBrowser, Home], Run);

    private static void Run(Invocation call)
    {
        var user = Environment.GetFolderPath(
            Environment.SpecialFolder.UserProfile,
            Environment.SpecialFolderOption.DoNotVerify
        );
        var home = Path.GetFullPath(call.Settings.Find(Home) ?? Path.Combine(user, "BoundedChoice"));
        new Server(new Desk(home, CommandLine.Run)).Run(Announce, call.Terminal.Interrupt);

        void Announce(string address)
        {
            call.Terminal.Print($"{address}\n");
            if (call.Settings.IsOn(NoBrowser))
                return;
            call.Terminal.Note(
                $"Runs are kept in {home}. This ends {Server.PatienceInSeconds / 60} minutes after you close its last page, unless a run is going on."
            );
            try
            {
                Process.Start(new ProcessStartInfo(address) { UseShellExecute = true })?.Dispose();
            }
            catch (Win32Exception)
            {
                call.Terminal.Warn("warning: no browser could be started. Open the address above in one.");
            }
        }
    }
}
