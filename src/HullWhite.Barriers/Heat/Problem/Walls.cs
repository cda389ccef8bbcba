using System.Numerics;
using System.Runtime.CompilerServices;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// The variance and the walls at one time, with a bound on their rounding. A missing wall is at infinity.
/// </summary>
internal readonly record struct WallPoint(double Variance, double Lower, double Upper, double Noise)
{
    /// <summary>Derived: the noise of two points, with a margin of two.</summary>
    public const double SlackPerNoise = 4;

    // Derived: a wall that moves by three standard deviations of a step barely feels that step's variance.
    private const double NearSquareDeviations = 9;

    /// <summary>The largest move of a wall that is rounding, and no jump.</summary>
    public double Slack => SlackPerNoise * Noise + Rounding.Finest * Math.Sqrt(Variance);

    /// <summary>The distance from the start to the nearer wall; negative if the start lies beyond it.</summary>
    public double Clearance => Math.Min(-Lower, Upper);

    public double this[Side side] => side == Side.Lower ? Lower : Upper;

    /// <summary>
    /// A faint step is known only to the rounding of the variance. That is like a move of a wall that has kept within
    /// a few of its standard deviations.
    /// </summary>
    public double StepNoiseAfter(in WallPoint before)
    {
        double added = Variance - before.Variance;
        double move = double.MinNumber(Math.Abs(Lower - before.Lower), Math.Abs(Upper - before.Upper));
        return move * move < NearSquareDeviations * added ? Rounding.Unit * Variance / (4 * Math.Sqrt(added)) : 0;
    }

    /// <summary>
    /// While x is certain, a wall within rounding of it has touched it, and any other is out of reach.
    /// </summary>
    public WallPoint Settled() => Variance >= Rounding.Underflow ? this : this with
    {
        Lower = Lower + Noise >= 0 ? double.PositiveInfinity : double.NegativeInfinity,
        Upper = Upper - Noise <= 0 ? double.NegativeInfinity : double.PositiveInfinity,
    };
}

/// <summary>A <see cref="WallPoint"/> in each lane.</summary>
internal readonly record struct WallLanes(
    Vector<double> Variance, Vector<double> Lower, Vector<double> Upper, Vector<double> Noise)
{
    public WallPoint this[int lane] => new(Variance[lane], Lower[lane], Upper[lane], Noise[lane]);

    /// <summary>The same walls after the change of measure that adds <paramref name="tilt"/>·v to x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WallLanes Tilted(double tilt)
    {
        Vector<double> shift = Variance * tilt;
        return new(Variance, Lower + shift, Upper + shift, Noise + Vector.Abs(shift) * Rounding.Unit);
    }
}

/// <summary>When the walls absorb: throughout [From, To], or only on the dates if there are any.</summary>
internal readonly record struct Watch(double From, double To, double[]? Dates = null)
{
    public static Watch Always { get; } = new(0, double.PositiveInfinity);

    public bool Includes(double time) =>
        Dates is null ? From <= time && time <= To : Array.BinarySearch(Dates, time) >= 0;

    public bool Covers(double horizon) => Dates is null && From == 0 && To >= horizon;
}

/// <summary>Absorbing walls for a Brownian motion x that starts at 0 and has variance v(t) at time t.</summary>
internal abstract class Walls
{
    public abstract Watch Watch { get; }

    /// <summary>The sorted times at which a wall, the variance or the reward may jump or have a kink.</summary>
    public abstract ReadOnlySpan<double> Knots { get; }

    /// <summary>
    /// The longest stretch that one polynomial may stand for. It is finite when a caller's function could hide a
    /// feature between samples.
    /// </summary>
    public abstract double LongestSegment { get; }

    /// <summary>Whether a wall may stand somewhere at a knot that is neither of its limits there.</summary>
    public virtual bool CountsAtKnots => false;

    /// <summary>The change of measure that these walls have had already.</summary>
    public virtual double Tilt => 0;

    /// <summary>When a wall came to the place that it has on a date.</summary>
    public virtual double TimeOfCut(Side side, double date) => date;

    /// <summary>The walls at times that do not fall from lane to lane.</summary>
    public abstract WallLanes At(Vector<double> times);

    public WallPoint At(double time, double tilt = 0) => At(Vector.Create(time)).Tilted(tilt)[0];

    /// <summary>Unlike the walls, this may be asked for outside the watch.</summary>
    public abstract double VarianceAt(double time);

    /// <summary>
    /// What a touch pays at each time, as a function of x: the amount and the slope of a <see cref="Term"/>.
    /// </summary>
    public virtual (Vector<double> Amount, Vector<double> Slope) Reward(Vector<double> times) =>
        (Vector<double>.One, default);

    public Term Reward(double time)
    {
        (Vector<double> amount, Vector<double> slope) = Reward(Vector.Create(time));
        return new Term(amount[0], slope[0]);
    }
}
