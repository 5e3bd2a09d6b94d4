using System.Diagnostics;
using System.Globalization;
using CurveEngine.Benchmarks.Work;

namespace CurveEngine.Benchmarks.Comparison;

/// <summary>QuantLib's answer to some ticks: its own timing of them, its fit error after them, and each one's results.</summary>
internal sealed record QuantLibBatch(double Seconds, double FitErrorBp, double[] Results);

/// <summary>One workload in a process of the C++ side, which stays warm between batches.</summary>
internal sealed class QuantLibRun : IDisposable
{
    private readonly Process _process;
    private readonly Workload _work;

    public QuantLibRun(QuantLibProgram program, Workload work, double tolerance)
    {
        _work = work;
        _process = new() { StartInfo = new(program.Path) { RedirectStandardInput = true, RedirectStandardOutput = true } };
        _process.Start();
        Send(job => work.Describe(job.Number(tolerance)));
    }

    public QuantLibBatch Run(Tick[] ticks)
    {
        Send(job => job.List(ticks, tick =>
        {
            var (quote, weight) = _work.ForQuantLib(tick);
            job.Number(tick.Index).Number(quote).Number(weight);
        }));
        return new(NextLine().Single(), NextLine().Single(), NextLine());
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }

    private static QuantLibException Stopped() => new("QuantLib's side stopped early");

    private void Send(Action<JobWriter> write)
    {
        using var text = new StringWriter();
        write(new JobWriter(text));
        try
        {
            _process.StandardInput.Write(text.GetStringBuilder());
        }
        catch (IOException)
        {
            throw Stopped();
        }
    }

    // C++ spells what is not finite in its own way. As NaN it fails every check.
    private double[] NextLine() =>
    [
        .. (_process.StandardOutput.ReadLine() ?? throw Stopped()).Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(word => double.TryParse(word, CultureInfo.InvariantCulture, out var number) ? number : double.NaN),
    ];
}
