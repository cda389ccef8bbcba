using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// A stage on which the variance stands still, so that the walls jump: a step, the edge of a window, or a stretch of
/// zero volatility. Whatever lies beyond the tightest place that a wall reaches is absorbed at once.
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
        (double safe, double touched) = VisitsAround(x);
        bool IsTouched(double time) => walls.At(time, tilt) is var point && (x <= point.Lower || x >= point.Upper);
        return safe < touched ? Search.FirstTrue(IsTouched, safe, touched) : touched;
    }

    /// <summary>Times before and after that, between which the walls are monotone.</summary>
    public (double Safe, double Touched) VisitsAround(double x) =>
        FirstTime(bounds => x <= bounds.Lower || x >= bounds.Upper);

    /// <summary>
    /// Times between which the tightest places are smooth: the knots, and where a wall starts or stops taking new
    /// ground, and where the walls' grounds meet.
    /// </summary>
    public List<double> Kinks()
    {
        List<Bounds> visits = [.. _earlier ?? [], _latest];
        List<double> kinks = [End, .. Search.Before(walls.Knots, End)[Search.CountBefore(walls.Knots, Start)..]];
        for (int i = 1; i < visits.Count; i++)
        {
            Bounds before = visits[i - 1];
            double When(Func<WallPoint, bool> holds) =>
                Search.FirstTrue(time => holds(walls.At(time, tilt)), before.Time, visits[i].Time);
            foreach (Side side in Sides.Both)
            {
                bool Gains(int visit) => visit > 0 && visits[visit][side] != visits[visit - 1][side];
                if (Gains(i) != Gains(i - 1))
                {
                    kinks.Add(Gains(i) ? When(point => side.Inward() * (point[side] - before[side]) > 0) : before.Time);
                }
            }

            if (visits[i].Lower >= visits[i].Upper)
            {
                kinks.Add(When(point => Math.Max(before.Lower, point.Lower) >= Math.Min(before.Upper, point.Upper)));
            }
        }

        return kinks;
    }

    /// <summary>The first time whose bounds are tight enough, or else the last; and the time before, if any.</summary>
    private (double Before, double Time) FirstTime(Predicate<Bounds> isTight)
    {
        List<Bounds> earlier = _earlier ?? [];
        int low = Search.FirstIndex(earlier.Count, i => isTight(earlier[i]));
        double time = low < earlier.Count ? earlier[low].Time : End;
        return (low > 0 ? earlier[low - 1].Time : time, time);
    }

    private readonly record struct Bounds(double Time, double Lower, double Upper)
    {
        public double this[Side side] => side == Side.Lower ? Lower : Upper;
    }
}
