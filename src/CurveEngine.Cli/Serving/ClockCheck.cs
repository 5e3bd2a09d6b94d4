using CurveEngine.Journal;
using CurveEngine.Live;

namespace CurveEngine.Cli.Serving;

/// <summary>Compares this machine's clock with a journal's end, before a start writes anything by it.</summary>
internal static class ClockCheck
{
    private const int WarnedFromDays = 14;
    private const int RefusedFromDays = 180;

    /// <summary>A clock that was set back by less catches up by itself.</summary>
    private static readonly TimeSpan MaxBehind = TimeSpan.FromMinutes(5);

    /// <summary>It is no setting of a config, where it would start time afresh at every start.</summary>
    public static Field<bool> AddResetFlag(FieldSet command) =>
        command.AddSwitch("--reset-clock", "Start the journal's time afresh, after a wrong clock or a long break.");

    public static void Run(SqliteLog journal, EngineClock clock, bool resetsClock, TimeProvider wall, Terminal terminal)
    {
        if (journal.LastWallUnixNs is not { } lastUnixNs)
            return;
        var gap = wall.GetUtcNow() - UnixTime.Moment(lastUnixNs);
        var facts = $"this machine's clock says {UnixTime.Text(UnixTime.Ns(wall.GetUtcNow()))}, and the journal in "
            + $"{journal.Folder} ends at {UnixTime.Text(lastUnixNs)}";
        (journal.ResetsClock, journal.RewindsWall) = (resetsClock, resetsClock || gap < -MaxBehind);
        if (resetsClock)
            terminal.Note($"{facts}; its time starts afresh");
        else if (clock == EngineClock.Wall && (gap < -MaxBehind || gap.TotalDays > RefusedFromDays))
            throw new InputException($"{facts}; mend the clock, or if it is right, start once with --reset-clock");
        else if (gap < -MaxBehind)
            terminal.Warn($"{facts}; it goes on by this machine's");
        else if (gap.TotalDays > WarnedFromDays)
            terminal.Warn($"{facts}, {gap.Days} days before; if the clock is wrong, mend it and start once with --reset-clock");
    }
}
