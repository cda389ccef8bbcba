namespace HullWhite.Barriers.Tests.Calibration;

/// <summary>Quotes with two curves, later starts, lags and compounded rates.</summary>
public class TermSheetQuoteTests
{
    private const string Index = "6M";
    private static readonly double[] Pieces = [0.012, 0.007, 0.01];
    private static readonly DiscountCurve Curve = ReadmeCurve.WithProjection(Index, DiscountCurve.Flat(0.034));

    [Fact]
    public void ASwaptionThatStartsLaterHasVolatilityUpToItsExpiry()
    {
        double[] payments = [4, 5, 6];
        CouponSchedule schedule = CouponSchedule.Of(3, payments);
        double forward = Curve.SwapRate(3, payments, index: Index);
        Swaption swaption =
            Swaption.On(InterestRateSwap.Payer(forward, schedule, FloatingRateLeg.Term(schedule, Index)), expiry: 2);
        double price = Curve.Annuity(3, payments) * 0.008 * Math.Sqrt(2 / (2 * Math.PI));
        Assert.Equal(price, Quote.FromNormalVolatility(swaption, 0.008).Price(Curve), 1e-15);
        Assert.Equal(0.008, Quote.FromPrice(swaption, price).NormalVolatility(Curve), 1e-14);
        Quote later = Quote.FromNormalVolatility(CapFloor.Caplet(0.03, 5, 6), 0.008);
        CalibrationResult result =
            Calibrator.BootstrapVolatility(Curve, 0.03, [Quote.FromPrice(swaption, price), later]);
        Assert.Equal([2], result.Model.Volatility.Times);
        Assert.Equal(price, result.Model.Value(swaption), 1e-12);
    }

    /// <summary>With κ = 0, a compounded growth is lognormal with the model's σ, over the start plus a third.</summary>
    [Theory]
    [InlineData(2)]
    [InlineData(0)]
    public void ACompoundedCapletHasVolatilityWithinItsPeriod(double start)
    {
        CapFloor caplet =
            CapFloor.CapOn(0.035, FloatingRateLeg.Compounded(CouponSchedule.Of(start, [start + 1]), Index));
        Quote quote = Quote.FromPrice(caplet, HullWhiteModel.FromCurve(Curve, 0, 0.012).Value(caplet));
        Assert.Equal(0.012, quote.ShiftedBlackVolatility(Curve, shift: 1), 1e-13);
        Assert.Equal(0.012, Calibrator.ImpliedVolatility(Curve, 0, quote), 1e-13);
    }

    [Fact]
    public void ABootstrapToCompoundedCapsStepsAtTheirEnds()
    {
        HullWhiteModel truth = HullWhiteModel.FromCurve(Curve, 0.03, TimeFunction.PiecewiseConstant([1, 2], Pieces));
        Quote[] quotes =
        [
            .. from years in Enumerable.Range(1, 3)
               let cap = CapFloor.CapOn(0.03, FloatingRateLeg.Compounded(Yearly(0, years)))
               select Quote.FromPrice(cap, truth.Value(cap)),
        ];
        CalibrationResult result = Calibrator.BootstrapVolatility(Curve, 0.03, quotes);
        AssertRecovered(result);
        Assert.Equal([1, 2], result.Model.Volatility.Times);
        AssertRecovered(Calibrator.FitVolatility(Curve, 0.03, quotes, volatilitySteps: [1, 2]));
    }

    /// <summary>A payment lag makes each swaption depend a little on the volatility after its expiry.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(0.25)]
    public void ABootstrapMatchesEveryCoterminal(double lag)
    {
        HullWhiteModel truth =
            HullWhiteModel.FromCurve(Curve, 0.03, TimeFunction.PiecewiseConstant([0.9, 1.9], Pieces));
        CouponSchedule schedule = Yearly(1, 3).WithPaymentLag(lag);
        InterestRateSwap swap =
            InterestRateSwap.Receiver(0.033, schedule, FloatingRateLeg.Compounded(schedule, Index), 100);
        BermudanSwaption bermudan = BermudanSwaption.On(swap, [-0.1, 0.9, 1.9, 2.9]);
        Quote QuoteOf(Swaption swaption) => Quote.FromNormalVolatility(
            swaption, Quote.FromPrice(swaption, truth.Value(swaption)).NormalVolatility(Curve));
        CalibrationResult result = Calibrator.BootstrapToCoterminals(Curve, 0.03, bermudan, QuoteOf);
        AssertRecovered(result);
        Assert.Equal(truth.Value(bermudan), result.Model.Value(bermudan), 1e-7);
        Assert.Throws<ArgumentException>(
            "bermudan", () => Calibrator.BootstrapToCoterminals(Curve, 0.03, BermudanSwaption.On(swap, [0]), QuoteOf));
        Assert.StartsWith(
            "quote returned null for the swaption that expires at 0.9",
            Assert.Throws<ArgumentException>(
                () => Calibrator.BootstrapToCoterminals(Curve, 0.03, bermudan, _ => null!)).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    public void ASwapMayHaveANegativePriceAndAContractsSlipsAreReported()
    {
        BarrierOption swap = InterestRateSwap.Payer(0.03, Yearly(1, 3)).UpAndOut(0.04);
        double price = Flat.Value(swap);
        CalibrationResult result = Calibrator.BootstrapVolatility(FlatCurve, 0.1, [Quote.FromPrice(swap, price)]);
        Assert.True(price < 0 && result.Converged, result.Message);
        Assert.Empty(result.Warnings);

        BondOption slip = BondOption.Call(63, 1, 5);
        Assert.Equal(
            "quotes[0]: " + Assert.Single(Flat.Pricer().Warnings(slip)),
            Assert.Single(Calibrator.BootstrapVolatility(FlatCurve, 0.1, [Quote.FromPrice(slip, 0.01)]).Warnings));
    }

    private static CouponSchedule Yearly(double start, int years) =>
        CouponSchedule.Of(start, Enumerable.Range(1, years).Select(year => start + year));

    private static void AssertRecovered(CalibrationResult result)
    {
        Assert.True(result.Converged, result.Message);
        Assert.Equal(Pieces, result.Volatilities, (a, b) => Math.Abs(a / b - 1) < 1e-8);
        Assert.All(result.VolatilityResiduals, residual => Assert.InRange(residual, -1e-10, 1e-10));
        Assert.Empty(result.Warnings);
    }
}
