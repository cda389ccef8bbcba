using HullWhite.Barriers.Numerics;
using static System.FormattableString;

namespace HullWhite.Barriers;

/// <summary>
/// Coupons of notional·accrual·(rate + spread), where the rate is an index's over the coupon's own period. It is the
/// floating leg of a swap, or what a cap is written on.
/// </summary>
public sealed class FloatingRateLeg
{
    private FloatingRateLeg(CouponSchedule schedule, string? index, double spread, bool isCompounded)
    {
        ArgumentNullException.ThrowIfNull(schedule);
        Schedule = schedule;
        Index = index is null ? null : Guard.Name(index);
        Spread = Guard.Rate(spread);
        IsCompounded = isCompounded;
        SetTimes = Starts;
    }

    private FloatingRateLeg(FloatingRateLeg other)
        : this(other.Schedule, other.Index, other.Spread, other.IsCompounded)
    {
        SetTimes = other.SetTimes;
        Fixings = other.Fixings;
        GrowthSoFar = other.GrowthSoFar;
    }

    /// <summary>The periods.</summary>
    public CouponSchedule Schedule { get; }

    /// <summary>The name of the curve that projects the rate, or null for the discount curve.</summary>
    public string? Index { get; }

    /// <summary>What is added to the rate, without compounding.</summary>
    public double Spread { get; }

    /// <summary>Whether the rate is an overnight rate, compounded over the period.</summary>
    public bool IsCompounded { get; }

    /// <summary>When each period is decided: at a term rate's fixing, or at a compounded rate's start.</summary>
    public IReadOnlyList<double> FixingTimes => Array.AsReadOnly(SetTimes);

    /// <summary>The past fixings that were given: times and rates.</summary>
    public IReadOnlyList<KeyValuePair<double, double>> PastFixings => Fixings.Pairs;

    /// <summary>The growth of the compounded period under way, if it was given.</summary>
    public double? GrowthSoFar { get; private init; }

    internal double[] SetTimes { get; private init; }

    internal Fixings Fixings { get; private init; } = Fixings.None;

    /// <summary>
    /// The fixings that a barrier saw. It sees a compounded period at its start, before its rate is known.
    /// </summary>
    internal Fixings OwnFixings => IsCompounded ? Fixings.None : Fixings;

    private double[] Starts => [.. Schedule.Periods.Select(period => period.Start)];

    /// <summary>A rate that is set in advance, like EURIBOR. It is fixed as its period starts.</summary>
    /// <param name="schedule">The periods.</param>
    /// <param name="index">
    /// The name of a curve given to <see cref="DiscountCurve.WithProjection"/>; by default the discount curve.
    /// </param>
    /// <param name="spread">A decimal that is added to the rate.</param>
    /// <exception cref="ArgumentException">The index is blank, or the spread is not finite or a percentage.</exception>
    public static FloatingRateLeg Term(CouponSchedule schedule, string? index = null, double spread = 0) =>
        new(schedule, index, spread, isCompounded: false);

    /// <summary>An overnight rate, like SOFR or €STR, compounded continuously over each period.</summary>
    /// <inheritdoc cref="Term"/>
    public static FloatingRateLeg Compounded(CouponSchedule schedule, string? index = null, double spread = 0) =>
        new(schedule, index, spread, isCompounded: true);

    /// <summary>The same leg with each rate fixed <paramref name="lag"/> years before its period starts.</summary>
    /// <exception cref="ArgumentException">
    /// The lag is negative or a year or more, or the rate is compounded.
    /// </exception>
    public FloatingRateLeg WithFixingLag(double lag) =>
        FixedAt(Lags.Shifted(Starts, -Lags.Checked(lag)), nameof(lag));

    /// <summary>The same leg with its rates fixed at the given times.</summary>
    /// <exception cref="ArgumentException">
    /// A time is missing or after its period's start, the times are not increasing, or the rate is compounded.
    /// </exception>
    public FloatingRateLeg WithFixingTimes(IEnumerable<double> fixingTimes) =>
        FixedAt(fixingTimes, nameof(fixingTimes));

    /// <summary>
    /// The same leg with the index's past fixings, without the spread. A contract needs those of the periods that are
    /// fixed and not yet paid. Today's is used if it is given, and else projected.
    /// </summary>
    /// <param name="times">
    /// Increasing times up to today. For a compounded period that has ended, the time is its start.
    /// </param>
    /// <param name="rates">Decimals.</param>
    /// <exception cref="ArgumentException">
    /// A time is after today, the times are not increasing, a rate is a percentage, or the lengths differ.
    /// </exception>
    public FloatingRateLeg WithFixings(IEnumerable<double> times, IEnumerable<double> rates) =>
        new(this) { Fixings = Fixings.Create(times, rates, Guard.Rate, nameof(rates)) };

    /// <summary>The same compounded leg with what 1 has grown to since the start of the period under way.</summary>
    /// <exception cref="ArgumentException">
    /// The rate is not compounded, no period is under way, or the growth implies a rate beyond ±1.5.
    /// </exception>
    public FloatingRateLeg WithGrowth(double growth)
    {
        if (!IsCompounded || Schedule.Start > 0 || Schedule.End <= 0)
        {
            throw Guard.Broken(nameof(growth), growth, $"only a compounded period that is under way has a growth");
        }

        double elapsed = -Schedule.Periods.First(period => period.End > 0).Start;
        return Math.Abs(Math.Log(Guard.Positive(growth))) <= Guard.MaxRate * elapsed
            ? new(this) { GrowthSoFar = growth }
            : throw Guard.Broken(
                nameof(growth), growth, $"it must be what 1 has grown to in {elapsed} years, such as 1.004");
    }

    /// <summary>The leg in words.</summary>
    public override string ToString() => $"{(IsCompounded ? "compounded" : "term")} {Index ?? "rate"}"
        + (Spread == 0 ? "" : $" {(Spread > 0 ? '+' : '-')} {Text.Of(Math.Abs(Spread))}") + $" over {Schedule}"
        + (SetTimes.SequenceEqual(Starts) ? "" : $", fixed at {Text.Of(SetTimes)}")
        + (Fixings.Times is [] ? "" : $", with past fixings {Text.Of(Fixings.Values)}");

    /// <summary>What one period pays on the rate less a strike. If it is gone, that is nothing.</summary>
    internal CashFlow[] Coupon(int index, double strike, string name)
    {
        CouponPeriod period = Schedule[index];
        if (period.IsGone)
        {
            return [];
        }

        if ((IsCompounded && period.End > 0 ? null : Fixings.Known(SetTimes[index], name)) is { } rate)
        {
            return [period.Coupon(rate + Spread - strike)];
        }

        double grown = period.Start >= 0 ? 1 : GrowthSoFar ?? throw new ArgumentException(
            Invariant($"{name} has no growth for the period under way since {period.Start}. Give it by WithGrowth."),
            name);

        // On the discount curve, the growth paid at the period's end is 1 paid at its start.
        var growth = new RateGrowth(
            Math.Max(0, SetTimes[index]), Math.Max(0, period.Start), period.End, Index, IsCompounded);
        return
        [
            Index is null && !IsCompounded && period.Payment == period.End
                ? new CashFlow(period.Start, period.Notional)
                : new CashFlow(period.Payment, grown * period.Notional, growth),
            new CashFlow(period.Payment, -period.Notional * (1 + period.Accrual * (strike - Spread))),
        ];
    }

    /// <summary>The period that is fixed at a time, or else next, or else last.</summary>
    internal CouponPeriod PeriodFixedAt(double time) =>
        Schedule[Math.Min(Search.CountBefore(SetTimes, Math.Max(0, time - Rounding.SameTime)), Schedule.Count - 1)];

    /// <summary>Whether the rates that the two legs fix are the same.</summary>
    internal bool FixesLike(FloatingRateLeg other) => this == other || (Index == other.Index
        && Schedule.Start == other.Schedule.Start && SetTimes.SequenceEqual(other.SetTimes)
        && Schedule.Ends.SequenceEqual(other.Schedule.Ends)
        && Schedule.Accruals.SequenceEqual(other.Schedule.Accruals));

    private FloatingRateLeg FixedAt(IEnumerable<double> times, string name) => IsCompounded
        ? throw new ArgumentException($"{name} is given, but a compounded rate is not fixed in advance.", name)
        : new(this)
        {
            SetTimes = Guard.AnyTimes(Lags.Earlier(times, Starts, "the start of its period", name), name: name),
        };
}
