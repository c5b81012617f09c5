using System.Diagnostics.Tracing;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace BoundedChoice.Dev;

/// <summary>Listens to the runtime, which tells of each method when it is first called.</summary>
internal sealed class UsedMethods : EventListener
{
    private const EventKeywords Compiled = (EventKeywords)0x10;
    private const EventKeywords Precompiled = (EventKeywords)0x20_0000_0000;

    private readonly HashSet<nint> handles = [];
    private readonly TaskCompletionSource ended = new();

    /// <summary>The methods that the work is the first in this process to call, with their type arguments.</summary>
    public static MethodBase[] Of(Action work)
    {
        using var listener = new UsedMethods();
        work();
        MarkEnd();
        if (!listener.ended.Task.Wait(TimeSpan.FromMinutes(1)))
            throw new TimeoutException("The runtime did not tell which methods ran. Are its events switched off?");
        return [.. listener.handles.Select(MethodOf)];
    }

    protected override void OnEventSourceCreated(EventSource eventSource)
    {
        if (eventSource.Name == "Microsoft-Windows-DotNETRuntime")
            EnableEvents(eventSource, EventLevel.Verbose, Compiled | Precompiled);
    }

    protected override void OnEventWritten(EventWrittenEventArgs eventData)
    {
        if (ended.Task.IsCompleted || !NamesMethod(eventData.EventName ?? ""))
            return;

        // A method that was made at run time may be freed already, and its handle must not be followed.
        if (Field("MethodNamespace") is "dynamicClass")
            return;

        if (Field("MethodName") is nameof(MarkEnd))
            ended.SetResult();
        else
            handles.Add((nint)(ulong)Field("MethodID")!);

        object? Field(string name) => eventData.Payload![eventData.PayloadNames!.IndexOf(name)];
    }

    private static bool NamesMethod(string eventName) =>
        eventName == "R2RGetEntryPoint" || eventName.StartsWith("MethodLoadVerbose", StringComparison.Ordinal);

    private static MethodBase MethodOf(nint handle) =>
        MethodBase.GetMethodFromHandle(RuntimeMethodHandle.FromIntPtr(handle), declaringType: default)!;

    /// <summary>Events arrive late but in order, so this method's event comes after all of the work's.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void MarkEnd() { }
}
