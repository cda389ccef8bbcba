using QLNet;

namespace HullWhite.Barriers.Tests.Pricing;

public class VanillaTests
{
    private static readonly DiscountCurve OnePercent = DiscountCurve.Flat(0.01);

    [Theory]
    [InlineData(0.03, 0.01, 0.88, 1, 5)]
    [InlineData(0.5, 0.03, 0.6, 7, 20)]
    [InlineData(0.1, 0.002, 0.99, 0.1, 0.4)]
    public void BondOptionsAndBondsMatchQLNet(
        double reversion, double volatility, double strike, double expiry, double maturity)
    {
        var rival = new QLNet.HullWhite(
            new Handle<YieldTermStructure>(new FlatForward(new Date(1, 1, 2020), 0.03, new Actual365Fixed())),
            reversion,
            volatility);
        HullWhiteModel model = HullWhiteModel.FromCurve(FlatCurve, reversion, volatility);
        Assert.Equal(
            rival.discountBondOption(Option.Type.Call, strike, expiry, maturity),
            model.Value(BondOption.Call(strike, expiry, maturity)),
            1e-13);
        Assert.Equal(
            rival.discountBondOption(Option.Type.Put, strike, expiry, maturity),
            model.Value(BondOption.Put(strike, expiry, maturity)),
            1e-13);
        Assert.Equal(rival.discountBond(expiry, maturity, 0.05), model.BondPrice(expiry, maturity, 0.05), 1e-10);
    }

    /// <summary>From the Hull-White tests of google/tf-quant-finance, whose swaptions hold to 1e-6 per 100.</summary>
    [Fact]
    public void MatchesPublishedValues()
    {
        HullWhiteModel level = HullWhiteModel.FromCurve(OnePercent, 0.03, 0.02);
        HullWhiteModel stepped =
            HullWhiteModel.FromCurve(OnePercent, 0.03, TimeFunction.PiecewiseConstant([0.5], [0.01, 0.02]));
        Assert.Equal(0.02817777, level.Value(BondOption.Call(Math.Exp(-0.04), 1, 5)), 1e-8);
        Assert.Equal(0.02237839, stepped.Value(BondOption.Call(Math.Exp(-0.04), 1, 5)), 1e-8);
        Assert.Equal(
            0.813482544626056, level.Value(Swaption.Receiver(0.011, 1, [1.25, 1.5, 1.75, 2], notional: 100)), 1e-6);
        Assert.Equal(
            0.4072088281493774, level.Value(CapFloor.Cap(0.01, 0, [0.25, 0.5, 0.75, 1], notional: 100)), 1e-12);
    }

    [Theory]
    [InlineData(0.03)]
    [InlineData(-0.02)]
    public void PayersLessReceiversAreTheSwapWithTheCallersAccruals(double strike)
    {
        double[] payments = [2, 3, 4], accruals = [1.01, 1.02, 0.99];
        double annuity = payments.Zip(accruals, (time, accrual) => accrual * Market.Curve.Discount(time)).Sum();
        double floating = Market.Curve.Discount(1) - Market.Curve.Discount(4);
        Assert.Equal(
            floating - strike * annuity,
            Market.Value(Swaption.Payer(strike, 1, payments, accruals)) - Market.Value(
                Swaption.Receiver(strike, 1, payments, accruals)),
            1e-14);
        Assert.Equal(
            floating - strike * annuity,
            Market.Value(CapFloor.Cap(strike, 1, payments, accruals)) - Market.Value(
                CapFloor.Floor(strike, 1, payments, accruals)),
            1e-14);
        Assert.Equal(
            floating / annuity, Market.Pricer().SpotValue(WatchedQuantity.SwapRate(1, payments, accruals)), 1e-15);
    }

    [Fact]
    public void ACouponOnTheExpiryDateStaysWithTheSellerButTheLastPaymentDoesNot()
    {
        Assert.Equal(
            Market.Value(Swaption.Payer(0.04, 2, [3, 4])),
            Market.Value(CouponBondOption.Put(1, 2, [1, 2, 3, 4], [0.04, 0.04, 0.04, 1.04])),
            1e-15);
        Assert.Equal(
            0.04 * Market.Curve.Discount(4), Market.Value(CouponBondOption.Call(1, 4, [3, 4], [0.04, 1.04])), 1e-15);
    }
}
