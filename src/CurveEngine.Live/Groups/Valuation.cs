using CurveEngine.Calibration;
using CurveEngine.Risk;

namespace CurveEngine.Live;

/// <summary>A portfolio on its group's calibrator. It is revalued only when one of its own curves has moved.</summary>
internal sealed class Valuation(LivePortfolio portfolio)
{
    private PortfolioPricer? _pricer;
    private CurveBlock[] _blocks = [];
    private long _version = -1;

    public LivePortfolio Portfolio => portfolio;

    public FixingWatch Fixings { get; } = new(portfolio.Source.Layout.Curves.Select(curve => curve.Source));

    public bool IsPosted { get; set; }

    public PortfolioPricer Update(CurveCalibrator calibrator)
    {
        var (pricer, version) = (_pricer ?? Bind(calibrator), 0L);
        foreach (var block in _blocks)
            version += block.Version;
        if (version != _version)
        {
            pricer.Update();
            (_version, IsPosted) = (version, false);
        }

        return pricer;
    }

    private PortfolioPricer Bind(CurveCalibrator calibrator)
    {
        var source = portfolio.Source;
        _blocks = [.. calibrator.Curves.Where(node => source.CurveNames.Contains(node.Name)).Select(calibrator.BlockOf)];
        return _pricer = new(source, calibrator);
    }
}
