using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>The variance and the two walls at one time. A missing wall is at infinity. <paramref name="Noise"/> bounds the rounding in the walls.</summary>
internal readonly record struct WallPoint(double Variance, double Lower, double Upper, double Noise)
{
    /// <summary>The largest move of a wall that is rounding, and no jump.</summary>
    public double Slack => 4 * Noise + 1e-13 * Math.Sqrt(Variance);

    public double this[Side side] => side == Side.Lower ? Lower : Upper;

    /// <summary>The same walls after the change of measure that adds <paramref name="tilt"/>·v to x.</summary>
    public WallPoint Tilted(double tilt) => new(Variance, Lower + tilt * Variance, Upper + tilt * Variance, Noise + 2e-16 * Math.Abs(tilt * Variance));
}

/// <summary>When the walls absorb: throughout [From, To], or only on the dates if there are any.</summary>
internal readonly record struct Watch(double From, double To, double[]? Dates = null)
{
    public static Watch Always { get; } = new(0, double.PositiveInfinity);

    public bool Includes(double time) => Dates is null ? From <= time && time <= To : Array.BinarySearch(Dates, time) >= 0;

    public bool Covers(double horizon) => Dates is null && From == 0 && To >= horizon;
}

/// <summary>Absorbing walls for a Brownian motion x that starts at 0 and has variance v(t) at time t.</summary>
internal abstract class Walls
{
    public abstract Watch Watch { get; }

    /// <summary>The sorted times at which a wall, the variance or the reward may jump or have a kink.</summary>
    public abstract ReadOnlySpan<double> Knots { get; }

    /// <summary>The longest stretch that one polynomial may stand for. It is finite when a caller's function could hide a feature between samples.</summary>
    public abstract double LongestSegment { get; }

    /// <summary>Whether a wall may stand somewhere at a knot that is neither of its limits there.</summary>
    public virtual bool CountsAtKnots => false;

    public abstract WallPoint At(double time);

    /// <summary>Unlike <see cref="At"/>, this may be asked outside the watch.</summary>
    public abstract double VarianceAt(double time);

    /// <summary>What a touch at this time pays, as a function of x.</summary>
    public virtual Term Reward(double time) => new(1, 0);
}
