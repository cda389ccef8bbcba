using QLNet;
using static QLNet.BusinessDayConvention;

namespace HullWhite.Barriers.Benchmarks.Rivals;

/// <summary>
/// QLNet's finite-difference engine, at its defaults, on a payer that is exercisable at the start of each yearly
/// period. Years have 365 days, so that its times are whole numbers.
/// </summary>
public sealed class QLNetBermudan
{
    private readonly QLNet.Swaption _swaption;

    public QLNetBermudan(double rate, double meanReversion, double volatility, double strike, int years)
    {
        var today = new Date(2, 1, 2025);
        Settings.setEvaluationDate(today);
        var days = new Actual365Fixed();
        var curve = new Handle<YieldTermStructure>(new FlatForward(today, rate, days));
        List<Date> dates = [.. Enumerable.Range(1, years).Select(year => today + 365 * year)];
        var tenor = new Period(365, TimeUnit.Days);
        var calendar = new NullCalendar();
        var schedule = new Schedule(
            dates[0], dates[^1], tenor, calendar, Unadjusted, Unadjusted, DateGeneration.Rule.Forward, false);
        var index = new IborIndex("index", tenor, 0, new EURCurrency(), calendar, Unadjusted, false, days, curve);
        var swap = new VanillaSwap(VanillaSwap.Type.Payer, 1, schedule, strike, days, schedule, index, 0, days);
        _swaption = new QLNet.Swaption(swap, new BermudanExercise(dates[..^1]));
        var model = new QLNet.HullWhite(curve, meanReversion, volatility);
        _swaption.setPricingEngine(new FdHullWhiteSwaptionEngine(model));
    }

    public double Price()
    {
        _swaption.recalculate();
        return _swaption.NPV();
    }
}
