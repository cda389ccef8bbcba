using System.Runtime.InteropServices;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// Decides a date's rights from the continuation, and divides its pieces at the boundaries that this finds. The best
/// choice follows from the sign of the gap between each pair of choices, and can change only where one of those flips.
/// </summary>
internal sealed class Choices(Timetable timetable, Arena arena)
{
    // A limit: Newton's method from between two samples takes two or three steps.
    private const int MostSteps = 60;

    // Derived: the value is stationary in a boundary, so a step of this share of the samples' spacing is the last
    // needed.
    private const double LastStep = 1e-4;

    // The index that stands for the continuation among the rights.
    private const int GoesOn = -1;

    private readonly List<Piece> _pieces = [];

    // For each pair, the sign of its gap at the lowest x; and where any changes.
    private readonly List<int> _signs = [];
    private readonly List<(double Place, int Pair)> _flips = [];
    private Block _gaps;

    /// <summary>While x is certain.</summary>
    public void Decide(ref Date date, double continuation)
    {
        _signs.Clear();
        _flips.Clear();
        ReadOnlySpan<Right> rights = timetable.RightsOf(date);
        for (int i = 0; i < rights.Length; i++)
        {
            for (int other = GoesOn; other < i; other++)
            {
                double value = other == GoesOn ? continuation : rights[other].Claim.PayoffAt(0).Value;
                _signs.Add(rights[i].Claim.PayoffAt(0).Value.CompareTo(value));
            }
        }

        Divide(ref date, new Interval(-1, 1));
    }

    /// <summary>Boundaries are sought up to a distance from the start.</summary>
    public void Decide(ref Date date, RollField field, double trusted)
    {
        if (date.Rights == 0 || timetable.PiecesOf(date) is not [.., { Continues: true } kept]
            || kept.Range.Within(new Interval(-trusted, trusted)) is not { IsEmpty: false } range)
        {
            return;
        }

        _signs.Clear();
        _flips.Clear();
        ReadOnlySpan<Right> rights = timetable.RightsOf(date);
        field.Sample(range, out Span<double> places, out Span<double> values);
        _gaps = _gaps.Length >= values.Length ? _gaps : arena.Take(2 * values.Length);
        Span<double> gaps = _gaps.Numbers[..values.Length];
        for (int i = 0; i < rights.Length; i++)
        {
            for (int other = GoesOn; other < i; other++)
            {
                gaps.Clear();
                field.AddTerms(other < 0 ? [] : rights[other].Claim.Terms, places, gaps);
                Lanes.AddScaled(Lanes.Of(gaps), other < 0 ? -1 : -2, Lanes.Of(other < 0 ? values : gaps));
                field.AddTerms(rights[i].Claim.Terms, places, gaps);
                AddPair(new Gap(rights[i].Claim, other < 0 ? null : rights[other].Claim, field), places, gaps);
            }
        }

        Divide(ref date, range);
    }

    /// <summary>A gap that is lost in rounding keeps the sign that it last had.</summary>
    private void AddPair(in Gap gap, ReadOnlySpan<double> places, ReadOnlySpan<double> gaps)
    {
        double noise = gap.Claim.Size.Rounding;
        int last = 0;
        while (last < places.Length && !(Math.Abs(gaps[last]) > noise))
        {
            last++;
        }

        int sign = last < places.Length ? Math.Sign(gaps[last]) : 0, pair = _signs.Count;
        _signs.Add(sign);
        for (int j = last + 1; j < places.Length; j++)
        {
            double here = sign * gaps[j];
            if (here < -noise)
            {
                double root = last < j - 1 ? places[j - 1] : Root(gap, places[last], gaps[last], places[j], gaps[j]);
                _flips.Add((root, pair));
                sign = -sign;
            }
            else if (here < sign * gaps[j - 1] && last == j - 1 && j + 1 < places.Length)
            {
                // A dip toward zero may cross it twice between samples, if it is no farther off than it is curved.
                double next = sign * gaps[j + 1], bend = sign * gaps[last] + next - 2 * here;
                if (next >= here && next > noise && here < bend && bend > noise)
                {
                    AddDip(gap, pair, (places[last], gaps[last]), (places[j + 1], gaps[j + 1]));
                }
            }

            last = Math.Abs(here) > noise ? j : last;
        }
    }

    private void AddDip(Gap gap, int pair, (double Place, double Gap) from, (double Place, double Gap) to)
    {
        double At(double share) => double.Lerp(from.Place, to.Place, share);
        double deepest = At(Search.FirstTrue(share => gap.At(At(share)).Slope * from.Gap > 0, 0, 1, LastStep));
        double value = gap.At(deepest).Value;
        if (value * from.Gap < 0)
        {
            _flips.Add((Root(gap, from.Place, from.Gap, deepest, value), pair));
            _flips.Add((Root(gap, deepest, value, to.Place, to.Gap), pair));
        }
    }

    /// <summary>Newton's method, which falls back on halving whenever it would leave its bracket.</summary>
    private static double Root(in Gap gap, double from, double first, double to, double last)
    {
        double x = from + (to - from) * first / (first - last), small = LastStep * (to - from);
        for (int step = 0; step < MostSteps; step++)
        {
            (double value, double slope) = gap.At(x);
            (from, to) = value > 0 == first > 0 ? (x, to) : (from, x);
            double next = x - value / slope;
            bool isInside = next >= from && next <= to;
            if (isInside ? Math.Abs(next - x) < small : to - from < LastStep * small)
            {
                return isInside ? next : x;
            }

            x = isInside ? next : 0.5 * (from + to);
        }

        return x;
    }

    /// <summary>Replaces the continuation by the best choice between the flips that lie in a range.</summary>
    private void Divide(ref Date date, Interval range)
    {
        if (date.Rights == 0 || timetable.PiecesOf(date) is not [.. var paid, { Continues: true } kept])
        {
            return;
        }

        _pieces.Clear();
        _pieces.AddRange(paid);
        _flips.Sort();
        ReadOnlySpan<Right> rights = timetable.RightsOf(date);
        int last = int.MinValue;
        Cut lower = kept.Lower;
        for (int i = 0; ; i++)
        {
            bool isLast = i == _flips.Count || _flips[i].Place >= range.Upper;
            if (isLast || _flips[i].Place > range.Lower)
            {
                int best = Best(rights);
                Cut upper = isLast ? kept.Upper : new Cut(_flips[i].Place);
                if (best != last)
                {
                    ref readonly Right right = ref rights[Math.Max(best, 0)];
                    var used = new Piece(lower, upper, 0, -1, 1, right.Claim.Storage, right.Claim.FirstTerm);
                    used = used with { Right = date.FirstRight + best };
                    _pieces.Add(best == GoesOn ? kept with { Lower = lower } : used);
                }

                _pieces[^1] = _pieces[^1] with { Upper = upper };
                last = best;
                lower = upper;
            }

            if (isLast)
            {
                break;
            }

            _signs[_flips[i].Pair] *= -1;
        }

        timetable.Replace(ref date, CollectionsMarshal.AsSpan(_pieces));
    }

    /// <summary>The index of the right that is used, if any. The first in the list has the last word.</summary>
    private int Best(ReadOnlySpan<Right> rights)
    {
        int SignOf(int right, int other) => _signs[right * (right + 1) / 2 + other + 1];
        int best = GoesOn;
        for (int i = rights.Length - 1; i >= 0; i--)
        {
            int sign = best == GoesOn ? SignOf(i, GoesOn) : -SignOf(best, i);
            best = (rights[i].TakesMore ? sign > 0 : sign < 0) ? i : best;
        }

        return best;
    }

    /// <summary>One right's terms less another's, or less the continuation.</summary>
    private readonly record struct Gap(Claim Claim, Claim? Other, RollField Field)
    {
        public FieldPoint At(double x)
        {
            FieldPoint own = Claim.PayoffAt(x), other = Other?.PayoffAt(x) ?? Field.At(0, x);
            return new FieldPoint(own.Value - other.Value, own.Slope - other.Slope);
        }
    }
}
