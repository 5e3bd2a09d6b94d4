using CurveEngine.Curves.Forms;

namespace CurveEngine.Core.Tests.Curves;

public class SvenssonGridTests
{
    private static readonly SvenssonForm Form = SvenssonForm.Svensson();
    private static readonly double[] Years = [-0.01, 0, 0.003, 0.25, 1, 2.5, 7, 15, 30, 50, 100];

    [Fact]
    public void It_gives_the_formula_to_rounding_whatever_it_gave_before()
    {
        var (grid, logs, fresh) = (Form.Bind(Years), new double[Years.Length], new double[Years.Length]);
        for (var decayYears = 0.1; decayYears < 30; decayYears *= 1.002)
        {
            double[] parameters = [4, -2, 5, -7, decayYears, 3 / decayYears];
            grid.Evaluate(parameters, logs);
            Form.Bind(Years).Evaluate(parameters, fresh);

            Assert.Equal(fresh, logs);
            foreach (var (years, log) in Years.Zip(logs))
                Assert.Equal(Form.At(parameters, years).LogDiscount, log, 4e-15);
        }
    }
}
