using System.Collections.Concurrent;
using HullWhite.Barriers.Numerics;
using static System.FormattableString;

namespace HullWhite.Barriers;

/// <summary>
/// A caller's discount function. Only short rates need its derivative, which comes from a polynomial between the
/// nearest breaks.
/// </summary>
internal sealed class CallerCurve(Func<double, double> discount, double[] declared) : DiscountCurve
{
    // A choice: a forward rate that is less certain than this is no use to anyone.
    private const double MostNoise = 1e-7;

    // The breaks in each window of a fixed grid, so that every question about the curve meets the same ones.
    private readonly ConcurrentDictionary<int, CurveBreak[]> _breaks = new();

    internal override bool IsOpaque => true;

    internal override PillarCurve? Buckets { get; } = declared.Where(time => time > 0).ToArray() is [_, ..] times
        ? ZeroThrough(times)
        : null;

    internal override double InitialForwardSlope => -FitAt(0, after: true).At(0, order: 2);

    internal override double LogDiscount(double time) => LogOfFactor(discount(time), time, nameof(discount));

    internal override double Forward(double time, bool after) => NoisyForward(time, after).Rate;

    internal override (double Rate, double Noise) NoisyForward(double time, bool after)
    {
        LocalFit fit = FitAt(time, after);
        return (-fit.At(time, order: 1), fit.SlopeNoise(time));
    }

    internal override void AddKnots(double horizon, List<double> knots) => knots.AddRange(BreaksAround(0, horizon)
        .SelectMany(found => found is { Time: { } time, IsJump: false } ? [time] : (double[])[found.From, found.To])
        .Where(time => time < horizon));

    private List<CurveBreak> BreaksAround(double from, double to)
    {
        List<CurveBreak> breaks = [];
        for (int window = (int)(Math.Max(0, from) / BreakFinder.Window); window * BreakFinder.Window < to; window++)
        {
            breaks.AddRange(_breaks.GetOrAdd(window, BreaksIn));
            Guard.KnotCount(breaks.Count, nameof(discount), "knots (is it noisy?)");
        }

        return breaks;
    }

    private CurveBreak[] BreaksIn(int window)
    {
        (double from, double to) = (window * BreakFinder.Window, (window + 1) * BreakFinder.Window);
        return
        [
            .. declared[Search.CountBefore(declared, from)..Search.CountBefore(declared, to)].Select(
                time => CurveBreak.Locate(LogDiscount, time, time)),
            .. new BreakFinder(LogDiscount, nameof(discount), LeastScale: 1)
                .Brackets(declared, from, to)
                .Chunk(2)
                .Select(ends => CurveBreak.Locate(LogDiscount, ends[0], ends[1])),
        ];
    }

    private LocalFit FitAt(double time, bool after)
    {
        double earliest = 0;
        double latest = double.PositiveInfinity;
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
        }

        // One jump may be a turn of the year. Several are a staircase, whose slope is zero and says nothing of the
        // rate.
        if (jumps > 1)
        {
            const string Advice = "interpolate between dates instead of rounding to them";
            throw Unusable(time, $"it moves in steps there, and a short rate needs its slope: {Advice}");
        }

        return earliest < latest && LocalFit.Near(LogDiscount, time, after, earliest, latest) is var fit
            && fit.SlopeNoise(time) < MostNoise
            ? fit
            : throw Unusable(
                time,
                $"a short rate needs the curve to be smooth on one side of that time: declare its pillars as knots");
    }

    private ArgumentException Unusable(double time, FormattableString rule) =>
        Guard.Broken(Invariant($"discount({time})"), discount(time), rule);
}
