using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Tests.Calibration;

public class CalibrationTests
{
    private static readonly double[] Expiries = [0.5, 1, 2, 3, 5, 7, 10];
    private static readonly DiscountCurve Curve = Market.Curve;

    [Fact]
    public void ABootstrapRecoversEachPieceFromSwaptionsCapsOrBarriersInAnyOrder()
    {
        Func<double, Contract>[] kinds =
        [
            expiry => SwaptionOn(expiry, 10),
            expiry =>
                CapFloor.Cap(0.03, 0, Enumerable.Range(1, (int)(2 * expiry) + 1).Select(k => 0.5 * k), notional: 1e6),
            expiry => SwaptionOn(expiry, 5).UpAndIn(0.045),
        ];
        Assert.All(kinds, kind =>
        {
            CalibrationResult result = Calibrator.BootstrapVolatility(
                Curve, 0.03, Expiries.Reverse().Select(expiry => OwnPrice(Market, kind(expiry))));
            Assert.True(result.Converged, result.Message);
            Assert.All(
                result.Volatilities,
                (volatility, i) => AssertRelative(MarketTerms.Volatility.Values![i], volatility, 1e-8));
            Assert.All(result.Residuals, residual => Assert.InRange(residual / kind(1).Notional, -1e-12, 1e-12));
        });
    }

    [Theory]
    [InlineData(0.07, 0.009, false)]
    [InlineData(-0.03, 0.004, false)]
    [InlineData(0, 0.01, false)]
    [InlineData(0.9, 0.03, false)]
    [InlineData(0.07, 0.009, true)]
    public void AFitRecoversMeanReversionAndVolatility(double reversion, double volatility, bool withBarriers)
    {
        HullWhiteModel truth = HullWhiteModel.FromCurve(
            Curve, reversion, TimeFunction.PiecewiseConstant([2], [volatility, 0.8 * volatility]));
        Swaption[] swaptions = [SwaptionOn(1, 2), SwaptionOn(1, 10), SwaptionOn(5, 2), SwaptionOn(5, 10)];
        CalibrationResult result = Calibrator.FitMeanReversionAndVolatility(
            Curve,
            swaptions.Select((swaption, i) =>
                OwnPrice(truth, withBarriers && i % 2 == 0 ? swaption.UpAndOut(0.05) : swaption)),
            volatilitySteps: [2]);
        Assert.True(result.Converged, result.Message);
        Assert.Equal(reversion, result.Model.MeanReversion.ValueAt(0), 1e-8);
        Assert.Equal([volatility, 0.8 * volatility], result.Volatilities, (a, b) => Math.Abs(a / b - 1) < 1e-8);
    }

    [Fact]
    public void AFitToQuotesThatCannotAllBeMatchedEndsAtAMinimumAndFollowsTheWeights()
    {
        Quote[] Quotes(double weight) =>
        [
            .. Expiries.Select(
                (expiry, i) => Quote.FromNormalVolatility(
                    SwaptionOn(expiry, 5), 0.009 + 0.0005 * Math.Sin(i), i == 1 ? weight : 1)),
        ];
        CalibrationResult result = Calibrator.FitMeanReversionAndVolatility(Curve, Quotes(1));
        double Cost(double byReversion, double byVolatility) => Quotes(1).Sum(quote => Math.Pow(
            HullWhiteModel.FromCurve(
                Curve, result.Model.MeanReversion.ValueAt(0) + byReversion, result.Volatilities[0] + byVolatility)
                .Value(quote.Contract) - quote.Price(Curve),
            2));
        Assert.True(result.Converged, result.Message);
        AssertRelative(Cost(0, 0), result.Residuals.Sum(residual => residual * residual), 1e-10);
        Assert.All(
            [Cost(1e-5, 0), Cost(-1e-5, 0), Cost(0, 1e-7), Cost(0, -1e-7)], cost => Assert.True(cost > Cost(0, 0)));
        Assert.InRange(
            Calibrator.FitMeanReversionAndVolatility(Curve, Quotes(100)).Residuals[1] / result.Residuals[1], 0, 0.01);
    }

    [Fact]
    public void VolatilityQuotesFollowTheMarketsFormulas()
    {
        double annuity = Curve.Discount(3), forward = Curve.Discount(2) / annuity - 1;
        CapFloor caplet = CapFloor.Caplet(forward, 2, 3, notional: 100);
        Assert.Equal(
            100 * annuity * 0.008 * Math.Sqrt(2 / (2 * Math.PI)),
            Quote.FromNormalVolatility(caplet, 0.008).Price(Curve),
            1e-13);
        Assert.Equal(
            100 * annuity * (forward + 0.02) * (2 * Gaussian.Distribution(0.1 * Math.Sqrt(2)) - 1),
            Quote.FromShiftedBlackVolatility(caplet, 0.2, 0.02).Price(Curve),
            1e-13);

        // With κ = 0, one plus the rate is lognormal with the model's own σ.
        Quote floorlet = Quote.FromShiftedBlackVolatility(CapFloor.Floorlet(0.035, 2, 3), 0.012, shift: 1);
        Assert.Equal(0.012, Calibrator.ImpliedVolatility(Curve, 0, floorlet), 1e-14);
        Assert.Equal(
            Quote.FromNormalVolatility(CapFloor.Cap(0.02, 2, [3]), 0.008).Price(Curve)
                - Quote.FromNormalVolatility(CapFloor.Floor(0.02, 2, [3]), 0.008).Price(Curve),
            annuity * (forward - 0.02),
            1e-15);
    }

    [Fact]
    public void OfTwoImpliedVolatilitiesTheSmallerIsReturnedEvenBesideThePeak()
    {
        BarrierOption option = BondOption.Call(0.89, 1, 5).UpAndOut(0.93);
        double Price(double volatility) =>
            HullWhiteModel.FromCurve(FlatCurve, 0.1, volatility).Value(option, tolerance: 1e-12);
        double Implied(double price) => Calibrator.ImpliedVolatility(FlatCurve, 0.1, Quote.FromPrice(option, price));
        double peak = Search.Maximum(Price, 0.001, 0.05);
        Assert.All(
            [0.5 * peak, 0.999 * peak], volatility => AssertRelative(volatility, Implied(Price(volatility)), 1e-8));
        Assert.InRange(Implied(Price(2 * peak)), 0, peak);
        Assert.Equal(Price(2 * peak), Price(Implied(Price(2 * peak))), 1e-12);
        Assert.Matches(
            "^quote is unreachable: .* no volatility from 0 to 0.5",
            Assert.Throws<ArgumentException>(() => Implied(1.001 * Price(peak))).Message);
    }

    [Fact]
    public void FailuresNameTheirCause()
    {
        Quote high = Quote.FromNormalVolatility(SwaptionOn(1, 5), 0.02);
        Quote low = Quote.FromNormalVolatility(SwaptionOn(2, 5), 0.005);
        CalibrationResult bootstrap = Calibrator.BootstrapVolatility(Curve, 0.03, [high, low]);
        Assert.Equal((false, 0), (bootstrap.Converged, bootstrap.Volatilities[1]));
        Assert.StartsWith("quotes[1] is unreachable", bootstrap.Message, StringComparison.Ordinal);
        Assert.InRange(bootstrap.Residuals[1], 0.01, 1);

        Assert.Contains(
            "do not determine",
            Calibrator.FitMeanReversionAndVolatility(Curve, [high, high]).Message,
            StringComparison.Ordinal);
        Assert.StartsWith(
            "quotes[2] is unreachable",
            Calibrator.FitMeanReversionAndVolatility(Curve, [high, low, Quote.FromPrice(SwaptionOn(3, 2), -1)]).Message,
            StringComparison.Ordinal);

        Quote deep = Quote.FromNormalVolatility(CapFloor.Caplet(0.01, 1 / 12.0, 0.5), 0.008);
        Assert.StartsWith(
            "quotes[0] does not determine",
            Calibrator.BootstrapVolatility(Curve, 0.03, [deep, high]).Message,
            StringComparison.Ordinal);

        static string Refusal(Func<object> call) => Assert.Throws<ArgumentException>(call).Message;
        Assert.Matches(
            "^quotes has 1 entry, which is too few.* at least 2",
            Refusal(() => Calibrator.FitMeanReversionAndVolatility(Curve, [high])));
        Assert.Matches(
            "^quotes has 0 entries, which is too few", Refusal(() => Calibrator.BootstrapVolatility(Curve, 0.03, [])));
        Assert.Matches(
            "one quote for each expiry", Refusal(() => Calibrator.BootstrapVolatility(Curve, 0.03, [high, high])));
        Assert.Matches("^contract expires today", Refusal(() => Quote.FromNormalVolatility(SwaptionOn(0, 5), 0.01)));
        Assert.Matches(
            "^shift is 0.01, .* strike, -0.02",
            Refusal(() => Quote.FromShiftedBlackVolatility(CapFloor.Caplet(-0.02, 1, 2), 0.2, 0.01)));
    }

    [Fact]
    public void CalibrationCanBeCancelled()
    {
        Quote[] quotes = [.. Expiries.Select(expiry => OwnPrice(Market, SwaptionOn(expiry, 5)))];
        Assert.Throws<OperationCanceledException>(
            () => Calibrator.BootstrapVolatility(Curve, 0.03, quotes, new(canceled: true)));
        Assert.Throws<OperationCanceledException>(
            () => Calibrator.FitMeanReversionAndVolatility(Curve, quotes, cancellationToken: new(canceled: true)));
    }

    private static Swaption SwaptionOn(double expiry, int years) =>
        Swaption.Payer(0.03, expiry, Enumerable.Range(1, years).Select(year => expiry + year));

    private static Quote OwnPrice(HullWhiteModel model, Contract contract) =>
        Quote.FromPrice(contract, model.Value(contract, tolerance: 1e-12));
}
