namespace HullWhite.Barriers.Benchmarks.Workloads;

/// <summary>The notes, the Bermudan and the bond that the benchmarks price.</summary>
public static class TermSheets
{
    /// <summary>The trade, watched at the end of each month.</summary>
    public static BarrierOption Monthly() => KnockOut(5, 10, Problems.Steps(0, 5, 61)[1..]);

    /// <summary>A twelve-year annual note with memory on the ten-year swap rate, callable from year 2.</summary>
    public static Autocall Note() => Autocall.Below(
        WatchedQuantity.RollingSwapRate(10, 1, 0.5), Years(1, 12), 0.05, 0.0373, 0.0255, firstCall: 2, memory: true);

    /// <summary>A payer at 3%, exercisable yearly from year 1 to 9, into a swap that ends at 10.</summary>
    public static BermudanSwaption Bermudan() =>
        BermudanSwaption.On(InterestRateSwap.Payer(0.03, CouponSchedule.Of(1, Years(2, 10))), Years(1, 9));

    /// <summary>A thirty-year 3.5% half-yearly bond that is callable at par on every weekday.</summary>
    public static CouponBond WeekdayCallable() => CouponBond
        .Fixed(0.035, CouponSchedule.Of(0, Problems.Steps(0.5, 30, 60)))
        .WithCalls(ExerciseSchedule.AtPrice(Weekdays(30)));

    /// <summary>A call that expires on the last of those days, and knocks out on each.</summary>
    public static BarrierOption WeekdayKnockOut() => KnockOut(Weekdays(30)[^1], 35, Weekdays(30));

    private static BarrierOption KnockOut(double expiry, double maturity, double[] dates) =>
        BondOption.Call(0.82, expiry, maturity).UpAndOut(0.93, monitoring: Monitoring.OnDates(dates));

    private static double[] Years(int first, int last) => Problems.Steps(first, last, last - first + 1);

    private static double[] Weekdays(int years) =>
        [.. Enumerable.Range(1, 365 * years - 1).Where(day => day % 7 is not (2 or 3)).Select(day => day / 365.0)];
}
