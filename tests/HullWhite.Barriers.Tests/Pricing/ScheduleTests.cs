using HullWhite.Barriers.Benchmarks.Workloads;
using HullWhite.Barriers.Numerics;
using HullWhite.Barriers.Reference;
using HullWhite.Barriers.Tests.Reference;

namespace HullWhite.Barriers.Tests.Pricing;

public class ScheduleTests
{
    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Fixtures))]
    public void AWholeLifeWindowAndAStepOfNothingAreThePlainBarrier(PricingMethod method)
    {
        double plain = Flat.Value(Call.UpAndOut(0.92), method);
        Assert.Equal(plain, Flat.Value(Call.UpAndOut(0.92, monitoring: Monitoring.Window(0, 1)), method), 1e-12);
        Assert.All(
            [0, 1e-14, -1e-11, 1e-9],
            size => Assert.Equal(
                plain,
                Flat.Value(Call.UpAndOut(TimeFunction.PiecewiseConstant([0.4], [0.92, 0.92 + size])), method),
                1e-9));
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Fixtures))]
    public void MoreDatesApproachTheContinuousPriceLikeOneOverTheirRoot(PricingMethod method)
    {
        double Gap(int dates) => Flat.Value(
            Call.UpAndOut(0.92, monitoring: Monitoring.OnDates(Problems.Steps(1.0 / dates, 1, dates))), method)
            - Flat.Value(Call.UpAndOut(0.92));
        double[] gaps = [Gap(100), Gap(400), Gap(1600)];
        Assert.InRange(gaps[0] / gaps[1], 1.9, 2.1);
        Assert.InRange(gaps[1] / gaps[2], 1.95, 2.05);
    }

    [Theory]
    [InlineData("out", null)]
    [InlineData("out", "hit")]
    [InlineData("in", "expiry")]
    public void ZeroVolatilityOnOneStretchAgreesWithMonteCarlo(string knock, string? rebateAt)
    {
        ReferenceCase plain = StoredCases.Find("hard-volatility-falls-tenfold");
        ReferenceCase entry = plain with
        {
            Model =
                plain.Model with { Volatility = new("piecewiseConstant", Times: [0.3, 0.8], Values: [0.015, 0, 0.01]) },
            Barrier = plain.Barrier with
            {
                Knock = knock,
                Upper = 0.9,
                Rebate = rebateAt is null ? 0 : 0.02,
                RebateAt = rebateAt,
            },
        };
        (double price, double error) = MonteCarlo.Price(entry, paths: 100_000, steps: 40, seed: 7);
        Assert.InRange(error, 0, 0.02 * price);
        Assert.All(
            BothMethods,
            method => Assert.Equal(price, entry.Model.ToModel().Value(entry.ToOption(), method), 3.5 * error));
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Fixtures))]
    public void AVanishingVolatilityTendsToNone(PricingMethod method)
    {
        double Price(double middle) =>
            HullWhiteModel.FromCurve(FlatCurve, 0.1, TimeFunction.PiecewiseConstant([0.3, 0.8], [0.015, middle, 0.01]))
                .Value(Call.UpAndOut(0.9), method);
        Assert.All([1e-6, 1e-7, 1e-9, 1e-12], middle => Assert.Equal(Price(0), Price(middle), 1e-9));
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Fixtures))]
    public void ALevelThatPeaksWhileNothingMovesIsCaughtAtItsPeak(PricingMethod method)
    {
        // Without volatility the short rate stays at 3%, and the level peaks between any samples.
        HullWhiteModel still = HullWhiteModel.FromCurve(FlatCurve, 0.1, 0);
        double NoTouch(double peak) => still.Value(
            BarrierOption.NoTouch(
                1, WatchedQuantity.ShortRate, TimeFunction.FromFunction(t => peak - Math.Pow(t - 0.4321, 2))),
            method);
        Assert.Equal(0, NoTouch(0.03 + 1e-10));
        Assert.Equal(FlatCurve.Discount(1), NoTouch(0.03 - 1e-10), 1e-15);
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Fixtures))]
    public void SingleInstantsHaveTheirPlainValues(PricingMethod method)
    {
        double Price(double level, Monitoring monitoring) =>
            Flat.Value(Call.UpAndOut(level, monitoring: monitoring), method);
        Assert.Equal(Price(0.88, Monitoring.OnDates([0.5])), Price(0.88, Monitoring.Window(0.5, 0.5)), 1e-12);
        Assert.Equal(0, Price(0.85, Monitoring.OnDates([0, 0.5])));
        Assert.Equal(Flat.Value(Call), Price(0.87, Monitoring.OnDates([0])), 1e-15);

        // Checked at expiry alone, it is a call spread less a digital.
        double digital = -Differences.Derivative(step => Flat.Value(BondOption.Call(0.92 + step, 1, 5)), 1e-4);
        Assert.Equal(
            Flat.Value(Call) - Flat.Value(BondOption.Call(0.92, 1, 5)) - 0.04 * digital,
            Price(0.92, Monitoring.OnDates([1])),
            1e-10);
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Fixtures))]
    public void TimesThatDifferByRoundingChangeNothing(PricingMethod method)
    {
        double Price(double knot, double[] dates) =>
            HullWhiteModel.FromCurve(FlatCurve, 0.1, TimeFunction.PiecewiseConstant([knot], [0.01, 0.02]))
            .Value(Call.UpAndOut(0.92, monitoring: dates.Length == 0 ? null : Monitoring.OnDates(dates)), method);
        Assert.Equal(Price(1, []), Price(Math.BitDecrement(1), []), 1e-10);
        Assert.Equal(Price(1, [0.3, 1]), Price(1, [0.3, 0.1 + 0.2, Math.BitDecrement(1)]), 1e-10);
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Fixtures))]
    public void RoundingNeverDecidesWhichOfTwoEventsComesFirst(PricingMethod method)
    {
        CapFloor cap = CapFloor.Cap(0.03, 0.1, Enumerable.Range(2, 10).Select(i => i / 10.0));
        double Cap(Func<int, double> date) => Flat.Value(
            cap.UpAndOut(0.035, monitoring: Monitoring.OnDates(Enumerable.Range(1, 10).Select(date))), method);
        Assert.Equal(Cap(i => i / 10.0), Cap(i => i * 0.1));

        HullWhiteModel model = HullWhiteModel.FromCurve(DiscountCurve.FromZeroRates([1, 2], [0.02, 0.03]), 0.03, 0.01);
        WatchedQuantity rate = WatchedQuantity.ShortRate;
        Func<double, BarrierOption>[] options =
        [
            t => BarrierOption.NoTouch(t, rate, upper: 0.035),
            t => BarrierOption.NoTouch(2, rate, lower: TimeFunction.PiecewiseConstant([t], [0.005, 0.025])),
            t => BarrierOption.NoTouch(2, rate, lower: 0.025, monitoring: Monitoring.Window(t, 2)),
            t => BarrierOption.NoTouch(2, rate, upper: 0.035, monitoring: Monitoring.Window(0.5, t)),
            t => BarrierOption.NoTouch(
                2,
                rate,
                upper: TimeFunction.PiecewiseConstant([1], [0.045, 0.03]),
                monitoring: Monitoring.OnDates([t])),
            t => CapFloor.Cap(0.01, t, [1.5, 2]).UpAndOut(0.035, rate),
        ];
        Assert.All(
            options,
            option => Assert.All(
                [Math.BitDecrement(1), Math.BitIncrement(1), 1 + 1e-13],
                t => Assert.Equal(model.Value(option(1), method), model.Value(option(t), method), 1e-10)));
    }

    [Fact]
    public void AHitRebateOnTwoDatesWithNoVarianceBetweenIsPaidOnTheRightOne()
    {
        HullWhiteModel model = HullWhiteModel.FromCurve(FlatCurve, 0, TimeFunction.PiecewiseConstant([1], [0.01, 0]));
        BarrierOption option = BarrierOption.OneTouch(
            5,
            WatchedQuantity.ShortRate,
            RebateTiming.AtHit,
            upper: TimeFunction.PiecewiseConstant([3], [0.0356, 0.0256]),
            monitoring: Monitoring.OnDates([2, 5]));
        Assert.Equal(
            Math.Exp(-0.06) * Gaussian.Distribution(-0.56) + Math.Exp(-0.15) * Gaussian.Mass(-0.44, 0.59),
            model.Value(option),
            1e-11);
    }

    [Fact]
    public void AVolatilityThatFadesToNothingAtExpiryAgreesWithMonteCarlo()
    {
        var entry = new ReferenceCase(
            "fading",
            new(0.03, new("piecewiseLinear", Times: [0, 2], Values: [0.01, 0]), new([1], [0.03])),
            new("cash", 2, Amount: 1),
            new(new("bondPrice", 6), "out", Upper: 0.9));
        (double price, double error) = MonteCarlo.Price(entry, paths: 40_000, steps: 200, seed: 3);
        Assert.Equal(price, entry.Model.ToModel().Value(entry.ToOption()), 3.5 * error);
    }

    [Fact]
    public void ALimitIsNotPassedByRoundingAlone()
    {
        const double Later = 3 * 0.1;
        Func<double, double>[] figures =
        [
            time => Flat.Value(BarrierOption.NoTouch(time, WatchedQuantity.ForwardRate(0.3, 0.8), upper: 0.04)),
            time => Flat.Value(
                BarrierOption.OneTouch(0.3, WatchedQuantity.BondPrice(time), RebateTiming.AtExpiry, upper: 1)),
            time => Flat.Value(BondOption.Call(0.9, time, 0.3).DownAndOut(0.99)),
            time => Flat.Value(CouponBondOption.Call(0.9, time, [0.3], [1.02])),
            time => Flat.Value(Call.UpAndOut(0.88, monitoring: Monitoring.Window(time, 0.3))),
            time => Flat.BondPrice(time, 0.3, 0.03),
            time => Flat.Pricer().TouchProbability(BondOption.Call(0.88, 0.3, 5).UpAndOut(0.88), time),
            time => Flat.Pricer().TouchProbability(Call.UpAndOut(0.88, monitoring: Monitoring.OnDates([time, 1])), 0.3),
            time => Flat.Pricer().TouchProbability(Call.UpAndOut(0.88, monitoring: Monitoring.Window(time, 1)), 0.3),
        ];
        Assert.All(figures, figure => Assert.Equal(figure(0.3), figure(Later), 1e-9));
        Assert.All(figures, figure => Assert.True(figure(0.3) > 0));
    }
}
