namespace HullWhite.Barriers.Numerics;

/// <summary>Finds the jumps and kinks of a caller's function that its declared knots leave out.</summary>
/// <param name="F">The function.</param>
/// <param name="Name">Its name in messages.</param>
/// <param name="LeastScale">Roughness under 1e-13 of the function, or of this, is rounding.</param>
internal readonly record struct BreakFinder(Func<double, double> F, string Name, double LeastScale)
{
    /// <summary>A little under a sixteenth, and no decimal or ratio that a date could be a multiple of: a kink that falls on the edge of two windows is seen by neither.</summary>
    public const double Window = Math.E / 45;

    /// <summary>The two ends of a tight bracket round each place where the function is not smooth. It is read at 17 points in each window.</summary>
    public List<double> Brackets(ReadOnlySpan<double> declared, double start, double horizon, double window = Window)
    {
        List<double> ends = [];
        for (double from = start; from < horizon;)
        {
            double to = Math.Min(Math.Min(from + window, horizon), Search.NextAfter(declared, from));
            IsSmooth(from, to, LeastScale, ends);
            from = to;
        }

        return ends;
    }

    private bool IsSmooth(double from, double to, double scale, List<double> ends)
    {
        Span<double> series = stackalloc double[Chebyshev.MaxPoints];
        scale = Math.Max(scale, Chebyshev.Fine.Fit(F, from, to, series));
        if (!(Chebyshev.Tail(series) > 1e-13 * scale + Chebyshev.TimeRounding(series, from, to)))
        {
            return true;
        }

        // The fit reads strictly inside its interval, so the halves overlap by one number lest a jump slip between them.
        double middle = 0.5 * (from + to);
        if (to - from < 8e-15 * Math.Max(to, 1e-3) || (IsSmooth(from, Math.BitIncrement(middle), scale, ends) & IsSmooth(Math.BitDecrement(middle), to, scale, ends)))
        {
            ends.AddRange(from, to);
            Guard.KnotCount(ends.Count / 2, Name, "jumps and kinks (is it noisy?)");
        }

        return false;
    }
}
