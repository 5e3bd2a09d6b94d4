using CurveEngine.Dates;
using CurveEngine.Files;
using CurveEngine.Rates;

namespace CurveEngine.Requests;

internal sealed class YieldRequest : Request
{
    private readonly RequiredArgument _flows;
    private readonly Field<double?> _price;
    private readonly Field<double?> _yield;
    private readonly Field<Compounding?> _compounding;
    private readonly InputFields _input;

    public YieldRequest()
        : base(
            "yield",
            "The yield of any cash flows at a price, or their price at a yield.",
            "yield 0.5=5,1=105 --price 101",
            "yield samples/debts.csv --settle 2003-08-28 --yield 4 --compounding annual")
    {
        _flows = this.AddArgument(
            "FLOWS", "A file of date and amount, timed ACT/365F from settlement; or YEARS=AMOUNT with commas.");
        _price = this.AddNumber("--price", "P", "What the flows cost, with any accrued interest.");
        _yield = this.AddNumber("--yield", "PCT", "The rate to discount them at.");
        _compounding = this.AddCompounding("The yield's compounding; semiannual by default.");
        _input = new(this);
    }

    public override Report Answer(Call call)
    {
        var (flows, compounding) = (Flows(call), call.Get(_compounding) ?? Compounding.Semiannual);
        var rate = (call.Get(_price), call.Get(_yield)) switch
        {
            ({ } price, null) => InterestRate.YieldOf(flows, price, compounding),
            (null, { } yieldPct) => new InterestRate(yieldPct, compounding),
            _ => throw new InputException($"give either {_price.Name} or {_yield.Name}"),
        };
        if (call.Has(_price) && flows.Any(flow => flow.Amount < 0))
            call.Warn("some flows are negative, so another yield may give the same price");
        return new Report()
            .Add("price", call.Get(_price) ?? rate.PresentValue(flows))
            .Add("yield_pct", rate.Pct)
            .Add("compounding", compounding)
            .Add("cash_flows", ReportTable.Of(flows)
                .Column("years", flow => flow.Years, "F4")
                .Column("amount", flow => flow.Amount)
                .Column("value", flow => rate.PresentValue([flow])));
    }

    private (double Years, double Amount)[] Flows(Call call)
    {
        static (double, double) Flow(string flow) => flow.Split('=') is [var years, var amount]
            ? (Literal.Number(years), Literal.Number(amount))
            : throw new InputException($"'{flow}' is not YEARS=AMOUNT");
        var text = call.Get(_flows);
        if (text.Contains('=', StringComparison.Ordinal) && call.IsLiteral(text))
            return [.. text.Split(',').Select(Flow)];

        var file = _input.Open(call, text);
        var (flows, settle) = (CashFlowFile.Read(file), _input.Day(call, file).SettlementDate(_input.Market(call)));
        return flows.Min(flow => flow.Date) is var first && first <= settle
            ? throw new InputException($"{file.Name}: the flow on {first:O} is not after settlement {settle:O}")
            : [.. flows.Select(flow => (settle.YearsUntil(flow.Date), flow.Amount))];
    }
}
