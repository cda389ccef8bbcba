using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>What counts as a touch. Trades whose conditions are equal can share a solve.</summary>
internal readonly record struct BarrierCondition(
    WatchedQuantity On, TimeFunction? Lower, TimeFunction? Upper, Monitoring Monitoring)
{
    // A choice: levels that curve are compared at this many times when a contract is made, and again wherever read.
    private const int OrderSamples = 16;

    /// <summary>Nothing is watched.</summary>
    public static BarrierCondition None { get; } = new(WatchedQuantity.BondPrice(0), null, null, Monitoring.Never);

    public bool IsOpaque => Lower is { IsOpaque: true } || Upper is { IsOpaque: true };

    /// <summary>Whether each level is one number.</summary>
    public bool IsConstant => Lower is null or { IsStepwise: true, Knots.IsEmpty: true }
        && Upper is null or { IsStepwise: true, Knots.IsEmpty: true };

    /// <summary>Whether a level, or the quantity's own path, can jump.</summary>
    public bool MayJump => On.Bonds.IsEmpty || IsOpaque || Lower is { IsStepwise: true, Knots.IsEmpty: false }
        || Upper is { IsStepwise: true, Knots.IsEmpty: false };

    /// <summary>The time of the first fixing that was a touch, or infinity.</summary>
    public double FixedTouch
    {
        get
        {
            Fixings fixings = On.Fixings;
            for (int i = 0; i < fixings.Times.Length; i++)
            {
                if (Monitoring.Includes(fixings.Times[i]) && IsMet(fixings.Times[i], fixings.Values[i]))
                {
                    return fixings.Times[i];
                }
            }

            return double.PositiveInfinity;
        }
    }

    private Func<double, string, double> CheckLevel => On.CheckLevel;

    private string LowerName => Name ?? (Upper is null ? "level" : "lower");

    private string UpperName => Name ?? (Lower is null ? "level" : "upper");

    /// <summary>The argument that gave a trigger's level.</summary>
    public string? Name { get; private init; }

    public static BarrierCondition Create(
        WatchedQuantity on, TimeFunction? lower, TimeFunction? upper, Monitoring? monitoring, Payoff payoff)
    {
        if (on.OwnFrom is { } from && payoff.OwnLeg is { } leg)
        {
            on = WatchedQuantity.FixingsOf(leg, from);
            monitoring = monitoring is null ? FixingDates(leg, from) : throw new ArgumentException(
                "monitoring is given, but the barrier watches the contract's own fixings, which bring their dates. "
                    + "Leave it out, or say what else is watched.",
                nameof(monitoring));
        }

        on = WatchedQuantity.Alone(on, nameof(on));
        monitoring = monitoring is null ? Monitoring.Continuous : BesideFixings(on, monitoring.AlignedWith(payoff));
        return new BarrierCondition(on, lower, upper, monitoring).Validated(payoff.Expiry);
    }

    /// <summary>Being at or above a level on a date, or else at or below it.</summary>
    public static BarrierCondition Trigger(
        WatchedQuantity on, TimeFunction level, string name, bool isAbove, double[] dates)
    {
        ArgumentNullException.ThrowIfNull(level, name);
        on = WatchedQuantity.Alone(on, nameof(on));
        return new BarrierCondition(on, isAbove ? null : level, isAbove ? level : null, Monitoring.Of(dates))
        {
            Name = name,
        }.Validated(dates[^1]);
    }

    /// <summary>The same at other times.</summary>
    public BarrierCondition Watched(Monitoring monitoring) => this with { Monitoring = BesideFixings(On, monitoring) };

    /// <summary>Whether a value of the quantity is at or beyond a level.</summary>
    public bool IsMet(double time, double value) =>
        LevelsAt(time) is var (lower, upper) && (value <= lower || value >= upper);

    /// <summary>The checked levels; a missing one is infinite.</summary>
    public (double Lower, double Upper) LevelsAt(double time)
    {
        double lower = Lower?.At(time, CheckLevel, LowerName) ?? double.NegativeInfinity;
        double upper = Upper?.At(time, CheckLevel, UpperName) ?? double.PositiveInfinity;
        return lower < upper
            ? (lower, upper)
            : throw Guard.Broken(
                IsConstant ? "lower" : FormattableString.Invariant($"lower({time})"),
                lower,
                $"it must be below the upper level, {upper}");
    }

    /// <summary>The least distance between the levels, whose order this checks.</summary>
    public double NarrowestGap(double expiry)
    {
        double gap = double.PositiveInfinity;
        foreach (double time
            in Lower is null || Upper is null
                ? []
                : Monitoring.Dates ?? TimesToCompare(Lower, Upper, Monitoring.From, Math.Min(Monitoring.To, expiry)))
        {
            (double lower, double upper) = LevelsAt(time);
            gap = Math.Min(gap, upper - lower);
        }

        return gap;
    }

    /// <summary>A time, or the last maturity that is watched if that is later by more than rounding.</summary>
    public double Extend(double time, double expiry) =>
        On.LastMaturity(Math.Min(Monitoring.To, expiry)) is var last && last > time + Rounding.SameTime ? last : time;

    public BarrierCondition Shifted(double lower, double upper) =>
        this with { Lower = Lower?.Bumped(null, lower), Upper = Upper?.Bumped(null, upper) };

    public void AddKnots(double horizon, List<double> knots)
    {
        // A level need not be defined where it is not watched.
        double start = Monitoring.Dates is null ? Monitoring.From : horizon;
        Lower?.AddKnots(start, horizon, CheckLevel, LowerName, knots);
        Upper?.AddKnots(start, horizon, CheckLevel, UpperName, knots);
    }

    public bool Equals(BarrierCondition other) =>
        On.IsSameAs(other.On) && AreSame(Lower, other.Lower) && AreSame(Upper, other.Upper)
            && Monitoring.IsSameAs(other.Monitoring);

    public override int GetHashCode() => HashCode.Combine(
        On.Bonds.IsEmpty ? 0 : On.Bonds[^1].Maturity,
        Lower?.Fingerprint(),
        Upper?.Fingerprint(),
        Monitoring.From,
        Monitoring.To);

    private BarrierCondition Validated(double expiry)
    {
        if (Monitoring != Monitoring.Continuous && Monitoring.End > Math.Max(0, expiry) + Rounding.SameTime)
        {
            string what = Monitoring.Dates is null ? "has a window that ends at" : "has a date at";
            throw Guard.Invalid("monitoring", $"{what} {Monitoring.End}", $"it must not be after the expiry, {expiry}");
        }

        double last = Math.Min(Monitoring.To, Math.Max(0, expiry));
        if (On.LastTime + Rounding.SameTime < last)
        {
            throw Guard.Invalid(
                "on",
                $"is {On}, which can be watched only up to time {On.LastTime}",
                $"the last time watched is {last}");
        }

        Lower?.Validate(CheckLevel, LowerName);
        Upper?.Validate(CheckLevel, UpperName);
        LevelsAt(Monitoring.From);
        NarrowestGap(expiry);
        return this with { On = On.AlignedWith(last) };
    }

    /// <summary>On a date today, a fixing is watched instead of the model's value.</summary>
    private static Monitoring BesideFixings(WatchedQuantity on, Monitoring monitoring) =>
        on.Fixings.Find(0) is null ? monitoring : monitoring.AfterToday();

    private static Monitoring FixingDates(FloatingRateLeg leg, double from)
    {
        double first = Guard.NotAfter(from, leg.SetTimes[^1], "the last fixing") - Rounding.SameTime;
        return Monitoring.Of([.. leg.SetTimes.Where(time => time >= first)]);
    }

    private static bool AreSame(TimeFunction? a, TimeFunction? b) =>
        a == b || (a is not null && b is not null && a.IsSameAs(b));

    /// <summary>Both sides of every knot, and a few times between for levels that curve.</summary>
    private static double[] TimesToCompare(TimeFunction lower, TimeFunction upper, double from, double to)
    {
        int samples = lower.IsStepwise && upper.IsStepwise ? 1 : OrderSamples;
        double[] knots = [.. lower.Knots, .. upper.Knots];
        return [.. Enumerable.Range(0, samples).Select(i => from + (to - from) * i / samples).Append(to)
            .Concat(knots).Concat(knots.Select(Math.BitIncrement)).Where(time => from <= time && time <= to)];
    }
}
