namespace CurveEngine.Cli.Tests;

public sealed class HeldCommandTests : IDisposable
{
    private readonly TempFile _quotes = new("id,type,maturity,rate\nP1,par,1Y,4.1\nP2,par,2Y,4.2\nP5,par,5Y,4.3\n");

    private string Journal => Path.Combine(Path.GetDirectoryName($"{_quotes}") ?? "", "journal");

    public void Dispose() => _quotes.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task It_lists_and_filters_what_a_server_held_and_rejected(bool hasJournal)
    {
        string[] data = hasJournal ? ["--data", Journal] : [];
        await using var server = await Serve.StartAsync(["--quotes", _quotes, "--date", "2025-01-15", .. data]);
        using var ticks = new TempFile("time,id,rate\n09:00:00,P5,4.3\n09:00:07,P5,10.5\n09:10:00,=X,4\n09:20:00,P5,4.3\n");
        Run.Json("publish {} --source desk --server {}", ticks, server);

        string[] places = hasJournal ? [$"--server {server}", $"--data {Journal}"] : [$"--server {server}"];
        foreach (var place in places)
        {
            string[] Listed(string flags) =>
            [
                .. Run.Json($"held {place} {flags}".TrimEnd()).Rows("ticks").Select(tick => string.Join(
                    ' ', "time id source value outcome released".Split(' ').Select(name => tick.GetProperty(name)))),
            ];
            string[] all =
                ["2025-01-15T14:00:07.0000000Z P5 desk 10.5 held False", "2025-01-15T14:10:00.0000000Z =X desk 4 rejected False"];
            Assert.Equal(all, Listed(""));
            Assert.Equal(all, Listed("--from 2025-01-15 --to 2025-01-15"));
            Assert.Equal(all[..1], Listed("--to 09:00:07"));
            Assert.Equal(all[..1], Listed("--id p5"));
            Assert.Equal(all[1..], Listed("--from 09:00:08"));
            Assert.Contains(",'=X,", Run.Of($"held {place} --format csv").Lines[2], StringComparison.Ordinal);
            Run.Of($"held {place} --from 10:00 --to 09:00").AssertFails(2, "before its start");
        }
    }

    [Fact]
    public async Task A_record_longer_than_a_page_comes_whole()
    {
        await using var server = await Serve.StartAsync("--quotes", _quotes, "--date", "2025-01-15", "--data", Journal);
        string[] ids = [.. Enumerable.Range(0, 10_050).Select(number => $"X{number}")];
        using var ticks = new TempFile($"time,id,rate\n{string.Concat(ids.Select(id => $"09:00:00,{id},4\n"))}");
        Run.Json("publish {} --server {}", ticks, server);
        Assert.Equal(ids, Run.Of("held --server {} --format csv", server).Lines.Skip(1).Select(line => line.Split(',')[1]));
        Assert.Equal(ids.Length, Run.Json("held --server {}", server).Number("total"));
    }

    [Fact]
    public async Task A_journal_of_format_1_says_where_its_record_starts()
    {
        Directory.CreateDirectory(Journal);
        File.Copy(Released.PathOf("journal-1/journal.db"), Path.Combine(Journal, "journal.db"));
        Assert.Contains("is in format 1", Run.Of("held --data {}", Journal).Error, StringComparison.Ordinal);

        await using var server = await Serve.StartAsync("--data", Journal, "--retain-days", 36_500);
        Assert.Contains("the record starts at", Run.Of("held --server {}", server).Error, StringComparison.Ordinal);
        Assert.False(Run.Json("held --data {}", Journal).GetProperty("complete").GetBoolean());
    }
}
