using HullWhite.Barriers.Benchmarks.Sweep;
using HullWhite.Barriers.Benchmarks.Workloads;
using HullWhite.Barriers.Heat;
using HullWhite.Barriers.Reference;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Integration;

namespace HullWhite.Barriers.Tests.Pricing;

/// <summary>Rights and triggers where σ has all but stopped, so that the jumps of later dates stay sharp.</summary>
public class FaintRulesTests
{
    private static readonly WatchedQuantity SixMonths = WatchedQuantity.SimpleRate(0.5);

    /// <summary>
    /// These swaps are cancelled on a thin band between the jumps of two later barrier dates, which is worth over 4e-6.
    /// The price is then linear in a small σ, so it can be extrapolated from two that blur the band.
    /// </summary>
    [Theory]
    [InlineData(4746, 0.1945, 0.9538)]
    [InlineData(3762, 0.4207, 1.6173)]
    [InlineData(3865, 0.9371, 8.0070)]
    public void AThinBandOfExerciseIsFound(int seed, double stop, double restart)
    {
        ReferenceCase entry = new RandomSheet(seed).Case;
        double Price(double between)
        {
            var sigma = new FunctionTerms("piecewiseConstant", Times: [stop, restart], Values: [0.01, between, 0.008]);
            return (entry.Model with { Volatility = sigma }).ToModel().Value(entry.ToContract());
        }

        Assert.Equal(2 * Price(1e-5) - Price(2e-5), Price(0), 1e-7);
        Assert.Equal(Price(0), Price(1e-10), 1e-9);
    }

    /// <summary>The holder exercises where a later date would knock out, so the boundary follows the level.</summary>
    [Theory]
    [InlineData(0, 0.025, 4)]
    [InlineData(1e-7, 0.03, 48)]
    public void ABoundaryThatIsTiedToALaterWallMovesWithIt(double later, double level, int dates)
    {
        CouponSchedule years = CouponSchedule.Of(1, [2, 3, 4, 5, 6]);
        Contract Bermudan(double move) => BermudanSwaption
            .On(InterestRateSwap.Payer(level, years, FloatingRateLeg.Term(years)), [1, 2, 3, 4])
            .DownAndOut(level + move, SixMonths, Monitoring.OnDates(Dates(dates))).WithRebate(0.01, RebateTiming.AtHit);
        RiskLadder? ladder = OnePassLadder.TrySolve(Model(later), Bermudan(0), new SolverSettings(1e-9));
        Assert.NotNull(ladder);
        double bumped = Differences.Derivative(move => Model(later).Value(Bermudan(move), tolerance: 1e-11), 1e-6);
        Assert.Equal(bumped, ladder.LowerLevel, 1e-6);
    }

    /// <summary>
    /// Within a period it makes no difference when the holder exercises. Rounding must not decide such a tie, or each
    /// date would multiply the boundaries of the last.
    /// </summary>
    [Fact]
    public void ATieBetweenDatesLeavesNoBoundaries()
    {
        CouponSchedule quarters = CouponSchedule.Of(0, Enumerable.Range(1, 24).Select(i => i / 4.0));
        Contract bermudan = BermudanSwaption
            .On(InterestRateSwap.Payer(0.03, quarters, FloatingRateLeg.Term(quarters)), Dates(120))
            .DownAndOut(0.025, SixMonths, Monitoring.OnDates(Dates(120)));
        Assert.Equal(Model(0).Value(bermudan), Model(1e-8).Value(bermudan), 1e-9);
    }

    /// <summary>With no σ after half a year, the rate then fixes the whole life of the note.</summary>
    [Fact]
    public void ANoteWithMemoryPaysWhatEachPathEarns()
    {
        const double Coupon = 1e-3, CouponLevel = 0.031, CallLevel = 0.02;
        double[] dates = [.. Dates(200).Where(date => date > 0.5)];
        HullWhiteModel model = Model(0);
        double Bond(double time, double rate) => model.BondPrice(0.5, time, rate);
        double Growth(double date, double rate) => Math.Log(Bond(date, rate) / Bond(date + 0.5, rate));
        double Worth(double rate)
        {
            double paid = 0;
            for (int i = 0, owed = 1; ; i++, owed++)
            {
                double fixing = 2 * (Math.Exp(Growth(dates[i], rate)) - 1);
                (paid, owed) = fixing < CouponLevel ? (paid + owed * Coupon * Bond(dates[i], rate), 0) : (paid, owed);
                if (fixing < CallLevel || i == dates.Length - 1)
                {
                    return paid + Bond(dates[i], rate);
                }
            }
        }

        // The growth is linear in the rate, and the worth is smooth between the rates that meet a level on a date.
        double mean = ReadmeCurve.ForwardRate(0.5), spread = model.At(0.5).RateSpread;
        double[] ends =
        [
            .. Enumerable.Range(-70, 141).Select(i => i / 10.0).Concat(
                from date in dates
                from level in (double[])[CouponLevel, CallLevel]
                let atMean = Growth(date, mean)
                select (Math.Log(1 + level / 2) - atMean) / (Growth(date, mean + spread) - atMean)).Order(),
        ];
        double expected = ReadmeCurve.Discount(0.5) * ends.Zip(ends[1..], (from, to) =>
            GaussLegendreRule.Integrate(z => Normal.PDF(0, 1, z) * Worth(mean + z * spread), from, to, 3)).Sum();

        Autocall note = Autocall.Below(SixMonths, dates, Coupon, CouponLevel, CallLevel, memory: true);
        Assert.Equal(expected, model.Value(note), 1e-9);
        Assert.Equal(expected, Model(1e-8).Value(note), 1e-9);
    }

    private static double[] Dates(int count) => [.. Enumerable.Range(1, count).Select(i => 4.0 * i / count)];

    private static HullWhiteModel Model(double later) =>
        HullWhiteModel.FromCurve(ReadmeCurve, 0.03, TimeFunction.PiecewiseConstant([0.5], [0.01, later]));
}
