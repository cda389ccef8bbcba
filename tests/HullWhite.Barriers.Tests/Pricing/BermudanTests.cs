using CsCheck;
using HullWhite.Barriers.Reference;
using static HullWhite.Barriers.Tests.Pricing.Sheets;

namespace HullWhite.Barriers.Tests.Pricing;

public class BermudanTests
{
    // Two prices, each within the default tolerance.
    private const double Slack = 2e-9;

    private static readonly InterestRateSwap Payer = InterestRateSwap.Payer(0.03, Periods(1, 1, 6));
    private static readonly double[] Yearly = Every(1, 1, 5);

    /// <summary>A model, and a swap on two curves with notice before each of its fixed periods.</summary>
    private static readonly Gen<(HullWhiteModel Model, InterestRateSwap Swap, double[] Notices)> Trades =
        from kappa in Gen.Double[-0.05, 0.5]
        from sigma in Gen.Double[0.001, 0.02]
        from strike in Gen.Double[0.01, 0.06]
        from start in Gen.Double[0.2, 5]
        from years in Gen.Int[2, 12]
        from notice in Gen.Double[0, 0.15]
        from isPayer in Gen.Bool
        let fixedLeg = Periods(1, start, start + years)
        let floatingLeg = FloatingRateLeg.Term(Periods(0.5, start, start + years), Euribor)
        select (
            HullWhiteModel.FromCurve(Curve, kappa, sigma),
            isPayer
                ? InterestRateSwap.Payer(strike, fixedLeg, floatingLeg)
                : InterestRateSwap.Receiver(strike, fixedLeg, floatingLeg),
            Every(1, start - notice, start - notice + years - 1));

    [Fact]
    public void OneDateGivesTheEuropean() => Trades.Sample((model, swap, notices) => Assert.Equal(
        model.Value(Swaption.On(swap, notices[1])), model.Value(BermudanSwaption.On(swap, [notices[1]])), Slack));

    [Fact]
    public void ItLiesBetweenItsDearestEuropeanAndTheirSum() => Trades.Sample((model, swap, notices) =>
    {
        BermudanSwaption bermudan = BermudanSwaption.On(swap, notices);
        double[] europeans = [.. bermudan.Coterminals.Select(european => model.Value(european))];
        Assert.Equal(notices.Length, europeans.Length);
        Assert.InRange(model.Value(bermudan), europeans.Max() - Slack, europeans.Sum() + Slack);
    });

    [Fact]
    public void AFurtherDateNeverLowersThePrice() => Trades.Sample((model, swap, notices) =>
    {
        double all = model.Value(BermudanSwaption.On(swap, notices));
        Assert.All(notices, dropped =>
            Assert.InRange(model.Value(BermudanSwaption.On(swap, notices.Except([dropped]))), 0, all + Slack));
    });

    [Fact]
    public void ACancellableSwapIsTheSwapAndABermudan() => Trades.Sample((model, swap, notices) =>
    {
        InterestRateSwap opposite = swap.IsPayer
            ? InterestRateSwap.Receiver(swap.FixedRate, swap.FixedLeg, swap.FloatingLeg)
            : InterestRateSwap.Payer(swap.FixedRate, swap.FixedLeg, swap.FloatingLeg);
        double Right(InterestRateSwap entered) => model.Value(BermudanSwaption.On(entered, notices));
        double plain = model.Value(swap);
        Assert.Equal(plain + Right(opposite), model.Value(CancellableSwap.ByHolder(swap, notices)), Slack);
        Assert.Equal(plain - Right(swap), model.Value(CancellableSwap.ByCounterparty(swap, notices)), Slack);
    });

    [Theory]
    [InlineData(0)]
    [InlineData(1e-12)]
    [InlineData(1e-9)]
    [InlineData(1e-6)]
    [InlineData(1e-4)]
    public void AsVolatilityVanishesThePriceTendsToTheBestForwardSwap(double sigma)
    {
        double Forward(double start) => Worth(InterestRateSwap.Payer(0.03, Periods(1, start, 6)));
        double price = HullWhiteModel.FromCurve(Curve, 0.05, sigma).Value(BermudanSwaption.On(Payer, Yearly));

        // The option's time value is at most of the order of the swap's own spread, which is below 10σ.
        Assert.InRange(price - Math.Max(0, Yearly.Max(Forward)), -1e-12, 10 * sigma + 1e-12);
    }

    [Fact]
    public void NoticeBeforeAStartThatALaterDateAlsoEntersIsNeverGiven()
    {
        BermudanSwaption bermudan = BermudanSwaption.On(Payer, [0.5, .. Yearly]);
        Assert.Equal(Worth(BermudanSwaption.On(Payer, Yearly)), Worth(bermudan), 1e-11);
        Assert.Equal(0, TwoCurves.Pricer().Exercise(bermudan).Dates[0].Probability, 1e-6);
    }

    [Fact]
    public void ASwapFarInTheMoneyIsEnteredAtOnceWithNoBoundary()
    {
        InterestRateSwap swap = InterestRateSwap.Payer(-0.3, Periods(1, 1, 6));
        ExerciseProfile profile = TwoCurves.Pricer().Exercise(BermudanSwaption.On(swap, Yearly));
        Assert.Equal(Worth(swap), profile.Price, Slack);
        Assert.Equal(new(double.NegativeInfinity, double.PositiveInfinity), Assert.Single(profile.Dates[0].ShortRates));
        Assert.All(profile.Dates, (date, i) => Assert.Equal(i == 0 ? 1 : 0, date.Probability, 1e-8));
    }

    // It receives a distant fixed coupon and a near floating one, so it gains from a move of rates either way.
    [Fact]
    public void ADateMayHaveTwoBoundaries()
    {
        var terms = new PayoffTerms("bermudanSwaption", Type: "payer", Strike: -0.05, Payments: [2, 21])
        {
            Start = 1,
            Notionals = [0.01, 0.1],
            Floating = [2, 3],
            FloatingNotionals = [0.01, 0.88],
            Spread = -0.094,
            Exercises = [1, 2],
        };
        var entry = new ReferenceCase("two boundaries", new(0.02, 0.015, new([1], [0.03])), terms);
        ExerciseProfile profile = entry.Model.ToModel().Pricer().Exercise(entry.ToContract());
        double[] expected = ExerciseReference.Dates(entry, 200, 100).Last().ShortRates;
        double[] found = [.. profile.Dates[1].ShortRates.SelectMany(range => new[] { range.Lower, range.Upper })];
        Assert.Equal(2, expected.Length);
        Assert.Equal(expected, found.Where(double.IsFinite), (one, other) => Math.Abs(one - other) < 1e-8);
        Assert.Equal(CrankNicolson.Extrapolated(entry, 300, 200), profile.Price, 1e-8);
    }

    [Fact]
    public void TheLastBoundaryIsTheStrikeAndEarlierOnesLieBeyondIt()
    {
        ExerciseProfile profile = TwoCurves.Pricer().Exercise(BermudanSwaption.On(Payer, Yearly));
        double[] boundaries = [.. profile.Dates.Select(date => Assert.Single(date.SwapRates).Lower)];
        Assert.Equal(0.03, boundaries[^1], 1e-9);
        Assert.All(boundaries[..^1], rate => Assert.InRange(rate, 0.031, 0.06));
    }

    // tf-quant-finance, models/hull_white/bermudan_swaption_test.py, which quotes QuantLib's grid of 5,000 points. The
    // second figure is the limit of a quadrature that is independent of this library.
    [Fact]
    public void TheFigureOfTfQuantFinanceIsReproduced()
    {
        double[] days = Days(182, 366, 547, 731, 912, 1096);
        InterestRateSwap swap = InterestRateSwap.Payer(0.008, CouponSchedule.Of(days[0], days[1..]), notional: 100);
        HullWhiteModel model = HullWhiteModel.FromCurve(DiscountCurve.Flat(0.01), 0.03, 0.01);
        double price = model.Value(BermudanSwaption.On(swap, days[..2]), tolerance: 1e-12);
        Assert.Equal(1.1016533105, price, 5e-8);
        Assert.Equal(1.1016533332, price, 2e-10);
    }

    // QuantLib, test-suite/bermudanswaption.cpp, on its default grid; and the same quadrature's limit.
    [Theory]
    [InlineData(0.8, 42.2091, 42.2100316755)]
    [InlineData(1, 12.8864, 12.8867810882)]
    [InlineData(1.2, 2.4437, 2.4443760046)]
    public void TheFiguresOfQuantLibAreReproduced(double strikeOverPar, double published, double converged)
    {
        var years = CouponSchedule.Of(1, Days(730, 1098, 1462, 1826, 2191), [1, 1, 1, 1, 1]);
        InterestRateSwap swap = InterestRateSwap.Payer(strikeOverPar * 0.0500000059102, years, notional: 1000);
        HullWhiteModel model = HullWhiteModel.FromCurve(DiscountCurve.Flat(0.04875825), 0.048696, 0.0058904);
        double price = model.Value(BermudanSwaption.On(swap, Days(365, 730, 1096, 1461, 1826)), tolerance: 1e-12);
        Assert.Equal(published, price, 1e-3);
        Assert.Equal(converged, price, 2e-9);
    }
}
