using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>Samples the walls on one stretch, judges whether polynomials can stand for them, and makes those polynomials.</summary>
internal ref struct SegmentFit
{
    public const int Scratch = 3 * Chebyshev.MaxPoints;

    // Limits of shape. Within them a panel's nodes cannot miss a feature of the walls.
    private const double MostRateChange = 30;
    private const double MostDecay = 50;

    // The noise is a bound, and mostly the same at all times. To drop coefficients up to all of it would add more error than it removes.
    private const double DroppedNoise = 0.1;

    private readonly Walls _walls;
    private readonly double _tilt;
    private readonly double _from;
    private readonly double _to;
    private readonly Plan _plan;
    private readonly Span<WallPoint> _points;
    private readonly Span<double> _series;
    private Chebyshev _grid = Chebyshev.Coarse;
    private bool _hasLower;
    private bool _hasUpper;
    private double _wallWeight;
    private double _varianceWeight;
    private double _wallNoise;
    private double _lag;

    public SegmentFit(Walls walls, double tilt, double from, double to, Plan plan, Span<WallPoint> points, Span<double> scratch)
    {
        (_walls, _tilt, _from, _to, _plan) = (walls, tilt, from, to, plan);
        _points = points;
        _series = scratch;
        Sample(first: 0);
    }

    public readonly WallPoint First => _points[0];

    public readonly WallPoint Last => _points[^1];

    public readonly bool HasWalls => _hasLower || _hasUpper;

    public double Error { get; private set; }

    public double NoiseError { get; private set; }

    /// <summary>∫ π²/(2·width²) dv: between two walls, the norm of the density falls at least as exp(−Decay).</summary>
    public double Decay { get; private set; }

    /// <summary>When a wall has passed every path.</summary>
    public double DeadFrom { get; private set; } = double.PositiveInfinity;

    private readonly double Length => Last.Variance - First.Variance;

    /// <summary>The rounding of the sample times, as a share of the stretch.</summary>
    private readonly double TimeNoise => 1e-15 * _to / (_to - _from);

    private readonly double VarianceNoise => 2e-15 * Last.Variance + Length * TimeNoise;

    private readonly int Skip => _grid == Chebyshev.Coarse ? 2 : 1;

    /// <summary>Joins the stretch exactly to what came before, taking over any variance that a gate left out.</summary>
    public void StartFrom(WallPoint point)
    {
        (_lag, _points[0]) = (First.Variance - point.Variance, point);
        SpreadLag(first: 2);
    }

    public bool IsAccurate(double allowance)
    {
        if (double.IsFinite(_walls.LongestSegment))
        {
            Refine();
        }

        (_hasLower, _hasUpper) = (IsInReach(Side.Lower), IsInReach(Side.Upper));
        if (!HasWalls)
        {
            return true;
        }

        if (_plan.Judge(IsWellShaped() ? 0 : double.PositiveInfinity) > 1)
        {
            return false;
        }

        while (_plan.Judge(Fit() / allowance) is not <= 1)
        {
            if (_grid == Chebyshev.Fine)
            {
                return false;
            }

            Refine();
        }

        return true;
    }

    public Segment ToSegment(Segment? previous, double allowance) => new()
    {
        Start = _from,
        End = _to,
        EndVariance = Last.Variance,
        Variance = ToPowers(Series(null), First.Variance, Last.Variance, _varianceWeight, allowance, VarianceNoise, 1e-7 * Length),
        Lower = _hasLower ? ToPowers(Series(Side.Lower), First.Lower, Last.Lower, _wallWeight, allowance, DroppedNoise * _wallNoise) : ArraySegment<double>.Empty,
        Upper = _hasUpper ? ToPowers(Series(Side.Upper), First.Upper, Last.Upper, _wallWeight, allowance, DroppedNoise * _wallNoise) : ArraySegment<double>.Empty,
        Continues = previous is not null && previous.Lower.Count > 0 == _hasLower && previous.Upper.Count > 0 == _hasUpper,
    };

    private readonly bool Has(Side side) => side == Side.Lower ? _hasLower : _hasUpper;

    private readonly Span<double> Series(Side? side) => _series.Slice((side is null ? 2 : (int)side) * Chebyshev.MaxPoints, _grid.Points);

    private void Refine()
    {
        _grid = Chebyshev.Fine;
        Sample(first: 1);
        SpreadLag(first: 1);
    }

    /// <summary>The lag fades like a square, so that the stretch ends without a kink.</summary>
    private readonly void SpreadLag(int first)
    {
        for (int j = first; j < _points.Length - 1 && _lag != 0; j += 2)
        {
            double left = 1 - Chebyshev.Fine.Nodes[j];
            _points[j] = _points[j] with { Variance = _points[j].Variance - left * left * _lag };
        }
    }

    private readonly void Sample(int first)
    {
        for (int j = first; j < _points.Length; j += 2)
        {
            _points[j] = _walls.At(Chebyshev.Fine.TimeOf(j, _from, _to)).Tilted(_tilt);
        }
    }

    /// <summary>A wall is out of reach if v/distance², which stays smooth as the wall runs off to infinity, is both resolved and small.</summary>
    private readonly bool IsInReach(Side side)
    {
        Span<double> series = Series(side);
        double limit = 1 / (_plan.Reach * _plan.Reach), largest = 0, bound = 0;

        // Where the variance starts small, the ratio can peak before the first node: a wall that starts near, and leaves fast.
        if (_points[Skip].Variance >= limit * First[side] * First[side])
        {
            return true;
        }

        for (int j = 0; j < series.Length; j++)
        {
            WallPoint point = _points[j * Skip];
            double distance = -side.Inward() * point[side];
            largest = Math.Max(largest, series[j] = point.Variance / distance / distance);
            if (!(distance > 0 && largest < limit))
            {
                return true;
            }
        }

        if (largest == 0)
        {
            return false;
        }

        _grid.Fit(series, series);
        foreach (double coefficient in series)
        {
            bound += Math.Abs(coefficient);
        }

        return bound > limit || Chebyshev.Tail(series) > 0.01 * largest;
    }

    private bool IsWellShaped()
    {
        double slowest = double.PositiveInfinity, fastest = 0, root = Math.Sqrt(Last.Variance);
        for (int j = Skip; j < _points.Length; j += Skip)
        {
            (WallPoint before, WallPoint point) = (_points[j - Skip], _points[j]);
            double step = point.Variance - before.Variance, rate = step / (Chebyshev.Fine.Nodes[j] - Chebyshev.Fine.Nodes[j - Skip]);
            double width = double.MaxNative(point.Upper - point.Lower, before.Upper - before.Lower);
            (slowest, fastest) = (double.MinNative(slowest, rate), double.MaxNative(fastest, rate));
            Decay += 0.45 * Math.PI * Math.PI * step / width / width;
            if (double.MaxNative(point.Lower, -point.Upper) > _plan.Reach * Math.Sqrt(point.Variance))
            {
                DeadFrom = double.MinNative(DeadFrom, Chebyshev.Fine.TimeOf(j, _from, _to));
            }
        }

        foreach (Side side in Sides.Both)
        {
            double motion = Last[side] - First[side], mostBend = double.MaxNative(1.5 * Math.Sqrt(Length), 0.1 * Math.Abs(motion));
            for (int j = 0; j < _points.Length && Has(side); j += Skip)
            {
                double chord = First[side] + motion * (_points[j].Variance - First.Variance) / Length;
                if (!(Math.Abs(_points[j][side]) <= Plan.Farthest * root && Math.Abs(_points[j][side] - chord) <= mostBend + 4 * _points[j].Noise))
                {
                    return false;
                }
            }
        }

        return Decay <= MostDecay && fastest <= MostRateChange * slowest;
    }

    /// <summary>Fits the series, and returns the part of their error that a finer fit could remove.</summary>
    private double Fit()
    {
        double root = Math.Sqrt(Last.Variance), nearest = double.PositiveInfinity, motion = 0, wallTail = 0, most = 0, least = double.PositiveInfinity;
        Span<double> variance = Series(null);
        for (int j = 0; j < variance.Length; j++)
        {
            WallPoint point = _points[j * Skip];
            variance[j] = point.Variance;
            (Series(Side.Lower)[j], Series(Side.Upper)[j]) = (point.Lower, point.Upper);
            nearest = double.MinNative(nearest, double.MinNative(-point.Lower, point.Upper));
            (least, most) = (double.MinNative(least, point.Noise), double.MaxNative(most, point.Noise));
        }

        _grid.Fit(variance, variance);
        foreach (Side side in Sides.Both)
        {
            if (Has(side))
            {
                _grid.Fit(Series(side), Series(side));
                wallTail = Math.Max(wallTail, Chebyshev.NextCoefficient(Series(side)));
                motion = double.MaxNative(motion, Math.Abs(Last[side] - First[side]));
            }
        }

        // Moving a wall by δ changes the value by about δ/√v, times the chance of getting that far.
        // A stretch with little variance may still be a wall's peak, so it counts in full unless it is also very brief.
        double share = double.MaxNative(3000 * (_to - _from) / _to, double.MaxNative(Math.Sqrt(Length), motion) / root);
        double chance = 2.5 * Gaussian.Density(double.MaxNative(0, nearest / root - 1 - _plan.Steepness)) * double.MinNative(1, share);
        _wallWeight = (_plan.Settings.Derivatives ? 3 : 0.5) * chance / root;
        _varianceWeight = _wallWeight * (1 / root + motion / Length);
        _wallNoise = 2 * double.MinNative(most, 100 * least) + motion * TimeNoise;
        double varianceTail = Chebyshev.NextCoefficient(variance), varianceNoise = VarianceNoise;
        NoiseError = 0.25 * (_wallWeight + StartWeight(Side.Lower) + StartWeight(Side.Upper)) * _wallNoise;
        Error = _wallWeight * Math.Max(0, wallTail - _wallNoise) + _varianceWeight * Math.Max(0, varianceTail - varianceNoise);

        // However little it matters to the value, the variance must be fitted well enough to keep rising.
        return varianceTail > 1e-6 * Length + varianceNoise ? double.PositiveInfinity : Error;
    }

    /// <summary>A wall that leaves at speed m from a distance d is touched with chance exp(−2md). This is half its slope in d.</summary>
    private readonly double StartWeight(Side side)
    {
        double speed = side.Inward() * (First[side] - Last[side]) / Length;
        return First.Variance == 0 && Has(side) && speed > 0 ? speed * Math.Exp(-2 * speed * Math.Abs(First[side])) : 0;
    }

    /// <summary>Drops the coefficients that do not matter, and makes the polynomial exact at both ends.</summary>
    private ArraySegment<double> ToPowers(
        ReadOnlySpan<double> series, double first, double last, double weight, double allowance, double noise, double mostDropped = double.PositiveInfinity)
    {
        double spare = _plan.Settings.Grid is null ? double.MinNative(0.1 * allowance / weight, mostDropped) : 0;
        int count = Chebyshev.Needed(series, spare + noise);
        Error += count < series.Length ? weight * double.MinNative(spare, Math.Abs(series[count])) : 0;
        ArraySegment<double> storage = _plan.Arena.Take(count);
        Span<double> powers = storage;
        Chebyshev.ToPowers(series[..count], powers);
        powers[0] = first;
        powers[1] = last - first - Horner.Value(powers[2..], 1);
        return storage;
    }
}
