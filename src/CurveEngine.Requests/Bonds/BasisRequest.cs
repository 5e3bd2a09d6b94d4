using CurveEngine.BondFutures;
using CurveEngine.Bonds;
using CurveEngine.Instruments;
using CurveEngine.Markets;

namespace CurveEngine.Requests;

internal sealed class BasisRequest : Request
{
    private static readonly double[] DefaultShiftsBp = [-100, -50, -25, 0, 25, 50, 100];

    private readonly Field<string> _file;
    private readonly Field<string> _config;
    private readonly Field<string> _curveName;
    private readonly Field<string> _contract;
    private readonly Field<double?> _futuresPrice;
    private readonly Field<double?> _repo;
    private readonly Field<QuoteSide?> _side;
    private readonly Field<bool> _asGiven;
    private readonly Field<DateOnly?> _deliveryDate;
    private readonly Field<double?> _positionDv01;
    private readonly Field<double[]> _shifts;
    private readonly Field<double?> _volatility;
    private readonly Field<double?> _wildCardShare;
    private readonly InputFields _input;

    public BasisRequest()
        : base(
            "basis",
            "A Treasury future's basket and conversion factors; with prices, the basis and the cheapest to deliver.",
            "basis samples/bonds-1998-05-28.csv --contract ZBU98",
            "basis samples/bonds-1998-05-28.csv --contract USU8 --futures-price 121-16 --repo 5.5 --position-dv01 5000")
    {
        _file = this.AddOptionalArgument("FILE", "A quote file of notes or bonds. Prices are optional.");
        _config = this.AddText("--config", "FILE", "In place of FILE: the quotes of a curve of this config file.");
        _curveName = this.AddText("--curve", "NAME", "That curve; by default the first of us-treasury.");
        _contract = this.AddText("--contract", "CODE", "The contract, such as ZFM5 or FVM25.");
        _contract.IsRequired = true;
        _futuresPrice = this.AddField<double?>(
            "--futures-price", "P", "As 107.40625, or in 32nds as 107-13 or 111-205; by default the file's, if it has one.",
            text => ThirtySeconds.HasShape(text) ? ThirtySeconds.ParseFutures(text) : Literal.Number(text));
        _repo = this.AddNumber("--repo", "PCT", "The repo rate to delivery, simple on ACT/360.");
        _side = this.AddSide();
        _asGiven = this.AddSwitch("--as-given", "Take the file as the basket, whatever the limits on term and remaining life.");
        _deliveryDate = this.AddDate("--delivery-date", "The day that carry runs to; the last delivery day by default.");
        _positionDv01 =
            this.AddNumber("--position-dv01", "DOLLARS", "Give the contracts to sell against a position with this DV01.");
        _shifts = this.AddList("--shift-bp", "BP,...", "The yield shifts at which to find the cheapest bond.", Literal.Number);
        _volatility =
            this.AddNumber("--volatility-bp", "BP", "The yearly volatility of yields, for the options; 100 by default.");
        _wildCardShare = this.AddNumber(
            "--wild-card-share", "SHARE", "The share of a day's variance that falls after the futures close; 0.1 by default.");
        _input = new(this);
    }

    public override Report Answer(Call call)
    {
        call.RequireFor(_repo, _volatility, _wildCardShare);
        var day = Quotes(call);
        var basket = new DeliveryBasket(
            call.Get(_contract) ?? throw _contract.Missing(), day.Rows.Select(row => row.Instrument), day.Market, day.Day,
            call.Get(_asGiven), call.Get(_deliveryDate));
        foreach (var warning in basket.Warnings)
            call.Warn(warning);

        var quotes = day.Rows.DistinctBy(row => row.Instrument.Id).Where(row => row.Quote is not null)
            .ToDictionary(row => row.Instrument.Id, row => row.Quote.GetValueOrDefault());
        var futuresPrice = call.Get(_futuresPrice) ?? FuturesPriceInFile(call, day, basket);
        var basis = basket.Evaluate(quotes, futuresPrice, call.Get(_repo), call.Get(_side) ?? QuoteSide.Mid);
        var asksForPrices = quotes.Count > 0 || futuresPrice is not null || basis.RepoPct is not null;
        if (asksForPrices && basis.Unpriced.Count > 0)
            call.Warn(
                $"{basis.Unpriced.Count} of {basis.Deliverables.Count} deliverables have no price, and may be cheaper");

        var model = new DeliveryOptionModel();
        model = model with
        {
            VolatilityBp = call.Get(_volatility) ?? model.VolatilityBp,
            WildCardShare = call.Get(_wildCardShare) ?? model.WildCardShare,
        };
        var options = basis.ValueDeliveryOptions(model, call.Cancellation);
        CallLimits.Require((long)basis.Deliverables.Count * (call.Get(_shifts)?.Length ?? 0), call.Limits.MaxRows, "forwards");
        var shifts = basis.ShiftYields(call.Get(_shifts) is [_, ..] given ? given : DefaultShiftsBp);
        return BasisTables.Summary(basis, call.Get(_positionDv01))
            .Add("deliverables", BasisTables.Deliverables(basis, options))
            .Add("calendar", BasisTables.Calendar(basket.Contract))
            .Add("options", options is null ? null : BasisTables.Options(options, model))
            .Add("yield_shifts", BasisTables.CheapestByShift(shifts))
            .Add("shifted_forwards", BasisTables.ForwardsByShift(shifts))
            .Add("unpriced", ReportTable.OfExcluded(day.WithLines(asksForPrices ? basis.Unpriced : [])))
            .Add("excluded", ReportTable.OfExcluded(day.Excluded(basket.Excluded)));
    }

    private static double? FuturesPriceInFile(Call call, DayQuotes day, DeliveryBasket basket)
    {
        foreach (var row in day.Rows.Append(day.Table.BasketFuture))
        {
            if (row is { Instrument: { Type: InstrumentType.Future, Id: var code }, Quote: { Kind: QuoteKind.Price } quote }
                && basket.Contract.IsNamedBy(code, basket.TradeDate))
            {
                call.Note($"futures price {quote.On(QuoteSide.Mid)}, taken from the file's {code}");
                return quote.On(QuoteSide.Mid);
            }
        }

        return null;
    }

    private DayQuotes Quotes(Call call)
    {
        call.RequireFor(_config, _curveName);
        switch (call.Get(_file), call.Get(_config))
        {
            case ({ } path, null):
                return _input.ReadDay(call, _input.Open(call, path));
            case (null, { } config):
                call.RequireNoneWith(_config, _input.MarketFields);
                var curves = new ConfiguredCurves(call, _input, config);
                return curves.QuotesOf(curves.Pick(call, call.Get(_curveName), Market.UsTreasury, _ => true));
            default:
                throw new InputException($"give either FILE or {_config.Name}");
        }
    }
}
