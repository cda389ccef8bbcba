using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// Cells between walls that are watched between the dates too. A short march takes them all from each date to the next.
/// </summary>
internal sealed class MarchedField(RollPlan roll, SettledWalls walls) : CellField(roll)
{
    // Choices: edges are alike if they differ by this share of their age, in variance; and a date makes few of them.
    private const double AlikeShare = 0.2;
    private const int EdgesCompared = 4;

    // A limit on the tries at a layer: in all, and more for each date passed. An ordinary date takes tens.
    private const long MostTries = 100_000;
    private const long TriesPerDate = 300;

    private readonly RollPlan _roll = roll;
    private readonly List<Edge> _edges = [];
    private readonly List<Piece> _pieces = [];

    // The march that came to the current date, and what it left alive there.
    private SheetMarch? _march;
    private Interval _alive = Interval.Everywhere;
    private Solution[]? _atStart;
    private double _error;
    private long _triesLeft = MostTries;

    /// <summary>If there is a list, each march adds to it what it found.</summary>
    public List<Passage>? Passages { get; init; }

    public override double Error =>
        base.Error + _error / _roll.Plan.Scale + walls.Corridor.Errors.Shape + walls.Corridor.Errors.Noise;

    private int Direction => Masses is null ? -1 : 1;

    public override void MoveTo(int date, Interval wanted, bool isProbed)
    {
        Date? last = Date;
        Date next = _roll.Timetable.Dates[date];
        Date? earlier = Direction > 0 ? last : next, later = Direction > 0 ? next : last;
        ReadOnlySpan<Stage> stages = later is { } end ? walls.Between(earlier?.Time, end.Time) : [];
        _march = null;
        _alive = Interval.Everywhere;
        if (later is null || (earlier?.Variance ?? 0) == later.Value.Variance)
        {
            NoteEdges();
            Arrive(date);
            return;
        }

        // A gate on the earlier date would have sheets of no age, so its cut is made here.
        Gate? gate = stages is [Gate first, ..] && first.Variance <= earlier?.Variance ? first : null;
        Interval open = gate is null ? Interval.Everywhere : new(gate.Lower, gate.Upper);
        List<GateView> views = [];
        Cut();
        if (Direction > 0)
        {
            views.AddRange(ViewsOf(gate, earlier));
        }

        SheetMarch march = Cross(stages[(gate is null ? 0 : 1)..], Direction > 0 ? open : Interval.Everywhere, next);
        Arrive(date);
        _march = march;
        views.AddRange(march.GateViews ?? []);
        if (Direction < 0)
        {
            views.AddRange(ViewsOf(gate, earlier).Reverse());
            _alive = open;
            AddEdges([open]);
        }

        // Each march has its own limit, so without this one thousands of dates could each use theirs up.
        _error = _triesLeft < 0 ? double.PositiveInfinity : _error;
        wanted = _triesLeft < 0 ? Interval.Empty : wanted.Within(Range).Within(_alive);
        march.Sample(Direction * next.Variance, wanted).ForEach(Cells.Store.Add);
        Finish(march, views);
    }

    /// <summary>Beside a wall the march knows the slope far better than a cell's series does.</summary>
    public override FieldPoint At(int channel, double x) => x < _alive.Lower || x > _alive.Upper
        ? default
        : _march?.Probe(Direction * Cells.Variance, x, channel) ?? base.At(channel, x);

    public override void Carry(in Piece piece, int from, int to)
    {
        base.Carry(piece, from, to);
        _pieces.Add(piece);
    }

    public override void Pay(in Piece piece, int to)
    {
        base.Pay(piece, to);
        _pieces.Add(piece);
    }

    public override Solution AtStart(int channel)
    {
        if (_atStart is null)
        {
            Cut();
            SheetMarch march = Cross(walls.Between(null, Date!.Value.Time), Interval.Everywhere, default);
            _atStart = march.AtStart();
            Finish(march, march.GateViews ?? []);
        }

        return _atStart[channel];
    }

    /// <summary>The field at a gate's ends, where they cut off more than the date before them did.</summary>
    private IEnumerable<GateView> ViewsOf(Gate? gate, Date? before)
    {
        for (int row = 0; row < _roll.Timetable.Rows && Passages is not null && gate is not null; row++)
        {
            WallPoint alive = walls.At(before!.Value.Time);
            FieldPoint Read(Side side) => gate[side] == alive[side] ? default : At(row, gate[side]);
            yield return new GateView(gate, Read(Side.Lower), Read(Side.Upper));
        }
    }

    /// <summary>Takes what lies on an interval of the cells through some stages, on the way to a date.</summary>
    private SheetMarch Cross(ReadOnlySpan<Stage> stages, Interval open, in Date next)
    {
        Plan whole = _roll.Plan;
        Arena arena = whole.Arena.Inner();
        var plan =
            new Plan(whole.Settings, whole.Goal / _roll.Timetable.Dates.Length, whole.Scale, whole.Steepness, arena);
        Influence influence = Direction > 0
            ? new PayoffInfluence(plan) { NextVariance = next.Variance, Edges = (-double.MaxValue, double.MaxValue) }
            : new StartInfluence(_roll.Timetable.Dates[^1].Variance, plan);
        double[] masses = Date is null && Masses is not null ? Masses : new double[_roll.Timetable.Rows];
        var march = new SheetMarch(walls.Corridor, Direction, influence, masses, plan)
        {
            GateViews = Passages is null ? null : [],
        };
        List<SeriesCell> cells = Cells.Store.Take(Interval.Everywhere).FindAll(cell => open.Meets(cell.Range));
        NoteEdges();
        AddEdges([open]);
        march.Cross(
            Direction * Cells.Variance, cells.ConvertAll(cell => cell.Part(cell.Range.Within(open))), _edges, stages);
        return march;
    }

    private void Finish(SheetMarch march, List<GateView> views)
    {
        _triesLeft += TriesPerDate - march.State.Work.Done;
        _error += march.Error;
        Passages?.Add((Passage.Of(march) with { Views = views }).KeptIn(_roll.Plan.Arena));
    }

    /// <summary>Brings the edges up to date with the cuts of the current date.</summary>
    private void NoteEdges()
    {
        double clock = Direction * Cells.Variance;
        bool IsCarried(double x) => _pieces.Exists(piece => piece.Continues && piece.Range.Holds(x));
        _edges.RemoveAll(edge => !IsCarried(edge.Place) || edge.AgeAt(clock) > Cells.Variance);
        ThinEdges(clock);
        AddEdges(_pieces.Select(piece => piece.Range));
        _pieces.Clear();
    }

    private void AddEdges(IEnumerable<Interval> ranges) => _edges.AddRange(
        ranges.SelectMany(range => (double[])[range.Lower, range.Upper]).Where(Range.Holds).Distinct()
            .Select(place => new Edge(Direction * Cells.Variance, place, Ramp: 0)));

    /// <summary>An edge is left out if one of the next few stands for it, being almost as old and as near.</summary>
    private void ThinEdges(double clock)
    {
        int kept = _edges.Count;
        for (int i = _edges.Count - 1; i >= 0; i--)
        {
            double age = _edges[i].AgeAt(clock);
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
}
