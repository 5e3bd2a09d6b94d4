using CurveEngine.Dates;
using MathNet.Numerics.Distributions;

namespace CurveEngine.BondFutures;

/// <summary>Values the delivery options under one normal shift of all yields: see docs/methods/treasury-futures.md.</summary>
internal sealed class DeliveryOptionPricer(
    BasisReport report, double repoPct, DeliveryOptionModel model, CancellationToken cancellation)
{
    private const double TradingDaysPerYear = 252;
    private const double PriceTolerance = 1e-11;
    private const int MaxIterations = 100;

    private readonly TreasuryFuture _contract = report.Basket.Contract;
    private readonly DateOnly _today = report.Basket.TradeDate;
    private readonly double _volatility = model.VolatilityBp / 10_000;

    public static DeliveryOptionValues? Value(BasisReport report, DeliveryOptionModel model, CancellationToken cancellation) =>
        report.RepoPct is { } repoPct ? new DeliveryOptionPricer(report, repoPct, model, cancellation).Value() : null;

    private static int IndexOfMin<T>(T[] items, Func<T, double> cost)
    {
        var min = 0;
        for (var i = 1; i < items.Length; i++)
            min = cost(items[i]) < cost(items[min]) ? i : min;
        return min;
    }

    // The price at which a short who picks the best bond after the last shift breaks even. The short's cost is concave and
    // piecewise linear in that price, so Newton's method falls to the root from above in a few steps.
    private static double FinalPrice(ShiftedPrices[] prices, int point, ShiftGrid afterTrading, double priceWithNoSwitch)
    {
        Span<double> costs = stackalloc double[afterTrading.Count];
        Span<double> factors = stackalloc double[afterTrading.Count];
        var price = priceWithNoSwitch;
        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            costs.Fill(double.PositiveInfinity);
            foreach (var bond in prices)
            {
                var clean = bond.Given(point);
                var invoiced = bond.Factor * price;
                for (var k = 0; k < costs.Length; k++)
                {
                    if (clean[k] - invoiced < costs[k])
                        (costs[k], factors[k]) = (clean[k] - invoiced, bond.Factor);
                }
            }

            var step = afterTrading.Mean(costs) / afterTrading.Mean(factors);
            if (step > -PriceTolerance * (1 + Math.Abs(price)))
                return price;
            price += step;
        }

        throw new InvalidOperationException("The final futures price did not converge.");
    }

    private DeliveryOptionValues? Value()
    {
        var bonds = ForwardBond.AllOf(report, _contract.LastDeliveryDay, repoPct);
        if (bonds.Length == 0)
            return null;

        var priceFixed = DateMath.Later(_today, _contract.LastTradingDay);
        var trading = new ShiftGrid(_volatility, _today.YearsUntil(priceFixed));
        var afterTrading = new ShiftGrid(_volatility, priceFixed.YearsUntil(_contract.LastDeliveryDay));
        var prices = PricesOf(bonds, trading, afterTrading);
        var baseBond = IndexOfMin(bonds, bond => bond.Converted);
        var chances = bonds.ToDictionary(bond => bond.Bond.Id, _ => 0.0);
        var (quality, endOfMonth) = (0.0, 0.0);
        for (var point = 0; point < trading.Count; point++)
        {
            cancellation.ThrowIfCancellationRequested();
            var cheapest = IndexOfMin(prices, bond => bond.ConvertedMeans[point]);
            var (weight, price) = (trading.Weights[point], prices[cheapest].ConvertedMeans[point]);
            chances[bonds[cheapest].Bond.Id] += weight;

            // The base bond's mean is the base price, and summing the gaps to it leaves no rounding below zero.
            quality += weight * (prices[baseBond].ConvertedMeans[point] - price);
            endOfMonth += weight * (price - FinalPrice(prices, point, afterTrading, price));
        }

        var late = new DeliveryOptionValues(chances)
        {
            FuturesPrice = report.FuturesPrice,
            BasePrice = bonds[baseBond].Converted,
            Quality = quality,
            EndOfMonth = endOfMonth,
            WildCard = WildCard(bonds[baseBond], endOfMonth),
        };
        return late with { Timing = Math.Max(0, late.FairPrice - (EarlyPrice() ?? late.FairPrice)) };
    }

    private ShiftedPrices[] PricesOf(ForwardBond[] bonds, ShiftGrid first, ShiftGrid second) => Array.ConvertAll(bonds, bond =>
    {
        cancellation.ThrowIfCancellationRequested();
        return new ShiftedPrices(bond, first, second);
    });

    // Each evening is a call on the gain from trading the hedge's tail, struck at what giving notice then gives up.
    private double WildCard(ForwardBond bond, double endOfMonth)
    {
        var eveningShift = _volatility * Math.Sqrt(model.WildCardShare / TradingDaysPerYear);
        var deviation = Math.Abs(1 - (1 / bond.Factor)) * -bond.AtForward.Slope * eveningShift;
        if (deviation == 0)
            return 0;

        var (calendar, firstDay, value) = (_contract.Calendar, DateMath.Later(_today, _contract.FirstPositionDay), 0.0);
        var lastDay = calendar.AddBusinessDays(_contract.LastTradingDay, -1);
        for (var day = lastDay; day >= firstDay; day = calendar.AddBusinessDays(day, -1))
        {
            if (bond.Bond.CarriedUntil(calendar.AddBusinessDays(day, TreasuryFuture.NoticeDays)) is not { } trade)
                break;
            var strike = Math.Max(0, trade.Forward(bond.Clean, repoPct) - bond.Forward) + (bond.Factor * (endOfMonth + value));
            var score = strike / deviation;
            value += Math.Max(0, (deviation * Normal.PDF(0, 1, score)) - (strike * Normal.CDF(0, 1, -score)));
        }

        return value;
    }

    // The futures price if delivery is on the first day still possible; null if no such day comes before the last.
    private double? EarlyPrice()
    {
        var soonest = DateMath.Later(report.Basket.Settle, _contract.Calendar.AddBusinessDays(_today, TreasuryFuture.NoticeDays));
        var day = _contract.Calendar.Following(DateMath.Later(_contract.FirstDeliveryDay, soonest));
        if (day >= _contract.LastDeliveryDay || ForwardBond.AllOf(report, day, repoPct) is not [_, ..] bonds)
            return null;

        var untilDelivery = new ShiftGrid(_volatility, _today.YearsUntil(day));
        var prices = PricesOf(bonds, untilDelivery, new ShiftGrid(_volatility, 0));
        return untilDelivery.Weights.Select((weight, point) => weight * prices.Min(bond => bond.ConvertedMeans[point])).Sum();
    }
}
