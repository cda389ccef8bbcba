namespace HullWhite.Barriers.Numerics;

/// <summary>Finds the jumps and kinks of a caller's function that its declared knots leave out.</summary>
internal static class BreakFinder
{
    /// <summary>A little under a sixteenth, and no round fraction: a kink that falls on the edge of two windows is seen by neither.</summary>
    public const double Window = 0.0611;

    /// <summary>
    /// Adds the declared knots before <paramref name="horizon"/>, and the two ends of a tight bracket round each other place where f is not smooth.
    /// f is read at 17 points in each <paramref name="window"/>. Roughness under 1e-13 of f, or of <paramref name="leastScale"/>, is rounding.
    /// </summary>
    public static void AddKnots(Func<double, double> f, ReadOnlySpan<double> declared, double start, double horizon, double window, double leastScale, string name, List<double> knots)
    {
        declared = Search.Before(declared, horizon);
        knots.AddRange(declared);
        int next = 0;
        for (double from = start; from < horizon;)
        {
            while (next < declared.Length && declared[next] <= from)
            {
                next++;
            }

            double to = Math.Min(from + window, next < declared.Length ? declared[next] : horizon);
            IsSmooth(f, from, to, leastScale, name, knots);
            from = to;
        }
    }

    private static bool IsSmooth(Func<double, double> f, double from, double to, double scale, string name, List<double> knots)
    {
        Span<double> series = stackalloc double[Chebyshev.MaxPoints];

        // The fit reads strictly inside its interval, so halves overlap by one number lest a jump slip between them.
        scale = Math.Max(scale, Chebyshev.Fine.Fit(f, from, to, series));
        if (!(Chebyshev.Tail(series) > 1e-13 * scale) || !double.IsFinite(scale))
        {
            return true;
        }

        double middle = 0.5 * (from + to);
        if (to - from < 4e-15 * Math.Max(to, 1e-3)
            || (IsSmooth(f, from, Math.BitIncrement(middle), scale, name, knots) & IsSmooth(f, Math.BitDecrement(middle), to, scale, name, knots)))
        {
            knots.Add(from);
            knots.Add(to);
            Guard.KnotCount(knots.Count / 4, name, "jumps and kinks (is it noisy?)");
        }

        return false;
    }
}
