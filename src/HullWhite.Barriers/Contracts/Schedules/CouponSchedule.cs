using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// Consecutive accrual periods: the schedule of a swap's leg, a cap or a bond. Times are years from today, and may be
/// past. A period that is paid today or earlier is gone. There may be 50,000 periods.
/// </summary>
public sealed class CouponSchedule
{
    // A limit on input: above any accretion, and below a notional typed in money or in percent.
    private const double MostNotional = 50;

    // A limit on input: no day count makes a year fraction this many times its period, and a count of days does.
    private const double MostAccrualPerYear = 10;

    private readonly double[] _ends;
    private readonly double[] _accruals;
    private readonly double[] _notionals;
    private readonly double[] _payments;

    private CouponSchedule(
        double start, double[] ends, double[] accruals, double[]? notionals = null, double[]? payments = null)
    {
        Start = start;
        _ends = ends;
        _accruals = accruals;
        _notionals = notionals ?? Array.ConvertAll(ends, _ => 1.0);
        _payments = payments ?? ends;
    }

    /// <summary>The start of the first period.</summary>
    public double Start { get; }

    /// <summary>The end of each period, which is the start of the next.</summary>
    public IReadOnlyList<double> Ends => Array.AsReadOnly(_ends);

    /// <summary>The year fraction of each period.</summary>
    public IReadOnlyList<double> Accruals => Array.AsReadOnly(_accruals);

    /// <summary>The notional of each period, as a share of the contract's.</summary>
    public IReadOnlyList<double> Notionals => Array.AsReadOnly(_notionals);

    /// <summary>When each period is paid.</summary>
    public IReadOnlyList<double> PaymentTimes => Array.AsReadOnly(_payments);

    internal int Count => _ends.Length;

    internal double End => _ends[^1];

    internal CouponPeriod this[int period] => new(
        period == 0 ? Start : _ends[period - 1],
        _ends[period],
        _accruals[period],
        _notionals[period],
        _payments[period]);

    /// <summary>The first period whose accrual can only be a number of days or months, if there is one.</summary>
    internal int? FirstInDays
    {
        get
        {
            for (int i = 0; i < Count; i++)
            {
                if (_accruals[i] > MostAccrualPerYear * (_ends[i] - this[i].Start + Lags.MostRoll))
                {
                    return i;
                }
            }

            return null;
        }
    }

    internal IEnumerable<CouponPeriod> Periods => Enumerable.Range(0, Count).Select(period => this[period]);

    /// <summary>Periods that are paid at their ends, on the whole notional.</summary>
    /// <param name="start">The start of the first period.</param>
    /// <param name="ends">The increasing ends of the periods.</param>
    /// <param name="accruals">The year fraction of each period; by default the differences of the times.</param>
    /// <exception cref="ArgumentException">
    /// A number is not finite, the times are not increasing, or an accrual is missing, not positive, or in days.
    /// </exception>
    public static CouponSchedule Of(double start, IEnumerable<double> ends, IEnumerable<double>? accruals = null)
    {
        var schedule = Create(Guard.AnyTime(start), nameof(start), Guard.AnyTimes(ends), "ends[0]", accruals);
        return schedule.FirstInDays is { } i
            ? throw Guard.Broken(
                FormattableString.Invariant($"accruals[{i}]"),
                schedule[i].Accrual,
                $"it must be a year fraction, and its period is {schedule[i].End - schedule[i].Start} years long")
            : schedule;
    }

    /// <summary>The same periods on a notional that amortises or accretes.</summary>
    /// <param name="notionals">One for each period, as a share of the contract's notional: 1, 0.8, 0.6.</param>
    /// <exception cref="ArgumentException">A share is missing, is not positive, or is above 50.</exception>
    public CouponSchedule WithNotionals(IEnumerable<double> notionals) =>
        new(Start, _ends, _accruals, Guard.Values(notionals, Count, Share), _payments);

    /// <summary>The same periods, each paid <paramref name="lag"/> years after its end.</summary>
    /// <exception cref="ArgumentException">The lag is negative, or is a year or more.</exception>
    public CouponSchedule WithPaymentLag(double lag) => WithPaymentTimes(Lags.Shifted(_ends, Lags.Checked(lag)));

    /// <summary>
    /// The same periods, paid at the given times. A payment that is rolled back to a business day may come up to eight
    /// days before its period's end.
    /// </summary>
    /// <exception cref="ArgumentException">A time is missing or is too early, or the times fall.</exception>
    public CouponSchedule WithPaymentTimes(IEnumerable<double> paymentTimes)
    {
        double[] earliest = [.. Periods.Select(period => Math.Max(period.Start, period.End - Lags.MostRoll))];
        double[] payments = Lags.Later(paymentTimes, earliest, "the earliest that its period can be paid");
        return new(Start, _ends, _accruals, _notionals, payments);
    }

    /// <summary>The periods in words.</summary>
    public override string ToString() => $"{Text.Count(Count, "period")} from {Text.Of(Start)} to {Text.Of(End)}"
        + (_notionals.All(share => share == 1) ? "" : $" on notionals {Text.Of(_notionals)}")
        + (_payments.SequenceEqual(_ends) ? "" : $", paid at {Text.Of(_payments)}");

    /// <summary>Periods that lie ahead, under the names that the factories on plain lists use.</summary>
    internal static CouponSchedule Future(
        double start, string startName, IEnumerable<double> paymentTimes, IEnumerable<double>? accruals) =>
        Create(Guard.Time(start, startName), startName, Guard.Times(paymentTimes), "paymentTimes[0]", accruals);

    internal static CouponSchedule Single(double start, string startName, double end, string endName, double? accrual)
    {
        Guard.After(end, Guard.Time(start, startName), "the " + startName, endName);
        return new CouponSchedule(start, [end], [Guard.Positive(accrual ?? end - start, nameof(accrual))]);
    }

    /// <summary>The first period that starts at or after a time, or else the count.</summary>
    internal int FirstFrom(double time) =>
        Search.FirstIndex(Count, period => this[period].Start >= time - Rounding.SameTime);

    internal CouponSchedule Slice(int first, int count) => count == Count ? this : new(
        this[first].Start,
        [.. _ends.AsSpan(first, count)],
        [.. _accruals.AsSpan(first, count)],
        [.. _notionals.AsSpan(first, count)],
        [.. _payments.AsSpan(first, count)]);

    private static CouponSchedule Create(
        double start, string startName, double[] ends, string firstName, IEnumerable<double>? accruals) =>
        ends[0] <= start
            ? throw Guard.Broken(firstName, ends[0], $"it must be after the {startName}, {start}, which is not listed")
            : new CouponSchedule(
                start,
                ends,
                accruals is null
                    ? [.. ends.Select((end, i) => end - (i == 0 ? start : ends[i - 1]))]
                    : Guard.Values(accruals, ends.Length, Guard.Positive));

    private static double Share(double value, string name) => Guard.Positive(value, name) <= MostNotional
        ? value
        : throw Guard.Broken(
            name,
            value,
            $"it is a share of the contract's notional, at most {MostNotional}:",
            $"put the size of the trade in the contract");
}

/// <summary>One period of a schedule.</summary>
internal readonly record struct CouponPeriod(double Start, double End, double Accrual, double Notional, double Payment)
{
    public bool IsGone => Payment <= 0;

    /// <summary>What a fixed rate pays.</summary>
    public CashFlow Coupon(double rate) => new(Payment, Notional * Accrual * rate);
}
