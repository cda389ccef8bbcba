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

    private Func<double, string, double> CheckLevel => On.IsRate ? Guard.Rate : Guard.Finite;

    private string LowerName => Upper is null ? "level" : "lower";

    private string UpperName => Lower is null ? "level" : "upper";

    public static BarrierCondition Create(
        WatchedQuantity on, TimeFunction? lower, TimeFunction? upper, Monitoring? monitoring, Payoff payoff) =>
        new BarrierCondition(on, lower, upper, monitoring?.AlignedWith(payoff) ?? Monitoring.Continuous)
            .Validated(payoff.Expiry);

    /// <summary>The checked levels; a missing one is infinite.</summary>
    public (double Lower, double Upper) LevelsAt(double time)
    {
        double lower = Lower?.At(time, CheckLevel, LowerName) ?? double.NegativeInfinity;
        double upper = Upper?.At(time, CheckLevel, UpperName) ?? double.PositiveInfinity;
        return lower < upper
            ? (lower, upper)
            : throw Guard.Broken(
                FormattableString.Invariant($"lower({time})"), lower, $"it must be below the upper level, {upper}");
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
        (On == other.On || On.Bonds.SequenceEqual(other.On.Bonds)) && AreSame(Lower, other.Lower)
            && AreSame(Upper, other.Upper) && Monitoring.IsSameAs(other.Monitoring);

    public override int GetHashCode() => HashCode.Combine(
        On.Bonds.IsEmpty ? 0 : On.Bonds[^1].Maturity,
        Lower?.Fingerprint(),
        Upper?.Fingerprint(),
        Monitoring.From,
        Monitoring.To);

    private BarrierCondition Validated(double expiry)
    {
        if (Monitoring != Monitoring.Continuous)
        {
            Guard.NotAfter(
                Monitoring.To,
                expiry,
                "the expiry",
                Monitoring.Dates is null ? "monitoring(end of window)" : "monitoring(last date)");
        }

        double last = Math.Min(Monitoring.To, expiry);
        if (On.LastTime + Rounding.SameTime < last)
        {
            throw Guard.Broken(
                "on(maturity or start)", On.LastTime, $"it must not be before the last time watched, {last}");
        }

        Lower?.Validate(CheckLevel, LowerName);
        Upper?.Validate(CheckLevel, UpperName);
        LevelsAt(Monitoring.From);
        NarrowestGap(expiry);
        return this with { On = On.AlignedWith(last) };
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
