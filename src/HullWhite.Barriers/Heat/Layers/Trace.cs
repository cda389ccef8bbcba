using System.Runtime.CompilerServices;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// The two ends of a layer in clock and place. The clock is the variance, negated when marching backward. The length is
/// the difference of the clocks, without their rounding.
/// </summary>
internal readonly record struct Trace(
    double StartClock, double EndClock, double Length, double StartPlace, double EndPlace)
{
    public double Motion => Math.Abs(EndPlace - StartPlace);

    public double LeastVariance => double.MinNative(Math.Abs(StartClock), Math.Abs(EndClock));

    public double MostVariance => double.MaxNative(Math.Abs(StartClock), Math.Abs(EndClock));

    /// <summary>How far the places between the ends stay from an interval.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double DistanceTo(double from, double to) => double.MaxNative(
        0,
        double.MaxNative(from - double.MaxNative(StartPlace, EndPlace), double.MinNative(StartPlace, EndPlace) - to));
}
