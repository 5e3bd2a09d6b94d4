using CurveEngine.Rates;

namespace CurveEngine.Requests;

internal sealed class RateRequest : Request
{
    private readonly RequiredArgument _rate;
    private readonly Field<Compounding?> _compounding;
    private readonly Field<double?> _years;

    public RateRequest()
        : base("rate", "A rate's growth, and its equal in every other compounding.", "rate 12 --compounding semiannual")
    {
        _rate = this.AddArgument("PCT", "A yearly rate in percent.", FieldType.Number);
        _compounding = this.AddCompounding("The rate's compounding.");
        _compounding.IsRequired = true;
        _years = this.AddNumber("--years", "T", "The time that it applies for; 1 by default.");
    }

    public override Report Answer(Call call)
    {
        var rate = new InterestRate(Literal.Number(call.Get(_rate)), call.Get(_compounding) ?? throw _compounding.Missing());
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
