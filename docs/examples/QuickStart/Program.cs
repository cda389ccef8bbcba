using HullWhite.Barriers;

var curve = DiscountCurve.FromZeroRates([1, 2, 5, 10], [0.035, 0.032, 0.029, 0.030])
    .WithProjection("6M", DiscountCurve.FromZeroRates([1, 5, 10], [0.037, 0.031, 0.032]));
var pricer = new BarrierPricer(HullWhiteModel.FromCurve(curve, meanReversion: 0.03, volatility: 0.01));

var floating = FloatingRateLeg.Term(CouponSchedule.Of(start: 1, ends: [1.5, 2, 2.5, 3, 3.5, 4]), index: "6M");
var swap = InterestRateSwap.Payer(fixedRate: 0.03, CouponSchedule.Of(start: 1, ends: [2, 3, 4]), floating);

Contract[] book =
[
    CapFloor.CapOn(strike: 0.03, floating).UpAndOut(0.05),   // knocked out on its own fixings
    BermudanSwaption.On(swap, exerciseTimes: [1, 2, 3]),
    BondOption.Call(strike: 0.83, expiry: 2, bondMaturity: 6).UpAndOut(0.89),   // watched at all times
];
foreach (Valuation value in pricer.Price(book))
{
    Console.WriteLine($"price {value.Price:F9}, error estimate {value.ErrorEstimate:0e0}");
}

Console.WriteLine($"vega of the Bermudan {pricer.Ladder(book[1]).VolatilityPieces[0]:F6}");
