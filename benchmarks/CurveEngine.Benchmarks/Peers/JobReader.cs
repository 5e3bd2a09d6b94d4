using System.Globalization;
using QLNet;

namespace CurveEngine.Benchmarks.Peers;

/// <summary>Reads a job for QLNet, as quantlib/job.hpp does for QuantLib.</summary>
internal sealed class JobReader(string job)
{
    private readonly Queue<string> _words = new(job.Split(Environment.NewLine));

    public string Word() => _words.Dequeue();

    public double Number() => double.Parse(Word(), CultureInfo.InvariantCulture);

    public Date Date() => new((int)Number());

    public List<T> List<T>(Func<T> read) => [.. Enumerable.Range(0, (int)Number()).Select(_ => read())];

    /// <summary>Plain amounts, so that no day count runs when they are priced.</summary>
    public List<CashFlow> CashFlows() => List<CashFlow>(() =>
    {
        var date = Date();
        return new SimpleCashFlow(Number(), date);
    });

    /// <summary>Dates become times once, off the clock.</summary>
    public List<double> Times(YieldTermStructure curve) => List(() => curve.timeFromReference(Date()));
}
