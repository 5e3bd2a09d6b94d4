using CurveEngine.Live;
using CurveEngine.Server;
using Microsoft.Extensions.Logging.Abstractions;

namespace CurveEngine.Cli.Tests;

public sealed class FixHeartbeatTests
{
    [Fact]
    public async Task A_venue_with_no_news_is_still_heard_and_takes_no_log_position()
    {
        using var venue = new Venue();
        using var stop = new CancellationTokenSource();
        await using var engine = new LiveEngine(new(EngineClock.Wall, null), TimeProvider.System);
        var ids = venue.Session.SessionID;
        var settings = new FixSettings
        {
            Name = "venue",
            Host = "127.0.0.1",
            Port = venue.Port,
            SenderCompId = ids.TargetCompID,
            TargetCompId = ids.SenderCompID,
            HeartbeatSeconds = 1,
            Retry = TimeSpan.FromSeconds(1),
        };
        var (position, heard) = (engine.Current.Cursor.Position, new HashSet<long>());
        var feed = FixFeed.RunAsync(engine, settings, NullLogger.Instance, stop.Token);

        // The first time is the logon's, so the second is a heartbeat's.
        for (var tries = 0; heard.Count < 2; tries++, await Task.Delay(50))
        {
            Assert.True(tries < 2_000, "The source was not heard twice.");
            var (_, sources) = await engine.ReadAsync(state => state.Export().Time.Heard, stop.Token);
            if (sources.TryGetValue("venue", out var moment))
                heard.Add(moment.WallUnixNs);
        }

        Assert.Equal(position, engine.Current.Cursor.Position);
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => feed);
    }
}
