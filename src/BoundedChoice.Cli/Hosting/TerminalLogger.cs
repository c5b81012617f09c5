using BoundedChoice.Cli.Output;
using Microsoft.Extensions.Logging;

namespace BoundedChoice.Cli.Hosting;

/// <summary>Writes a batch's log as plain lines on standard error, round the progress bar.</summary>
internal sealed class TerminalLogger(Terminal terminal) : ILogger, ILoggerProvider
{
    public ILogger CreateLogger(string categoryName) => this;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= (terminal.Quiet ? LogLevel.Information : LogLevel.Debug);

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    )
    {
        if (!IsEnabled(logLevel))
            return;
        var prefix = logLevel switch
        {
            LogLevel.Debug => "",
            LogLevel.Information => "note: ",
            LogLevel.Warning => "warning: ",
            _ => "error: ",
        };
        terminal.Warn(prefix + formatter(state, exception));
    }

    public void Dispose() { }
}
