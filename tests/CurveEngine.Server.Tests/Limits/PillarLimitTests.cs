using CurveEngine.Calibration;
using CurveEngine.Instruments;
using CurveEngine.Markets;
using Grpc.Core;
using static CurveEngine.Server.Tests.Hosted;

namespace CurveEngine.Server.Tests;

/// <summary><c>pillars</c> in a grid counts as the points that it stands for.</summary>
public sealed class PillarLimitTests
{
    private const int Pillars = 4;

    private static readonly CurveDefinition Curve = new(
        "sofr",
        Market.UsdSofr,
        [.. Enumerable.Range(1, Pillars).Select(years => new Instrument($"S{years}", InstrumentType.Ois)
        {
            Maturity = Dates.Tenor.FromMonths(12 * years),
        })]);

    [Fact]
    public async Task A_curves_grid_may_reach_the_limit_and_not_pass_it()
    {
        await using var host = await StartAsync(Curve);
        var full = Grid(Limits.GridPoints / Pillars);
        var answer = await host.Curves.GetCurveAsync(new() { Name = "sofr", Options = full });
        Assert.Equal(Limits.GridPoints, answer.Curve.Points.Count);

        full.At.Add("1Y");
        await AssertFailsAsync(
            StatusCode.InvalidArgument,
            $"{Limits.GridPoints + 1} grid points",
            () => host.Curves.GetCurveAsync(new() { Name = "sofr", Options = full }).ResponseAsync);
    }

    [Fact]
    public async Task An_update_counts_them_over_all_its_curves()
    {
        await using var host = await StartAsync([.. Enumerable.Range(0, 11).Select(k => Curve with { Name = $"c{k}" })]);
        using var stream = host.Curves.Subscribe(new()
        {
            Curves = { Enumerable.Range(0, 11).Select(k => $"c{k}") },
            CurveOptions = Grid(Limits.GridPoints / Pillars),
        });
        await AssertFailsAsync(StatusCode.InvalidArgument, "points in one update", () => NextAsync(stream));
    }

    [Fact]
    public void The_writer_never_waits_for_a_grid_of_unknown_size() =>
        Assert.IsType<FrameRenderer>(UpdateRenderer.For(new() { Curves = { "sofr" }, CurveOptions = Grid(1) }));

    private static V1.CurveOptions Grid(int times) => new() { At = { Enumerable.Repeat("pillars", times) } };
}
