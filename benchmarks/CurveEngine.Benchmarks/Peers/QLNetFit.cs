using CurveEngine.Benchmarks.Work;
using QLNet;

namespace CurveEngine.Benchmarks.Peers;

/// <summary>QLNet's <see cref="FittedBondDiscountCurve"/> in Svensson's form.</summary>
internal sealed class QLNetFit : QLNetRun
{
    private readonly bool _isCold;
    private readonly Date _settle;
    private readonly List<SimpleQuote> _prices = [];
    private readonly LeastSquares _optimiser = new();
    private readonly List<BondHelper> _helpers;
    private readonly List<double> _guess;
    private readonly List<double> _times;
    private FittedBondDiscountCurve _curve;

    public QLNetFit(JobReader job, double tolerance, bool isCold)
    {
        (_isCold, _settle) = (isCold, job.Date());
        _helpers = job.List(() => NextBond(job));
        if (job.Word() is not "svensson" and var form)
            throw new PeerException($"QLNet's side has no {form}");

        // The first fit is tight and off the clock. Each later one starts from the one before, unless the job is cold.
        _guess = job.List(job.Number);
        _curve = NewCurve();
        _times = job.Times(_curve);
        if (!isCold)
            _curve.fitResults();
        _optimiser.Tolerance = tolerance;
    }

    protected override double FitErrorBp
    {
        get
        {
            _curve.fitResults();
            var errorsBp = _helpers.Zip(_optimiser.Weights, (bond, weight) => weight * bond.quoteError());
            return Math.Sqrt(errorsBp.Average(bp => bp * bp));
        }
    }

    protected override void Take(PeerTick tick, List<double> results)
    {
        _optimiser.Weights[tick.Index] = tick.Weight;
        _prices[tick.Index].setValue(tick.Quote);
        if (_isCold)
        {
            _curve = NewCurve();
            results.Add(FitErrorBp);
        }

        foreach (var time in _times)
            results.Add(_curve.discount(time, true));
    }

    private BondHelper NextBond(JobReader job)
    {
        _prices.Add(new SimpleQuote(job.Number()));
        _optimiser.Weights.Add(job.Number());
        var flows = job.CashFlows();
        var bond = new Bond(0, new NullCalendar(), 100, flows[^1].date(), _settle, flows);
        return new BondHelper(new Handle<Quote>(_prices[^1]), bond, useCleanPrice: false);
    }

    private FittedBondDiscountCurve NewCurve()
    {
        var method = new SvenssonFitting(new Vector(_helpers.Count, 1), _optimiser);
        return new(_settle, _helpers, new Actual365Fixed(), method, guess: new(_guess));
    }

    /// <summary>The curve hands over squared errors. This takes their roots, with weights that a tick can change.</summary>
    private sealed class LeastSquares : OptimizationMethod
    {
        private const double SquaredDifferenceStep = 1e-12;
        private const int MaxEvaluations = 2000;

        public List<double> Weights { get; } = [];

        public double Tolerance { get; set; } = 1e-12;

        public override EndCriteria.Type minimize(Problem squared, EndCriteria endCriteria)
        {
            var problem = new Problem(new Errors(squared, Weights), new NoConstraint(), squared.currentValue());
            var end = new LevenbergMarquardt(SquaredDifferenceStep, Tolerance, 0)
                .minimize(problem, new EndCriteria(MaxEvaluations, 100, Tolerance, Tolerance, Tolerance));
            squared.setCurrentValue(problem.currentValue());
            squared.setFunctionValue(0);
            return end;
        }
    }

    private sealed class Errors(Problem squared, List<double> weights) : CostFunction
    {
        public override Vector values(Vector x)
        {
            var errors = squared.values(x);
            for (var i = 0; i < errors.Count; i++)
                errors[i] = weights[i] * Math.Sqrt(errors[i]);
            return errors;
        }

        // The optimiser asks for this only to report it, at the price of valuing every bond again.
        public override double value(Vector x) => 0;
    }
}
