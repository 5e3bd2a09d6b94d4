using System.Diagnostics;
using System.Runtime.InteropServices;

namespace CurveEngine.Cli.Bench;

/// <summary>A clock that never steps, with exact sleeps. It is set to the wall's, to compare with a server's stamps.</summary>
internal static class BenchClock
{
    private const int SetTimerSlack = 29;
    private const int SettingTries = 20;

    /// <summary>Without <c>nanosleep</c>, a sleep may run over by this much.</summary>
    private const long CoarseSleepNs = 16_000_000;

    private static readonly double NsPerTimestamp = 1e9 / Stopwatch.Frequency;
    private static readonly long Start = Stopwatch.GetTimestamp();

    // The wall is read first, so any delay between the two reads makes the difference too small.
    private static readonly long StartUnixNs =
        Enumerable.Range(0, SettingTries).Max(_ => UnixTime.Ns(DateTimeOffset.UtcNow) - ElapsedNs);

    public static long NowUnixNs => StartUnixNs + ElapsedNs;

    private static long ElapsedNs => (long)((Stopwatch.GetTimestamp() - Start) * NsPerTimestamp);

    /// <summary>Linux wakes a thread up to 50 µs late on purpose, unless the thread asks it not to.</summary>
    public static void SharpenThisThread()
    {
        if (OperatingSystem.IsLinux())
            _ = Prctl(SetTimerSlack, 1, 0, 0, 0);
    }

    /// <summary>Never returns early. Only where there is no <c>nanosleep</c> does it spin.</summary>
    public static void SleepUntil(long unixNs)
    {
        while (unixNs - NowUnixNs is > 0 and var leftNs)
        {
            if (OperatingSystem.IsLinux() || OperatingSystem.IsMacOS())
                _ = NanoSleep(new((nint)(leftNs / UnixTime.NsPerSecond), (nint)(leftNs % UnixTime.NsPerSecond)), 0);
            else
                Thread.Sleep(leftNs > CoarseSleepNs ? 1 : 0);
        }
    }

    [DllImport("libc", EntryPoint = "nanosleep")]
    private static extern int NanoSleep(in TimeSpec length, nint left);

    [DllImport("libc", EntryPoint = "prctl")]
    private static extern int Prctl(int option, nuint value, nuint third, nuint fourth, nuint fifth);

    private readonly record struct TimeSpec(nint Seconds, nint Nanoseconds);
}
