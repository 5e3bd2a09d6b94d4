using System.CommandLine;
using CurveEngine.Cli.Flags;
using CurveEngine.Cli.Reports;
using CurveEngine.Rates;

namespace CurveEngine.Cli.Commands;

internal sealed class RateCommand : ReportCommand
{
    private readonly Argument<string> _rate = new("PCT") { Description = "A yearly rate in percent." };
    private readonly Option<Compounding?> _compounding;
    private readonly Option<double?> _years;

    public RateCommand()
        : base("rate", "A rate's growth, and its equal in every other compounding.", "rate 12 --compounding semiannual")
    {
        Add(_rate);
        _compounding = this.AddCompounding("The rate's compounding.");
        _compounding.Required = true;
        _years = this.AddNumber("--years", "T", "The time that it applies for; 1 by default.");
    }

    protected override Report Build(Invocation call)
    {
        var rate = new InterestRate(Flag.Number(call.Get(_rate)), call.Get(_compounding).GetValueOrDefault());
        var years = call.Get(_years) ?? 1;
        return new Report()
            .Add("growth", rate.Growth(years), "F8")
            .Add("discount_factor", 1 / rate.Growth(years), "F8")
            .Add("return_pct", 100 * (rate.Growth(years) - 1))
            .Add("rates", ReportTable.Of(Enum.GetValues<Compounding>())
                .Column("compounding", compounding => compounding)
                .Column("rate_pct", compounding => rate.To(compounding, years).Pct));
    }
}
