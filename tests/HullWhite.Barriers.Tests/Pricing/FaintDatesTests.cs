using HullWhite.Barriers.Heat;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Tests.Pricing;

/// <summary>Many dates after σ has all but stopped, where a wall advances by hundreds of deviations on each.</summary>
public class FaintDatesTests
{
    private static readonly DiscountCurve Curve =
        DiscountCurve.FromZeroRates([1, 2, 5, 10], [0.035, 0.032, 0.029, 0.030]);

    private static readonly BondOption Call = BondOption.Call(0.83, 2, 6);

    /// <summary>The price moves with σ², by 3e-10 at a σ of 1e-6, so at 1e-8 it is that of none.</summary>
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ThousandsOfFaintStepsGiveThePriceOfNone(bool isUp)
    {
        Monitoring dates = Dates(3000);
        BarrierOption option = (isUp ? Call.UpAndOut(0.91, null, dates) : Call.DownAndOut(0.81, null, dates))
            .WithRebate(0.01, RebateTiming.AtHit);
        Assert.Equal(Pricer(0).Price(option).Price, Pricer(1e-8).Price(option).Price, 1e-10);
    }

    /// <summary>
    /// The figures are those of a march with a gate on each date, which shares no field with a roll.
    /// </summary>
    [Fact]
    public void CellsGiveTheGreeksOfAMarch()
    {
        Greeks greeks = Pricer(1e-6).Greeks(Call.UpAndOut(0.91, null, Dates(250)).WithRebate(0.01, RebateTiming.AtHit));
        Assert.Equal(0.04138564671, greeks.Price, 1e-10);
        Assert.Equal(0.539407387, greeks.Delta, 1e-7);
        Assert.Equal(-413.397331, greeks.Gamma, 1e-4);
    }

    [Fact]
    public void TheirLadderComesInOnePass()
    {
        BarrierOption option = Call.DownAndOut(0.81, null, Dates(100)).WithRebate(0.01, RebateTiming.AtHit);
        RiskLadder? ladder = OnePassLadder.TrySolve(Pricer(1e-6).Model, option, new SolverSettings(1e-9));
        Assert.NotNull(ladder);
        RiskLadder still = Pricer(0).Ladder(option);
        Assert.Equal(still.CurvePillars, ladder.CurvePillars, (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.Equal(still.VolatilityPieces[0], ladder.VolatilityPieces[0], 1e-6);
        Assert.Equal(still.LowerLevel, ladder.LowerLevel, 1e-6);
    }

    /// <summary>Each date leaves the kink of its boundary in the value, and none of them fades.</summary>
    [Fact]
    public void ABondThatIsCallableOnFaintStepsIsCalledAsOnNone()
    {
        double[] times = [.. Enumerable.Range(1, 600).Select(i => 4.9 * i / 600)];
        CouponBond bond = CouponBond.Fixed(0.032, CouponSchedule.Of(0, [1, 2, 3, 4, 5]));

        // From half a year on the issuer knows the best date, so the bond is the least of many sums of bonds.
        HullWhiteModel model = Pricer(0).Model;
        double Worth(double rate)
        {
            double Price(double time) => model.BondPrice(0.5, time, rate);
            double Coupons(double time) => 0.032 * Enumerable.Range(1, (int)time).Sum(year => Price(year));
            return times.Where(time => time > 0.5).Append(5)
                .Min(time => Coupons(time) + (1 + 0.032 * (time % 1)) * Price(time));
        }

        double mean = Curve.ForwardRate(0.5), step = model.At(0.5).RateSpread / 50;
        double expected = Curve.Discount(0.5)
            * Enumerable.Range(-350, 701).Sum(k => Gaussian.Density(k / 50.0) / 50 * Worth(mean + k * step));
        Contract callable = bond.WithCalls(ExerciseSchedule.AtPrice(times.Where(time => time > 0.5)));
        double still = Pricer(0).Price(callable).Price;
        Assert.Equal(expected, still, 2e-7);
        Assert.Equal(still, Pricer(1e-8).Price(callable).Price, 1e-10);
    }

    /// <summary>Four times the dates allocate about four times as much, where the square would take sixteen.</summary>
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void TheWorkOfALadderGrowsWithItsDates(bool isCallable)
    {
        long Bytes(int count)
        {
            Contract contract = isCallable
                ? CouponBond.Fixed(0.032, CouponSchedule.Of(0, [1, 2, 3]))
                    .WithCalls(ExerciseSchedule.AtPrice(Enumerable.Range(1, count).Select(i => 2.0 * i / count)))
                : Call.UpAndOut(0.91, null, Dates(count)).WithRebate(0.01, RebateTiming.AtHit);
            long before = GC.GetAllocatedBytesForCurrentThread();
            Assert.NotNull(OnePassLadder.TrySolve(Pricer(1e-8).Model, contract, new SolverSettings(1e-9)));
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.InRange(Bytes(1600), 0, 6 * Bytes(400));
    }

    /// <summary>With no volatility the price is flat in the level, right up to the jump where it is touched.</summary>
    [Fact]
    public void ABumpDoesNotStepAcrossAJump()
    {
        var pricer = new BarrierPricer(HullWhiteModel.FromParameters(0.03, 0.1, level: 0.03, volatility: 0));
        BarrierOption option =
            BarrierOption.NoTouch(2, WatchedQuantity.ShortRate, null, 0.03 + 2e-7, Monitoring.Window(1, 2));
        Assert.Equal(0, pricer.Ladder(option).UpperLevel, 1e-6);
    }

    /// <summary>A variance of next to nothing must not make the bumps too small for double precision.</summary>
    [Fact]
    public void AVolatilityThatStartsAtExpiryHasTheLadderOfNone()
    {
        static RiskLadder Ladder(double start) => new BarrierPricer(
                HullWhiteModel.FromParameters(0.04, 0.3, 0.05, TimeFunction.PiecewiseConstant([start], [0, 0.01])))
            .Ladder(BondOption.Put(0.9, 1, 6));
        (RiskLadder faint, RiskLadder none) = (Ladder(1 - 1e-15), Ladder(1));
        Assert.Equal(none.MeanReversion, faint.MeanReversion, 1e-8);
        Assert.Equal(none.VolatilityPieces[1], faint.VolatilityPieces[1], 1e-8);
    }

    private static Monitoring Dates(int count) =>
        Monitoring.OnDates(Enumerable.Range(1, count).Select(i => 2.0 * i / count));

    private static BarrierPricer Pricer(double later) =>
        new(HullWhiteModel.FromCurve(Curve, 0.03, TimeFunction.PiecewiseConstant([0.5], [0.01, later])));
}
