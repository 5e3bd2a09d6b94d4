namespace CurveEngine.Core.Tests;

public class VectorMathTests
{
    [Theory]
    [InlineData(1e-6)]
    [InlineData(1)]
    [InlineData(690)]
    public void Exp_is_the_runtimes_to_rounding(double reach)
    {
        var random = new Random(1);
        double[] given = [.. Enumerable.Range(0, 10_003).Select(_ => reach * ((2 * random.NextDouble()) - 1))];
        double[] values = [.. given];
        VectorMath.Exp(values);
        Assert.InRange(given.Zip(values).Max(pair => Math.Abs((pair.Second / Math.Exp(pair.First)) - 1)), 0, 7e-16);
    }

    [Theory]
    [InlineData(0, 1, 1)]
    [InlineData(-200_000, 0, 1e-200)]
    [InlineData(800, 1e299, double.PositiveInfinity)]
    [InlineData(double.NaN, double.NaN, double.NaN)]
    public void Exp_does_not_wrap_round_at_its_edges(double given, double low, double high)
    {
        double[] values = [.. Enumerable.Repeat(given, 16)];
        VectorMath.Exp(values);
        Assert.InRange(values[0], low, high);
    }

    [Fact]
    public void Exp_gives_a_value_the_same_bits_in_any_place()
    {
        for (var x = -3.0; x < 0; x += 0.01)
        {
            double[] values = [.. Enumerable.Repeat(x, 19)];
            VectorMath.Exp(values);
            Assert.Single(values.Distinct());
        }
    }

    [Fact]
    public void Weighted_products_fill_the_lower_half_at_any_size()
    {
        var random = new Random(2);
        double[] Column() => [.. Enumerable.Range(0, VectorMath.Padded(21)).Select(_ => random.NextDouble())];
        for (var size = 1; size <= 8; size++)
        {
            var (columns, weights) = (Enumerable.Range(0, size).Select(_ => Column()).ToArray(), Column());
            var total = VectorMath.Matrix(size, size);
            VectorMath.AddWeightedProducts(columns, weights, total);
            for (var cell = 0; cell < size * size; cell++)
            {
                var (row, column) = Math.DivRem(cell, size);
                var expected = weights.Select((weight, i) => weight * columns[row][i] * columns[column][i]).Sum();
                Assert.Equal(column <= row ? expected : 0, total[row][column], 1e-13);
            }
        }
    }

    [Fact]
    public void The_largest_size_is_found_in_any_place()
    {
        for (var place = 0; place < 19; place++)
        {
            double[] values = [.. Enumerable.Repeat(2.0, 19)];
            values[place] = -3;
            Assert.Equal(3, VectorMath.MaxAbs(values));
            values[place] = double.NaN;
            Assert.Equal(double.NaN, VectorMath.MaxAbs(values));
        }
    }
}
