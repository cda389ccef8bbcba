namespace HullWhite.Barriers.Heat;

/// <summary>
/// A value with its error estimate and, if they were asked for, its two derivatives by the starting point.
/// </summary>
internal readonly record struct Solution(double Value, double Error, double Slope = 0, double Curvature = 0)
{
    public static Solution operator +(Solution a, Solution b) =>
        new(a.Value + b.Value, a.Error + b.Error, a.Slope + b.Slope, a.Curvature + b.Curvature);

    public static Solution operator -(Solution a, Solution b) => a + -1 * b;

    public static Solution operator *(double factor, Solution a) =>
        new(factor * a.Value, Math.Abs(factor) * a.Error, factor * a.Slope, factor * a.Curvature);

    /// <summary>Multiplies by exp(−tilt·x), which undoes a change of measure.</summary>
    public Solution Untilted(double tilt) =>
        new(Value, Error, Slope - tilt * Value, Curvature - tilt * (2 * Slope - tilt * Value));
}
