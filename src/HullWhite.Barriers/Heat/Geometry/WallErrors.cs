using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// What a corridor gets wrong about the true walls: their fit, their rounding, and variance too faint to follow.
/// </summary>
internal struct WallErrors()
{
    private FaintVariance _lower = new(Side.Lower);
    private FaintVariance _upper = new(Side.Upper);
    private double _fit;

    /// <summary>The error of the fit and of faint variance, as a share of the payoff.</summary>
    public readonly double Shape => _fit + _lower.Error + _upper.Error;

    /// <summary>The error from the rounding of the walls, as a share of the payoff.</summary>
    public double Noise { get; private set; }

    /// <summary>The rounding of the walls while x is certain, over their distance from it.</summary>
    public double StartNoise { get; private set; }

    /// <summary>Adds a share of the payoff.</summary>
    public void Add(double share) => _fit += share;

    public void NoteFit(double error, double noise)
    {
        _fit += error;
        Noise = Math.Max(Noise, noise);
    }

    /// <summary>The walls count at one instant.</summary>
    public void NoteInstant(WallPoint point)
    {
        double root = Math.Sqrt(point.Variance), nearest = Math.Min(Math.Abs(point.Lower), Math.Abs(point.Upper));
        if (root > 0)
        {
            double density = Gaussian.Peak * Rough.Exp(-0.5 * nearest * nearest / point.Variance);
            Noise = Math.Max(Noise, point.Noise / root * density);
        }
        else
        {
            StartNoise = Math.Max(StartNoise, point.Noise / nearest);
        }
    }

    public void NoteStretch(in WallPoint first, in WallPoint last, bool isIgnored)
    {
        _lower.NoteStretch(first, last, isIgnored);
        _upper.NoteStretch(first, last, isIgnored);
    }

    public void NoteJump(in WallPoint from, in WallPoint to)
    {
        _lower.NoteJump(from.Lower, to);
        _upper.NoteJump(from.Upper, to);
    }
}
