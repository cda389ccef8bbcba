using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>A caller's discount function. Only short rates need its derivative, which comes from a local polynomial on one side.</summary>
internal sealed class CallerCurve(Func<double, double> discount, double[] declared) : DiscountCurve
{
    private const double Window = 1.0 / 16;

    internal override bool IsOpaque => true;

    internal override double InitialForwardSlope => Derivatives(0, after: true).Second;

    internal override double LogDiscount(double time) => LogOfFactor(discount(time), time, nameof(discount));

    internal override double Forward(double time, bool after) => Derivatives(time, after).First;

    internal override void AddKnots(double horizon, List<double> knots) =>
        BreakFinder.AddKnots(LogDiscount, declared, 0, horizon, BreakFinder.Window, leastScale: 1, nameof(discount), knots);

    private (double First, double Second) Derivatives(double time, bool after)
    {
        int next = Search.CountBefore(declared, after || time == 0 ? Math.BitIncrement(time) : time);
        double earliest = next == 0 ? 0 : declared[next - 1], latest = next < declared.Length ? declared[next] : double.PositiveInfinity;
        Span<double> series = stackalloc double[Chebyshev.Coarse.Points], powers = stackalloc double[series.Length];
        for (double width = Math.Min(Window, 0.5 * (latest - earliest)); width > 1e-7 || latest - earliest <= 2e-7; width *= 0.5)
        {
            foreach (bool ahead in (ReadOnlySpan<bool>)[after, !after])
            {
                (double from, double to) = ahead ? (time, time + width) : (time - width, time);
                if (from >= earliest && to <= latest && Chebyshev.Coarse.Fit(LogDiscount, from, to, series) is var size && Chebyshev.Tail(series) <= 2e-15 * (1 + size))
                {
                    // Each coefficient of rounding that is dropped takes its noise out of the derivative.
                    int count = Chebyshev.Needed(series, 5e-16 * (1 + size));
                    powers.Clear();
                    Chebyshev.ToPowers(series[..count], powers);
                    double z = ahead ? 0 : 1;
                    return (-Horner.Slope(powers, z, z) / width, -2 * powers[2] / width / width);
                }
            }

            if (width <= 1e-7)
            {
                break;
            }
        }

        throw Guard.Broken(FormattableString.Invariant($"discount({time})"), discount(time), $"a short rate needs the curve to be smooth on one side of that time");
    }
}
