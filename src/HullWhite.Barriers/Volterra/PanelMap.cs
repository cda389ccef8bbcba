using System.Numerics;
using System.Runtime.CompilerServices;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Volterra;

/// <summary>
/// Places a parameter u in [0, 1] on a panel, between two positions. It is linear in the square root of the time since
/// the last kink, in which the flux is smooth. The bend is 1 on a panel that starts at the kink, and tends to 0 far
/// from it.
/// </summary>
internal readonly record struct PanelMap(double Start, double End, double Bend)
{
    /// <summary>The position at u.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> At(Vector<double> u) => Vector.Create(Start) + Step(u, u);

    /// <summary>The position at u less the position at u − <paramref name="back"/>, without cancellation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Step(Vector<double> u, Vector<double> back) =>
        back * (End - Start) * Lanes.Fma(u + u - back, Bend, 1 - Bend);

    /// <summary>The size of the derivative of the position by u.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Rate(Vector<double> u) => Lanes.Fma(u, 2 * Bend, 1 - Bend) * Math.Abs(End - Start);

    /// <summary>The u at a position strictly inside the panel, or at its end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Invert(Vector<double> position)
    {
        Vector<double> share = (position - Vector.Create(Start)) / (End - Start);
        double linear = 1 - Bend;
        return 2 * share / (Vector.Create(linear) + Vector.SquareRoot(Lanes.Fma(share, 4 * Bend, linear * linear)));
    }
}
