using CurveEngine.Files.Cells;

namespace CurveEngine.Files.Tests;

public class NumberTextTests
{
    [Theory]
    [InlineData("4,125", 4.125)]
    [InlineData("4 1/4", 4.25)]
    [InlineData("4-3/8", 4.375)]
    [InlineData("⅞", 0.875)]
    [InlineData("−0.5", -0.5)]
    [InlineData("0.5-", -0.5)]
    [InlineData("($1,250.50)", -1250.5)]
    [InlineData("1.234.567,5", 1234567.5)]
    [InlineData("1\u00a0234,5", 1234.5)]
    [InlineData("1'000'000", 1e6)]
    [InlineData("1,00,00,000", 1e7)]
    [InlineData("1,75E+11", 1.75e11)]
    [InlineData("９９．５", 99.5)]
    public void A_spelling_gives_its_number(string text, double expected) =>
        Assert.Equal(expected, NumberText.Parse(text, "price"));

    [Theory]
    [InlineData("NaN")]
    [InlineData("Infinity")]
    [InlineData("1e999")]
    [InlineData("1,2,3")]
    [InlineData("99.5.1")]
    [InlineData("4 1/3")]
    [InlineData("4 5/4")]
    [InlineData("--1")]
    [InlineData("99 16")]
    [InlineData("9\0")]
    public void Anything_else_is_refused_by_name(string text) =>
        Assert.StartsWith("price '", FaultOf(() => NumberText.Parse(text, "price")));

    [Theory]
    [InlineData("1,000", "4.25", 1000)]
    [InlineData("1,000", "4,25", 1)]
    [InlineData("1.000", "4,25", 1000)]
    [InlineData("-1.000", "2.500.000", -1000)]
    [InlineData("1.000", "4.25", 1)]
    public void The_other_cells_settle_a_lone_thousands_mark(string text, string other, double expected) =>
        Assert.Equal(
            expected, NumberText.ParseAmount(text, "face", NumberText.DecimalMark([text, other, "15.02.2054"], usual: null)));

    [Fact]
    public void A_lone_thousands_mark_is_never_guessed() =>
        Assert.Contains(
            "could have a decimal mark or a thousands mark", FaultOf(() => NumberText.ParseAmount("1.000", "face", null)));
}
