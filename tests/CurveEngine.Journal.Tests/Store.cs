using CurveEngine.Calibration;
using CurveEngine.Live;
using CurveEngine.Live.Tests;
using Microsoft.Data.Sqlite;

namespace CurveEngine.Journal.Tests;

/// <summary>A journal's folder of the test's own, with a wall clock that the test sets.</summary>
internal sealed class Store : TimeProvider, IDisposable
{
    private readonly DirectoryInfo _root = Directory.CreateTempSubdirectory("curve-engine-");
    private int _images;

    public Store() => Settings = new(Path.Combine(_root.FullName, "data"));

    public JournalSettings Settings { get; set; }

    public EngineSettings EngineSettings { get; set; } = new(EngineClock.Feed, Desk.Day);

    public long WallUnixNs { get; set; } = Desk.NewYork("2022-03-10", 9);

    public string DatabasePath => Database.PathIn(Settings.Folder);

    public override DateTimeOffset GetUtcNow() => UnixTime.Moment(WallUnixNs);

    public LiveEngine Start() => new(EngineSettings, new SqliteLog(Settings, this));

    /// <summary>With those curves defined and quoted.</summary>
    public async Task<LiveEngine> StartAsync(params CurveDefinition[] curves)
    {
        var engine = Start();
        await engine.RedefineAsync(new DefineCurves(curves), default);
        await engine.SubmitAsync(new TickBatch(Desk.Quotes(curves)), default);
        return engine;
    }

    /// <summary>A new folder with the journal as a kill at this moment would leave it.</summary>
    public string Image()
    {
        var folder = _root.CreateSubdirectory($"image-{++_images}").FullName;
        foreach (var suffix in new[] { "", "-wal" }.Where(suffix => File.Exists(DatabasePath + suffix)))
            File.Copy(DatabasePath + suffix, Database.PathIn(folder) + suffix);
        return folder;
    }

    /// <summary>Goes on from what a kill would have left of that idle engine.</summary>
    public async Task KillAsync(LiveEngine engine)
    {
        await engine.ReadAsync(_ => true, default);
        var image = Image();
        await engine.DisposeAsync();
        Settings = Settings with { Folder = image };
    }

    public long? Sql(string sql)
    {
        using var database = new Database(Settings.Folder, SqliteOpenMode.ReadWrite);
        return database.Number(sql);
    }

    public void Dispose() => _root.Delete(recursive: true);
}
