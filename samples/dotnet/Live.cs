using CurveEngine.Client;

namespace Examples;

internal static class Live
{
    public static async Task RunAsync(string address)
    {
        using var client = new CurveEngineClient(address);
        await client.PublishAsync("my-feed", [new() { Id = "OIS-5Y", RatePct = new() { Value = 4.18 } }]);
        await foreach (var update in client.SubscribeAsync(new() { Curves = { "usd-sofr" }, Portfolios = { "desk" } }))
        {
            var factor = update.Curves[0].Model?.ToCurve()?.DiscountFactor(new DateOnly(2031, 5, 15));
            Console.WriteLine($"{update.Curves[0].Status} {factor} {update.Risks[0].DeltaPerBp}");
        }
    }
}
