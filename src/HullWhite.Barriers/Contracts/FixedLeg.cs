using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>Consecutive accrual periods from a start: the schedule of a swap, or of a single rate.</summary>
internal sealed class FixedLeg(double start, double[] payments, double[] accruals)
{
    public double Start => start;

    public ReadOnlySpan<double> Payments => payments;

    public ReadOnlySpan<double> Accruals => accruals;

    /// <summary>Accruals default to differences of times.</summary>
    public static FixedLeg Create(
        double start, string startName, IEnumerable<double> paymentTimes, IEnumerable<double>? accruals)
    {
        double[] times = Guard.Times(paymentTimes);
        Guard.After(times[0], Guard.Time(start, startName), "the " + startName, "paymentTimes[0]");
        return new FixedLeg(
            start,
            times,
            accruals is null
                ? [.. times.Select((time, i) => time - (i == 0 ? start : times[i - 1]))]
                : Guard.Values(accruals, times.Length, Guard.Positive));
    }

    public static FixedLeg Single(double start, string startName, double end, string endName, double? accrual)
    {
        Guard.After(end, Guard.Time(start, startName), "the " + startName, endName);
        return new FixedLeg(start, [end], [Guard.Positive(accrual ?? end - start, nameof(accrual))]);
    }

    public FixedLeg Period(int index) =>
        new(index == 0 ? start : payments[index - 1], [payments[index]], [accruals[index]]);
}
