using System.Numerics;
using System.Runtime.CompilerServices;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// A stage on which the variance and the walls are polynomials in the position z = (t − Start)/(End − Start).
/// </summary>
internal sealed class Segment(in WallPoint first, in WallPoint last, Block powers, int terms, Side firstSide, int walls)
    : Stage
{
    public readonly WallPoint First = first;
    public readonly WallPoint Last = last;

    public required double End { get; init; }

    /// <summary>Whether it carries on from the segment before with no kink.</summary>
    public required bool Continues { get; init; }

    public double Length => End - Start;

    /// <summary>The number of active walls: those that are there, and within reach.</summary>
    public int Walls => walls;

    public ReadOnlySpan<double> Variance => Polynomial(0);

    /// <summary>The active walls come lower first.</summary>
    public Side SideOf(int wall) => firstSide + wall;

    public bool Has(Side side) => (uint)(side - firstSide) < (uint)walls;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> Wall(Side side) => Polynomial(1 + side - firstSide);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double VarianceAt(double position) =>
        position == 0 ? First.Variance : position == 1 ? Last.Variance : Horner.Value(Variance, position);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double PlaceAt(Side side, double position) =>
        position == 0 ? First[side] : position == 1 ? Last[side] : Horner.Value(Wall(side), position);

    /// <summary>The times of some positions, kept strictly inside.</summary>
    public Vector<double> TimesAt(Vector<double> positions)
    {
        (Vector<double> earliest, Vector<double> latest) = Interpolation.Inside(Start, End);
        return Vector.Clamp(Lanes.Fma(positions, Length, Start), earliest, latest);
    }

    /// <summary>A wall's motion over the variance added.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double MeanSpeed(Side side) => (Last[side] - First[side]) / (Last.Variance - First.Variance);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<double> Polynomial(int index) => powers.Numbers.Slice(index * Lanes.Padded(terms), terms);
}
