namespace HullWhite.Barriers.Numerics;

/// <summary>Finds the jumps and kinks of a caller's function that its declared knots leave out.</summary>
/// <param name="F">The function.</param>
/// <param name="Name">Its name in messages.</param>
/// <param name="LeastScale">Roughness is measured against the size of the function, or against this.</param>
internal readonly record struct BreakFinder(Func<double, double> F, string Name, double LeastScale)
{
    /// <summary>
    /// A choice: a little under a sixteenth, and no decimal or ratio that a date could be a multiple of: a kink that
    /// falls on the edge of two windows is seen by neither.
    /// </summary>
    public const double Window = Math.E / 45;

    // Derived: the halvings that take a window down to the rounding of a time a few hours from today.
    private const int MostHalvings = 53;

    /// <summary>
    /// The two ends of a tight bracket round each place where the function is not smooth. It is read at 17 points in
    /// each window.
    /// </summary>
    public List<double> Brackets(ReadOnlySpan<double> declared, double start, double horizon, double window = Window)
    {
        List<double> ends = [];
        for (double from = start; from < horizon;)
        {
            double to = Math.Min(Math.Min(from + window, horizon), Search.NextAfter(declared, from));
            IsSmooth(from, to, LeastScale, ends, MostHalvings);
            from = to;
        }

        return ends;
    }

    private bool IsSmooth(double from, double to, double scale, List<double> ends, int halvings)
    {
        Span<double> series = stackalloc double[Chebyshev.MostTerms];
        scale = Math.Max(scale, Interpolation.Fine.Fit(F, from, to, series));
        if (!(Chebyshev.Tail(series) > Rounding.Finest * scale + Chebyshev.TimeRounding(series, from, to)))
        {
            return true;
        }

        // The fit reads strictly inside its interval, so the halves overlap by one number lest a jump slip between
        // them.
        double middle = 0.5 * (from + to);
        if (halvings == 0 || to - from < Rounding.LongChain * to
            || (IsSmooth(from, Math.BitIncrement(middle), scale, ends, halvings - 1)
                & IsSmooth(Math.BitDecrement(middle), to, scale, ends, halvings - 1)))
        {
            ends.AddRange(from, to);
            Guard.KnotCount(ends.Count / 2, Name, "jumps and kinks or more (is it noisy?)");
        }

        return false;
    }
}
