using CurveEngine.Bonds;

namespace CurveEngine.Core.Tests.Bonds;

public class ThirtySecondsTests
{
    [Theory]
    [InlineData("100:05", 100.15625)]
    [InlineData("99-16+", 99.515625)]
    [InlineData("99-163", 99.51171875)]
    [InlineData(" 99'16¾ ", 99.5234375)]
    public void A_cash_price_counts_eighths(string text, double price) => Assert.Equal(price, ThirtySeconds.Parse(text));

    [Theory]
    [InlineData("110-162", 16.25)]
    [InlineData("110-165", 16.5)]
    [InlineData("110-167", 16.75)]
    [InlineData("110-168", 16.875)]
    public void A_futures_price_ends_in_a_decimal(string text, double ticks) =>
        Assert.Equal(110 + (ticks / 32), ThirtySeconds.ParseFutures(text));

    [Theory]
    [InlineData("99-32", "00 to 31")]
    [InlineData("99-168", "eighths")]
    [InlineData("99.16", "not a price in 32nds")]
    [InlineData("99-5", "not a price in 32nds")]
    [InlineData("", "not a price in 32nds")]
    public void Other_text_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => ThirtySeconds.Parse(text)).Message);

    [Fact]
    public void Every_eighth_is_written_and_read_back()
    {
        for (var price = 98.0; price <= 101; price += 1 / 256.0)
            Assert.Equal(price, ThirtySeconds.Parse(ThirtySeconds.Format(price)));
        Assert.Equal("100-00", ThirtySeconds.Format(99.9999));
        Assert.Throws<InputException>(() => ThirtySeconds.Format(1e30));
    }

    [Fact]
    public void Mangled_text_is_refused_or_keeps_its_whole_points()
    {
        foreach (var text in Mangled.Versions(5, "99-16+", "100:05", "101'312"))
        {
            var price = 0.0;
            if (Record.Exception(() => price = ThirtySeconds.Parse(text)) is { } error)
                Assert.IsType<InputException>(error);
            else
                Assert.Equal(BondExamples.Number(text.Split('-', ':', '\'')[0]), Math.Floor(price));
        }
    }
}
