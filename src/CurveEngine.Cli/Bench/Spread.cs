using MathNet.Numerics.Statistics;

namespace CurveEngine.Cli.Bench;

/// <summary>One figure over the rounds. With no rounds, each is not a number.</summary>
internal readonly record struct Spread(double Median, double Low, double High)
{
    public static Spread Of(IEnumerable<Round> rounds, Func<Round, double> figure)
    {
        double[] values = [.. rounds.Select(figure)];
        return new(values.Median(), values.Minimum(), values.Maximum());
    }
}
