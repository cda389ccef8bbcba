using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// A note that on each date pays a coupon if a quantity meets the coupon level, and then repays 1 and ends if it meets
/// the call level or the date is the last. A quantity at a level meets it. That quantity is the underlying.
/// </summary>
public sealed class Autocall : Payoff
{
    // The bits of the two triggers.
    private const byte EarnsCoupon = 1;
    private const byte IsCalled = 2;

    // The value is linear in the number of missed coupons, so a second state holds the worth of one.
    private const byte Missed = 1;

    private readonly Terms _terms;
    private readonly double[] _payments;
    private readonly double _endedAt;

    private Autocall(Terms terms, double[] payments)
        : base(terms.Notional)
    {
        _terms = terms;
        _payments = payments;
        Triggers =
        [
            BarrierCondition.Trigger(terms.On, terms.CouponLevel, "couponLevel", terms.IsAbove, terms.Dates),
            BarrierCondition.Trigger(terms.On, terms.CallLevel, "callLevel", terms.IsAbove, terms.Dates),
        ];
        List<Decision> decisions = [];
        (int first, int missed, _endedAt) = Replay(decisions);
        AddOpenDates(first, missed, decisions);
        Decisions = [.. decisions];
        IsLinked = Array.Exists(Decisions, decision => decision.Links);
    }

    /// <inheritdoc/>
    public override double Expiry => Math.Max(0, _terms.Dates[^1]);

    /// <summary>What is observed.</summary>
    public WatchedQuantity On => _terms.On;

    /// <summary>Whether a level is met at or above it; else at or below it.</summary>
    public bool IsAbove => _terms.IsAbove;

    /// <summary>When it is observed.</summary>
    public IReadOnlyList<double> Dates => Array.AsReadOnly(_terms.Dates);

    /// <summary>When what each date decides is paid.</summary>
    public IReadOnlyList<double> PaymentTimes => Array.AsReadOnly(_payments);

    /// <summary>The amount of one coupon, per unit notional.</summary>
    public double CouponAmount => _terms.CouponAmount;

    /// <summary>The level that earns a coupon.</summary>
    public TimeFunction CouponLevel => _terms.CouponLevel;

    /// <summary>The level that ends the note.</summary>
    public TimeFunction CallLevel => _terms.CallLevel;

    /// <summary>The time before which it cannot be called.</summary>
    public double FirstCall => _terms.FirstCall;

    /// <summary>Whether a coupon brings with it those that were missed since the last one.</summary>
    public bool HasMemory => _terms.HasMemory;

    internal override Decision[] Decisions { get; }

    internal override BarrierCondition[] Triggers { get; }

    internal override bool IsLinked { get; }

    internal override double EndedAt => _endedAt;

    internal override bool IsOneSigned => CouponAmount >= 0;

    internal override WatchedQuantity Underlying => On;

    /// <summary>A note that pays, and is called, when the quantity is at or below the levels.</summary>
    /// <param name="on">
    /// What is observed. A note in issue is taken not to have been called unless a fixing shows it. It needs the
    /// fixings of the dates that are not yet paid, and with memory those since the last coupon that it earned.
    /// </param>
    /// <param name="dates">Increasing times in years from today, at most 50,000. They may be past.</param>
    /// <param name="couponAmount">The amount of one coupon per unit notional, not a yearly rate.</param>
    /// <param name="couponLevel">In the quantity's own units. It may step.</param>
    /// <param name="callLevel">In the quantity's own units. It may step.</param>
    /// <param name="firstCall">It cannot be called before this time. By default it can on every date.</param>
    /// <param name="memory">Whether a coupon brings with it those that were missed since the last one.</param>
    /// <param name="notional">The notional.</param>
    /// <exception cref="ArgumentException">
    /// A number is not finite or is a percentage, the dates are not increasing, the quantity ceases to exist before the
    /// last, or a fixing is missing.
    /// </exception>
    public static Autocall Below(
        WatchedQuantity on,
        IEnumerable<double> dates,
        double couponAmount,
        TimeFunction couponLevel,
        TimeFunction callLevel,
        double firstCall = double.NegativeInfinity,
        bool memory = false,
        double notional = 1) =>
        Of(new(on, false, Guard.AnyTimes(dates), couponAmount, couponLevel, callLevel, firstCall, memory, notional));

    /// <summary>A note that pays, and is called, when the quantity is at or above the levels.</summary>
    /// <inheritdoc cref="Below"/>
    public static Autocall Above(
        WatchedQuantity on,
        IEnumerable<double> dates,
        double couponAmount,
        TimeFunction couponLevel,
        TimeFunction callLevel,
        double firstCall = double.NegativeInfinity,
        bool memory = false,
        double notional = 1) =>
        Of(new(on, true, Guard.AnyTimes(dates), couponAmount, couponLevel, callLevel, firstCall, memory, notional));

    /// <summary>The same note with what each date decides paid <paramref name="lag"/> years later.</summary>
    /// <exception cref="ArgumentException">The lag is negative or a year or more, or a fixing is missing.</exception>
    public Autocall WithPaymentLag(double lag) => WithPaymentTimes(Lags.Shifted(_terms.Dates, Lags.Checked(lag)));

    /// <summary>The same note with what each date decides paid at the given times.</summary>
    /// <exception cref="ArgumentException">
    /// A time is missing or before its date, the times fall, or a fixing is missing.
    /// </exception>
    public Autocall WithPaymentTimes(IEnumerable<double> paymentTimes) =>
        new(_terms, Lags.Later(paymentTimes, _terms.Dates, "its date"));

    internal override string Describe() =>
        $"Autocall on {On} {Triggers[0].Monitoring}: {Text.Of(CouponAmount)}{(HasMemory ? " with memory" : "")} at or "
        + $"{(IsAbove ? "above" : "below")} {CouponLevel}, called at {CallLevel}"
        + (FirstCall > _terms.Dates[0] ? $" from {Text.Of(FirstCall)}" : "");

    private static Autocall Of(Terms terms)
    {
        Guard.Rate(terms.CouponAmount, "couponAmount");
        if (!double.IsNegativeInfinity(terms.FirstCall))
        {
            Guard.NotAfter(Guard.AnyTime(terms.FirstCall, "firstCall"), terms.Dates[^1], "the last date", "firstCall");
        }

        // Two dates of one instant would each carry the note on.
        for (int i = 1; i < terms.Dates.Length; i++)
        {
            if (terms.Dates[i] - terms.Dates[i - 1] <= 2 * Rounding.SameTime)
            {
                throw Guard.Broken(
                    FormattableString.Invariant($"dates[{i}]"),
                    terms.Dates[i],
                    $"it repeats the one before, {terms.Dates[i - 1]}, to within rounding");
            }
        }

        return new Autocall(terms, terms.Dates);
    }

    private bool MayCall(int date) => _terms.Dates[date] >= FirstCall - Rounding.SameTime;

    private void AddOpenDates(int first, int missed, List<Decision> decisions)
    {
        for (int date = first; date < _terms.Dates.Length; date++, missed = 0)
        {
            double time = _terms.Dates[date];
            byte calls = MayCall(date) ? IsCalled : default;
            Decision Pay(double amount) => Decision.Certain(time, new CashFlow(_payments[date], amount));
            decisions.Add(Pay((1 + missed) * CouponAmount) with { Met = EarnsCoupon });
            if (HasMemory && date > first)
            {
                decisions.Add(Pay(CouponAmount) with { Met = EarnsCoupon, State = Missed });
            }

            if (date == _terms.Dates.Length - 1)
            {
                decisions.Add(Pay(1));
            }
            else if (HasMemory || calls != 0)
            {
                var goesOn = new Decision(time, DecisionKind.Carry, []) { Unmet = calls };
                Decision misses = goesOn with { Unmet = (byte)(calls | EarnsCoupon), NextState = Missed };
                decisions.AddRange(calls != 0 ? [Pay(1) with { Met = IsCalled }, goesOn] : [goesOn]);
                decisions.AddRange(
                    HasMemory ? [misses with { Share = 1 + missed }, misses with { State = Missed }] : []);
            }
        }
    }

    /// <summary>
    /// Adds what the known dates have left to pay. Returns the first date that is still open, the coupons that the
    /// note remembers, and when it ended if it has.
    /// </summary>
    private (int First, int Missed, double EndedAt) Replay(List<Decision> decisions)
    {
        double? unknown = null;
        int date = 0, missed = 0;
        int Remembered() => !HasMemory ? 0 : unknown is { } time ? throw Fixings.Missing(time, "on") : missed;
        for (; date < _terms.Dates.Length && _terms.Dates[date] is <= 0 and var time; date++)
        {
            bool isDue = time == 0 || _payments[date] > 0;
            if ((isDue ? On.Fixings.Known(time, "on") : On.Fixings.Find(time)) is not { } value)
            {
                if (time == 0)
                {
                    break;
                }

                unknown = time;
                continue;
            }

            bool earns = Triggers[0].IsMet(time, value);
            bool ends = date == _terms.Dates.Length - 1 || (MayCall(date) && Triggers[1].IsMet(time, value));
            if (isDue)
            {
                double amount = (earns ? (1 + Remembered()) * CouponAmount : 0) + (ends ? 1 : 0);
                decisions.Add(Decision.Certain(time, CashFlow.Netted([new CashFlow(_payments[date], amount)])));
            }

            if (ends)
            {
                return (_terms.Dates.Length, 0, time);
            }

            unknown = earns ? null : unknown;
            missed = earns ? 0 : missed + 1;
        }

        return (date, date < _terms.Dates.Length ? Remembered() : 0, double.PositiveInfinity);
    }

    private sealed record Terms(
        WatchedQuantity On,
        bool IsAbove,
        double[] Dates,
        double CouponAmount,
        TimeFunction CouponLevel,
        TimeFunction CallLevel,
        double FirstCall,
        bool HasMemory,
        double Notional);
}
