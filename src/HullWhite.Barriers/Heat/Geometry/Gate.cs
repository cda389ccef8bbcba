using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// A stage on which the variance stands still, so that the walls jump: a step, the edge of a window, a monitoring date,
/// or a stretch of zero volatility. Whatever lies beyond the tightest level reached is absorbed at once.
/// </summary>
internal sealed class Gate(Walls walls, double tilt) : Stage
{
    /// <summary>Variances that differ by less than this share count as equal.</summary>
    public const double Stillness = 1e-13;

    // The tightest levels up to each time. The walls are monotone in between.
    private readonly List<(double Time, double Lower, double Upper)> _levels = new(1);

    public required double Variance { get; init; }

    public double End => _levels[^1].Time;

    public double Lower => _levels[^1].Lower;

    public double Upper => _levels[^1].Upper;

    public bool Holds(double variance) => variance - Variance <= Stillness * variance;

    public void Add(double time, WallPoint point)
    {
        // While x is certain, a wall within rounding of it has touched it.
        double margin = Variance == 0 ? point.Noise : 0;
        (double lower, double upper) = (point.Lower + margin, point.Upper - margin);
        _levels.Add(_levels.Count == 0 ? (time, lower, upper) : (time, Math.Max(Lower, lower), Math.Min(Upper, upper)));
    }

    /// <summary>Cuts a claim to what is still alive at its expiry, which is not before this gate starts.</summary>
    public Claim Cut(Claim claim)
    {
        double expiry = claim.Expiry;
        (double time, double lower, double upper) = expiry >= End ? _levels[^1] : _levels.FindLast(level => level.Time <= expiry);
        if (time < expiry && expiry < End && walls.Watch.Includes(expiry))
        {
            WallPoint point = walls.At(expiry).Tilted(tilt);
            claim = claim.Within(point.Lower, point.Upper);
        }

        return claim.Within(lower, upper);
    }

    /// <summary>When a path that stands at <paramref name="x"/>, beyond one of the levels, is touched.</summary>
    public double TouchTime(double x)
    {
        int first = _levels.FindIndex(level => x <= level.Lower || x >= level.Upper);
        if (first <= 0 || walls.Watch.Dates is not null)
        {
            return _levels[first < 0 ? ^1 : first].Time;
        }

        return Search.FirstTrue(
            time => walls.At(time).Tilted(tilt) is var point && (x <= point.Lower || x >= point.Upper), _levels[first - 1].Time, _levels[first].Time);
    }
}
