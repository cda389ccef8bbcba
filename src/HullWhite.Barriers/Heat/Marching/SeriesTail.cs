using System.Runtime.CompilerServices;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// The first coefficient that a layer's series lacks, and the ratio by which they are taken to go on falling.
/// </summary>
internal readonly record struct SeriesTail(double Size, double Ratio)
{
    // Derived: panels are laid so that no singularity is nearer than a Bernstein ellipse of about 1/LeastRatio. A faint
    // one can lie there unseen behind coefficients that fall faster at first.
    private const double LeastRatio = 0.35;

    // Fitted: where a flux sets in like exp(−1/age) its coefficients fall ever more slowly. Doubling the index then
    // gains only this times the root of what has been gained so far.
    private const double Onset = 0.15;

    // Fitted: if an onset is known to be there, the whole tail may be its own. That share is then this over the order
    // cubed.
    private const double KnownOnset = 4;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SeriesTail Of(ReadOnlySpan<double> series)
    {
        double last = Chebyshev.Tail(series), before = Chebyshev.Tail(series[..^2]);
        double ratio = last < LeastRatio * LeastRatio * before ? LeastRatio
            : last < before ? Math.Sqrt(last / before)
            : 1;
        return new SeriesTail(Chebyshev.Next(series, ratio), ratio);
    }

    /// <summary>
    /// The same, but no smaller than the series foretells without its last two coefficients. A feature that is narrower
    /// than the nodes has a flat tail, whose aliases can cancel those two.
    /// </summary>
    public static SeriesTail Warily(ReadOnlySpan<double> series)
    {
        SeriesTail tail = Of(series), earlier = series.Length > GaussRule.Step ? Of(series[..^2]) : default;
        return tail with { Size = Math.Max(tail.Size, earlier.Size * earlier.Ratio * earlier.Ratio) };
    }

    /// <summary>
    /// The share of the tail that a Gauss rule takes for a constant: the coefficient at twice the order, over it.
    /// </summary>
    public double Aliased(int order, double mass, bool hasOnset)
    {
        double fourth = Ratio * Ratio * Ratio * Ratio, share = 1;
        for (int k = 0; k < order; k += GaussRule.Step)
        {
            share *= fourth;
        }

        share = hasOnset ? double.MaxNative(share, KnownOnset / (order * order * order)) : share;
        return Size > 0 ? double.MaxNative(share, Onset * Math.Sqrt(Size / mass)) : 0;
    }
}
