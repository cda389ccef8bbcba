using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// A stage on which the variance stands still, so that the walls jump: a step, the edge of a window, a monitoring date,
/// or a stretch of zero volatility. Whatever lies beyond the tightest place that a wall reaches is absorbed at once.
/// </summary>
internal sealed class Gate(Walls walls, double tilt) : Stage
{
    // The tightest places up to each time. The walls are monotone in between.
    private Bounds _latest = new(double.NaN, double.NegativeInfinity, double.PositiveInfinity);
    private List<Bounds>? _earlier;

    public required double Variance { get; init; }

    public double End => _latest.Time;

    public double Lower => _latest.Lower;

    public double Upper => _latest.Upper;

    /// <summary>The places that were the tightest at some earlier time.</summary>
    public IEnumerable<double> EarlierPlaces =>
        _earlier?.SelectMany(bounds => (double[])[bounds.Lower, bounds.Upper]) ?? [];

    public double this[Side side] => side == Side.Lower ? Lower : Upper;

    /// <summary>When a wall came to a place that was its tightest so far.</summary>
    public double TimeOf(Side side, double place) =>
        FirstTime(bounds => side == Side.Lower ? bounds.Lower >= place : bounds.Upper <= place).Time;

    /// <summary>Whether a later variance is still this gate's.</summary>
    public bool Holds(double variance) => variance - Variance <= Rounding.SameVariance * variance;

    public void Add(double time, WallPoint point)
    {
        if (End < time || (End == time && (point.Lower > Lower || point.Upper < Upper)))
        {
            (_earlier ??= []).Add(_latest);
        }

        // While x is certain, a wall within rounding of it has touched it.
        double margin = Variance == 0 ? point.Noise : 0;
        _latest = new Bounds(time, Math.Max(Lower, point.Lower + margin), Math.Min(Upper, point.Upper - margin));
    }

    /// <summary>When a path that stands at <paramref name="x"/>, beyond one of the walls, is touched.</summary>
    public double TouchTime(double x)
    {
        (double safe, double touched) = FirstTime(bounds => x <= bounds.Lower || x >= bounds.Upper);
        bool IsTouched(double time) => walls.At(time, tilt) is var point && (x <= point.Lower || x >= point.Upper);
        return safe < touched && walls.Watch.Dates is null ? Search.FirstTrue(IsTouched, safe, touched) : touched;
    }

    /// <summary>The first time whose bounds are tight enough, or else the last; and the time before, if any.</summary>
    private (double Before, double Time) FirstTime(Predicate<Bounds> isTight)
    {
        List<Bounds> earlier = _earlier ?? [];
        int low = Search.FirstIndex(earlier.Count, i => isTight(earlier[i]));
        double time = low < earlier.Count ? earlier[low].Time : End;
        return (low > 0 ? earlier[low - 1].Time : time, time);
    }

    private readonly record struct Bounds(double Time, double Lower, double Upper);
}
