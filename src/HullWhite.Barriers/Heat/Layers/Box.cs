namespace HullWhite.Barriers.Heat;

/// <summary>A range of clock and of place that holds some sources.</summary>
internal readonly record struct Box(double Early, double Late, double Low, double High)
{
    /// <summary>
    /// Fitted: a box is far from a clock if half its length is at most this share of the age of its centre.
    /// </summary>
    public const double FarLength = 0.25;

    /// <summary>Fitted: and if half its width is at most this many standard deviations at that age.</summary>
    public const double FarWidth = 0.4;

    public double Clock => 0.5 * (Early + Late);

    public double Place => 0.5 * (Low + High);

    /// <summary>The clock from which it is far.</summary>
    public double FarFrom => Clock + double.MaxNative(
        (Late - Early) * (0.5 / FarLength), (High - Low) * (High - Low) * (0.25 / (FarWidth * FarWidth)));

    public Box Join(in Box other) => new(
        double.MinNative(Early, other.Early),
        double.MaxNative(Late, other.Late),
        double.MinNative(Low, other.Low),
        double.MaxNative(High, other.High));
}
