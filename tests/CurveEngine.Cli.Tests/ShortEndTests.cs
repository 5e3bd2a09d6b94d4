using System.Text.Json;

namespace CurveEngine.Cli.Tests;

/// <summary>Rates short of the first instrument are flagged, as those past the last are.</summary>
public sealed class ShortEndTests
{
    private const string LongBonds = "id,coupon,maturity,yield\nA,4,2035-02-15,4.2\nB,4,2037-02-15,4.3\nC,4,2040-02-15,4.42\n"
        + "D,4,2043-02-15,4.5\nE,4,2046-02-15,4.55\nF,4,2050-02-15,4.56\nG,4,2054-02-15,4.5\n";

    [Theory]
    [InlineData(LongBonds, "--at 2Y,2035-02-14,2035-02-15,20Y,40Y", "xx..x")]
    [InlineData(LongBonds, "--method bootstrap --at 2Y,2035-02-15,20Y", "x..")]
    [InlineData(LongBonds + "H,4,2027-02-15,12\n", "--method nelson-siegel --weights-by-id H=1e-6 --at 5Y,20Y", "x.")]
    [InlineData("id,type,maturity,rate\nA,ois,1Y,4\nB,ois,2Y,4\n", "--market usd-sofr --at 1D,1M,2Y", "...")]
    [InlineData("id,type,maturity,rate\nA,ois,5Y,4\nB,ois,7Y,4\n", "--market usd-sofr --at 1M,2Y,6Y", "xx.")]
    [InlineData("id,type,price\nSR3M5,future,96\nSR3U5,future,96\n", "--market usd-sofr --at 1M,2025-06-18,9M", "x..")]
    public void A_point_before_what_the_quotes_cover_is_flagged(string quotes, string flags, string expected)
    {
        using var file = new TempFile(quotes);
        Assert.Equal(expected, Flags(Run.Json($"fit {{}} --date 2025-01-15 {flags}", file), "points"));
    }

    [Fact]
    public async Task A_server_and_its_history_flag_the_same_points_and_forwards()
    {
        const string View = "--at 2Y,20Y --forward 2Y:20Y,15Y:20Y,2025-01-16:20Y";
        using var file = new TempFile(LongBonds);
        await using var server = await Serve.StartAsync("--quotes", file, "--date", "2025-01-15", "--data", $"{file}.data");
        JsonElement[] results =
        [
            Run.Json($"fit {{}} --date 2025-01-15 {View}", file),
            Run.Json($"watch us-treasury --count 1 {View} --server {{}}", server),
            Run.Json($"history us-treasury --as-of 23:00 {View} --server {{}}", server),
        ];
        Assert.All(results, result => Assert.Equal(("x.", "x.."), (Flags(result, "points"), Flags(result, "forwards"))));
    }

    private static string Flags(JsonElement result, string table) =>
        string.Concat(result.Rows(table).Select(row => row.GetProperty("extrapolated").GetBoolean() ? 'x' : '.'));
}
