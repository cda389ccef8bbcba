using System.Numerics;
using System.Runtime.CompilerServices;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// How many Gauss points an integral of the heat kernel needs. The depth is the logarithm of what is at stake over the
/// error allowed. A rule of n points gains a depth of 2n·ln ρ, where ρ names the largest Bernstein ellipse on which the
/// integrand is bounded, so each cost is a number of points for one unit of depth.
/// </summary>
internal static class QuadratureCost
{
    /// <summary>Fitted: a curve stays within this share of the distance between its ends from their middle.</summary>
    public const double Bulge = 0.55;

    /// <summary>
    /// Derived: a rule over less than this range of the logarithm is laid out evenly, which then costs no more.
    /// </summary>
    public const double LeastGradedSpan = 0.1;

    // Fitted to the error (e/4)²ⁿ/n! for a Gaussian over e standard deviations: n = depth·(Base + PerDeviation·e) + e.
    private const double Base = 0.1;
    private const double PerDeviation = 0.07;

    // Derived: for a singularity at a distance g beyond an interval of length 1, 1/(2·ln ρ) is about 1/(4√g).
    private const double PerNearness = 0.23;

    // Fitted, for a singularity of the kernel and a smooth density: times the root of the range of the logarithm.
    private const double PerRootSpan = 0.34;

    // Derived: off the wall the kernel sets in like exp(−1/age), which is bounded only within π/2 of the logarithm's
    // axis.
    private const double PerSpanOffWall = 0.5 / Math.PI;

    /// <summary>Derived: a rule gains nothing beyond this depth, which is past the rounding of its sum.</summary>
    public const double MostDepth = 40;

    /// <summary>The depth for what is at stake over the error allowed.</summary>
    public static double DepthOf(double stake) => stake > 1 ? double.MinNative(Rough.Log(stake), MostDepth) : 0;

    /// <summary>The points for a Gaussian factor that spans some standard deviations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> OfGaussian(Vector<double> depth, Vector<double> deviations) =>
        Lanes.Fma(depth, Lanes.Fma(deviations, PerDeviation, Base), deviations);

    /// <summary>Whether some points pay for a singularity that lies a gap beyond an interval of some length.</summary>
    public static bool IsPlainEnough(double points, double depth, double length, double gap) =>
        points >= 0 && points * points * gap >= depth * depth * (PerNearness * PerNearness) * length;

    /// <summary>
    /// The cost of a singularity for a rule that is even in the logarithm of the distance, over this range of it.
    /// </summary>
    public static double OfGradedRule(double span, bool isOffWall = false) =>
        double.MaxNative(PerRootSpan * Math.Sqrt(span), isOffWall ? PerSpanOffWall * span : 0);

    /// <summary>
    /// The points for the density itself, on a share of its series' interval. A graded rule is sparse at its far end.
    /// </summary>
    public static double OfSeries(int order, double share, double span) =>
        (order - 2) * Math.Sqrt(share) * (1 + OfGradedRule(span));

    /// <summary>
    /// The gap after a layer from which a plain rule of so many points is enough, wherever the target lies.
    /// </summary>
    public static double DistantGap(int points, double depth, double length, double motion)
    {
        depth = double.MaxNative(depth, 1);
        double root =
            (depth * (PerNearness * Math.Sqrt(length) + PerDeviation * motion) + motion) / (points - Base * depth);
        return root >= 0 ? root * root : double.PositiveInfinity;
    }

    /// <summary>
    /// The depth by which coefficient <paramref name="order"/> of such an integrand lies below its first.
    /// </summary>
    public static double DepthOfCoefficient(int order, double nearness, double deviations) =>
        Math.Max(
            0, (0.5 * order - deviations) / (Base + PerDeviation * deviations + PerNearness * Math.Sqrt(nearness)));
}
