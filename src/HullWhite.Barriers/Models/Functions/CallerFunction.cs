using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>A caller's function, known only by sampling it.</summary>
internal sealed class CallerFunction(Func<double, double> function, double[] declared) : TimeFunction
{
    // A choice: a function is taken to be at least as large as ten basis points, which sets its rounding.
    private const double LeastScale = 1e-3;

    // Fitted: a longer series loses digits when it is rewritten in powers.
    private const int MostTerms = 12;

    // A choice: an interval that holds a jump is taken as constant only if it is shorter than this, half a minute.
    private const double LongestJump = 1e-6;

    // Fitted: a coefficient within this many roundings of zero is noise.
    private const double NoiseMargin = 8;

    public override TimeFunctionKind Kind => TimeFunctionKind.Function;

    public override IReadOnlyList<double> Times => Array.AsReadOnly(declared);

    internal override ReadOnlySpan<double> Knots => declared;

    internal override bool IsOpaque => true;

    private Func<double, double> Function => function;

    public override string ToString() =>
        "a function" + (declared.Length == 0 ? "" : $" with knots {Text.Of(declared)}");

    internal override double At(double time) => function(time);

    internal override void AddKnots(
        double start, double horizon, Func<double, string, double> check, string name, List<double> knots)
    {
        var finder = new BreakFinder(time => At(time, check, name), name, LeastScale);
        knots.AddRange([.. Search.Before(declared, horizon), .. finder.Brackets(declared, start, horizon)]);
    }

    internal override int Expand(
        double start, double end, Func<double, string, double> check, string name, Span<double> powers)
    {
        Span<double> series = stackalloc double[Chebyshev.MostTerms];
        double largest = Interpolation.Fine.Fit(time => At(time, check, name), start, end, series);
        double rounding = 0.5 * Rounding.Chain * Math.Max(LeastScale, largest);
        int count = Chebyshev.Needed(series, NoiseMargin * (rounding + Chebyshev.TimeRounding(series, start, end)));
        if (count <= MostTerms)
        {
            Chebyshev.ToPowers(series[..count], powers);
            return count;
        }

        // Round a jump no series converges, but the interval becomes too short to matter.
        powers[0] = series[0];
        double missed = (Math.Abs(series[1]) + Chebyshev.Tail(series)) * (end - start);
        return missed <= rounding && end - start < LongestJump ? 1 : 0;
    }

    internal override TimeFunction Bumped(int? piece, double size) =>
        new CallerFunction(time => function(time) + size, declared);

    internal override bool IsSameAs(TimeFunction other) =>
        other is CallerFunction same && same.Function == function && same.Knots.SequenceEqual(declared);

    internal override int Fingerprint() => function.GetHashCode();
}
