using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>What a corridor gets wrong about the true walls: their fit, their rounding, and variance too faint to follow.</summary>
internal struct WallErrors()
{
    private FaintVariance _lower = new(Side.Lower);
    private FaintVariance _upper = new(Side.Upper);
    private double _fit;
    private double _noise;
    private (double From, double To) _noisiestVariances;
    private double _startNoise;

    /// <summary>
    /// The error for a payoff of size <paramref name="scale"/>. Rounding changes the chance of surviving by a share of itself, so it matters less
    /// when little of the payoff is <paramref name="atStake"/>; and more to a payoff whose <paramref name="variance"/> falls short of the segment's.
    /// </summary>
    public readonly double For(double scale, double atStake, double variance = double.PositiveInfinity)
    {
        double noise = _noise * (_noisiestVariances.From < variance && variance < _noisiestVariances.To ? Math.Sqrt(_noisiestVariances.To / variance) : 1);
        return (_fit + _lower.Error + _upper.Error) * scale + Math.Min(noise * scale, 30 * (Math.Abs(atStake) + 1e-14 * scale) * Math.Max(noise, _startNoise));
    }

    /// <summary>Adds a share of the payoff.</summary>
    public void Add(double share) => _fit += share;

    public void NoteFit(in SegmentFit fit)
    {
        _fit += fit.Error;
        if (fit.NoiseError > _noise)
        {
            (_noise, _noisiestVariances) = (fit.NoiseError, (fit.First.Variance, fit.Last.Variance));
        }
    }

    /// <summary>One look at the walls. While x is certain, their rounding counts against their distance.</summary>
    public void NoteLook(WallPoint point)
    {
        double root = Math.Sqrt(point.Variance), nearest = Math.Min(Math.Abs(point.Lower), Math.Abs(point.Upper));
        if (root > 0)
        {
            _noise = Math.Max(_noise, point.Noise / root * Gaussian.Density(nearest / root));
        }
        else
        {
            _startNoise = Math.Max(_startNoise, point.Noise / nearest);
        }
    }

    public void NoteStretch(WallPoint first, WallPoint last, bool isIgnored)
    {
        _lower.NoteStretch(first, last, isIgnored);
        _upper.NoteStretch(first, last, isIgnored);
    }

    public void NoteJump(WallPoint from, WallPoint to)
    {
        _lower.NoteJump(from.Lower, to);
        _upper.NoteJump(from.Upper, to);
    }
}
