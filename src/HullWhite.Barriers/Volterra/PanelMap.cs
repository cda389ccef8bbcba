using System.Numerics;
using System.Runtime.CompilerServices;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Volterra;

/// <summary>
/// Places x in [0, 1] on a panel from <paramref name="Start"/> to <paramref name="End"/>, so that x is linear in u, the square root of the
/// time since the last kink; the density is smooth in u. <paramref name="Bend"/> is 1 on a panel that starts at the kink, and tends to 0 far from it.
/// </summary>
internal readonly record struct PanelMap(double Start, double End, double Bend)
{
    /// <summary>The position at x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> At(Vector<double> x) => Vector.Create(Start) + Step(x, x);

    /// <summary>The position at x less the position at x − <paramref name="back"/>, without cancellation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Step(Vector<double> x, Vector<double> back) => back * Lanes.Fma(x + x - back, Bend, 1 - Bend) * (End - Start);

    /// <summary>The derivative of the position by x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Speed(Vector<double> x) => Lanes.Fma(x, 2 * Bend, 1 - Bend) * (End - Start);

    /// <summary>The x at a position.</summary>
    public double Invert(double position)
    {
        double share = Math.Clamp((position - Start) / (End - Start), 0, 1), linear = 1 - Bend;
        return share == 0 ? 0 : 2 * share / (linear + Math.Sqrt(linear * linear + 4 * Bend * share));
    }
}
