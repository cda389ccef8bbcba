using System.Numerics;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// A field on even grids. The plain sum convolves a smooth function with a Gaussian almost exactly, with the same
/// weights at every node; and a <see cref="SmoothStep"/> makes it do the same for one that is cut between nodes.
/// </summary>
internal sealed class GridField : RollField
{
    // Fitted: a step of more than this many nodes on both its grids is cheaper in two halves, with a coarse grid
    // between.
    private const double MostStepInNodes = 16;

    // Derived: with no cut the plain sum needs this many nodes for each deviation of the whole step, at any depth.
    private const double UncutNodesPerDeviation = 3;

    // Fitted: the share of the goal that the plan's constants leave as error.
    private const double GoalShare = 0.3;

    private readonly RollPlan _roll;
    private readonly GridPlan _grids;
    private readonly int _channels;
    private readonly int _half;

    // Node 0 has this index in each row. The rows are the cut field, the smooth field, and two of scratch.
    private readonly int _middle;
    private readonly Block _rows;
    private readonly Block _excess;
    private (int From, int To) _cut;
    private (int From, int To) _smooth;
    private double _excessPlace = double.NaN;
    private double _spacing;
    private Date _date;

    public GridField(RollPlan roll, GridPlan grids)
    {
        _roll = roll;
        _grids = grids;
        _channels = roll.Timetable.Rows;
        _half = grids.Step.HalfLength;
        int kernel =
            (int)(MostStepInNodes * (grids.KernelReach + Math.Min(roll.Timetable.Steepness, grids.HalfNodes))) + 1;
        _middle = Lanes.Padded(grids.HalfNodes + 3 * _half + kernel + 2 * GridKernels.Block);
        _rows = roll.Plan.Arena.Take((2 * _channels + 2) * 2 * _middle);
        _excess = roll.Plan.Arena.Take(2 * _half);
    }

    public override double Error =>
        GoalShare * _roll.Plan.Goal / _roll.Plan.Scale + Rounding.Unit * _roll.Timetable.Dates.Length;

    public override void Start(ReadOnlySpan<double> masses)
    {
        _cut = (0, 1);
        _spacing = double.NaN;
        for (int channel = 0; channel < _channels; channel++)
        {
            Row(channel, 0, 1)[0] = masses[channel];
        }
    }

    public override void MoveTo(int date, Interval wanted, bool isProbed)
    {
        double spacing = _grids.SpacingOf(date), variance = _roll.Timetable.Dates[date].Variance;
        for (int channel = 0; channel < _channels && double.IsNaN(_spacing); channel++)
        {
            Row(channel, 0, 1)[0] /= spacing;
        }

        _spacing = double.IsNaN(_spacing) ? spacing : _spacing;
        double step = Math.Abs(variance - _date.Variance);
        double reach = _grids.KernelReach
            + _roll.Timetable.Steepness * Math.Sqrt(step / double.MaxNative(variance, _date.Variance));
        if (_cut.From < _cut.To && Math.Sqrt(step) > MostStepInNodes * double.MaxNative(_spacing, spacing))
        {
            double coarse = spacing * Rough.PowerOfTwoBelow(Math.Sqrt(step) / UncutNodesPerDeviation / spacing);
            double midway =
                _roll.BoundOf(_roll.Timetable.Dates[date] with { Variance = 0.5 * (variance + _date.Variance) });
            Diffuse(step *= 0.5, reach, coarse, NodesOf(new Interval(-midway, midway), coarse, 0));
            _cut = _smooth;
            for (int channel = 0; channel < _channels; channel++)
            {
                Row(_channels + channel, _cut.From, _cut.To).CopyTo(Row(channel, _cut.From, _cut.To));
            }
        }

        _date = _roll.Timetable.Dates[date];
        double bound = _roll.BoundOf(_date);
        Range = new Interval(-bound, bound);
        _excessPlace = double.NaN;
        (int first, int end) = NodesOf(wanted, spacing, _half);
        (int least, int most) = NodesOf(Range, spacing, isProbed ? _half : 0);
        Diffuse(step, reach, spacing, (Math.Max(first, least), Math.Min(end, most)));
    }

    public override FieldPoint At(int channel, double x)
    {
        double cell = Math.Floor(x / _spacing);
        if (!(cell >= _smooth.From - _half && cell < _smooth.To + _half - 1 && _smooth.From < _smooth.To))
        {
            return default;
        }

        Span<double> values = Row(_channels + channel, (int)cell + 1 - _half, (int)cell + 1 + _half);
        (double value, double slope) = _grids.Step.Interpolate(x / _spacing - cell, Lanes.Of(values));
        return new FieldPoint(value, slope / _spacing);
    }

    public override void Sample(Interval range, out Span<double> places, out Span<double> values)
    {
        (int from, int to) = NodesOf(range, _spacing, 1);
        places = Row(2 * _channels, from, from + Lanes.Padded(to - from));
        values = Row(2 * _channels + 1, from, from + places.Length);
        values.Clear();
        (int first, int end) = (Math.Max(from, _smooth.From), Math.Min(to, _smooth.To));
        Row(_channels, first, end).CopyTo(values[Math.Min(first - from, values.Length)..]);
        for (int i = 0; i < places.Length; i += Lanes.Width)
        {
            Lanes.Of(places[i..])[0] = PlacesFrom(from + i);
        }

        places = places[..(to - from)];
    }

    public override void AddTerms(ReadOnlySpan<Term> terms, ReadOnlySpan<double> places, Span<double> values)
    {
        foreach (Term term in terms)
        {
            GridKernels.AddTerm(term, _date.Variance, places[0], _spacing, Lanes.Of(values));
        }
    }

    public override double Integrate(in Piece piece, int channel, Span<TermValue> values)
    {
        (int from, int to) = NodesOf(piece, _smooth);
        Span<double> weights = Row(2 * _channels, from, from + Lanes.Padded(to - from));
        Row(2 * _channels, from - 2 * _half, to + 2 * _half).Clear();
        AddWindow(piece, _spacing, _channels + channel, 2 * _channels, (from, to));
        if (piece.Blurred is not null)
        {
            return new ClaimField(1, 1, 1, _roll.Plan.Arena)
                .ValueTerms(piece.AsClaim(_date), SourcesOf(weights, from, -1, 0), values);
        }

        ReadOnlySpan<Term> terms = piece.Terms;
        for (int k = 0; k < terms.Length; k++)
        {
            values[k] = GridKernels.SumTerm(terms[k], _date.Variance, from * _spacing, _spacing, Lanes.Of(weights));
        }

        return 0;
    }

    public override void Clear(Interval range)
    {
        (int from, int to) = NodesOf(range, _spacing, _half);
        (int least, int most) = NodesOf(Range, _spacing, 0);
        _cut = (Math.Max(from, least), Math.Max(Math.Min(to, most), Math.Max(from, least)));
        for (int channel = 0; channel < _channels; channel++)
        {
            // Not quite zero, so that a field that dies away never turns subnormal and slow.
            Row(channel, _cut.From, _cut.To).Fill(Rounding.Underflow);
        }
    }

    public override void Carry(in Piece piece, int from, int to) =>
        AddWindow(
            piece,
            piece.Share,
            _channels + from,
            to,
            NodesOf(piece, (Math.Max(_smooth.From, _cut.From), Math.Min(_smooth.To, _cut.To))));

    public override void Pay(in Piece piece, int to)
    {
        (int first, int end) = NodesOf(piece, _cut);
        Span<double> values = Row(2 * _channels, first, first + Lanes.Padded(end - first));
        values.Clear();
        if (piece.Blurred is null)
        {
            AddTerms(piece.Terms, [first * _spacing], values);
        }
        else
        {
            var free = new ClaimField(1, 1, piece.Terms.Length, _roll.Plan.Arena);
            free.Join(piece.AsClaim(_date) with { Channel = 0 });
            for (int i = 0; i < Lanes.Of(values).Length; i++)
            {
                var nodes =
                    new Targets(-_date.Variance, [default], [PlacesFrom(first + i * Lanes.Width)]) { Weight = 0 };
                free.Add(nodes, [Vector<double>.One], 0, Lanes.Of(values)[i..], 1);
            }
        }

        AddWindow(piece, 1, 2 * _channels, to, (first, end));
    }

    public override Solution AtStart(int channel)
    {
        Span<double> values = Row(channel, _cut.From, _cut.From + Lanes.Padded(_cut.To - _cut.From));
        values[(_cut.To - _cut.From)..].Clear();
        return HeatKernel.AtStart(SourcesOf(values, _cut.From, _spacing, _date.Variance), 0);
    }

    private Vector<double> PlacesFrom(int node) => (Vector<double>.Indices + Vector.Create((double)node)) * _spacing;

    /// <summary>Points at the nodes from a first one on, whose masses are a multiple of some values.</summary>
    private Sources SourcesOf(ReadOnlySpan<double> values, int first, double factor, double age)
    {
        var sources = new Sources(1, _roll.Plan.Arena);
        sources.Extend(values.Length / Lanes.Width);
        for (int i = 0; i < sources.Ages.Length; i++)
        {
            sources.Ages[i] = Vector.Create(age);
            sources.Places[i] = PlacesFrom(first + i * Lanes.Width);
            sources.Masses(0)[i] = Lanes.Of(values)[i] * factor;
        }

        return sources;
    }

    private Span<double> Row(int row, int from, int to) =>
        _rows.Numbers.Slice((2 * row + 1) * _middle + from, Math.Max(0, to - from));

    /// <summary>The nodes of an interval, and some more on each side, as far as the rows have them.</summary>
    private (int From, int To) NodesOf(Interval range, double spacing, int margin)
    {
        double most = _grids.HalfNodes + _half, from = Math.Floor(range.Lower / spacing) + 1 - margin;
        int first = (int)Math.Clamp(from, -most, most);
        double to = Math.Floor(range.Upper / spacing) + 1 + margin;
        return (first, range.IsEmpty ? first : (int)Math.Clamp(to, first, most));
    }

    private (int From, int To) NodesOf(in Piece piece, (int From, int To) within)
    {
        (int from, int to) = NodesOf(new Interval(piece.Lower.Place, piece.Upper.Place), _spacing, _half);
        return (from = Math.Max(from, within.From), Math.Max(from, Math.Min(to, within.To)));
    }

    /// <summary>
    /// On some nodes, adds a multiple of one row to another, times a piece's lower step less its upper one.
    /// </summary>
    private void AddWindow(in Piece piece, double factor, int source, int target, (int From, int To) nodes)
    {
        (int from, int to) = NodesOf(new Interval(piece.Lower.Place, piece.Upper.Place), _spacing, 0);
        (from, to) = (Math.Max(from, nodes.From), Math.Min(to, nodes.To));
        GridKernels.AddScaled(Row(target, from, to), factor, Row(source, from, to));
        foreach (Side side in Sides.Both)
        {
            double place = piece[side].Place, cell = Math.Floor(place / _spacing);
            if (cell + _half >= nodes.From && cell + 1 - _half < nodes.To && nodes.From < nodes.To)
            {
                if (place != _excessPlace)
                {
                    _grids.Step.WriteExcess(place / _spacing - cell, _excess.Vectors);
                    _excessPlace = place;
                }

                int first = (int)cell + 1 - _half;
                (from, to) = (Math.Max(first, nodes.From), Math.Min(first + 2 * _half, nodes.To));
                GridKernels.AddProducts(
                    Row(target, from, to),
                    side.Inward() * factor,
                    Row(source, from, to),
                    _excess.Numbers[(from - first)..]);
            }
        }
    }

    /// <summary>Convolves the cut field into the smooth one, on some nodes of a grid, with zeros round them.</summary>
    private void Diffuse(double step, double reach, double spacing, (int From, int To) nodes)
    {
        double spread = reach * Math.Sqrt(step);
        (int from, int to) =
            NodesOf(new Interval(_cut.From * _spacing - spread, (_cut.To - 1) * _spacing + spread), spacing, 0);
        _smooth = (
            from = Math.Max(from, nodes.From),
            to = _cut.From < _cut.To ? Math.Max(from, Math.Min(to, nodes.To)) : from);
        for (int channel = 0; channel < _channels && from < to; channel++)
        {
            if (spacing == _spacing)
            {
                Convolve(channel, Math.Sqrt(step) / spacing, reach);
            }
            else
            {
                Regrid(channel, Math.Sqrt(step), reach, spacing);
            }

            Row(_channels + channel, from - 2 * _half, from).Clear();
            Row(_channels + channel, to, to + 2 * _half).Clear();
        }

        _spacing = spacing;
    }

    private void Convolve(int channel, double deviation, double reach)
    {
        int taps = (int)(reach * deviation);
        Span<double> kernel = Row(2 * _channels, 0, Lanes.Padded(taps + 1));
        GridKernels.WriteDensity(deviation, 0, Lanes.Of(kernel));

        // The tails that are cut off go to the centre. Else their loss would add up over the dates.
        double sum = 0;
        foreach (double weight in kernel[1..(taps + 1)])
        {
            sum += weight;
        }

        kernel[0] = 0.5 - sum;
        int from = _smooth.From - taps, to = _smooth.To + taps + GridKernels.Block;
        Row(channel, from, _cut.From).Clear();
        Row(channel, _cut.To, to).Clear();
        Span<double> target = Row(_channels + channel, _smooth.From, _smooth.To + GridKernels.Block);
        GridKernels.Convolve(Row(channel, from, to), kernel[..(taps + 1)], target, _smooth.To - _smooth.From);
    }

    /// <summary>
    /// Each node of the coarser grid takes its sum from a run of the finer one, or spreads its mass over one.
    /// </summary>
    private void Regrid(int channel, double deviation, double reach, double spacing)
    {
        bool isCoarser = spacing > _spacing;
        double finer = Math.Min(spacing, _spacing), ratio = Math.Max(spacing, _spacing) / finer;
        double taps = reach * deviation / finer;
        ((int From, int To) coarse, (int From, int To) fine) = isCoarser ? (_smooth, _cut) : (_cut, _smooth);
        Row(_channels + channel, _smooth.From, _smooth.To).Clear();
        for (int node = coarse.From; node < coarse.To; node++)
        {
            int from = (int)Math.Clamp(node * ratio - taps, fine.From, fine.To);
            int to = (int)Math.Clamp(node * ratio + taps + 1, from, fine.To);
            Span<double> kernel = Row(2 * _channels, from, from + Lanes.Padded(to - from));
            GridKernels.WriteDensity(deviation / finer, from - node * ratio, Lanes.Of(kernel));
            if (isCoarser)
            {
                Row(_channels + channel, node, node + 1)[0] = GridKernels.Dot(Row(channel, from, to), kernel);
            }
            else
            {
                GridKernels.AddScaled(
                    Row(_channels + channel, from, to), ratio * Row(channel, node, node + 1)[0], kernel);
            }
        }
    }
}
