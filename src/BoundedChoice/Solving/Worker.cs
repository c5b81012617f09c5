using BoundedChoice.Encodings;

namespace BoundedChoice.Solving;

/// <summary>One thread's back end, with the limits that apply to each subject and model.</summary>
internal sealed class Worker(Backend backend, TimeSpan? timeout, CancellationToken interrupt)
{
    private (Subject Subject, Domain Domain)? latest;

    public Backend Backend => backend;

    /// <summary>What it is busy with.</summary>
    public SearchProgress? Progress { get; private set; }

    /// <summary>The time that the user allows one subject under one model.</summary>
    public TimeSpan? Timeout => timeout;

    /// <summary>A shorter time, for a caller that will try again later.</summary>
    public TimeSpan? TimeSlice { get; set; }

    /// <param name="left">What an earlier search has left of the time, if there was one.</param>
    public Deadline NewDeadline(TimeSpan? left = null) => new(left ?? TimeSlice ?? timeout, interrupt);

    public StopReason Attempt(SearchProgress task, Action search)
    {
        task.HasTimeLimit = timeout is not null;
        Progress = task;
        var stop = Stops.Attempt(search);
        Progress = null;
        return stop;
    }

    /// <summary>Most subjects saw the menus of the one before, and then share that one's domain.</summary>
    public SubjectSolver Open(Subject subject)
    {
        if (latest?.Subject.SawSameMenusAs(subject) != true)
            latest = (subject, Profile.DomainOf(subject));
        return Open(Profile.Of(latest.Value.Domain, subject.Observations.AsSpan()), subject.Id);
    }

    public SubjectSolver Open(Profile profile, string? id = null) =>
        new(this, profile, backend.ReusesResults ? backend.Cache : null) { Id = id };

    /// <summary>
    /// For scores within a limit of work. Whether such a search ends must not depend on the cache, so the cache serves
    /// only where every model has a fixed price, and no search is cut short.
    /// </summary>
    public SubjectSolver OpenForBudget(Profile profile, IEnumerable<ChoiceModel> models) =>
        models.All(model => backend.Price(new Problem(profile, model)) is not null)
            ? Open(profile)
            : new SubjectSolver(this, profile, shared: null);
}
