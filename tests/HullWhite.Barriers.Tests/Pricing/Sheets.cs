namespace HullWhite.Barriers.Tests.Pricing;

/// <summary>A market with two curves, and the schedules that the tests of term sheets and exercise share.</summary>
public static class Sheets
{
    public const string Euribor = "EURIBOR";
    public const double Day = 1 / 365.0;

    public static DiscountCurve Forwards { get; } = DiscountCurve.FromZeroRates([1, 3, 10], [0.038, 0.035, 0.034]);

    public static DiscountCurve Curve { get; } = ReadmeCurve.WithProjection(Euribor, Forwards);

    public static HullWhiteModel TwoCurves { get; } =
        HullWhiteModel.FromCurve(Curve, 0.05, TimeFunction.PiecewiseConstant([1.2, 3], [0.008, 0.012, 0.01]));

    public static WatchedQuantity TenYears { get; } = WatchedQuantity.RollingSwapRate(10, 1, 0.5).WithIndex(Euribor);

    /// <summary>The start, and each step after it up to the end.</summary>
    public static double[] Every(double step, double start, double end) =>
        [.. Enumerable.Range(0, (int)Math.Round((end - start) / step) + 1).Select(i => start + i * step)];

    public static CouponSchedule Periods(double step, double start, double end) =>
        CouponSchedule.Of(start, Every(step, start, end)[1..]);

    public static double[] Days(params int[] days) => [.. days.Select(day => day / 365.0)];

    /// <summary>The price in the market with two curves, to twelve decimals.</summary>
    public static double Worth(Contract contract) => TwoCurves.Value(contract, tolerance: 1e-12);
}
