using System.Collections.Concurrent;
using HullWhite.Barriers.Numerics;
using static System.FormattableString;

namespace HullWhite.Barriers;

/// <summary>
/// A caller's discount function. Only short rates need its derivative, which comes from a polynomial between the
/// nearest breaks.
/// </summary>
internal sealed class CallerCurve : DiscountCurve
{
    // A choice: a forward rate that is less certain than this is no use to anyone.
    private const double MostNoise = 1e-7;

    // A choice: the rate that follows today or a knot has no earlier side, so it takes at least a day of the curve.
    private const double LeastStretch = 1.0 / 365;

    // Fitted: five minutes. After a hidden break this near the end, the curve has moved too little to show its slope.
    private const double LastMinutes = 1e-5;

    private const string RoughAdvice = "declare its pillars as knots, keep noise out of it, or use FromDiscountFactors";

    private readonly Func<double, double> _discount;
    private readonly double[] _declared;

    // The curve without a last time, which keeps what every contract can share.
    private readonly CallerCurve _whole;
    private readonly double _lastTime = double.PositiveInfinity;

    // Slopes and breaks come from values up to here.
    private readonly double _end = double.PositiveInfinity;

    // A declared knot that leaves too little of the curve to tell the rate after it, and the curve that has enough. It
    // can be read safely only if a later knot shows that it goes on.
    private readonly double _lateKnot = double.PositiveInfinity;
    private readonly Lazy<CallerCurve>? _pastLateKnot;

    // The breaks in each window of a fixed grid, so that every question about the curve meets the same ones.
    private ConcurrentDictionary<int, CurveBreak[]>? _breaks;

    public CallerCurve(Func<double, double> discount, double[] declared)
    {
        _discount = discount;
        _declared = declared;
        _whole = this;
        Buckets = declared.Where(time => time > 0).ToArray() is [_, ..] times ? ZeroThrough(times) : null;
    }

    private CallerCurve(CallerCurve whole, double lastTime)
    {
        _discount = whole._discount;
        _declared = whole._declared;
        _whole = whole;
        _lastTime = Math.Max(lastTime, Rounding.SameTime);
        _end = Math.Max(LeastStretch, Math.Min(lastTime, Search.SameInstant(_declared, lastTime) ?? lastTime));
        Buckets = whole.Buckets;
        if (Search.Before(_declared, Math.BitIncrement(_end + Rounding.SameTime)) is [.., var knot]
            && _end - knot < LeastStretch
            && Search.NextAfter(_declared, knot + 2 * Rounding.SameTime) is var next && double.IsFinite(next))
        {
            _lateKnot = knot;
            _pastLateKnot = new(() => new CallerCurve(whole, Math.Min(next, knot + LocalFit.Radius)));
        }
    }

    public override IReadOnlyList<double> PillarTimes => Array.AsReadOnly(_declared);

    internal override bool IsOpaque => true;

    internal override PillarCurve? Buckets { get; }

    internal override double InitialForwardSlope => -FitAt(0, after: true).At(0, order: 2);

    internal override string Describe() =>
        "a discount function" + (_declared.Length == 0 ? "" : $" with knots {Text.Of(_declared)}");

    internal override DiscountCurve Until(double lastTime) =>
        double.IsFinite(_lastTime) && lastTime <= _lastTime + Rounding.SameTime
            ? this
            : new CallerCurve(_whole, lastTime);

    /// <summary>A time that is after the last by rounding alone has the last one's zero rate.</summary>
    internal override double LogDiscount(double time) => time > _lastTime && time <= _lastTime + Rounding.SameTime
        ? Read(_lastTime) * (time / _lastTime)
        : Read(time);

    internal override double Forward(double time, bool after) => NoisyForward(time, after).Rate;

    internal override (double Rate, double Noise) NoisyForward(double time, bool after)
    {
        LocalFit fit = FitAt(time, after);
        return (-fit.At(time, order: 1), fit.SlopeNoise(time));
    }

    internal override void AddKnots(double horizon, List<double> knots) => knots.AddRange(
        (IsPastEnd(horizon) ? _whole : this).BreaksAround(0, horizon)
            .SelectMany(found => found is { Time: { } time, IsJump: false } ? [time] : (double[])[found.From, found.To])
            .Where(time => time < horizon));

    private double Read(double time) => LogOfFactor(_discount(time), time, "discount");

    // A cluster of jumps at the last time is read just after itself, which is up to two roundings on.
    private bool IsPastEnd(double time) => time > Math.Max(_end, _lastTime) + 2 * Rounding.SameTime;

    private List<CurveBreak> BreaksAround(double from, double to)
    {
        List<CurveBreak> breaks = [];
        to = Math.Min(to, _end);
        for (int window = (int)(Math.Max(0, from) / BreakFinder.Window); window * BreakFinder.Window < to; window++)
        {
            // To locate a break takes the curve a radius beyond it.
            CallerCurve keeper = (window + 1) * BreakFinder.Window + LocalFit.Radius < _end ? _whole : this;
            breaks.AddRange(LazyInitializer.EnsureInitialized(ref keeper._breaks)!.GetOrAdd(window, keeper.BreaksIn));
            Guard.KnotCount(breaks.Count, "discount", "jumps and kinks or more (is it noisy?)");
        }

        return breaks;
    }

    private CurveBreak[] BreaksIn(int window)
    {
        double from = window * BreakFinder.Window;
        double to = Math.Min((window + 1) * BreakFinder.Window, _end);
        return
        [
            .. _declared[Search.CountBefore(_declared, from)..Search.CountBefore(_declared, to)].Select(
                time => CurveBreak.Locate(Read, time, time, _end)),
            .. new BreakFinder(Read, "discount", LeastScale: 1)
                .Brackets(_declared, from, to)
                .Chunk(2)
                .Select(ends => CurveBreak.Locate(Read, ends[0], ends[1], _end)),
        ];
    }

    private LocalFit FitAt(double time, bool after)
    {
        bool followsKnot = after
            ? time >= _lateKnot - Rounding.SameTime
            : time > _lateKnot && _end > _lateKnot + Rounding.SameTime;
        CallerCurve curve = IsPastEnd(time) ? _whole : followsKnot ? _pastLateKnot!.Value : this;
        return curve.FitBetweenBreaks(time, after);
    }

    private LocalFit FitBetweenBreaks(double time, bool after)
    {
        double earliest = 0;
        double latest = _end;
        int jumps = 0;
        foreach (CurveBreak found in BreaksAround(time - LocalFit.Radius, time + LocalFit.Radius))
        {
            // A break that was not located is left to the fit, which shrinks from it and reports the noise.
            if (found.Time is { } at)
            {
                bool isPast = after || time == 0 ? at - found.Doubt < time + Rounding.SameTime : at < time;
                (earliest, latest) = isPast
                    ? (Math.Max(earliest, found.To), latest)
                    : (earliest, Math.Min(latest, found.From));
                jumps += found.IsJump && Math.Abs(at - time) < LocalFit.Radius ? 1 : 0;
            }
            else if (time > found.From && _end - found.From is > 2 * Rounding.SameTime and < LastMinutes)
            {
                throw Unusable(time, $"it has a kink too near the contract's end to tell its slope: {RoughAdvice}");
            }
        }

        // One jump may be a turn of the year. Several are a staircase, whose slope is zero and says nothing of the
        // rate.
        if (jumps > 1)
        {
            const string Advice = "interpolate between dates instead of rounding to them";
            throw Unusable(time, $"it moves in steps there, and a short rate needs its slope: {Advice}");
        }

        return earliest < latest && LocalFit.Near(Read, time, after, earliest, latest) is var fit
            && fit.SlopeNoise(time) < MostNoise
            ? fit
            : throw Unusable(time, $"a short rate needs its slope, which cannot be told there: {RoughAdvice}");
    }

    private ArgumentException Unusable(double time, FormattableString rule) =>
        Guard.Broken(Invariant($"discount({time})"), _discount(time), rule);
}
