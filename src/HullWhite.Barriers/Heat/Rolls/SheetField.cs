using System.Numerics;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// A field as series on cells, which each step samples afresh. It costs a hundred times as much as a grid, but the same
/// however little variance a step has; and it can cross walls between the dates.
/// </summary>
internal sealed class SheetField(RollPlan roll, Walls walls) : RollField
{
    // Fitted: sixteen terms hold a Gaussian over this many standard deviations, and a term over this much exponent.
    private const double MostDeviations = 2;
    private const double MostExponent = 3;

    // Choices: edges are alike if they differ by this share of their age, in variance; and a date makes few of them.
    private const double AlikeShare = 0.2;
    private const int EdgesCompared = 4;

    // A limit on the tries at a cell: in all, and more for each date passed. An ordinary date takes tens.
    private const long MostTries = 100_000;
    private const long TriesPerDate = 300;

    private readonly int _rows = roll.Timetable.Rows;
    private readonly List<(Piece Piece, int From, int To)> _parts = [];
    private readonly List<Edge> _edges = [];
    private readonly RoughZones _zones = new(roll.Reach);
    private List<SeriesCell> _smooth = [];
    private Interval _kept = Interval.Empty;
    private Date? _date;
    private Gate? _gate;
    private double[]? _masses;
    private Solution[]? _atStart;
    private double _error;
    private long _triesLeft = MostTries;
    private Corridor? _corridor = (walls as SettledWalls)?.Corridor;

    /// <summary>
    /// Forward, the field is this derivative of the density by the start, in units of its first deviation.
    /// </summary>
    public int StartOrder { get; init; }

    public override double Error =>
        _error / roll.Plan.Scale + (_corridor is { Errors: var errors } ? errors.Shape + errors.Noise : 0);

    private double Variance => _date?.Variance ?? 0;

    private int Direction => _masses is null ? -1 : 1;

    private double MostWidth => Math.Sqrt(Variance) * Math.Min(MostDeviations, MostExponent / roll.Timetable.Steepness);

    public override void Start(ReadOnlySpan<double> masses) => _masses = [.. masses];

    public override void MoveTo(int date, Interval wanted, bool isProbed)
    {
        Date next = roll.Timetable.Dates[date];
        double bound = roll.BoundOf(next), root = Math.Sqrt(next.Variance);
        List<SeriesCell> cut = Cut();
        Range = new Interval(-bound, bound);
        wanted = wanted.Within(Range);
        ReadOnlySpan<Stage> stages =
            _date is { } last && walls is SettledWalls settled ? settled.Between(next.Time, last.Time) : [];
        if (stages is [Gate gate, ..] && gate.Variance <= next.Variance)
        {
            // Its sheets would have no age, so its cut is made here.
            wanted = wanted.Within(new Interval(gate.Lower, gate.Upper));
            _gate = gate;
            stages = stages[1..];
        }

        if (_date is null && _masses is { } masses)
        {
            _date = next;
            Vector<double> Hermite(Vector<double> z) =>
                StartOrder switch { 0 => Vector<double>.One, 1 => z, _ => Lanes.Fma(z, z, -1) };
            Vector<double> Density(int row, Vector<double> x) =>
                Gaussian.Density(x / root) * Hermite(x / root) * (masses[row] / root);
            _smooth = [.. Divide(wanted).Select(part => SeriesCell.Of(part.Lower, part.Upper, _rows, Density))];
            _smooth = _smooth.ConvertAll(cell => cell with { SampledAt = next.Variance });
            return;
        }

        if (_triesLeft < 0)
        {
            // Each march has its own limit, so without this one thousands of dates could each use theirs up.
            _error = double.PositiveInfinity;
            _smooth = [];
        }
        else if (next.Variance == Variance || cut.Count == 0 || wanted.IsEmpty)
        {
            _smooth = wanted.IsEmpty ? [] : cut;
        }
        else
        {
            using var arena = new Arena();
            SheetMarch march = Cross(cut, stages, arena);
            List<SeriesCell> calm =
                roll.Timetable.IsWatchedBetween ? [] : _zones.StepCalmParts(cut, wanted, Variance, next.Variance);
            _smooth = [];
            for (int i = 0; i <= calm.Count; i++)
            {
                var between = new Interval(
                    i > 0 ? calm[i - 1].To : wanted.Lower, i < calm.Count ? calm[i].From : wanted.Upper);
                _smooth.AddRange(between.IsEmpty ? [] : march.Sample(Direction * next.Variance, between));
                _smooth.AddRange(i < calm.Count ? [calm[i]] : []);
            }

            _triesLeft += TriesPerDate - march.State.Work.Done;
            _error += march.Error;
        }

        _date = next;
    }

    public override FieldPoint At(int channel, double x) => CellAt(x) is { } cell
        ? new(
            cell.At(channel, Vector.Create(x))[0],
            Chebyshev.Derivatives(cell.Series(channel), (x - cell.From) / cell.Width).First / cell.Width)
        : default;

    public override void Sample(Interval range, out Span<double> places, out Span<double> values)
    {
        double[] ends = [range.Lower, .. _smooth.Select(cell => cell.From).Where(range.Holds), range.Upper];
        double[] nodes =
        [
            .. from pair in ends.Zip(ends[1..])
               from node in SeriesCell.Nodes.Nodes
               select double.Lerp(pair.First, pair.Second, node),
        ];
        places = nodes;
        values = Array.ConvertAll(nodes, x => CellAt(x)?.At(0, Vector.Create(x))[0] ?? 0);
    }

    public override void AddTerms(ReadOnlySpan<Term> terms, ReadOnlySpan<double> places, Span<double> values)
    {
        for (int i = 0; i < Lanes.Of(places).Length; i++)
        {
            Lanes.Of(values)[i] += SumOf(terms, Lanes.Of(places)[i]);
        }
    }

    public override double Integrate(in Piece piece, int channel, Span<TermValue> values)
    {
        values.Clear();
        foreach (SeriesCell cell in _smooth)
        {
            foreach (Interval part in Divide(piece.Range.Within(new Interval(cell.From, cell.To))))
            {
                for (int i = 0; i < SeriesCell.Nodes.NodeLanes.Length; i++)
                {
                    Vector<double> x = Lanes.Fma(SeriesCell.Nodes.NodeLanes[i], part.Upper - part.Lower, part.Lower);
                    Vector<double> mass =
                        GaussRule.Finest.WeightLanes[i] * (part.Upper - part.Lower) * cell.At(channel, x);
                    for (int k = 0; k < values.Length; k++)
                    {
                        Vector<double> value = mass * SumOf(piece.Terms.Slice(k, 1), x);
                        double bySlope = -Vector.Dot(value, x + Vector.Create(piece.Terms[k].Slope * Variance));
                        values[k] = new TermValue(values[k].Value + Vector.Sum(value), values[k].BySlope + bySlope);
                    }
                }
            }
        }

        return 0;
    }

    public override void Clear(Interval range)
    {
        _parts.Clear();
        _kept = range.Within(Range);
    }

    public override void Carry(in Piece piece, int from, int to) => _parts.Add((piece, from, to));

    public override void Pay(in Piece piece, int to) => _parts.Add((piece, -1, to));

    public override Solution AtStart(int channel)
    {
        if (_atStart is null)
        {
            using var arena = new Arena();
            ReadOnlySpan<Stage> stages = walls is SettledWalls settled ? settled.Between(null, _date!.Value.Time) : [];
            SheetMarch march = Cross(Cut(), stages, arena);
            _atStart = march.AtStart();
            _error += march.Error;
        }

        return _atStart[channel];
    }

    private SheetMarch Cross(List<SeriesCell> cells, ReadOnlySpan<Stage> stages, Arena arena)
    {
        Plan whole = roll.Plan;
        var plan =
            new Plan(whole.Settings, whole.Goal / roll.Timetable.Dates.Length, whole.Scale, whole.Steepness, arena);
        Influence influence = Direction > 0
            ? new PayoffInfluence(plan)
            : new StartInfluence(roll.Timetable.Dates[^1].Variance, plan);
        var march = new SheetMarch(_corridor ??= new Corridor(walls, 0, [0], whole), Direction, influence, _rows, plan);
        march.Cross(Direction * Variance, cells, _edges, stages);
        return march;
    }

    /// <summary>The field that goes on from the current date. This also brings the edges up to date.</summary>
    private List<SeriesCell> Cut()
    {
        bool IsCarried(double x) => _parts.Exists(part => part.From >= 0 && part.Piece.Range.Holds(x));
        static double[] EndsOf(Piece piece) => [piece.Lower.Place, piece.Upper.Place];
        List<double> ends =
        [
            .. _parts.SelectMany(part => EndsOf(part.Piece))
                .Concat(_gate is null ? [] : new[] { _gate.Lower, _gate.Upper })
                .Where(place => Range.Holds(place) && place >= _kept.Lower && place <= _kept.Upper),
        ];
        _gate = null;
        ends.ForEach(place => _zones.Add(place, Variance));
        _edges.RemoveAll(edge => !IsCarried(edge.Place) || edge.AgeAt(Direction * Variance) > Variance);
        ThinEdges();
        _edges.AddRange(ends.Distinct().Select(place => new Edge(Direction * Variance, place, Ramp: 0)));
        ends.AddRange(_smooth.SelectMany(cell => (double[])[cell.From, cell.To]).Where(_kept.Holds).Where(IsCarried));
        double[] sorted = _kept.IsEmpty ? [] : Search.SortedDistinct([_kept.Lower, .. ends, _kept.Upper]);
        return [.. sorted.Zip(sorted.Skip(1), (from, to) => new Interval(from, to)).SelectMany(Divide).Select(CutOn)];
    }

    /// <summary>An edge is left out if one of the next few stands for it, being almost as old and as near.</summary>
    private void ThinEdges()
    {
        int kept = _edges.Count;
        for (int i = _edges.Count - 1; i >= 0; i--)
        {
            double age = _edges[i].AgeAt(Direction * Variance);
            bool isCovered = false;
            for (int k = kept; k < Math.Min(kept + EdgesCompared, _edges.Count); k++)
            {
                double distance = _edges[k].Place - _edges[i].Place;
                isCovered |= _edges[k].Clock - _edges[i].Clock + distance * distance < AlikeShare * age;
            }

            if (!isCovered)
            {
                _edges[--kept] = _edges[i];
            }
        }

        _edges.RemoveRange(0, kept);
    }

    private SeriesCell CutOn(Interval interval)
    {
        double middle = 0.5 * (interval.Lower + interval.Upper);
        SeriesCell? smooth = CellAt(middle);
        Vector<double> Values(int row, Vector<double> x)
        {
            Vector<double> sum = default;
            foreach ((Piece piece, int from, int to) in _parts)
            {
                if (to == row && piece.Range.Holds(middle))
                {
                    sum += from < 0 ? SumOf(piece.Terms, x) : smooth?.At(from, x) * piece.Share ?? default;
                }
            }

            return sum;
        }

        var cell = SeriesCell.Of(interval.Lower, interval.Upper, _rows, Values);
        return cell with { SampledAt = smooth?.SampledAt ?? Variance };
    }

    private IEnumerable<Interval> Divide(Interval interval)
    {
        int parts = interval.IsEmpty ? 0 : (int)Math.Ceiling((interval.Upper - interval.Lower) / MostWidth);
        double At(int k) =>
            k == parts ? interval.Upper : interval.Lower + (interval.Upper - interval.Lower) * k / parts;
        return Enumerable.Range(0, parts).Select(k => new Interval(At(k), At(k + 1)));
    }

    private Vector<double> SumOf(ReadOnlySpan<Term> terms, Vector<double> x)
    {
        Vector<double> sum = default;
        foreach (Term term in terms)
        {
            sum += Gaussian.Exp(Lanes.Fma(x, -term.Slope, term.Exponent(0, Variance))) * term.Amount;
        }

        return sum;
    }

    private SeriesCell? CellAt(double x)
    {
        int index = Search.FirstIndex(_smooth.Count, i => _smooth[i].To >= x);
        return index < _smooth.Count && _smooth[index].From <= x ? _smooth[index] : null;
    }
}
