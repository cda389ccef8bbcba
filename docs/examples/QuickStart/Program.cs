using HullWhite.Barriers;

var curve = DiscountCurve.FromZeroRates([1, 2, 5, 10], [0.035, 0.032, 0.029, 0.030]);
var model = HullWhiteModel.FromCurve(curve, meanReversion: 0.03, volatility: 0.01);
var pricer = new BarrierPricer(model);

var call = BondOption.Call(strike: 0.83, expiry: 2, bondMaturity: 6);
Valuation value = pricer.Price(call.UpAndOut(0.89));
Console.WriteLine($"price {value.Price:F9}, error estimate {value.ErrorEstimate:0e0}");
Console.WriteLine($"delta {pricer.Greeks(call.UpAndOut(0.89)).Delta:F6}");
