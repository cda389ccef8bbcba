using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>The walls up to a horizon as the solvers see them: polynomial segments and gates, in order of time. Between stages x diffuses freely.</summary>
internal sealed class Corridor
{
    private readonly Walls _walls;
    private readonly double _tilt;
    private readonly Plan _plan;
    private readonly double _allowance;
    private WallPoint _last;
    private WallErrors _errors = new();
    private double _decay;
    private double _width = double.PositiveInfinity;
    private int _splitsLeft;

    /// <summary>Also cuts the walls at <paramref name="extraKnot"/>.</summary>
    public Corridor(Walls walls, double tilt, double horizon, Plan plan, double extraKnot = 0)
    {
        (_walls, _tilt, _plan) = (walls, tilt, plan);
        (double from, double to) = (walls.Watch.From, Math.Min(walls.Watch.To, horizon));
        ReadOnlySpan<double> knots = Search.Before(walls.Knots, to);
        _allowance = plan.Goal / plan.Scale / (8 * (knots.Length + 2));
        _splitsLeft = 20_000 + 50 * knots.Length;
        if (walls.Watch.Dates is { } dates)
        {
            AddDates(Search.Before(dates, Math.BitIncrement(horizon)));
        }
        else if (from <= to)
        {
            Open(from, At(from));
            foreach (double knot in knots)
            {
                AddPiece(ref from, Math.Min(extraKnot, knot));
                AddPiece(ref from, knot);
                if (walls.CountsAtKnots && from == knot)
                {
                    CheckJump(knot, knot, At(knot));
                }
            }

            AddPiece(ref from, Math.Min(extraKnot, to));
            AddPiece(ref from, to);
            Check(to, _last);
            CheckJump(to, to, At(to));
        }
    }

    public List<Stage> Stages { get; } = new(2);

    /// <summary>The time from which no path survives, to within the goal.</summary>
    public double DeadFrom { get; private set; } = double.PositiveInfinity;

    public ref readonly WallErrors Errors => ref _errors;

    private bool IsDead => double.IsFinite(DeadFrom);

    private WallPoint At(double time) => _walls.At(time).Tilted(_tilt);

    private bool IsStillAt(WallPoint point) => point.Variance - _last.Variance <= 2 * Gate.Stillness * point.Variance;

    private void AddDates(ReadOnlySpan<double> dates)
    {
        for (int i = 0; i < dates.Length; i++)
        {
            WallPoint point = At(dates[i]);
            if (i > 0 && dates[i] - dates[i - 1] > Guard.SameTime && IsStillAt(point))
            {
                _errors.NoteStretch(_last, point, isIgnored: true);
            }

            Cut(dates[i], point);
        }
    }

    private void AddPiece(ref double from, double to)
    {
        if (to > from)
        {
            int parts = (int)Math.Max(1, Math.Ceiling((to - from) / _walls.LongestSegment));
            for (int i = 0; i < parts; i++)
            {
                AddStretch(from + (to - from) * i / parts, i + 1 == parts ? to : from + (to - from) * (i + 1) / parts, afterKnot: i == 0);
            }

            from = to;
        }
    }

    private void AddStretch(double from, double to, bool afterKnot)
    {
        if (!IsDead && TryAdd(from, to, afterKnot) is double middle)
        {
            AddStretch(from, middle, afterKnot);
            AddStretch(middle, to, afterKnot: false);
        }
    }

    /// <summary>Adds the stretch whole, or returns the time at which to split it.</summary>
    private double? TryAdd(double from, double to, bool afterKnot)
    {
        _plan.Settings.Cancellation.ThrowIfCancellationRequested();
        var fit = new SegmentFit(_walls, _tilt, from, to, _plan, stackalloc WallPoint[Chebyshev.MaxPoints], stackalloc double[SegmentFit.Scratch]);
        double reached = Stages is [.., Gate gate] && gate.End >= from ? gate.Variance : _last.Variance;
        if (fit.Last.Variance - fit.First.Variance <= Gate.Stillness * fit.Last.Variance || to - from <= 1e-14 * to + 1e-250)
        {
            // Where time cannot be cut finer though the variance still moves, nothing is known of a wall within reach.
            bool isInReach = Math.Min(Math.Abs(fit.First.Lower), Math.Abs(fit.First.Upper)) < _plan.Reach * Math.Sqrt(fit.Last.Variance);
            _errors.Add(fit.Last.Variance - reached > 1e-9 * fit.Last.Variance && isInReach ? 1 : 0);
            _errors.NoteJump(_last, fit.First);
            AddStill(from, to);
            _errors.NoteStretch(fit.First, fit.Last, isIgnored: to - from > Guard.SameTime);

            // A corridor may be so narrow that even this little variance empties it.
            double width = Math.Max(fit.First.Upper - fit.First.Lower, fit.Last.Upper - fit.Last.Lower);
            if (fit.Last.Variance - fit.First.Variance > 0.5 * width * width)
            {
                Check(to, _last with { Upper = _last.Lower });
            }

            return null;
        }

        if (afterKnot || Stages is [.., Gate])
        {
            CheckJump(from, Math.BitIncrement(from), fit.First);
        }

        if (IsDead)
        {
            return null;
        }

        fit.StartFrom(_last with { Variance = reached });
        if (!fit.IsAccurate(_allowance))
        {
            if (_splitsLeft-- > 0)
            {
                return 0.5 * (from + to);
            }

            DeadFrom = from;
            _errors.Add(double.PositiveInfinity);
            return null;
        }

        if (fit.HasWalls)
        {
            Stages.Add(fit.ToSegment(!afterKnot && Stages is [.., Segment previous] && previous.End == from ? previous : null, _allowance));
            _errors.NoteFit(fit);

            // Survival is at most the density's norm times √width, so a corridor that widens gives back some of the norm's decay.
            double width = fit.Last.Upper - fit.Last.Lower, widening = 0.5 * Math.Log(width / Math.Min(_width, fit.First.Upper - fit.First.Lower));
            (_decay, _width) = (widening < double.PositiveInfinity ? Math.Max(0, _decay + fit.Decay - Math.Max(widening, 0)) : 0, width);
            DeadFrom = Math.Min(fit.DeadFrom, _decay > 0.5 * _plan.Reach * _plan.Reach ? to : double.PositiveInfinity);
        }

        _errors.NoteStretch(fit.First, fit.Last, isIgnored: false);
        _last = fit.Last;
        return null;
    }

    /// <summary>Follows the walls through a stretch without variance, visiting each of their turning points.</summary>
    private void AddStill(double from, double to)
    {
        Check(from, _last);
        double lastLook = from;
        foreach (double time in TurningPoints.Between(At, from, to))
        {
            // If the variance has crept on far enough for a new gate, that one takes over from the last look, so that no touch is timed late.
            WallPoint point = At(time);
            if (!IsStillAt(point))
            {
                Check(lastLook, _last with { Variance = point.Variance });
            }

            Check(time, point);
            lastLook = time;
        }

        Check(to, _last);
    }

    /// <summary>A start that lies clear of the walls needs no gate.</summary>
    private void Open(double time, WallPoint point)
    {
        if (point.Variance == 0 && Math.Min(-point.Lower, point.Upper) > point.Noise)
        {
            _errors.NoteLook(point);
            _last = point;
        }
        else
        {
            Cut(time, point);
        }
    }

    /// <summary>Walls appear where there were none.</summary>
    private void Cut(double time, WallPoint point)
    {
        _errors.NoteJump(point with { Lower = double.NegativeInfinity, Upper = double.PositiveInfinity }, point);
        Check(time, point);
    }

    /// <summary>Adds a gate if the walls have moved by more than rounding since they were last seen.</summary>
    private void CheckJump(double before, double after, WallPoint point)
    {
        double slack = (point with { Noise = Math.Min(point.Noise, _last.Noise) }).Slack;
        if (Math.Abs(point.Lower - _last.Lower) > slack || Math.Abs(point.Upper - _last.Upper) > slack)
        {
            _errors.NoteJump(_last, point);
            Check(before, _last);
            Check(after, point);
        }
    }

    /// <summary>Absorbs what lies beyond the walls at one instant.</summary>
    private void Check(double time, WallPoint point)
    {
        if (IsDead)
        {
            return;
        }

        double variance = IsStillAt(point) ? _last.Variance : point.Variance;
        if (Stages is not [.., Gate gate] || !gate.Holds(variance))
        {
            Stages.Add(gate = new Gate(_walls, _tilt) { Start = time, Variance = variance });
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
            _errors.NoteLook(_last);
        }
    }
}
