using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// A stage on which the variance stands still, so that the walls jump: a step, the edge of a window, a monitoring date,
/// or a stretch of zero volatility. Whatever lies beyond the tightest level reached is absorbed at once.
/// </summary>
internal sealed class Gate(Walls walls, double tilt) : Stage
{
    /// <summary>Variances that differ by less than this share count as equal.</summary>
    public const double Stillness = 1e-12;

    // The tightest levels up to each time. The walls are monotone in between.
    private (double Time, double Lower, double Upper) _latest = (double.NaN, double.NegativeInfinity, double.PositiveInfinity);
    private List<(double Time, double Lower, double Upper)>? _earlier;

    public required double Variance { get; init; }

    public double End => _latest.Time;

    public double Lower => _latest.Lower;

    public double Upper => _latest.Upper;

    /// <summary>Whether this is one look at the walls, and no more.</summary>
    public bool IsInstant => _earlier is null;

    /// <summary>The levels that were the tightest at some earlier look.</summary>
    public IEnumerable<double> Levels => _earlier?.SelectMany(level => (double[])[level.Lower, level.Upper]) ?? [];

    public bool Holds(double variance) => variance - Variance <= Stillness * variance;

    public void Add(double time, WallPoint point)
    {
        // While x is certain, a wall within rounding of it has touched it.
        double margin = Variance == 0 ? point.Noise : 0;
        if (End < time || (End == time && (point.Lower > Lower || point.Upper < Upper)))
        {
            (_earlier ??= []).Add(_latest);
        }

        _latest = (time, Math.Max(Lower, point.Lower + margin), Math.Min(Upper, point.Upper - margin));
    }

    /// <summary>Cuts claims to what is still alive at their shared expiry, which is not before this gate starts.</summary>
    public void Cut(Span<Claim> claims)
    {
        double expiry = claims[0].Expiry;
        (double time, double lower, double upper) = LevelsBy(expiry);
        if (time < expiry && expiry < End && walls.Watch.Includes(expiry))
        {
            WallPoint point = walls.At(expiry).Tilted(tilt);
            (lower, upper) = (Math.Max(lower, point.Lower), Math.Min(upper, point.Upper));
        }

        foreach (ref Claim claim in claims)
        {
            claim = claim.Within(lower, upper);
        }
    }

    /// <summary>When a path that stands at <paramref name="x"/>, beyond one of the levels, is touched.</summary>
    public double TouchTime(double x)
    {
        int safe = _earlier?.FindLastIndex(level => level.Lower < x && x < level.Upper) ?? -1;
        double touched = safe + 1 < _earlier?.Count ? _earlier[safe + 1].Time : End;
        return safe < 0 || _earlier is null || walls.Watch.Dates is not null
            ? touched
            : Search.FirstTrue(time => walls.At(time).Tilted(tilt) is var point && (x <= point.Lower || x >= point.Upper), _earlier[safe].Time, touched);
    }

    private (double Time, double Lower, double Upper) LevelsBy(double time)
    {
        int index = _earlier is null || time >= End ? -1 : _earlier.Count - 1;
        while (index > 0 && _earlier?[index].Time > time)
        {
            index--;
        }

        return index < 0 || _earlier is null ? _latest : _earlier[index];
    }
}
