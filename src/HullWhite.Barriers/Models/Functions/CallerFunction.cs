using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>A caller's function, known only by sampling it.</summary>
internal sealed class CallerFunction(Func<double, double> function, double[] declared) : TimeFunction
{
    internal override ReadOnlySpan<double> Knots => declared;

    internal override bool IsOpaque => true;

    private Func<double, double> Function => function;

    internal override double At(double time) => function(time);

    internal override void AddKnots(double start, double horizon, Func<double, string, double> check, string name, List<double> knots) =>
        knots.AddRange([.. Search.Before(declared, horizon), .. new BreakFinder(time => At(time, check, name), name, LeastScale: 1e-3).Brackets(declared, start, horizon)]);

    internal override int Expand(double start, double end, Func<double, string, double> check, string name, Span<double> powers)
    {
        Span<double> series = stackalloc double[Chebyshev.MaxPoints];
        double rounding = 1e-15 * Math.Max(1e-3, Chebyshev.Fine.Fit(time => At(time, check, name), start, end, series));
        int count = Chebyshev.Needed(series, 8 * (rounding + Chebyshev.TimeRounding(series, start, end)));
        if (count <= 12)
        {
            Chebyshev.ToPowers(series[..count], powers);
            return count;
        }

        // Round a jump no series converges, but the interval becomes too short to matter.
        powers[0] = series[0];
        return (Math.Abs(series[1]) + Chebyshev.Tail(series)) * (end - start) <= rounding && end - start < 1e-6 ? 1 : 0;
    }

    internal override TimeFunction Bumped(int? piece, double size) => new CallerFunction(time => function(time) + size, declared);

    internal override bool IsSameAs(TimeFunction other) => other is CallerFunction same && same.Function == function && same.Knots.SequenceEqual(declared);

    internal override int Fingerprint() => function.GetHashCode();
}
