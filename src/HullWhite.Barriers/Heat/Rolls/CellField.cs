using System.Numerics;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// A field on <see cref="AgeingCells"/>. A date costs many times as much as on a grid, but the same however little
/// variance its step has.
/// </summary>
internal class CellField(RollPlan roll) : RollField
{
    // Choices: rights are weighed on every cell, unless there are no walls and so many dates that this would take the
    // square of their number. The older cells then hold only the kinks of earlier boundaries, which the search for dips
    // finds. These are the cells to be weighed on each date at least, and in the whole roll.
    private const int LeastWeighed = 64;
    private const int WeighedInAll = 100_000;

    // Limits on the places at which rights are weighed: in all, and more for each date. Each pair of a date's pieces
    // counts as one too. Only this work can grow as the square of the dates.
    private const long MostWork = 15_000_000;
    private const long WorkPerDate = 2000;

    private readonly List<(Piece Piece, int From, int To)> _parts = [];
    private readonly Sources _sources = new(1, roll.Plan.Arena);
    private readonly ClaimField _values = new(1, 1, 1, roll.Plan.Arena) { Steepness = roll.Timetable.Steepness };
    private long _workLeft = MostWork + WorkPerDate * roll.Timetable.Dates.Length;
    private bool _isCutDue;

    public override double Error =>
        _workLeft < 0 ? double.PositiveInfinity : Cells.Error + Rounding.Unit * roll.Timetable.Dates.Length;

    protected AgeingCells Cells { get; } = new(roll);

    /// <summary>The current date, once there is one.</summary>
    protected Date? Date { get; private set; }

    /// <summary>Forward, the mass with which each channel starts.</summary>
    protected double[]? Masses { get; private set; }

    private int Rows => roll.Timetable.Rows;

    public override void Start(ReadOnlySpan<double> masses)
    {
        Masses = [.. masses];
        Cells.IsDensity = true;
    }

    public override void MoveTo(int date, Interval wanted, bool isProbed)
    {
        bool isFirst = Date is null;
        Arrive(date);
        if (isFirst && Masses is { } masses)
        {
            double root = Math.Sqrt(Cells.Variance);
            Fill(Range, Cells.Layout(), (row, x) => Gaussian.Density(x / root) * (masses[row] / root));
        }
    }

    public override FieldPoint At(int channel, double x) => Cells.At(channel, x);

    public override void Sample(Interval range, out Span<double> places, out Span<double> values)
    {
        Timetable timetable = roll.Timetable;
        int count = timetable.Walls.Watch.Dates is []
            ? Math.Max(LeastWeighed, WeighedInAll / timetable.Dates.Length)
            : int.MaxValue;
        double[] sorted = Cells.PlacesIn(range, Cells.Store.Newest(_workLeft < 0 ? 0 : count));
        _workLeft -= sorted.Length;
        double[] padded = [.. Lanes.Flat(Lanes.Pack(sorted, sorted[^1]).AsSpan())];
        values = Cells.ValuesAt(padded);
        places = padded.AsSpan(0, sorted.Length);
    }

    public override void AddTerms(ReadOnlySpan<Term> terms, ReadOnlySpan<double> places, Span<double> values)
    {
        Vector<double>[] lanes = Lanes.Pack(places, places[^1]);
        for (int i = 0; i < lanes.Length; i++)
        {
            Lanes.Of(values)[i] += SumOf(terms, lanes[i]);
        }
    }

    /// <summary>Each cell meets the claim's free value at its own age.</summary>
    public override double Integrate(in Piece piece, int channel, Span<TermValue> values)
    {
        Interval range = Followed(piece.Range);
        Claim claim = piece.AsClaim(Date!.Value) with { Channel = 0 };
        if (piece.Blurred is null)
        {
            claim = claim with { Lower = range.Lower, Upper = range.Upper };
        }
        else
        {
            // Its own edges come later, so the walls must cut the field.
            RenewAt([range.Lower, range.Upper], _ => true);
        }

        _sources.Truncate(0);
        foreach (SeriesCell cell in range.IsEmpty ? [] : Cells.Store.Find(range.Meets))
        {
            CellLayout layout = Cells.Layout(Cells.AgeOf(cell) + claim.Blur, claim.Lower, claim.Upper);
            foreach (Interval part in layout.Divide(cell.Range))
            {
                AppendSinks(cell.Part(part), channel, Cells.AgeOf(cell) + Rounding.Underflow);
            }
        }

        return _values.ValueTerms(claim, _sources, values);
    }

    public override void Clear(Interval range)
    {
        _parts.Clear();
        _isCutDue = true;
    }

    public override void Carry(in Piece piece, int from, int to) => _parts.Add((piece, from, to));

    public override void Pay(in Piece piece, int to) => _parts.Add((piece, -1, to));

    public override Solution AtStart(int channel)
    {
        Cut();
        Solution total = default;
        foreach (SeriesCell cell in Cells.Store.All)
        {
            _sources.Truncate(0);
            AppendSinks(cell, channel, cell.Variance);
            total -= HeatKernel.AtStart(_sources, 0);
        }

        return total;
    }

    /// <summary>Makes the cuts of the current date, and goes on to another.</summary>
    protected void Arrive(int date)
    {
        Cut();
        Date = roll.Timetable.Dates[date];
        Cells.Variance = Date.Value.Variance;
        Range = new Interval(0, 0).Widened(roll.BoundOf(Date.Value));
    }

    /// <summary>Leaves the field that goes on from the current date.</summary>
    protected void Cut()
    {
        if (!_isCutDue)
        {
            return;
        }

        _isCutDue = false;
        _workLeft -= (long)_parts.Count * _parts.Count;
        if (_workLeft < 0)
        {
            Cells.Store.Take(Interval.Everywhere);
            return;
        }

        List<(Interval Range, double Share, int From, int To)> carried =
        [
            .. from part in _parts
               where part.From >= 0
               select (Followed(part.Piece.Range), part.Piece.Share, part.From, part.To),
        ];
        List<double> ends = [.. carried.SelectMany(part => (double[])[part.Range.Lower, part.Range.Upper])];
        foreach (Interval between in RenewAt(ends, between => carried.Exists(part => part.Range.Meets(between))))
        {
            var mixing = new RowMixing(Rows);
            carried.ForEach(part => mixing.Add(part.From, part.To, part.Range.Meets(between) ? part.Share : 0));
            Cells.Store.Mix(between, mixing);
        }

        foreach ((Piece piece, _, int to) in _parts.Where(part => part.From < 0))
        {
            AddPayment(piece, to);
        }
    }

    /// <summary>An end that lies beyond the range is no cut.</summary>
    private Interval Followed(Interval range)
    {
        double End(double place) => Range.Holds(place) ? place : Math.CopySign(double.PositiveInfinity, place);
        return new Interval(End(range.Lower), End(range.Upper));
    }

    /// <summary>Returns the intervals into which the places divide the line.</summary>
    private List<Interval> RenewAt(List<double> places, Func<Interval, bool> isWanted)
    {
        double[] ends = Search.SortedDistinct([double.NegativeInfinity, .. places, double.PositiveInfinity]);
        List<Interval> intervals = [.. ends.Zip(ends.Skip(1), (from, to) => new Interval(from, to))];
        Cells.Renew([.. ends[1..^1]], [.. intervals.Where(isWanted).Select(Range.Within)]);
        return intervals;
    }

    private void AddPayment(Piece piece, int to)
    {
        Claim claim = piece.AsClaim(Date!.Value);
        Vector<double> Blurred(Vector<double> x) => Lanes.Each(x, claim, (paid, place) => paid.PayoffAt(place).Value);
        Fill(
            piece.Range.Within(Range),
            Cells.Layout(claim.Blur, claim.Blur > 0 ? [claim.Lower, claim.Upper] : []),
            (row, x) => row != to ? default : claim.Blur > 0 ? Blurred(x) : SumOf(piece.Terms, x));
    }

    private void Fill(Interval range, CellLayout layout, Func<int, Vector<double>, Vector<double>> values) =>
        layout.Divide(range).ForEach(part => Cells.Store.Add(SeriesCell.Of(part, Cells.Variance, Rows, values)));

    /// <summary>Appends the nodes of a cell, as sinks that would cancel it.</summary>
    private void AppendSinks(in SeriesCell cell, int row, double age)
    {
        ReadOnlySpan<Vector<double>> nodes = SeriesCell.Nodes.NodeLanes;
        Span<Vector<double>> rows = _sources.Extend(nodes.Length);
        for (int i = 0; i < nodes.Length; i++)
        {
            rows[i] = Vector.Create(age);
            rows[_sources.Stride + i] = cell.PlacesOf(i);
            rows[2 * _sources.Stride + i] =
                GaussRule.Finest.WeightLanes[i] * -cell.Width * Chebyshev.Evaluate(cell.Series(row), nodes[i]);
        }
    }

    private Vector<double> SumOf(ReadOnlySpan<Term> terms, Vector<double> x)
    {
        Vector<double> sum = default;
        foreach (Term term in terms)
        {
            sum += Gaussian.Exp(Lanes.Fma(x, -term.Slope, term.Exponent(0, Cells.Variance))) * term.Amount;
        }

        return sum;
    }
}
