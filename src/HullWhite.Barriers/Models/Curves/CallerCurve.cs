using System.Collections.Concurrent;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>A caller's discount function. Only short rates need its derivative, which comes from a polynomial on one side, between knots.</summary>
internal sealed class CallerCurve(Func<double, double> discount, double[] declared) : DiscountCurve
{
    private const double FitWidth = 1.0 / 32;

    // The knots in each window of a fixed grid, so that every question about the curve meets the same ones.
    private readonly ConcurrentDictionary<int, (double Time, bool IsExact)[]> _knots = new();

    internal override bool IsOpaque => true;

    internal override double InitialForwardSlope => Derivatives(0, after: true).Second;

    internal override double LogDiscount(double time) => LogOfFactor(discount(time), time, nameof(discount));

    internal override double Forward(double time, bool after) => Derivatives(time, after).First;

    internal override void AddKnots(double horizon, List<double> knots) => knots.AddRange(KnotsAround(0, horizon).Select(knot => knot.Time).Where(time => time < horizon));

    private List<(double Time, bool IsExact)> KnotsAround(double from, double to)
    {
        List<(double Time, bool IsExact)> knots = [];
        for (int window = (int)(Math.Max(0, from) / BreakFinder.Window); window * BreakFinder.Window < to; window++)
        {
            knots.AddRange(_knots.GetOrAdd(window, KnotsIn));
            Guard.KnotCount(knots.Count / 2, nameof(discount), "knots (is it noisy?)");
        }

        return knots;
    }

    /// <summary>A jump of the forward rate is located exactly. Anything milder is only bracketed.</summary>
    private (double Time, bool IsExact)[] KnotsIn(int window)
    {
        (double from, double to) = (window * BreakFinder.Window, (window + 1) * BreakFinder.Window);
        List<(double, bool)> knots = [.. declared[Search.CountBefore(declared, from)..Search.CountBefore(declared, to)].Select(time => (time, true))];
        foreach (double[] ends in new BreakFinder(LogDiscount, nameof(discount), LeastScale: 1).Brackets(declared, from, to).Chunk(2))
        {
            knots.AddRange(Corner(ends[0], ends[1]) is double corner ? [(corner, true)] : [(ends[0], false), (ends[1], false)]);
        }

        return [.. knots];
    }

    /// <summary>Where the tangents from the two sides of a bracket meet, if their slopes differ by far more than the curve's bending explains.</summary>
    private double? Corner(double from, double to)
    {
        double width = to - from, step = Math.Max(width, 1e-6);
        if (width > 1e-4 || from < 2 * step)
        {
            return null;
        }

        double Slope(double start) => (LogDiscount(start + step) - LogDiscount(start)) / step;
        double before = Slope(from - step), after = Slope(to), bending = Math.Abs(before - Slope(from - 2 * step)) + Math.Abs(after - Slope(to + step));
        double corner = from + (after * width - (LogDiscount(to) - LogDiscount(from))) / (after - before);
        return Math.Abs(after - before) > 10 * bending + 1e-8 && Math.Abs(corner - 0.5 * (from + to)) <= width ? corner : null;
    }

    /// <summary>From the widest fit that converges, on either side of the time, within its piece.</summary>
    private (double First, double Second) Derivatives(double time, bool after)
    {
        double earliest = 0, latest = double.PositiveInfinity, side = after || time == 0 ? time + Guard.SameTime : time;
        foreach ((double knot, bool isExact) in KnotsAround(time - FitWidth, time + FitWidth))
        {
            (earliest, latest) = !isExact ? (earliest, latest) : knot < side ? (Math.Max(earliest, knot), latest) : (earliest, Math.Min(latest, knot));
        }

        time = Math.Max(time, earliest);
        for (double width = Math.Min(FitWidth, 0.49 * (latest - earliest)); width > 1e-8; width *= 0.5)
        {
            (double Roughness, double First, double Second) behind = time - width >= earliest ? Fit(time - width, time, 1) : (double.PositiveInfinity, 0, 0);
            (double Roughness, double First, double Second) best = time + width <= latest && Fit(time, time + width, 0) is var ahead && ahead.Roughness < behind.Roughness ? ahead : behind;
            if (best.Roughness <= 2e-15)
            {
                return (best.First, best.Second);
            }
        }

        throw Guard.Broken(FormattableString.Invariant($"discount({time})"), discount(time), $"a short rate needs the curve to be smooth on one side of that time");
    }

    /// <summary>The forward rate and its slope at the share z of an interval.</summary>
    private (double Roughness, double First, double Second) Fit(double from, double to, double z)
    {
        Span<double> series = stackalloc double[Chebyshev.Coarse.Points], powers = stackalloc double[series.Length];
        double size = 1 + Chebyshev.Coarse.Fit(LogDiscount, from, to, series), width = to - from;

        // Each coefficient of rounding that is dropped takes its noise out of the derivative.
        Chebyshev.ToPowers(series[..Chebyshev.Needed(series, 5e-16 * size)], powers);
        return (Chebyshev.Tail(series) / size, -Horner.Slope(powers, z, z) / width, -2 * powers[2] / width / width);
    }
}
