using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>Takes a field from date to date: the value backward, or the density forward.</summary>
internal class Roll(RollPlan roll, RollField field)
{
    private readonly Timetable _timetable = roll.Timetable;
    private readonly Arena _arena = roll.Plan.Arena;
    private Support _support = new(roll.Reach);
    private double _variance;

    // Forward, on the free dates: the share of the paths in each channel.
    private Block _masses;
    private bool _isFree;

    /// <summary>Whether the field will be read at the ends of the pieces.</summary>
    protected virtual bool IsProbed => false;

    /// <summary>The value at the start of one channel, or under rules of all. This decides the rights.</summary>
    public Solution Backward(int channel = 0)
    {
        Span<Date> dates = _timetable.Dates;
        Choices? choices = _timetable.HasRights ? new Choices(_timetable, _arena) : null;
        for (int k = dates.Length - 1; k >= roll.FreeDates; k--)
        {
            MoveTo(k, HullOf(dates[k], continuing: true), dates[k].Rights > 0);
            choices?.Decide(ref dates[k], field, roll.TrustedOn(dates[k]));
            Arrive(k, isForward: false);
            GoOn(dates[k], paying: channel);
        }

        int rows = _timetable.Rows;
        Span<Solution> values = _arena.Cleared<Solution>(rows), next = _arena.Cleared<Solution>(rows);
        for (int row = 0; row < rows && roll.FreeDates < dates.Length; row++)
        {
            values[row] = field.AtStart(row);
        }

        for (int k = roll.FreeDates - 1; k >= 0; k--)
        {
            choices?.Decide(ref dates[k], values[0].Value);
            values.CopyTo(next);
            values.Clear();
            foreach (ref readonly Piece piece in _timetable.PiecesOf(dates[k]))
            {
                values[_timetable.RowOf(piece)] +=
                    piece.Continues ? (piece.HoldsStart ? piece.Share : 0) * next[piece.Next]
                    : IsPaid(piece, channel) && (piece.Blurred is null || piece.HoldsStart)
                        ? piece.AsClaim(dates[k]).Free(roll.Plan.Settings.Derivatives)
                    : default;
            }
        }

        return values[0];
    }

    /// <summary>Adds the value of each piece that pays to its channel's result, or under rules to the first.</summary>
    public void Forward(Span<Solution> results)
    {
        Span<Date> dates = _timetable.Dates;
        _masses = _arena.TakeCleared<double>(_timetable.Rows);
        Span<double> masses = _masses.Numbers, next = _arena.Cleared<double>(masses.Length);
        masses[0] = 1;
        _isFree = true;
        for (int k = 0; k < roll.FreeDates; k++)
        {
            _variance = dates[k].Variance;
            Read(k, results);
            foreach (ref readonly Piece piece in _timetable.PiecesOf(dates[k]))
            {
                if (piece is { Continues: true, HoldsStart: true })
                {
                    next[piece.Next] += piece.Share * masses[piece.Channel];
                }
            }

            next.CopyTo(masses);
            next.Clear();
        }

        field.Start(masses);
        _support.Add(new Interval(0, 0));
        _isFree = false;
        _variance = 0;
        for (int k = roll.FreeDates; k < dates.Length; k++)
        {
            Interval paid = HullOf(dates[k], continuing: false);
            MoveTo(k, HullOf(dates[k], continuing: true).Hull(paid.Lower, paid.Upper), isProbed: false);
            Read(k, results);
            GoOn(dates[k], paying: null);
        }
    }

    /// <summary>The smooth field has reached a date. Backward, this is not called on the free dates.</summary>
    protected virtual void Arrive(int date, bool isForward)
    {
    }

    /// <summary>A piece's terms have been integrated against the density.</summary>
    protected virtual void Note(int date, in Piece piece, ReadOnlySpan<TermValue> values, double byBlur)
    {
    }

    /// <summary>The smooth field on the current date.</summary>
    protected FieldPoint At(int row, double x)
    {
        if (!_isFree)
        {
            return field.At(row, x);
        }

        double root = Math.Sqrt(_variance), density = _masses.Numbers[row] * Gaussian.Density(x / root) / root;
        return density > 0 ? new FieldPoint(density, -density * x / _variance) : default;
    }

    private bool IsPaid(in Piece piece, int channel) => _timetable.IsLinked || piece.Channel == channel;

    private Interval HullOf(in Date date, bool continuing)
    {
        Interval hull = Interval.Empty;
        foreach (ref readonly Piece piece in _timetable.PiecesOf(date))
        {
            hull = piece.Continues == continuing ? hull.Hull(piece.Lower.Place, piece.Upper.Place) : hull;
        }

        return hull;
    }

    private void MoveTo(int date, Interval wanted, bool isProbed)
    {
        roll.Plan.Settings.Cancellation.ThrowIfCancellationRequested();
        double variance = _timetable.Dates[date].Variance;
        _support.Spread(Math.Abs(variance - _variance));
        _variance = variance;
        field.MoveTo(date, wanted.Within(_support.Now), isProbed || IsProbed);
    }

    /// <summary>
    /// Backward the pieces of one channel pay. Forward none does, and the continuations run the other way.
    /// </summary>
    private void GoOn(in Date date, int? paying)
    {
        Interval range = field.Range;
        _support.Keep(HullOf(date, continuing: true).Within(range));
        ReadOnlySpan<Piece> pieces = _timetable.PiecesOf(date);
        foreach (ref readonly Piece piece in pieces)
        {
            if (paying is { } channel && !piece.Continues && IsPaid(piece, channel)
                && !piece.Range.Within(range).IsEmpty)
            {
                _support.Add(piece.Range.Within(range));
            }
        }

        field.Clear(_support.Now);
        foreach (ref readonly Piece piece in pieces)
        {
            if (piece.Continues)
            {
                field.Carry(
                    piece, paying is null ? piece.Channel : piece.Next, paying is null ? piece.Next : piece.Channel);
            }
            else if (paying is { } channel && IsPaid(piece, channel))
            {
                field.Pay(piece, _timetable.RowOf(piece));
            }
        }
    }

    private double ValueFree(int date, in Piece piece, Span<TermValue> values)
    {
        Claim claim = piece.AsClaim(_timetable.Dates[date]);
        double mass = piece.Blurred is null || piece.HoldsStart ? _masses.Numbers[_timetable.RowOf(piece)] : 0;
        claim.ValueTerms(mass, values);
        return claim.Blur > 0 ? ByBlur(claim, mass) : 0;

        static double ByBlur(Claim claim, double mass)
        {
            double root = Math.Sqrt(claim.FinalVariance);
            return claim.ByBlur(x => mass * Gaussian.Density(x / root) / root);
        }
    }

    private void Read(int date, Span<Solution> results)
    {
        foreach (ref readonly Piece piece in _timetable.PiecesOf(_timetable.Dates[date]))
        {
            if (piece.Continues)
            {
                continue;
            }

            Span<TermValue> values = _arena.Cleared<TermValue>(piece.Terms.Length);
            int row = _timetable.RowOf(piece);
            double byBlur = _isFree ? ValueFree(date, piece, values) : field.Integrate(piece, row, values);
            foreach (TermValue value in values)
            {
                results[_timetable.IsLinked ? 0 : piece.Channel] += new Solution(value.Value, 0);
            }

            Note(date, piece, values, byBlur);
        }

        Arrive(date, isForward: true);
    }
}
