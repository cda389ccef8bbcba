namespace HullWhite.Barriers.Tests.Calibration;

public class QuoteTests
{
    private static readonly double[] Payments = [1.5, 2, 2.5, 3];

    /// <summary>
    /// The prices are Bachelier's and Black's formulas in 60-digit arithmetic. At z deviations from the money a
    /// volatility has a few times z² roundings, and z is up to 27.
    /// </summary>
    [Theory]
    [InlineData(0.06, 2.0090514145405051e-7, 1.0331018827821795e-18)]
    [InlineData(0.12, 1.4591824751058463e-32, 2.7628280398296709e-66)]
    [InlineData(0.25, 1.1471426505736762e-169, 1.5206269752763939e-159)]
    public void APriceFarOutOfTheMoneyGivesItsVolatility(double strike, double normalPrice, double blackPrice)
    {
        CapFloor caplet = CapFloor.Caplet(strike, 1, 2);
        AssertRelative(0.008, Quote.FromPrice(caplet, normalPrice).NormalVolatility(FlatCurve), 5e-13);
        AssertRelative(0.07, Quote.FromPrice(caplet, blackPrice).ShiftedBlackVolatility(FlatCurve, 0.01), 5e-13);
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(0.03)]
    [InlineData(0.05)]
    public void AVolatilityComesBackFromItsPrice(double strike) => Assert.All<RateOption>(
        [
            Swaption.Payer(strike, 1, Payments, notional: -1e6),
            Swaption.Receiver(strike, 1, Payments),
            CapFloor.Cap(strike, 0, Payments, notional: 100),
            CapFloor.Floor(strike, 1, Payments),
        ],
        option =>
        {
            Quote PriceOf(Quote quote) => Quote.FromPrice(option, quote.Price(ReadmeCurve));
            Quote normal = PriceOf(Quote.FromNormalVolatility(option, 0.009));
            Quote black = PriceOf(Quote.FromShiftedBlackVolatility(option, 0.3, 0.02));
            AssertRelative(0.009, normal.NormalVolatility(ReadmeCurve), 1e-12);
            AssertRelative(0.3, black.ShiftedBlackVolatility(ReadmeCurve, 0.02), 1e-12);
        });

    [Fact]
    public void OneVolatilityConvertsToAnotherWhereThePriceHasLostItsTimeValue()
    {
        double Black(RateOption option) =>
            Quote.FromNormalVolatility(option, 0.002).ShiftedBlackVolatility(FlatCurve, 0.01);
        CapFloor deep = CapFloor.Floorlet(0.06, 1, 2);
        Assert.Equal(Black(CapFloor.Caplet(0.06, 1, 2)), Black(deep));
        Quote black = Quote.FromShiftedBlackVolatility(deep, Black(deep), 0.01);
        AssertRelative(0.002, black.NormalVolatility(FlatCurve), 1e-13);
        double price = Quote.FromNormalVolatility(deep, 0.002).Price(FlatCurve);
        Assert.Equal(0, Quote.FromPrice(deep, price).NormalVolatility(FlatCurve));
    }

    [Fact]
    public void APriceOutsideThePossibleRangeIsRefused()
    {
        CapFloor caplet = CapFloor.Caplet(0.02, 1, 2, notional: 100);
        static string Refusal(Func<object> call) => Assert.Throws<ArgumentException>(call).Message;
        Assert.Matches(
            @"^price is 0.9, but it must lie between 0.98457\d+, the intrinsic value, and .* normal volatility of 0.5",
            Refusal(() => Quote.FromPrice(caplet, 0.9).NormalVolatility(FlatCurve)));
        Assert.Matches("^price is 50,", Refusal(() => Quote.FromPrice(caplet, 50).NormalVolatility(FlatCurve)));
        Assert.Matches(
            @"^price is 2.87, .* and 2.86809\d+, the limit of Black's formula with shift 0",
            Refusal(() => Quote.FromPrice(caplet, 2.87).ShiftedBlackVolatility(FlatCurve, 0)));
        Assert.InRange(Quote.FromPrice(caplet, 2.868).ShiftedBlackVolatility(FlatCurve, 0), 4, 10);
        Assert.Matches(
            "^shift is 0, but it must make the forward rate, -0.00995",
            Refusal(() => Quote.FromPrice(caplet, 0.1).ShiftedBlackVolatility(DiscountCurve.Flat(-0.01), 0)));
        Assert.Throws<InvalidOperationException>(() => Quote.FromPrice(Call, 0.01).NormalVolatility(FlatCurve));
    }

    [Fact]
    public void AQuoteGivesAndPrintsItsTerms()
    {
        Swaption swaption = Swaption.Payer(0.03, 1, Payments);
        Quote quote = Quote.FromShiftedBlackVolatility(swaption, 0.2, 0.01, weight: 2.5);
        Assert.Equal(
            (QuoteKind.ShiftedBlackVolatility, 0.2, 0.01, 2.5), (quote.Kind, quote.Value, quote.Shift, quote.Weight));
        Assert.Equal($"a Black volatility of 0.2 with shift 0.01 for {swaption}, weight 2.5", quote.ToString());
        Assert.Equal($"a price of 0.015 for {swaption}", Quote.FromPrice(swaption, 0.015).ToString());
    }
}
