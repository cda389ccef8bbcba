using System.Numerics;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// One of the two rolls that give the derivatives of a timetable's value. The backward one keeps the continuation at
/// each cut. The forward one meets it with the density there, and reports that and the terms.
/// </summary>
internal sealed class SensitivityRoll(
    RollPlan roll, RollField field, List<FieldPoint> continuations, Sensitivities sensitivities)
    : Roll(roll, field)
{
    private readonly RollPlan _roll = roll;

    // The boundaries of rights so far, with the derivatives by their places, which have not been reported.
    private readonly List<(double Variance, double Place, double ByPlace)> _choices = [];

    // The density was last read here, as the pieces of a date often meet.
    private (int Date, int Row, double Place, FieldPoint Density) _last = (-1, 0, 0, default);

    /// <summary>The part of the imbalance of <see cref="TwoPasses"/> in what it has reported.</summary>
    public double ByScale { get; private set; }

    protected override bool IsProbed => true;

    /// <summary>The continuations are a stack, which the forward roll empties in the opposite order.</summary>
    protected override void Arrive(int date, bool isForward)
    {
        ReadOnlySpan<Piece> pieces = _roll.Timetable.PiecesOf(_roll.Timetable.Dates[date]);
        double bound = _roll.BoundOf(_roll.Timetable.Dates[date]);
        for (int i = 0; i < 2 * pieces.Length; i++)
        {
            int end = isForward ? i : 2 * pieces.Length - 1 - i;
            ref readonly Piece piece = ref pieces[end / 2];
            var side = (Side)(end % 2);
            double place = piece[side].Place;
            if (!(Math.Abs(place) < bound) || (piece.Continues && date < _roll.FreeDates))
            {
                continue;
            }

            if (isForward)
            {
                Report(
                    date,
                    piece,
                    side,
                    piece.Continues ? Pop() : piece.AsClaim(_roll.Timetable.Dates[date]).PayoffAt(place));
            }
            else if (piece.Continues)
            {
                (double value, double slope) = At(piece.Next, place);
                continuations.Add(new FieldPoint(piece.Share * value, piece.Share * slope));
            }
        }
    }

    protected override void Note(int date, in Piece piece, ReadOnlySpan<TermValue> values, double byBlur)
    {
        if (piece.Blurred is { } claim)
        {
            ByScale += 2 * (_roll.Timetable.Dates[date].Variance + claim.Blur) * byBlur;
            sensitivities.AddBlur(piece.Number, byBlur);
        }

        for (int k = 0; k < values.Length; k++)
        {
            (double value, double bySlope) = values[k];
            ByScale -= piece.Terms[k].Slope * bySlope;
            if (piece.Number == Piece.Reward)
            {
                double time = double.MaxNumber(piece.Lower.WallTime, piece.Upper.WallTime);
                sensitivities.AddReward(Vector.Create(time), Lanes.Alone(value), Lanes.Alone(bySlope), default);
            }
            else
            {
                sensitivities.AddTerm(piece.Number + k, value, bySlope);
            }
        }
    }

    private FieldPoint Pop()
    {
        FieldPoint last = continuations[^1];
        continuations.RemoveAt(continuations.Count - 1);
        return last;
    }

    private void Report(int index, in Piece piece, Side side, FieldPoint value)
    {
        Cut cut = piece[side];
        Date date = _roll.Timetable.Dates[index];
        int row = _roll.Timetable.RowOf(piece);
        _last = (_last.Date, _last.Row, _last.Place) == (index, row, cut.Place)
            ? _last
            : (index, row, cut.Place, At(row, cut.Place));
        var boundary = new Boundary(side, cut.Place, _last.Density, value);
        double byVariance = boundary.ByVariance(_roll.Timetable.Walls.Tilt);
        ByScale += boundary.ByScale(date.Variance);
        if (cut.IsWall)
        {
            sensitivities.AddCut(cut.Wall, cut.WallTime, boundary.ByPlace + TakeTiedTo(cut, date), byVariance);
            return;
        }

        sensitivities.AddVariance(date.Time, byVariance);
        if (piece.Number >= 0 && piece.Right < 0)
        {
            sensitivities.AddEdge(piece.Number, side, boundary.ByPlace);
        }
        else
        {
            _choices.Add((date.Variance, cut.Place, boundary.ByPlace));
            ByScale -= cut.Place * boundary.ByPlace;
        }
    }

    /// <summary>
    /// A right's boundary adds nothing by its move, since both choices are worth the same there; unless it lies on the
    /// jump that a later wall makes, with no variance between. Then it moves with that wall.
    /// </summary>
    private double TakeTiedTo(Cut wall, Date date)
    {
        double byPlace = 0;
        for (int i = _choices.Count - 1; i >= 0 && _choices[i].Variance == date.Variance; i--)
        {
            if (Math.Abs(_choices[i].Place - wall.Place) < Rounding.Finest * Math.Sqrt(date.Variance))
            {
                byPlace += _choices[i].ByPlace;
                _choices.RemoveAt(i);
            }
        }

        ByScale += wall.Place * byPlace;
        return byPlace;
    }
}
