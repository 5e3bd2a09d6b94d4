using CurveEngine.Calibration;
using CurveEngine.Dates;
using CurveEngine.Instruments;
using CurveEngine.Markets;

namespace CurveEngine.Core.Tests.Calibration;

public class InstrumentIdsTests
{
    [Theory]
    [InlineData("usd-libor", "usd-sofr", InstrumentType.Swap, "SOFR-SWAP-10Y")]
    [InlineData("usd-sofr", "usd-libor", InstrumentType.Deposit, "LIBOR-DEPOSIT-10Y")]
    [InlineData("us-treasury", "uk-gilt", InstrumentType.Par, "UK-GILT-PAR-10Y")]
    [InlineData("usd-sofr", "usd-sofr", InstrumentType.Ois, null)]
    [InlineData("us-treasury", "usd-sofr", InstrumentType.Ois, null)]
    [InlineData("usd-libor", "usd-sofr", InstrumentType.Ois, null)]
    public void The_later_market_is_named_only_where_the_id_would_mean_two_instruments(
        string first, string second, InstrumentType type, string? id) =>
        Assert.Equal(id, Renamed(Curve("b", second, type), Curve("a", first, type)));

    [Fact]
    public void A_users_own_id_and_one_that_the_first_curve_filters_out_are_kept()
    {
        var (libor, sofr) = (Curve("a", "usd-libor", InstrumentType.Swap), Curve("b", "usd-sofr", InstrumentType.Swap));
        Instrument[] own = [libor.Instruments[0] with { Id = "TEN" }];

        Assert.Null(Renamed(sofr with { Instruments = own }, libor with { Instruments = own }));
        Assert.Null(Renamed(sofr, libor with { Filter = new() { Types = [InstrumentType.Future] } }));
    }

    [Fact]
    public void A_redefined_curve_keeps_the_id_that_it_had()
    {
        var (libor, sofr) = (Curve("a", "usd-libor", InstrumentType.Swap), Curve("b", "usd-sofr", InstrumentType.Swap));
        var renames = InstrumentIds.Renames(sofr, sofr.Instruments, [libor]);

        Assert.Equal("SOFR-SWAP-10Y", Renamed(sofr, sofr.Renamed(renames)));
        Assert.Null(Renamed(libor, libor, sofr));
        Assert.Equal("LIBOR-SWAP-10Y", Renamed(libor, libor with { Instruments = [] }, sofr));
        Assert.Equal(
            ["SOFR-SWAP-10Y"], (sofr with { Filter = new() { Exclude = ["SWAP-10Y"] } }).Renamed(renames).Filter.Exclude);
    }

    private static string? Renamed(CurveDefinition curve, params CurveDefinition[] defined) =>
        InstrumentIds.Renames(curve, curve.Instruments, defined).Values.SingleOrDefault();

    private static CurveDefinition Curve(string name, string market, InstrumentType type)
    {
        var terms = new Instrument("", type) { Maturity = Tenor.FromYears(10) };
        return new(name, Market.Parse(market), [terms with { Id = terms.IdFromTerms() }]);
    }
}
