using Google.OrTools.LinearSolver;

namespace CurveEngine.Arbitrage.Programmes;

/// <summary>OR-Tools' simplex solver, set up so that each new objective starts from the last optimal basis.</summary>
internal sealed class LinearProgramme : IDisposable
{
    // Presolve would discard the basis, and cannot tell an unbounded programme from an infeasible one.
    private const string Settings = "use_preprocessing:false primal_feasibility_tolerance:1e-10 dual_feasibility_tolerance:1e-10";

    private readonly Solver _solver = Solver.CreateSolver("GLOP") ?? throw new SolverException("GLOP is not available");
    private readonly MPSolverParameters _parameters = new();

    public LinearProgramme()
    {
        _parameters.SetIntegerParam(
            MPSolverParameters.IntegerParam.PRESOLVE, (int)MPSolverParameters.PresolveValues.PRESOLVE_OFF);
        if (!_solver.SetSolverSpecificParametersAsString(Settings))
            throw new SolverException("it refused its settings");
    }

    public Variable AddVariable(double high = double.PositiveInfinity) => _solver.MakeNumVar(0, high, "");

    public Constraint AddConstraint(double low, double high, params IEnumerable<(Variable Variable, double Weight)> terms)
    {
        var constraint = _solver.MakeConstraint(low, high);
        foreach (var (variable, weight) in terms.Where(term => term.Weight != 0))
            constraint.SetCoefficient(variable, weight);
        return constraint;
    }

    /// <summary>
    /// The largest value of the sum, or infinity. Every programme here is feasible, so anything else is a failure.
    /// </summary>
    public double Maximise(params IEnumerable<(Variable Variable, double Weight)> terms)
    {
        var objective = _solver.Objective();
        objective.Clear();
        objective.SetMaximization();
        foreach (var (variable, weight) in terms.Where(term => term.Weight != 0))
            objective.SetCoefficient(variable, weight);
        return _solver.Solve(_parameters) switch
        {
            Solver.ResultStatus.OPTIMAL => objective.Value(),
            Solver.ResultStatus.UNBOUNDED => double.PositiveInfinity,
            var status => throw new SolverException($"it ended with status {status}"),
        };
    }

    public void Dispose()
    {
        _parameters.Dispose();
        _solver.Dispose();
    }
}
