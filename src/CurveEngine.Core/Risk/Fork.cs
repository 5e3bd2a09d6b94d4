using CurveEngine.Calibration;
using CurveEngine.Pricing;

namespace CurveEngine.Risk;

/// <summary>A private calibrator with a ledger bound to it, for asking what other quotes would give.</summary>
internal sealed class Fork
{
    private readonly CurveCalibrator _calibrator;

    public Fork(Ledger ledger, CurveSet curves)
    {
        _calibrator = new CurveCalibrator([.. curves.Solved.Select(snapshot => snapshot.Source)]);
        Ledger = new BoundLedger(ledger, _calibrator);
    }

    public BoundLedger Ledger { get; }

    /// <summary>The curves as the last move left them.</summary>
    public CurveSet Curves => new(_calibrator.Snapshot());

    public bool Serves(CurveSet curves) =>
        _calibrator.Nodes.Select(node => node.Source).SequenceEqual(curves.Solved.Select(snapshot => snapshot.Source));

    /// <summary>Another ledger on the same curves.</summary>
    public BoundLedger Bind(Ledger ledger)
    {
        var bound = new BoundLedger(ledger, _calibrator);
        bound.Refresh();
        return bound;
    }

    /// <summary>
    /// Refits to the snapshots' quotes, each raised by its shift, or throws a <see cref="CalibrationException"/>. A fit starts
    /// from the snapshot's, so that it stays in the same minimum whatever was asked before.
    /// </summary>
    public void Move(CurveSet from, Func<ResolvedCurve, int, double>? shiftBp = null)
    {
        foreach (var (node, snapshot) in _calibrator.Nodes.Zip(from.Solved))
        {
            var block = _calibrator.BlockOf(node);
            for (var index = 0; index < node.Quotes.Length; index++)
            {
                var quote = snapshot.Quotes[index];
                if (quote.IsQuoted && node.Source.Instruments[index] is { } instrument && node.Source.Reasons[index] is null
                    && shiftBp?.Invoke(node.Source, index) is { } shift and not 0)
                {
                    quote = Shifted(instrument, quote, shift);
                }

                if (quote != node.Quotes[index])
                    block.Set(node, index, quote);
            }

            if (!node.Source.Definition.IsExact)
                _calibrator.Restart(node, snapshot.Fit);
        }

        _calibrator.RefitExactly();
        if (_calibrator.Nodes.FirstOrDefault(node => _calibrator.BlockOf(node).Failure is not null) is { } failed)
            throw _calibrator.Failed(failed);
        Ledger.Refresh();
    }

    /// <summary>A portfolio's value on the curves as they stand.</summary>
    public double Value(ResolvedPortfolio portfolio, double[]? chosenOn = null) =>
        portfolio.Expose(Ledger.Discounts, Ledger.Faults, Ledger.BySlot, chosenOn);

    public RiskTotals Totals(ResolvedPortfolio portfolio, double[]? chosenOn = null)
    {
        var value = Value(portfolio, chosenOn);
        Ledger.SolveDeltas();
        return new RiskTotals(portfolio, value, Ledger);
    }

    private static QuoteState Shifted(ResolvedInstrument instrument, QuoteState quote, double shiftBp)
    {
        try
        {
            return instrument.Shift(quote, shiftBp);
        }
        catch (InputException error)
        {
            throw new CalibrationException($"{instrument.Terms.Id}: {error.Message}");
        }
    }
}
