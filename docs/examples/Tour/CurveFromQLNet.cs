using QLNet;

namespace HullWhite.Barriers.Examples;

/// <summary>
/// Dates, calendars and day counts stay in QLNet; its curve comes in as a discount function with its pillars as knots.
/// </summary>
internal static class CurveFromQLNet
{
    public static void Run()
    {
        (var today, var dayCount, var calendar) =
            (new Date(19, Month.October, 2023), new Actual365Fixed(), new TARGET());
        Date After(double years) => calendar.advance(today, (int)Math.Round(12 * years), TimeUnit.Months);
        List<Date> dates = [today, .. EuroCurve.Times.Select(After)];
        var theirs = new InterpolatedZeroCurve<Linear>(
            dates, [EuroCurve.ZeroRates[0], .. EuroCurve.ZeroRates], dayCount, new Linear());

        var curve =
            DiscountCurve.FromFunction(time => theirs.discount(time), knots: dates.Select(theirs.timeFromReference));
        var pricer = new BarrierPricer(HullWhiteModel.FromCurve(curve, meanReversion: 0.03, volatility: 0.01));

        (Date fixing, Date payment) = (After(2), After(2.5));
        var caplet = CapFloor.Caplet(
            strike: 0.025,
            theirs.timeFromReference(fixing),
            theirs.timeFromReference(payment),
            accrual: new Actual360().yearFraction(fixing, payment));
        var monthly =
            Monitoring.OnDates(Enumerable.Range(1, 24).Select(month => theirs.timeFromReference(After(month / 12.0))));
        Console.WriteLine(
            "On a QLNet curve: a caplet at 2.5%, knocked out if the 6-month rate is at 5% on a monthly fixing");
        Console.WriteLine(
            $"price {pricer.Price(caplet.UpAndOut(0.05, WatchedQuantity.SimpleRate(0.5), monthly)).Price:F9}");
    }
}
