using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// Walls that are watched continuously up to the last of some expiries, as stages in order of time. Between stages x
/// diffuses freely.
/// </summary>
internal sealed class Corridor
{
    // Limits on halving stretches: in all, and more for each knot. Beyond them nothing is known of the price.
    private const int MostSplits = 20_000;
    private const int SplitsPerKnot = 50;

    // Fitted: a stretch that time cannot resolve may be passed over if it adds less than this share of the variance.
    private const double LostVariance = 1e-9;

    // Fitted: rounding is weighed as if the wall fled when its segment ends. Where it goes on smoothly, this share
    // counts.
    private const double InnerNoiseShare = 0.5;

    private readonly Walls _walls;
    private readonly double _tilt;
    private readonly Plan _plan;
    private readonly WallSamples _samples;
    private readonly SegmentFit _fit;
    private WallErrors _errors = new();
    private WallPoint _last;
    private Stage? _lastAbsorbing;
    private int _settled;
    private int _splitsLeft;

    // What two walls are known to have taken from the logarithm of the density's norm, and their distance apart.
    private double _drain;
    private double _width = double.PositiveInfinity;

    public Corridor(Walls walls, double tilt, ReadOnlySpan<double> expiries, Plan plan)
    {
        _walls = walls;
        _tilt = tilt;
        _plan = plan;
        double from = walls.Watch.From, to = Math.Min(walls.Watch.To, expiries[^1]);
        ReadOnlySpan<double> knots = Search.Before(walls.Knots, to);
        int pieces = knots.Length + expiries.Length;
        Stages = new List<Stage>(pieces + 2);
        _samples = new WallSamples(walls, tilt, plan);
        _fit = new SegmentFit(_samples, Plan.WallShare * plan.Goal / plan.Scale / pieces, plan);
        _splitsLeft = MostSplits + SplitsPerKnot * pieces;
        if (from <= to)
        {
            AddWatch(from, to, knots, expiries);
        }

        SettleUnwatched(expiries, double.PositiveInfinity);
    }

    public List<Stage> Stages { get; }

    /// <summary>By how many standard deviations the walls advance while they keep pace with the spread of x.</summary>
    public double Advance { get; private set; }

    /// <summary>The number of segments and gates.</summary>
    public int AbsorbingStages => Stages.Count - _settled;

    /// <summary>The time from which no path survives, to within the goal. No later expiry has a settlement.</summary>
    public double DeadFrom { get; private set; } = double.PositiveInfinity;

    /// <summary>The gate on which x is touched while it is still certain, if any.</summary>
    public Gate? CertainTouch =>
        Stages.Find(stage => stage is not Settlement) is Gate { Variance: 0 } first
            and ({ Lower: >= 0 } or { Upper: <= 0 }) ? first : null;

    public ref readonly WallErrors Errors => ref _errors;

    private bool IsDead => double.IsFinite(DeadFrom);

    private bool IsStillAt(double variance) => variance - _last.Variance <= 2 * Rounding.SameVariance * variance;

    private void AddWatch(double from, double to, ReadOnlySpan<double> knots, ReadOnlySpan<double> expiries)
    {
        SettleUnwatched(expiries, from);
        Open(from, _walls.At(from, _tilt));
        bool afterKnot = true;
        for (int next = Search.CountBefore(knots, Math.BitIncrement(from)); !IsDead;)
        {
            bool isAtKnot = afterKnot && _walls.CountsAtKnots && from > 0;
            if ((from == to || isAtKnot) && _walls.At(from, _tilt) is var point && HasJumped(point))
            {
                AbsorbJump(from, from, point);
            }

            if (expiries[_settled] == from)
            {
                Settle(from, _last);
            }

            if (from == to)
            {
                break;
            }

            double knot = next < knots.Length ? knots[next] : to, end = Math.Min(knot, expiries[_settled]);
            AddPiece(from, end, afterKnot);
            afterKnot = end == knot;
            next += afterKnot ? 1 : 0;
            from = end;
        }

        if (_settled < expiries.Length)
        {
            Absorb(to, _last);
        }
    }

    private void SettleUnwatched(ReadOnlySpan<double> expiries, double before)
    {
        while (_settled < expiries.Length && expiries[_settled] < before && !IsDead)
        {
            double variance = Math.Max(_walls.VarianceAt(expiries[_settled]), _last.Variance);
            Settle(expiries[_settled], new WallPoint(variance, double.NegativeInfinity, double.PositiveInfinity, 0));
        }
    }

    private void Settle(double expiry, WallPoint alive)
    {
        if (IsDead)
        {
            return;
        }

        Gate? gate = _lastAbsorbing is Gate last && last.Holds(alive.Variance * (1 - Rounding.SameVariance))
            ? last
            : null;
        Stages.Insert(Stages.Count - (gate is null ? 0 : 1), new Settlement
        {
            Start = expiry,
            Index = _settled++,
            Alive = gate is null ? alive : new WallPoint(gate.Variance, gate.Lower, gate.Upper, 0),
            Gate = gate,
        });
    }

    /// <summary>Adds the time between two knots or expiries, halving each stretch until polynomials fit it.</summary>
    private void AddPiece(double from, double to, bool afterKnot)
    {
        int parts = to - from > _walls.LongestSegment ? (int)Math.Ceiling((to - from) / _walls.LongestSegment) : 1;
        Stack<double>? laterEnds = null;
        double start = from;
        for (int part = 1; part <= parts; part++)
        {
            double end = part == parts ? to : from + (to - from) * part / parts;
            while (start < end && !IsDead)
            {
                if (TryAdd(start, end, afterKnot && start == from, endsPiece: end == to))
                {
                    (start, end) = (end, laterEnds is { Count: > 0 } ? laterEnds.Pop() : end);
                }
                else if (_splitsLeft-- > 0)
                {
                    (laterEnds ??= []).Push(end);
                    end = 0.5 * (start + end);
                }
                else
                {
                    DeadFrom = start;
                    _errors.Add(double.PositiveInfinity);
                }
            }
        }
    }

    private bool TryAdd(double from, double to, bool afterKnot, bool endsPiece)
    {
        _plan.Settings.Cancellation.ThrowIfCancellationRequested();
        _samples.Take(from, to, isFine: double.IsFinite(_walls.LongestSegment));
        ref readonly WallPoint first = ref _samples.First, last = ref _samples.Last;
        if (last.Variance - first.Variance <= Rounding.SameVariance * last.Variance
            || to - from <= Rounding.LongChain * to + Rounding.Underflow)
        {
            AddStill(from, to, first, last);
            return true;
        }

        if ((afterKnot || _lastAbsorbing is Gate) && HasJumped(first))
        {
            AbsorbJump(from, Math.BitIncrement(from), first);
        }

        if (IsDead)
        {
            return true;
        }

        if (!_fit.TryFit(_last))
        {
            return false;
        }

        if (_fit.Walls > 0)
        {
            Segment? previous = !afterKnot && _lastAbsorbing is Segment before && before.End == from ? before : null;
            AddSegment(_fit.ToSegment(previous));
            _errors.NoteFit(_fit.Error, endsPiece ? _fit.NoiseError : InnerNoiseShare * _fit.NoiseError);
        }

        _errors.NoteStretch(first, last, isIgnored: false);
        _last = last;
        return true;
    }

    private void AddSegment(Segment segment)
    {
        Stages.Add(_lastAbsorbing = segment);
        double root = Math.Sqrt(segment.Last.Variance), firstRoot = Math.Sqrt(segment.First.Variance);
        for (int wall = 0; wall < segment.Walls; wall++)
        {
            Side side = segment.SideOf(wall);
            double advance = side.Inward() * (segment.Last[side] - segment.First[side]);
            Advance += double.MaxNative(0, double.MinNative(advance, 2 * (root - firstRoot))) / (root + firstRoot) * 2;
        }

        // Survival is at most the density's norm times √width, so a corridor that widens gives back some of the drain.
        double width = segment.Last.Upper - segment.Last.Lower;
        double widening = width / Math.Min(_width, segment.First.Upper - segment.First.Lower);
        _drain = double.IsFinite(widening)
            ? Math.Max(0, _drain + _samples.Drain - 0.5 * Math.Log(Math.Max(widening, 1)))
            : 0;
        _width = width;
        DeadFrom = Math.Min(
            _samples.DeadFrom, _drain > 0.5 * _plan.Reach * _plan.Reach ? segment.End : double.PositiveInfinity);
    }

    /// <summary>Follows the walls through a stretch without variance, visiting each of their turning points.</summary>
    private void AddStill(double from, double to, WallPoint first, WallPoint last)
    {
        // Where time cannot be cut finer though the variance still moves, nothing is known of a wall within reach.
        bool isInReach =
            Math.Min(Math.Abs(first.Lower), Math.Abs(first.Upper)) < _plan.Reach * Math.Sqrt(last.Variance);
        _errors.Add(last.Variance - _last.Variance > LostVariance * last.Variance && isInReach ? 1 : 0);
        _errors.NoteJump(_last, first);
        Absorb(from, _last);
        double visited = from;
        foreach (double time in TurningPoints.Between(_walls, _tilt, from, to))
        {
            // A variance that has crept on opens a new gate. It takes over from the last visit, so no touch is timed
            // late.
            WallPoint point = _walls.At(time, _tilt);
            if (!IsStillAt(point.Variance))
            {
                Absorb(visited, _last with { Variance = point.Variance });
            }

            Absorb(time, point);
            visited = time;
        }

        Absorb(to, _last);
        _errors.NoteStretch(first, last, isIgnored: to - from > Rounding.SameTime);

        // A corridor may be so narrow that even this little variance empties it.
        double width = Math.Max(first.Upper - first.Lower, last.Upper - last.Lower);
        if (last.Variance - first.Variance > 0.5 * width * width)
        {
            Absorb(to, _last with { Upper = _last.Lower });
        }
    }

    /// <summary>Walls appear where there were none. While x is certain and clear of them, that needs no gate.</summary>
    private void Open(double time, WallPoint point)
    {
        if (point.Variance == 0 && point.Clearance > point.Noise)
        {
            _errors.NoteInstant(point);
            _last = point;
            return;
        }

        _errors.NoteJump(point with { Lower = double.NegativeInfinity, Upper = double.PositiveInfinity }, point);
        Absorb(time, point);
    }

    /// <summary>Whether the walls have moved by more than rounding since they were last seen.</summary>
    private bool HasJumped(in WallPoint point)
    {
        double slack = (point with { Noise = double.MinNative(point.Noise, _last.Noise) }).Slack;
        return Math.Abs(point.Lower - _last.Lower) > slack || Math.Abs(point.Upper - _last.Upper) > slack;
    }

    private void AbsorbJump(double before, double after, WallPoint point)
    {
        _errors.NoteJump(_last, point);
        Absorb(before, _last);
        Absorb(after, point);
    }

    /// <summary>Absorbs what lies beyond the walls at one instant.</summary>
    private void Absorb(double time, WallPoint point)
    {
        if (IsDead)
        {
            return;
        }

        double variance = IsStillAt(point.Variance) ? _last.Variance : point.Variance;
        if (_lastAbsorbing is not Gate gate || !gate.Holds(variance))
        {
            Stages.Add(_lastAbsorbing = gate = new Gate(_walls, _tilt) { Start = time, Variance = variance });
        }

        gate.Add(time, point);
        _last = point with { Variance = gate.Variance };
        double reach = _plan.Reach * Math.Sqrt(gate.Variance);
        if (gate.Lower >= reach || gate.Upper <= -reach || gate.Lower >= gate.Upper)
        {
            DeadFrom = time;
        }
        else
        {
            _errors.NoteInstant(_last);
        }
    }
}
