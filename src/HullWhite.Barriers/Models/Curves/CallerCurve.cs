using System.Collections.Concurrent;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>A caller's discount function. Only short rates need its derivative, which comes from a polynomial on one side, between knots.</summary>
internal sealed class CallerCurve(Func<double, double> discount, double[] declared) : DiscountCurve
{
    private const double FitWidth = 1.0 / 32;

    // The knots in each window of a fixed grid, so that every question about the curve meets the same ones.
    private readonly ConcurrentDictionary<int, double[]> _knots = new();

    internal override bool IsOpaque => true;

    internal override double InitialForwardSlope => Derivatives(0, after: true).Second;

    internal override double LogDiscount(double time) => LogOfFactor(discount(time), time, nameof(discount));

    internal override double Forward(double time, bool after) => Derivatives(time, after).First;

    internal override void AddKnots(double horizon, List<double> knots) => knots.AddRange(Search.Before(KnotsAround(0, horizon), horizon));

    private double[] KnotsAround(double from, double to)
    {
        List<double> knots = [];
        for (int window = (int)(Math.Max(0, from) / BreakFinder.Window); window * BreakFinder.Window < to; window++)
        {
            knots.AddRange(_knots.GetOrAdd(window, KnotsIn));
            Guard.KnotCount(knots.Count / 2, nameof(discount), "knots (is it noisy?)");
        }

        return [.. knots];
    }

    private double[] KnotsIn(int window)
    {
        (double from, double to) = (window * BreakFinder.Window, (window + 1) * BreakFinder.Window);
        List<double> knots = [.. declared[Search.CountBefore(declared, from)..Search.CountBefore(declared, to)]];
        foreach (double[] bracket in new BreakFinder(LogDiscount, nameof(discount), LeastScale: 1).Brackets(declared, from, to).Chunk(2))
        {
            knots.AddRange(Corner(bracket[0], bracket[1]) is double corner ? [corner] : bracket);
        }

        return Search.SortedDistinct(knots);
    }

    /// <summary>Where the tangents from the two sides of a bracket meet, if the forward rate jumps inside it: the pillar, to rounding.</summary>
    private double? Corner(double from, double to)
    {
        double width = to - from, step = Math.Max(width, 1e-6), first = LogDiscount(from), last = LogDiscount(to);
        if (width > 1e-4 || from < step)
        {
            return null;
        }

        double before = (first - LogDiscount(from - step)) / step, after = (LogDiscount(to + step) - last) / step;
        double corner = from + (after * width - (last - first)) / (after - before);
        return Math.Abs(after - before) > 1e-7 && Math.Abs(corner - 0.5 * (from + to)) <= width ? corner : null;
    }

    private (double First, double Second) Derivatives(double time, bool after)
    {
        double[] knots = KnotsAround(time - FitWidth, time + FitWidth);
        int next = Search.CountBefore(knots, after || time == 0 ? time + Guard.SameTime : time);
        double earliest = next == 0 ? 0 : knots[next - 1], latest = next < knots.Length ? knots[next] : double.PositiveInfinity;
        time = Math.Max(time, earliest);
        bool ahead = Math.Min(latest - time, FitWidth) > Math.Min(time - earliest, FitWidth);
        Span<double> series = stackalloc double[Chebyshev.Coarse.Points], powers = stackalloc double[series.Length];
        for (double width = Math.Min(FitWidth, ahead ? latest - time : time - earliest); width > 1e-8; width *= 0.5)
        {
            double size = 1 + Chebyshev.Coarse.Fit(LogDiscount, ahead ? time : time - width, ahead ? time + width : time, series), z = ahead ? 0 : 1;
            if (Chebyshev.Tail(series) <= 2e-15 * size)
            {
                // Each coefficient of rounding that is dropped takes its noise out of the derivative.
                Chebyshev.ToPowers(series[..Chebyshev.Needed(series, 5e-16 * size)], powers);
                return (-Horner.Slope(powers, z, z) / width, -2 * powers[2] / width / width);
            }
        }

        throw Guard.Broken(FormattableString.Invariant($"discount({time})"), discount(time), $"a short rate needs the curve to be smooth on one side of that time");
    }
}
