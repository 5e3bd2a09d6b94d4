using CurveEngine.Dates;
using CurveEngine.Instruments;

namespace CurveEngine.Core.Tests.Instruments;

public class ContractCodeTests
{
    [Theory]
    [InlineData("EDZ9", "2019-12-02", "2019-12-18")]
    [InlineData("EDH0", "2019-12-02", "2020-03-18")]
    [InlineData("EDZ1", "2011-12-13", "2011-12-21")]
    [InlineData("EDU1", "2011-12-13", "2021-09-15")]
    [InlineData("SR3M4", "2024-06-26", "2024-06-19")]
    [InlineData("SR3M34", "2024-06-26", "2034-06-21")]
    [InlineData("SR3Z9", "2020-01-15", "2019-12-18")]
    [InlineData("edm98", "1998-05-28", "1998-06-17")]
    [InlineData("EDH02", "1998-05-28", "2002-03-20")]
    [InlineData("SR3 H2025", "2024-06-26", "2025-03-19")]
    public void The_decade_comes_from_the_trade_date(string text, string traded, string start)
    {
        static DateOnly Imm(DateOnly month) => DateMath.ImmDate(month.Year, month.Month);
        var code = ContractCode.Parse(text);
        var month =
            code.ContractMonth(Date(traded), first => code.Root == "ED" ? Imm(first).AddDays(-2) : Imm(first.AddMonths(3)));
        Assert.Equal(Date(start), Imm(month));
    }

    [Theory]
    [InlineData("")]
    [InlineData("EDA5")]
    [InlineData("EDH")]
    [InlineData("EDH125")]
    public void Other_text_is_refused_by_name(string text) =>
        Assert.Contains($"'{text}'", Assert.Throws<InputException>(() => ContractCode.Parse(text)).Message);

    [Fact]
    public void Mangled_text_is_refused_or_keeps_its_root_and_month()
    {
        var read = 0;
        foreach (var text in Mangled.Versions(8, "EDM98", "SR3H5", "ZFZ2025"))
        {
            if (!ContractCode.TryParse(text, out var code))
                continue;
            read++;
            var written = ContractCode.Format(code.Root, code.ContractMonth(Date("2024-06-26"), month => month));
            Assert.StartsWith(written[..^2], text.Trim().Replace(" ", ""), StringComparison.OrdinalIgnoreCase);
        }

        Assert.InRange(read, 100, 4000);
    }
}
