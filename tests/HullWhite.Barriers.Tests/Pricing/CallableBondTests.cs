using CsCheck;
using static HullWhite.Barriers.Tests.Pricing.Sheets;

namespace HullWhite.Barriers.Tests.Pricing;

public class CallableBondTests
{
    // Two prices, each within the default tolerance.
    private const double Slack = 2e-9;

    private static readonly CouponBond Straight = CouponBond.Fixed(0.035, Periods(0.5, -0.2, 5.8));
    private static readonly ExerciseSchedule AtPar = ExerciseSchedule.AtPrice(Every(0.5, 1.3, 5.3));

    /// <summary>A model, a bond in issue, and dates of redemption that need not be coupon dates.</summary>
    private static readonly Gen<(HullWhiteModel Model, CouponBond Bond, ExerciseSchedule Rights)> Trades =
        from kappa in Gen.Double[-0.05, 0.5]
        from sigma in Gen.Double[0, 0.02]
        from coupon in Gen.Double[0, 0.07]
        from years in Gen.Int[3, 12]
        from first in Gen.Double[0.1, 1.5]
        from step in Gen.Int[1, 3].Select(quarters => quarters / 4.0)
        from price in Gen.Double[0.97, 1.03]
        from notice in Gen.Int[0, 1].Select(months => 30 * Day * months)
        select (
            HullWhiteModel.FromCurve(Curve, kappa, sigma),
            CouponBond.Fixed(coupon, Periods(0.5, -0.2, years - 0.2)).WithSettlement(2 * Day),
            ExerciseSchedule.AtPrice(Every(step, first, years - 1), price).WithNotice(notice));

    [Fact]
    public void APutAddsValueAndACallTakesItAway() => Trades.Sample((model, bond, rights) =>
    {
        double callable = model.Value(bond.WithCalls(rights));
        double puttable = model.Value(bond.WithPuts(rights));
        Assert.InRange(model.Value(bond), callable - Slack, puttable + Slack);
        Assert.InRange(model.Value(bond.WithCalls(rights).WithPuts(rights)), callable - Slack, puttable + Slack);
    });

    [Fact]
    public void TheSpreadComesBackFromItsPrice() => Gen.Select(Trades, Gen.Double[-0.01, 0.05]).Sample(
        (trade, spread) =>
        {
            BarrierPricer pricer = trade.Model.Pricer();
            CouponBond bond = trade.Bond.WithCalls(trade.Rights);
            BondValuation value = pricer.PriceBond(bond.WithSpread(spread));
            Assert.Equal(spread, pricer.OptionAdjustedSpread(bond, value.CleanPrice), 5e-8);
            Assert.Equal(spread, pricer.OptionAdjustedSpread(bond, value.DirtyPrice, BondPriceKind.Dirty), 5e-8);
        },
        iter: 25);

    [Fact]
    public void OneRightIsAEuropeanOptionOnTheBond()
    {
        ExerciseSchedule once = ExerciseSchedule.AtPrice([2.1], 1.01);
        double straight = Worth(Straight);
        double call = Worth(CouponBondOption.CallOn(Straight, 1.01, 2.1));
        double put = Worth(CouponBondOption.PutOn(Straight, 1.01, 2.1));
        Assert.Equal(straight - call, Worth(Straight.WithCalls(once)), 1e-11);
        Assert.Equal(straight + put, Worth(Straight.WithPuts(once)), 1e-11);
    }

    [Fact]
    public void CallsAtParOnCouponDatesAreABermudanReceiver()
    {
        var receiver = BermudanSwaption.On(InterestRateSwap.Receiver(0.035, Straight.Schedule), AtPar.Times);
        Assert.Equal(Worth(Straight) - Worth(receiver), Worth(Straight.WithCalls(AtPar)), 1e-11);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(30 * Day)]
    public void ThePriceIsContinuousAsACallPassesACouponDate(double notice)
    {
        double Price(double move) =>
            Worth(Straight.WithCalls(ExerciseSchedule.AtPrice([1.3, 2.3 + move, 3.3]).WithNotice(notice)));
        double onTheDate = Price(0);
        double[] sizes = [1e-15, 1e-12, 0.9e-9, 1.1e-9, 1e-7, 1e-5, Day];

        // Moving a redemption changes the price at no more than the coupon's rate.
        Assert.All(sizes, size => Assert.Equal(onTheDate, Price(size), 0.035 * size + 1e-11));
        Assert.All(sizes, size => Assert.Equal(onTheDate, Price(-size), 0.035 * size + 1e-11));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-12)]
    [InlineData(1e-9)]
    [InlineData(1e-6)]
    [InlineData(1e-4)]
    public void AsVolatilityVanishesThePriceTendsToTheWorstRedemption(double sigma)
    {
        double worst = AtPar.Times.Append(5.8).Min(end => Worth(CouponBond.Fixed(0.035, Periods(0.5, -0.2, end))));
        double price = HullWhiteModel.FromCurve(Curve, 0.05, sigma).Value(Straight.WithCalls(AtPar));
        Assert.InRange(worst - price, -1e-12, 10 * sigma + 1e-12);
    }

    [Fact]
    public void ACallFarAbovePriceHasNoBoundary()
    {
        ExerciseProfile profile = TwoCurves.Pricer().Exercise(Straight.WithCalls(ExerciseSchedule.AtPrice([2, 3], 5)));
        Assert.Equal(Worth(Straight), profile.Price, Slack);
        Assert.Equal([(0, 0), (0, 0)], profile.Dates.Select(date => (date.ShortRates.Count, date.Probability)));
    }

    [Fact]
    public void PricesAreForSettlementAndPerUnitOfFace()
    {
        CouponBond bond = CouponBond.Fixed(0.04, Periods(1, -0.9, 2.1), notional: 1e6)
            .WithSpread(0.01).WithSettlement(0.35);
        BondValuation value = Flat.Pricer().PriceBond(bond);
        double dirty = 0.04 * Math.Exp(-0.04 * 0.75) + 1.04 * Math.Exp(-0.04 * 1.75);
        Assert.Equal(dirty, value.DirtyPrice, 1e-12);
        Assert.Equal(dirty - 0.04 * 0.25, value.CleanPrice, 1e-12);
    }

    [Fact]
    public void DurationAndConvexityAreThoseOfAMovedCurve()
    {
        const double Shift = 0.0025;
        CouponBond bond = Straight.WithCalls(AtPar).WithSettlement(3 * Day);
        BondValuation At(double move) =>
            HullWhiteModel.FromCurve(DiscountCurve.Flat(0.03 + move), 0.1, 0.01).Pricer().PriceBond(bond, Shift);
        BondValuation value = At(0);
        double up = At(Shift).DirtyPrice / value.DirtyPrice;
        double down = At(-Shift).DirtyPrice / value.DirtyPrice;
        Assert.Equal((down - up) / (2 * Shift), value.EffectiveDuration, 1e-6);
        Assert.Equal((up + down - 2) / (Shift * Shift), value.EffectiveConvexity, 1e-3);
    }

    // Bloomberg's clean prices, as QuantLib's Examples/CallableBonds quotes them, to 0.05. The model's clock starts at
    // settlement; three more days of σ = 12% would take another 0.05 off the last.
    [Theory]
    [InlineData(0, 96.50)]
    [InlineData(0.01, 95.68)]
    [InlineData(0.03, 92.34)]
    [InlineData(0.06, 87.16)]
    [InlineData(0.12, 77.31)]
    public void TheFiguresOfBloombergAreReproduced(double sigma, double published)
    {
        static double Years(DateOnly date) => (date.DayNumber - new DateOnly(2007, 10, 19).DayNumber) * Day;
        double[] dates =
            [.. Enumerable.Range(0, 21).Select(quarter => Years(new DateOnly(2007, 9, 15).AddMonths(3 * quarter)))];
        var quarters = CouponSchedule.Of(dates[0], dates[1..], dates[1..].Select(_ => 0.25));
        CouponBond bond = CouponBond.Fixed(0.0465, quarters).WithCalls(ExerciseSchedule.AtPrice(dates[1..^1]));
        HullWhiteModel model = HullWhiteModel.FromCurve(DiscountCurve.Flat(2 * Math.Log(1 + 0.055 / 2)), 0.03, sigma);
        Assert.Equal(published, 100 * model.Pricer().PriceBond(bond).CleanPrice, 0.05);
    }
}
