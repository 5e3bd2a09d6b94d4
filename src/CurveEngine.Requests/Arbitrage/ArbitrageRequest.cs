using CurveEngine.Arbitrage;
using CurveEngine.Files;
using CurveEngine.Rates;

namespace CurveEngine.Requests;

internal sealed class ArbitrageRequest : Request
{
    private const int TradesInError = 20;

    private readonly RequiredArgument _file;
    private readonly Field<bool> _carry;
    private readonly Field<double?> _tolerance;
    private readonly ArbitrageMarketFields _market;
    private readonly Field<string> _replicate;
    private readonly Field<string> _equivalent;
    private readonly Field<string> _split;
    private readonly Field<bool> _bootstrap;
    private readonly Field<Compounding?> _compounding;
    private readonly InputFields _input;

    public ArbitrageRequest()
        : base(
            "arbitrage",
            "Tests quotes for arbitrage, and bounds the discount factors that they imply.",
            "arbitrage samples/treasury-2003-08-28.csv --settle 2003-08-28",
            "arbitrage samples/treasury-2003-08-28.csv --settle 2003-08-28 --half-spread 1/32 --replicate samples/debts.csv",
            "arbitrage samples/payoffs.csv --bootstrap --compounding semiannual")
    {
        _file = this.AddArgument("FILE", "A quote file or a payoff matrix.");
        _carry = this.AddSwitch("--carry", "Cash can be kept at zero interest, so a negative forward rate is an arbitrage.");
        _tolerance = this.AddNumber("--tolerance", "GAIN", "The largest gain that counts as none; 1e-7 by default.");
        _market = new(this);
        _replicate = this.AddText(
            "--replicate", "FILE|AMOUNTS", "Make these cash flows: a file of date and amount, or one amount for each date.");
        _equivalent = this.AddText("--equivalent", "FILE", "Test whether that market makes the same flows at the same prices.");
        _split = this.AddText("--split", "ID", "Show this bond as a portfolio of zeros.");
        _bootstrap = this.AddSwitch("--bootstrap", "Solve a square matrix for its discount factors, and give its inverse.");
        _compounding = this.AddCompounding("The compounding of zero rates; continuous by default.");
        _input = new(this);
    }

    /// <summary>The solver's errors become Core's, so that no caller needs the solver's project.</summary>
    public override Report Answer(Call call)
    {
        try
        {
            return Test(call);
        }
        catch (SolverException error)
        {
            throw new CalibrationException(error.Message);
        }
        catch (InconsistentPricesException error)
        {
            foreach (var trade in error.Portfolio.Trades.Take(TradesInError))
                call.Note(ArbitrageTables.InWords(trade));
            throw new InputException(error.Message, error);
        }
    }

    private Report Test(Call call)
    {
        var options = new ArbitrageOptions { Carry = call.Get(_carry) };
        options = options with { Tolerance = call.Get(_tolerance) ?? options.Tolerance };
        var input = _market.Read(call, _input, call.Get(_file));
        _market.RequireKnownIds(call, input.Market);
        var analysis = new ArbitrageAnalysis(input.Market, options);
        var tables = new ArbitrageTables(input, call.Get(_compounding) ?? Compounding.Continuous);
        var report = tables.Verdict(analysis);
        if (call.Get(_replicate) is { } target)
            report.Add("replication", Replication(call, analysis, tables, target));
        if (call.Get(_split) is { } id)
            report.Add("zeros", tables.Zeros(analysis.SplitIntoZeros(id)));
        if (call.Get(_equivalent) is { } path)
        {
            var other = new ArbitrageAnalysis(_market.Read(call, _input, path).Market, options);
            report.Add("equivalence", ArbitrageTables.Equivalence(analysis.DifferenceFrom(other)));
        }

        if (call.Get(_bootstrap))
            report.Add("bootstrap", tables.Bootstrap());
        call.Note("the test ignores fees and the cost of borrowing bonds");
        return report.Add("excluded", ReportTable.OfExcluded(input.Excluded));
    }

    private Report Replication(Call call, ArbitrageAnalysis analysis, ArbitrageTables tables, string target)
    {
        if (call.IsLiteral(target))
            return tables.Replication(analysis, [.. target.Split(',').Select(Literal.Number)]);

        var flows = CashFlowFile.Read(_input.Open(call, target));
        CallLimits.Require(flows.Count, call.Limits.MaxComparedQuotes, "cash flows to replicate");
        var market = analysis.Market.WithDates(flows.Select(flow => flow.Date));
        return tables.Replication(new(market, analysis.Options), market.Payoffs.AmountsOf(flows));
    }
}
