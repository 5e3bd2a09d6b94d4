using System.Text.Json;

namespace CurveEngine.Cli.Tests;

/// <summary><c>PriceInstruments</c> on a running curve, against the file commands on the same quotes.</summary>
public sealed class PriceInstrumentsTests
{
    private const string Desk = "--config samples/desk.jsonc";

    [Fact]
    public async Task A_bond_a_floater_and_a_swap_have_the_value_and_the_dv01_of_their_commands()
    {
        using var folder = new TempFolder(("rows.csv", "id,type,coupon,maturity\nB,bond,4,2031-05-15\nF,frn,4.4,2027-01-31\n"))
            .WithSamples();
        await using var server = await Serve.StartAsync("--config", folder["samples/desk.jsonc"]);
        using var channel = RemoteCall.ChannelTo($"{server}");
        V1.PricedInstrument Price(string curve, V1.InstrumentType type, string maturity, double? couponPct)
        {
            var terms = new V1.Instrument { Id = "X", Type = type, Maturity = maturity };
            Client.Wire.Set(couponPct, pct => terms.CouponPct = pct);
            return Assert.Single(
                new V1.CurveService.CurveServiceClient(channel).PriceInstruments(new() { Curve = curve, Instruments = { terms } })
                    .Prices);
        }

        var rows = JsonElement.Parse(folder.Run($"price rows.csv {Desk} --format json").Out);
        var bond = Price("us-treasury", V1.InstrumentType.Bond, "2031-05-15", 4);
        var floater = Price("us-treasury", V1.InstrumentType.Frn, "2027-01-31", 4.4);
        foreach (var (live, row) in new[] { (bond, rows.Row("instruments", "B")), (floater, rows.Row("instruments", "F")) })
        {
            Assert.Equal(row.Number("clean"), live.ModelPrice, 1e-5);
            Assert.Equal(row.Number("dirty"), live.Value, 1e-5);
            Assert.Equal(row.Number("dv01"), live.Dv01, 1e-8);
        }

        // A floater near par yields about what a fixed note of its term does.
        Assert.Equal(Price("us-treasury", V1.InstrumentType.Note, "2027-01-31", 4).ModelYieldPct, floater.ModelYieldPct, 0.03);

        var swap = JsonElement.Parse(folder.Run($"swap 7Y --fixed-rate 5 --notional 100 {Desk} --format json").Out);
        var struck = Price("usd-sofr", V1.InstrumentType.Ois, "7Y", 5);
        var atPar = Price("usd-sofr", V1.InstrumentType.Ois, "7Y", null);
        Assert.Equal(swap.Number("pv"), struck.Value, 1e-8);
        Assert.Equal(swap.Number("pv01"), struck.Dv01, 1e-10);
        Assert.Equal(0, atPar.Value, 1e-10);
        Assert.Equal(100 * (5 - atPar.ModelYieldPct) * atPar.Dv01, struck.Value, 1e-10);
    }
}
