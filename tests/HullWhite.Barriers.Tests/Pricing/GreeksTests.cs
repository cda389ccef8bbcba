using HullWhite.Barriers.Benchmarks.Workloads;
using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Tests.Pricing;

public class GreeksTests
{
    [Fact]
    public void MatchTheStoredDeltasAndGammas() =>
        Assert.All(CaseFile.LoadAll().Where(entry => entry.Expected!.Delta is not null), entry =>
        {
            Greeks greeks = entry.Model.ToModel().Pricer().Greeks(entry.ToOption());
            Assert.Equal(entry.Expected!.Price, greeks.Price, 1e-9 + entry.Expected.Uncertainty);
            AssertRelative(entry.Expected.Delta!.Value, greeks.Delta, 1e-6, 1e-7);
            AssertRelative(entry.Expected.Gamma!.Value, greeks.Gamma, 1e-6, 1e-5);
        });

    [Fact]
    public void MatchBumpsOfTheRateTheQuantityAndTheDate()
    {
        static HullWhiteModel Model(double rate, double elapsed) =>
            HullWhiteModel.FromParameters(
                rate,
                0.3,
                TimeFunction.Exponential(0.05 * Math.Exp(-0.2 * elapsed), 0.2),
                TimeFunction.Exponential(0.02 * Math.Exp(-0.1 * elapsed), 0.1));
        Func<double, Contract>[] contracts =
        [
            t => Swaption.Payer(0.03, 2 - t, [3 - t, 4 - t]),
            t => Swaption.Payer(0.03, 2 - t, [3 - t, 4 - t]).DoubleKnockIn(0.02, 0.05)
                .WithRebate(0.01, RebateTiming.AtExpiry),
            t =>
                Swaption.Payer(0.03, 2 - t, [3 - t, 4 - t]).UpAndOut(
                    0.05, monitoring: Monitoring.OnDates([0.5 - t, 1 - t])).WithRebate(0.01, RebateTiming.AtHit),
            t => CapFloor.Cap(0.03, 0.5 - t, [1 - t, 1.5 - t, 2 - t], notional: 3)
                .UpAndOut(0.05, WatchedQuantity.SwapRate(2 - t, [3 - t, 4 - t])),
        ];
        Assert.All(contracts, contract =>
        {
            double Price(double move, double elapsed = 0) =>
                Model(0.03 + move, elapsed).Value(contract(elapsed), tolerance: 1e-12);
            double Watched(double move) =>
                Model(0.03 + move, 0).Pricer().SpotValue(WatchedQuantity.SwapRate(2, [3, 4]));
            static double Slope(Func<double, double> f, double at) =>
                Differences.Derivative(step => f(at + step), 2e-4);
            double ByWatched(double at) => Slope(move => Price(move), at) / Slope(Watched, at);

            Greeks greeks = Model(0.03, 0).Pricer().Greeks(contract(0));
            AssertRelative(Slope(move => Price(move), 0), greeks.Delta, 1e-6);
            AssertRelative(ByWatched(0), greeks.WatchedDelta, 1e-6);
            AssertRelative(Slope(ByWatched, 0) / Slope(Watched, 0), greeks.WatchedGamma, 1e-5);
            AssertRelative(Differences.Derivative(elapsed => Price(0, elapsed), 1e-3), greeks.Theta, 1e-6);
        });
    }

    /// <summary>
    /// This contract replicates the bond, so its Greeks are the bond's however near the barrier is, though its two
    /// parts have huge ones.
    /// </summary>
    [Theory]
    [InlineData(1e-2)]
    [InlineData(1e-5)]
    [InlineData(1e-6)]
    [InlineData(1e-7)]
    [InlineData(1e-11)]
    public void StayRightBesideTheBarrier(double distance)
    {
        double bond = FlatCurve.Discount(5), level = bond + distance, b = Flat.AffineB(0, 5);
        Greeks greeks =
            Flat.Pricer().Greeks(BondOption.Call(0, 1, 5).UpAndOut(level).WithRebate(level, RebateTiming.AtHit));
        double size = Math.Abs(Flat.Pricer().Greeks(BondOption.Call(0, 1, 5).UpAndOut(level)).Gamma);
        AssertRelative(b * bond, greeks.Delta, 1e-6);
        Assert.Equal(b * b * bond, greeks.Gamma, 1e-6 * size);
    }

    [Fact]
    public void WhatIsPaidNowHasNoGreeks()
    {
        Greeks greeks = Flat.Pricer().Greeks(Call.UpAndOut(0.8).WithRebate(0.02, RebateTiming.AtHit));
        Assert.Equal([0.02, 0, 0, 0], [greeks.Price, greeks.Delta, greeks.Gamma, greeks.Theta]);
    }
}
