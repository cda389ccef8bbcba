using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Tests.Reference;

public class TradeTests
{
    private static readonly ModelTerms Model = StoredCases.Find("single-0").Model;
    private static readonly double[] Schedule = [0.5, 1, 1.5, 2];

    [Fact]
    public void APutOnACouponBondAtParIsAPayerSwaption()
    {
        ReferenceCase swaption = StoredCases.Find("schedule-23");
        Flow[] bond =
        [
            .. swaption.Payoff.Payments!.Select(time => new Flow(time, swaption.Payoff.Strike!.Value)),
            new(swaption.Payoff.Payments![^1], 1),
        ];
        var put = new Trade(
            swaption.Model,
            ExerciseRight.BondCall(swaption.Payoff.Expiry, strike: 1, bond).Opposite(),
            swaption.Barrier);
        Assert.Equal(swaption.Expected!.Price, CrankNicolson.Extrapolated(put, 200, 200), 1e-7);
    }

    [Fact]
    public void ACapLessAFloorIsASwapWhenNothingIsWatched()
    {
        var none = new BarrierTerms(new("shortRate"), "out");
        double Price(string type) =>
            Trade.Periods(Model, type, 0.03, Schedule, none).Sum(period => CrankNicolson.Extrapolated(period, 200, 50));
        var model = new ShortRateModel(Model, Schedule[^1]);
        double swap = model.Discount(0.5) - model.Discount(2) - 0.03 * 0.5 * Schedule[1..].Sum(model.Discount);
        Assert.Equal(swap, Price("cap") - Price("floor"), 1e-8);
    }

    [Fact]
    public void ATouchCancelsOnlyThePeriodsNotYetFixed()
    {
        var certainTouch = new BarrierTerms(new("simpleRate", Tenor: 0.5), "out", Upper: -0.5, Dates: [1.25]);
        double[] Prices(BarrierTerms barrier) =>
        [
            .. Trade.Periods(Model, "cap", 0.03, Schedule, barrier).Select(
                period => CrankNicolson.Price(period, 50, 20)),
        ];
        double[] vanilla = Prices(certainTouch with { Upper = null });
        Assert.All(vanilla, price => Assert.True(price > 0));
        Assert.Equal([vanilla[0], vanilla[1], 0], Prices(certainTouch));
    }

    [Fact]
    public void BothSolversAgreeOnABarrierCap()
    {
        var barrier = new BarrierTerms(new("simpleRate", Tenor: 0.5), "out", Upper: 0.05, Window: [0.25, 1.25]);
        Assert.All(Trade.Periods(Model, "cap", 0.03, Schedule, barrier), period =>
        {
            var (price, error) = MonteCarlo.Price(period, paths: 20_000, steps: 20, seed: 1);
            Assert.Equal(CrankNicolson.Extrapolated(period, 100, 100), price, 4 * error);
        });
    }

    [Fact]
    public void TheBondAtTodaysShortRateIsOnTheCurve()
    {
        double[] times = Model.Curve!.Times, rates = Model.Curve.ZeroRates;
        Assert.Equal(
            Math.Exp(-rates[7] * times[7]),
            new ShortRateModel(Model, times[7]).BondPrice(0, times[7], shortRate: rates[0]),
            1e-14);
    }
}
