using System.Runtime.InteropServices;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// Decides a date's rights from the continuation, and divides its pieces at the boundaries that this finds.
/// </summary>
internal sealed class Choices(Timetable timetable, Arena arena)
{
    // A limit: Newton's method from between two samples takes two or three steps.
    private const int MostSteps = 60;

    // Derived: the value is stationary in a boundary, so a step of this share of the samples' spacing is the last
    // needed.
    private const double LastStep = 1e-4;

    // A choice: an interval is judged at least this share of it from its ends.
    private const double Inside = 0.25;

    private readonly List<Piece> _pieces = [];
    private readonly List<double> _places = [];
    private Block _gaps;

    /// <summary>While x is certain.</summary>
    public void Decide(ref Date date, double continuation)
    {
        if (date.Rights > 0)
        {
            _places.Clear();
            Divide(ref date, new Interval(-1, 1), null, continuation);
        }
    }

    /// <summary>Boundaries are sought up to a distance from the start.</summary>
    public void Decide(ref Date date, RollField field, double trusted)
    {
        if (date.Rights == 0)
        {
            return;
        }

        // The best choice can change only where two of them are worth the same.
        _places.Clear();
        ReadOnlySpan<Right> rights = timetable.RightsOf(date);
        ReadOnlySpan<Piece> pieces = timetable.PiecesOf(date);
        Interval range = pieces is [.., { Continues: true } kept]
            ? kept.Range.Within(new(-trusted, trusted))
            : Interval.Empty;
        if (!range.IsEmpty)
        {
            field.Sample(range, out Span<double> places, out Span<double> values);
            _gaps = _gaps.Length >= values.Length ? _gaps : arena.Take(2 * values.Length);
            Span<double> gaps = _gaps.Numbers[..values.Length];
            for (int i = 0; i < rights.Length; i++)
            {
                for (int other = -1; other < i; other++)
                {
                    gaps.Clear();
                    field.AddTerms(other < 0 ? [] : rights[other].Claim.Terms, places, gaps);
                    Lanes.AddScaled(Lanes.Of(gaps), other < 0 ? -1 : -2, Lanes.Of(other < 0 ? values : gaps));
                    field.AddTerms(rights[i].Claim.Terms, places, gaps);
                    FindRoots(new Gap(rights[i].Claim, other < 0 ? null : rights[other].Claim, field), places, gaps);
                }
            }

            _places.RemoveAll(place => !(place > range.Lower && place < range.Upper));
            _places.Sort();
        }

        Divide(ref date, range, field, 0);
    }

    private void FindRoots(in Gap gap, ReadOnlySpan<double> places, ReadOnlySpan<double> gaps)
    {
        double noise = gap.Claim.Size.Rounding;
        for (int j = 1; j < places.Length; j++)
        {
            double before = gaps[j - 1], here = gaps[j];
            if (before > 0 != here > 0)
            {
                if (Math.Abs(before - here) > noise)
                {
                    _places.Add(Root(gap, places[j - 1], before, places[j], here));
                }
            }
            else if (j + 1 < places.Length && (here - before) * here < 0 && (gaps[j + 1] - here) * here >= 0)
            {
                // A dip toward zero may cross it twice between samples, if it is no farther off than it is curved.
                double bend = before + gaps[j + 1] - 2 * here;
                if (Math.Abs(here) < Math.Abs(bend) && Math.Abs(bend) > noise)
                {
                    FindPair(gap, places[j - 1], before, places[j + 1], gaps[j + 1]);
                }
            }
        }
    }

    private void FindPair(Gap gap, double from, double first, double to, double last)
    {
        double share = Search.FirstTrue(z => gap.At(double.Lerp(from, to, z)).Slope * first > 0, 0, 1, LastStep);
        double deepest = double.Lerp(from, to, share), value = gap.At(deepest).Value;
        if (value * first < 0)
        {
            _places.Add(Root(gap, from, first, deepest, value));
            _places.Add(Root(gap, deepest, value, to, last));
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

    /// <summary>Replaces the continuation by the best choice on each interval between the places.</summary>
    private void Divide(ref Date date, Interval range, RollField? field, double certain)
    {
        if (timetable.PiecesOf(date) is not [.. var paid, { Continues: true } kept] || range.IsEmpty)
        {
            return;
        }

        _pieces.Clear();
        _pieces.AddRange(paid);
        ReadOnlySpan<Right> rights = timetable.RightsOf(date);
        for (int i = 0, last = int.MinValue; i <= _places.Count; i++)
        {
            // Far out the continuation feels the end of the grid, so each interval is judged on its side toward the
            // start.
            double from = i > 0 ? _places[i - 1] : range.Lower, to = i < _places.Count ? _places[i] : range.Upper;
            double x = field is null ? 0 : Math.Clamp(0, double.Lerp(from, to, Inside), double.Lerp(to, from, Inside));
            int best = Best(rights, x, field?.At(0, x).Value ?? certain);
            Cut lower = i > 0 ? new Cut(from) : kept.Lower, upper = i < _places.Count ? new Cut(to) : kept.Upper;
            if (best == last)
            {
                _pieces[^1] = _pieces[^1] with { Upper = upper };
                continue;
            }

            Claim claim = rights[Math.Max(last = best, 0)].Claim;
            var used =
                new Piece(lower, upper, 0, -1, 1, claim.Storage, claim.FirstTerm) { Right = date.FirstRight + best };
            _pieces.Add(best < 0 ? kept with { Lower = lower, Upper = upper } : used);
        }

        timetable.Replace(ref date, CollectionsMarshal.AsSpan(_pieces));
    }

    /// <summary>The index of the right that is used, or −1. The first in the list has the last word.</summary>
    private static int Best(ReadOnlySpan<Right> rights, double x, double value)
    {
        int best = -1;
        for (int i = rights.Length - 1; i >= 0; i--)
        {
            double offer = rights[i].Claim.PayoffAt(x).Value;
            (best, value) = (rights[i].TakesMore ? offer > value : offer < value) ? (i, offer) : (best, value);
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
