namespace HullWhite.Barriers.Reference;

/// <summary>An open interval of the short rate's deviation. An end that no barrier sets is infinite.</summary>
internal readonly record struct Interval(double Low, double High)
{
    public static Interval Everything => new(double.NegativeInfinity, double.PositiveInfinity);

    public bool Contains(double deviation) => Low < deviation && deviation < High;

    public Interval Intersect(Interval other) => new(Math.Max(Low, other.Low), Math.Min(High, other.High));

    /// <summary>Whether the ends differ by no more than the rounding in a barrier's position.</summary>
    public bool Matches(Interval other) => Near(Low, other.Low) && Near(High, other.High);

    private static bool Near(double one, double other) => one == other || Math.Abs(one - other) < 1e-11;
}
