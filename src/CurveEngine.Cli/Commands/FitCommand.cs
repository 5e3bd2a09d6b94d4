using CurveEngine.Cli.Flags;
using CurveEngine.Cli.Plots;

namespace CurveEngine.Cli.Commands;

/// <summary><c>fit</c>, which can also draw its curve.</summary>
internal sealed class FitCommand : RequestCommand
{
    private readonly FitRequest _request;
    private readonly Field<PlotFile> _plot;

    public FitCommand(FitRequest request)
        : base(request)
    {
        _request = request;
        _plot = this.AddField("--plot", "FILE", "Draw the curves, the quotes and their errors, as .png or .svg.", PlotFile.Parse);
    }

    protected override Report Answer(Invocation call)
    {
        if (_request.IsHistory(call))
        {
            return call.Has(_plot)
                ? throw new InputException($"{_plot.Name} is for one day's file, and not for a history")
                : _request.Answer(call);
        }

        var (report, fit, readout) = _request.OneDay(call);
        var excluded = report.Table("excluded").RowCount;
        if (excluded > 0 && Output.Format(call) == OutputFormat.Csv && !call.Picks("excluded"))
            call.Note($"{fit.Used} quotes used and {excluded} left out; --table excluded says why");
        call.Get(_plot)?.Save(fit, readout.Compounding, call.Terminal);
        return report;
    }
}
