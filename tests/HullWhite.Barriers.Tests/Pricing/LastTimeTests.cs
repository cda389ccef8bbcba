namespace HullWhite.Barriers.Tests.Pricing;

/// <summary>A caller's function is not read past the last time that a contract needs.</summary>
public class LastTimeTests
{
    private static readonly double[] Pillars = [0.5, 1, 1.98, 2, 3];
    private static readonly WatchedQuantity ShortRate = WatchedQuantity.ShortRate;
    private static readonly DiscountCurve Curve =
        DiscountCurve.FromZeroRates(Pillars, [0.03, 0.031, 0.03, 0.03, 0.032]);
    private static readonly TimeFunction Reversion = TimeFunction.PiecewiseConstant([1.98], [0.1, 0.2]);
    private static readonly TimeFunction Level = TimeFunction.PiecewiseLinear([1, 2], [0.03, 0.035]);
    private static readonly TimeFunction Volatility = TimeFunction.Exponential(0.01, 0.05);

    private static readonly Dictionary<string, (Contract Contract, double LastTime)> Trades = new()
    {
        ["vanilla"] = (BondOption.Call(0.97, 1, 2.01), 2.01),
        ["bond"] = (BondOption.Call(0.97, 1, 2).UpAndOut(0.98).WithRebate(0.01, RebateTiming.AtHit), 2),
        ["bond to maturity"] = (BarrierOption.NoTouch(1.1, WatchedQuantity.BondPrice(1.1), lower: 0.96), 1.1),
        ["cap"] = (CapFloor.Cap(0.03, 1, [1.5, 2]).UpAndOut(0.05), 2),
        ["cap in tenths"] = (CapFloor.Cap(0.03, 0.7, [0.8, 0.9]).UpAndOut(0.05), 0.9),
        ["swaption"] = (Swaption.Payer(0.03, 1, [1.5, 1.99]).UpAndIn(0.04), 1.99),
        ["forward rate"] = (BarrierOption.NoTouch(1, WatchedQuantity.ForwardRate(1, 1.3), upper: 0.05), 1.3),
        ["rolling rate"] = (BarrierOption.NoTouch(1.75, WatchedQuantity.SimpleRate(0.25), 0.01, 0.05), 2),
        ["rolling rate in a window"] =
            (BarrierOption.NoTouch(2, WatchedQuantity.SimpleRate(0.5), 0.01, 0.05, Monitoring.Window(0.2, 1.6)), 2.1),
        ["short rate to a pillar"] = (BarrierOption.NoTouch(2, ShortRate, upper: 0.05), 2),
        ["short rate just past one"] = (BarrierOption.NoTouch(1.001, ShortRate, lower: 0.015), 1.001),
        ["short rate for a week"] = (BarrierOption.NoTouch(0.02, ShortRate, upper: 0.032), 0.02),
        ["short rate for a day"] = (BarrierOption.NoTouch(1 / 365.0, ShortRate, upper: 0.0308), 1 / 365.0),
        ["short rate on dates"] =
            (BarrierOption.NoTouch(1.7, ShortRate, upper: 0.04, monitoring: Monitoring.OnDates([0.5, 1, 1.7])), 1.7),
    };

    public static TheoryData<string> Names => [.. Trades.Keys];

    [Fact]
    public void ACapOnACurveThatEndsWithItsLastPayment()
    {
        DiscountCurve curve = DiscountCurve.FromFunction(Ending(time => Math.Exp(-0.03 * time), 10));
        BarrierOption cap = CapFloor.Cap(0.03, 8, [8.5, 9, 9.5, 10]).UpAndOut(0.05);
        Assert.Equal(0.001122095648, HullWhiteModel.FromCurve(curve, 0.03, 0.01).Until(10).Value(cap), 1e-12);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void PricesGreeksAndLaddersAreThoseOfTheBuiltInFunctions(string name)
    {
        (Contract contract, double last) = Trades[name];
        Assert.All([true, false], isFitted =>
        {
            BarrierPricer plain = Plain(isFitted).Pricer();
            BarrierPricer ending = Opaque(isFitted, function => Ending(function, last)).Until(last).Pricer();
            Assert.Equal(plain.Price(contract).Price, ending.Price(contract).Price, 1e-9);
            Greeks expected = plain.Greeks(contract);
            Greeks greeks = ending.Greeks(contract);
            AssertRelative(expected.Delta, greeks.Delta, 1e-6, 1e-8);
            AssertRelative(expected.Theta, greeks.Theta, 1e-5, 1e-8);
            AssertRelative(plain.Ladder(contract).MeanReversion, ending.Ladder(contract).MeanReversion, 1e-4, 1e-7);
        });
    }

    private static HullWhiteModel Plain(bool isFitted) => isFitted
        ? HullWhiteModel.FromCurve(Curve, Reversion, Volatility)
        : HullWhiteModel.FromParameters(0.03, Reversion, Level, Volatility);

    private static HullWhiteModel Opaque(bool isFitted, Func<Func<double, double>, Func<double, double>> wrap)
    {
        TimeFunction Hidden(TimeFunction function) => TimeFunction.FromFunction(wrap(function.ValueAt));
        return isFitted
            ? HullWhiteModel.FromCurve(
                DiscountCurve.FromFunction(wrap(Curve.Discount)), Hidden(Reversion), Hidden(Volatility))
            : HullWhiteModel.FromParameters(0.03, Hidden(Reversion), Hidden(Level), Hidden(Volatility));
    }

    private static Func<double, double> Ending(Func<double, double> function, double last) =>
        time => time <= last ? function(time) : throw new InvalidOperationException($"{time:R} is past {last}.");
}
