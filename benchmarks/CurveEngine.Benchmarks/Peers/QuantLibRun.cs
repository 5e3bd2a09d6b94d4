using System.Diagnostics;
using System.Globalization;
using CurveEngine.Benchmarks.Work;

namespace CurveEngine.Benchmarks.Peers;

/// <summary>One job in a process of the C++ side.</summary>
internal sealed class QuantLibRun : IPeerRun
{
    private readonly Process _process;

    public QuantLibRun(string program, string job)
    {
        _process = new() { StartInfo = new(program) { RedirectStandardInput = true, RedirectStandardOutput = true } };
        _process.Start();
        Send(job);
    }

    public PeerBatch Run(PeerTick[] ticks)
    {
        Send(JobWriter.Text(job => job.List(ticks, tick => job.Number(tick.Index).Number(tick.Quote).Number(tick.Weight))));
        return new(NextLine().Single(), NextLine().Single(), NextLine());
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }

    private static PeerException Stopped() => new("QuantLib's side stopped early");

    private void Send(string text)
    {
        try
        {
            _process.StandardInput.Write(text);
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
