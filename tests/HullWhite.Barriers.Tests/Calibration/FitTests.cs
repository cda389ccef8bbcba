namespace HullWhite.Barriers.Tests.Calibration;

/// <summary>The fit at a fixed mean reversion, and what results say of their quotes.</summary>
public class FitTests
{
    private static readonly Swaption[] Swaptions = [Payer(1, 2), Payer(1, 10), Payer(3, 5), Payer(5, 2), Payer(5, 10)];

    private static Quote[] Usual => [.. Swaptions.Select(swaption => Quote.FromNormalVolatility(swaption, 0.008))];

    [Fact]
    public void AFitRecoversAStepwiseVolatilityUnderAMeanReversionThatVaries()
    {
        TimeFunction reversion = TimeFunction.PiecewiseConstant([4], [0.02, 0.1]);
        HullWhiteModel truth =
            HullWhiteModel.FromCurve(FlatCurve, reversion, TimeFunction.PiecewiseConstant([2], [0.012, 0.007]));
        Contract[] contracts = [.. Swaptions, Payer(2, 3).UpAndOut(0.05)];
        CalibrationResult result = Calibrator.FitVolatility(
            FlatCurve, reversion, contracts.Select(trade => Quote.FromPrice(trade, truth.Value(trade))), [2]);
        Assert.True(result.Converged, result.Message);
        Assert.Equal([0.012, 0.007], result.Volatilities, (a, b) => Math.Abs(a / b - 1) < 1e-7);
        Assert.Equal((double.NaN, double.NaN), (result.MeanReversion, result.VolatilityResiduals[^1]));
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void AFitAtTheMeanReversionOfAJointFitFindsItsVolatility()
    {
        CalibrationResult joint = Calibrator.FitMeanReversionAndVolatility(ReadmeCurve, Usual);
        CalibrationResult result = Calibrator.FitVolatility(ReadmeCurve, joint.MeanReversion, Usual);
        Assert.True(joint.Converged && result.Converged);
        Assert.Equal(joint.Model.MeanReversion.ValueAt(0), result.MeanReversion);
        AssertRelative(joint.Volatilities[0], result.Volatilities[0], 1e-7);
        AssertRelative(
            Calibrator.ImpliedVolatility(ReadmeCurve, 0.1, Usual[0]),
            Calibrator.FitVolatility(ReadmeCurve, 0.1, [Usual[0]]).Volatilities[0],
            1e-10);
    }

    [Fact]
    public void AResidualInVolatilityTakesTheQuoteToTheModelsPrice()
    {
        Quote[] quotes =
        [
            Quote.FromNormalVolatility(Swaptions[0], 0.009),
            Quote.FromShiftedBlackVolatility(Swaptions[1], 0.2, 0.01),
            Quote.FromPrice(CapFloor.Cap(0.03, 0, [1, 2, 3], notional: 100), 0.7),
        ];
        CalibrationResult result = Calibrator.FitVolatility(FlatCurve, 0.05, quotes);
        IReadOnlyList<double> by = result.VolatilityResiduals;
        Quote[] moved =
        [
            Quote.FromNormalVolatility(Swaptions[0], 0.009 + by[0]),
            Quote.FromShiftedBlackVolatility(Swaptions[1], 0.2 + by[1], 0.01),
            Quote.FromNormalVolatility((RateOption)quotes[2].Contract, quotes[2].NormalVolatility(FlatCurve) + by[2]),
        ];
        Assert.All(by, residual => Assert.InRange(Math.Abs(residual), 1e-5, 0.1));
        Assert.All(moved, quote => AssertRelative(result.Model.Value(quote.Contract), quote.Price(FlatCurve), 1e-12));
        Assert.Matches(
            @"^Converged. Mean reversion 0.05, volatility 0.0\d+\. Largest residual in price .* in volatility",
            result.ToString());
    }

    [Fact]
    public void LikelySlipsAreNamed()
    {
        Swaption swaption = Swaptions[2];
        (Quote Quote, string Warning)[] slips =
        [
            (Quote.FromNormalVolatility(swaption, 0.11), "a normal volatility of 0.11 is outside .* Black volatility"),
            (Quote.FromNormalVolatility(swaption, 0.000075), "scaled twice"),
            (Quote.FromShiftedBlackVolatility(swaption, 0.0075, 0.01), "about 0.0003, .* Is it a normal volatility"),
            (Quote.FromShiftedBlackVolatility(swaption, 0.2, shift: 1), "the shift a percentage"),
            (Quote.FromPrice(swaption, 2.5), "over 0.5, .* whole notional"),
            (Quote.FromPrice(Swaption.Payer(0.03, 3, [4], notional: 1e6), 0.005), "short of the intrinsic value"),
            (Quote.FromPrice(swaption, -0.02), "long position .* cannot have a negative price"),
            (Quote.FromPrice(Swaption.Payer(0.03, 3, [4], notional: -1), 0.005), "short position"),
        ];
        Assert.All(slips, slip => Assert.Matches(
            @"^quotes\[1\]: .*" + slip.Warning,
            Assert.Single(Calibrator.BootstrapVolatility(FlatCurve, 0.03, [Usual[0], slip.Quote]).Warnings)));
        Assert.True(Calibrator.BootstrapVolatility(FlatCurve, 0.03, [slips[0].Quote]).Converged);
    }

    [Fact]
    public void ANegativePriceIsNamedAsTheCause()
    {
        Quote negative = Quote.FromPrice(Payer(2, 3), -0.01);
        Assert.All(
            [
                Calibrator.BootstrapVolatility(FlatCurve, 0.03, [negative]).Message,
                Calibrator.FitVolatility(FlatCurve, 0.03, [negative, .. Usual]).Message,
                Calibrator.FitMeanReversionAndVolatility(FlatCurve, [negative, .. Usual]).Message,
                Assert.Throws<ArgumentException>(() => Calibrator.ImpliedVolatility(FlatCurve, 0.03, negative)).Message,
            ],
            message => Assert.Matches("^quote.* is unreachable: its price is -0.01, but a long position", message));
    }

    [Fact]
    public void AQuoteThatAnotherMeanReversionReachesIsNotCalledUnreachable()
    {
        HullWhiteModel fast = HullWhiteModel.FromCurve(FlatCurve, 2, 0.08);
        Quote[] quotes = [.. Swaptions.Select(swaption => Quote.FromPrice(swaption, fast.Value(swaption)))];
        CalibrationResult Fit(double price) => Calibrator.FitMeanReversionAndVolatility(
            FlatCurve, [.. quotes, Quote.FromPrice(Payer(2, 10), price, 1e-6)]);
        CalibrationResult result = Fit(0.15);
        Assert.True(result.Converged, result.Message);
        Assert.Matches(
            @"^quotes\[5\] disagrees with the rest: .* with mean reversion (2|1\.99).* Mean reversion 0.03 reaches it",
            Assert.Single(result.Warnings));
        Assert.StartsWith(
            "quotes[5] is unreachable at every mean reversion tried, from -0.5 to 5",
            Fit(1.5).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    public void ListsOfQuotesHaveALimitAndCanBeCancelled()
    {
        Quote quote = Usual[0];
        IEnumerable<Quote> counted = Enumerable.Range(1, int.MaxValue).Select(_ => quote);
        Func<IEnumerable<Quote>, CancellationToken, object>[] calls =
        [
            (quotes, token) => Calibrator.BootstrapVolatility(FlatCurve, 0.03, quotes, token),
            (quotes, token) => Calibrator.FitVolatility(FlatCurve, 0.03, quotes, null, token),
            (quotes, token) => Calibrator.FitMeanReversionAndVolatility(FlatCurve, quotes, null, token),
        ];
        Assert.All(calls, call =>
        {
            Assert.All(
                [counted, counted.Where(_ => true)],
                quotes => Assert.Matches(
                    "^quotes has .* the limit", Assert.Throws<ArgumentException>(() => call(quotes, default)).Message));
            using var source = new CancellationTokenSource();
            int read = 0;
            IEnumerable<Quote> cancelling = counted.Where(_ =>
            {
                if (++read == 100)
                {
                    source.Cancel();
                }

                return true;
            });
            Assert.Throws<OperationCanceledException>(() => call(cancelling, source.Token));
            Assert.Equal(100, read);
        });
    }

    private static Swaption Payer(double expiry, int years) =>
        Swaption.Payer(0.03, expiry, Enumerable.Range(1, years).Select(year => expiry + year));
}
