using HullWhite.Barriers.Benchmarks.Workloads;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Tests.Pricing;

public class ManyDatesTests
{
    private const double Rate = 0.03;
    private const double Level = 0.035;

    // With no mean reversion and this σ, r(t) = 3% + ∫₀ᵗv + x, where x stands still from half a year on.
    private const double Variance = 0.01 * 0.01 * 0.5;

    private static readonly double[] Offsets = [0.3, 0.305, 0.6, 1];
    private static readonly double[] StillDates = Problems.Steps(0.6 + 1.4 / 16_000, 2, 16_000);

    private static readonly HullWhiteModel Still =
        HullWhiteModel.FromCurve(DiscountCurve.Flat(Rate), 0, TimeFunction.PiecewiseConstant([0.5], [0.01, 0]));

    /// <summary>
    /// Under the measure of a date the rate then is normal about 3%, and was lower on the date before by the variance
    /// times the step. The first touch is on that date if the level lies between the two.
    /// </summary>
    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Fixtures))]
    public void ARebateOnSixteenThousandDatesWithoutVolatilityHasItsClosedForm(PricingMethod method)
    {
        double root = Math.Sqrt(Variance), z = (Level - Rate) / root;
        double Rise(int k) => k == 0 ? double.PositiveInfinity : root * (StillDates[k] - StillDates[k - 1]);
        double expected = StillDates.Select((date, k) => Math.Exp(-Rate * date) * Gaussian.Mass(z, z + Rise(k))).Sum();
        Assert.Equal(expected, Still.Value(StillTouch(Level), method), 1e-10);
    }

    [Fact]
    public void ThatRebateCanBeCancelledPartWay()
    {
        using var source = new CancellationTokenSource();
        int reads = 0;
        BarrierOption option = StillTouch(TimeFunction.FromFunction(_ =>
        {
            if (++reads == 1000)
            {
                source.Cancel();
            }

            return Level;
        }));
        reads = 0;
        Assert.Throws<OperationCanceledException>(() => Still.Pricer().Price(option, source.Token));
        Assert.InRange(reads, 1000, StillDates.Length / 2);
    }

    /// <summary>
    /// The gap to the continuous price is a series in the root of the step, whose first two terms fewer dates give.
    /// </summary>
    [Fact]
    public void FiftyThousandDatesGetTheirPriceInUnderAHundredMegabytes()
    {
        BarrierOption On(int dates) =>
            Call.UpAndOut(0.92, monitoring: Monitoring.OnDates(Problems.Steps(1.0 / dates, 1, dates)));
        double continuous = Flat.Value(Call.UpAndOut(0.92));
        double ScaledGap(int dates) => (Flat.Value(On(dates)) - continuous) * Math.Sqrt(dates);

        long before = GC.GetAllocatedBytesForCurrentThread();
        double gap = ScaledGap(50_000);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 100_000_000);
        AssertRelative(1.5 * ScaledGap(12_500) - 0.5 * ScaledGap(3125), gap, 1e-4);
    }

    [Fact]
    public void ClustersOfDatesSecondsApartTakeLittleMemory()
    {
        IEnumerable<double> dates = Problems.Steps(0.25, 1, 4).SelectMany(end => Problems.Steps(end - 5e-4, end, 1000));
        BarrierOption option =
            Call.UpAndOut(0.92, monitoring: Monitoring.OnDates(dates)).WithRebate(0.01, RebateTiming.AtHit);
        long before = GC.GetAllocatedBytesForCurrentThread();
        double backward = Flat.Value(option, PricingMethod.IntegralTransform);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 30_000_000);
        Assert.Equal(backward, Flat.Value(option, PricingMethod.HeatPotentials), 1e-9);
    }

    /// <summary>The gaps swing a hundredfold, so most dates change the grid. What each loses must not add up.</summary>
    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Fixtures))]
    public void ThousandsOfUnevenDatesStayWithinTheEstimate(PricingMethod method)
    {
        IEnumerable<double> dates = Enumerable.Range(0, 2000).Select(i => (i / 4 + Offsets[i % 4]) / 500);
        BarrierOption option =
            BarrierOption.NoTouch(1, WatchedQuantity.ShortRate, upper: 0.05, monitoring: Monitoring.OnDates(dates));
        Valuation value = Flat.Pricer(method, 1e-5).Price(option);
        Assert.Equal(Flat.Value(option, method, 1e-8), value.Price, value.ErrorEstimate);
    }

    /// <summary>
    /// The reward is far too steep for one measure, and its spells end on dates, to within rounding. Each date pays on
    /// what was alive before it and is not after it.
    /// </summary>
    [Fact]
    public void ASteepRebateIsPaidOnceOnEachDate()
    {
        const double Expiry = 27.559079136645824;
        BarrierPricer pricer = HullWhiteModel.FromCurve(DiscountCurve.Flat(0), -0.05, 0.16).Pricer(tolerance: 1e-11);
        WatchedQuantity bond = WatchedQuantity.BondPrice(30.7);
        double[] dates = [.. Enumerable.Range(1, 24).Select(i => Math.Min(Math.BitIncrement(Expiry * i / 24), Expiry))];
        Monitoring First(int count) => Monitoring.OnDates(dates[..count]);
        double Alive(int date, int watched) =>
            watched == 0 ? 1 : pricer.Price(BarrierOption.NoTouch(dates[date], bond, 0.15, null, First(watched))).Price;
        double expected = Enumerable.Range(0, dates.Length).Sum(date => Alive(date, date) - Alive(date, date + 1));
        BarrierOption touch = BarrierOption.OneTouch(Expiry, bond, RebateTiming.AtHit, 0.15, null, First(24));
        Assert.Equal(expected, pricer.Price(touch).Price, 5e-10);
    }

    private static BarrierOption StillTouch(TimeFunction level) => BarrierOption.OneTouch(
        2, WatchedQuantity.ShortRate, RebateTiming.AtHit, upper: level, monitoring: Monitoring.OnDates(StillDates));
}
