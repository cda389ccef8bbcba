namespace HullWhite.Barriers.Numerics;

/// <summary>
/// A polynomial that stands for a function near one time. It gives derivatives, and a bound on the rounding in the
/// first.
/// </summary>
internal sealed class LocalFit
{
    /// <summary>Fitted: how far the function is read to each side of the time.</summary>
    public const double Radius = 1.0 / 32;

    // Derived: on a shorter interval a derivative is all rounding.
    private const double LeastRadius = 1e-8;

    private readonly double _from;
    private readonly double _width;
    private readonly double[] _powers;
    private readonly double _error;
    private readonly bool _hasConverged;

    private LocalFit(Func<double, double> f, double from, double to)
    {
        Span<double> series = stackalloc double[Interpolation.Coarse.Count];
        _from = from;
        _width = to - from;
        Noise = 0.5 * Rounding.Unit * (1 + Interpolation.Coarse.Fit(f, from, to, series));

        // Each coefficient of rounding that is dropped takes its noise out of the derivatives.
        int count = Chebyshev.Needed(series, 6 * Noise);
        Span<double> powers = stackalloc double[Lanes.Padded(count)];
        Chebyshev.ToPowers(series[..count], powers);
        _powers = [.. powers[..count]];
        _hasConverged = _powers.Length < series.Length - 1;
        _error = Noise + (_hasConverged ? Math.Abs(series[_powers.Length]) : 3 * Chebyshev.Tail(series));
    }

    public double To => _from + _width;

    /// <summary>The rounding in one value of the function.</summary>
    public double Noise { get; }

    /// <summary>
    /// The widest fit between <paramref name="earliest"/> and <paramref name="latest"/> that converges, or else the
    /// least noisy. The time may lie a little outside them. A break too faint to be found may lie at the time itself,
    /// so each side is also tried alone, the one asked for first.
    /// </summary>
    public static LocalFit Near(Func<double, double> f, double time, bool after, double earliest, double latest)
    {
        double centre = Math.Clamp(time, earliest, latest);
        var best = new LocalFit(f, Math.Max(earliest, centre - Radius), Math.Min(latest, centre + Radius));
        for (double radius = Radius; !best._hasConverged && radius > LeastRadius; radius *= 0.5)
        {
            foreach (bool isAhead in (ReadOnlySpan<bool>)[after, !after])
            {
                (double from, double to) = isAhead ? (centre, centre + radius) : (centre - radius, centre);
                if (!best._hasConverged && earliest <= from && to <= latest && new LocalFit(f, from, to) is var fit
                    && (fit._hasConverged || fit.SlopeNoise(time) < best.SlopeNoise(time)))
                {
                    best = fit;
                }
            }
        }

        return best;
    }

    /// <summary>A derivative; of order 0, the value.</summary>
    public double At(double time, int order)
    {
        double z = (time - _from) / _width, value = 0;
        for (int k = _powers.Length - 1; k >= order; k--)
        {
            double coefficient = _powers[k];
            for (int j = 0; j < order; j++)
            {
                coefficient *= (k - j) / _width;
            }

            value = value * z + coefficient;
        }

        return value;
    }

    /// <summary>
    /// The first term left out is Tₙ, whose slope is at most n/√(1 − x²), is n² at the ends, and grows like Tₙ beyond
    /// them.
    /// </summary>
    public double SlopeNoise(double time)
    {
        (double x, int n) = (Math.Abs(2 * (time - _from) / _width - 1), _powers.Length);
        return 2 * _error / _width * n
            * (x < 1 ? Math.Min(n, 1 / Math.Sqrt(1 - x * x)) : n * Math.Cosh((n - 1) * Math.Acosh(x)));
    }
}
