namespace CurveEngine.Cli.Tests;

/// <summary><c>--config</c> on the commands that use one of its curves.</summary>
public sealed class ConfiguredCurveTests : IDisposable
{
    private readonly TempFolder _folder = new TempFolder(
        ("libor.csv", "type,maturity,rate\nswap,2Y,2\nswap,10Y,2.5\n"),
        ("sofr.csv", "type,maturity,rate\nois,3Y,1.8\nois,10Y,2.2\n"),
        ("bills.jsonc",
            """{ "date": "2022-03-10", "curves": [{ "quotes": [{ "type": "bill", "maturity": "6M", "rate": 1 }] }] }"""),
        ("two.jsonc", """
            { "date": "2022-03-10", "curves": [
              { "name": "libor", "market": "usd-libor", "quotes": "libor.csv", "discount_curve": "sofr" },
              { "name": "sofr", "market": "usd-sofr", "quotes": "sofr.csv" }] }
            """)).WithSamples();

    [Theory]
    [InlineData(
        "swap 7Y --fixed-rate 3 --config two.jsonc",
        "swap 7Y --fixed-rate 3 --curve libor.csv --market usd-libor --date 2022-03-10 --discount-curve sofr.csv "
            + "--base-market usd-sofr")]
    [InlineData("swap 7Y --config two.jsonc --curve sofr", "swap 7Y --curve sofr.csv --market usd-sofr --date 2022-03-10")]
    [InlineData(
        "deposit 6M --config two.jsonc --market usd-sofr --date 2022-03-11",
        "deposit 6M --curve sofr.csv --market usd-sofr --date 2022-03-11")]
    [InlineData(
        "price samples/desk-treasury.csv --config samples/desk.jsonc --rank --repo 4",
        "price samples/desk-treasury.csv --curve samples/desk-treasury.csv --robust --date 2025-01-15 --rank --repo 4")]
    [InlineData(
        "basis --config samples/desk.jsonc --contract ZNH5 --futures-price 108",
        "basis samples/desk-treasury.csv --date 2025-01-15 --contract ZNH5 --futures-price 108")]
    public void A_configs_curve_gives_what_the_same_files_and_flags_do(string configured, string flagged)
    {
        var expected = _folder.Run($"{flagged} --format json");
        Assert.True(expected.Code == 0, expected.Error);
        Assert.Equal(expected.Out, _folder.Run($"{configured} --format json").Out);
    }

    [Fact]
    public void A_note_names_the_curve_that_was_picked() => Assert.Contains(
        "curve 'usd-sofr' is used", _folder.Run("swap 5Y --config samples/desk.jsonc").Error, StringComparison.Ordinal);

    [Theory]
    [InlineData("swap 5Y --config bills.jsonc", "has no curve for this; it has us-treasury (us-treasury)")]
    [InlineData("swap 5Y --config two.jsonc --curve euro", "has no curve 'euro'")]
    [InlineData("swap 5Y --config two.jsonc --curve sofr --market usd-libor", "has no curve 'sofr' in usd-libor")]
    [InlineData("swap 5Y --config two.jsonc --interpolation linear-zero", "--config and --interpolation cannot be used together")]
    [InlineData("price sofr.csv --config two.jsonc --holidays 2022-03-11", "--config and --holidays cannot be used together")]
    [InlineData("basis --config two.jsonc --contract ZNM2", "has no curve in us-treasury")]
    [InlineData("basis sofr.csv --config two.jsonc --contract ZNM2", "give either FILE or --config")]
    public void A_curve_or_a_flag_that_cannot_apply_is_refused(string line, string message) =>
        _folder.Run(line).AssertFails(2, message);

    public void Dispose() => _folder.Dispose();
}
