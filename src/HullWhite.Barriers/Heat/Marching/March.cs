using HullWhite.Barriers.Volterra;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// The one solver. It walks through the stages and finds what each absorbs from a free field: a block lower-triangular system, one
/// panel at a time. Forward from the start it is the transposed equation of heat potentials, and the flux is the first-passage
/// density. Backward from an expiry it is the equation of the integral transform, and the flux is ½|∂u/∂x| on the wall.
/// </summary>
internal sealed class March
{
    private readonly Plan _plan;
    private readonly int _direction;
    private readonly double _longestStep;
    private readonly ArraySegment<double> _entries;
    private readonly ArraySegment<double> _nodes;
    private readonly Edges _edges;
    private GateCrossing _gates;
    private PanelStepper _stepper;
    private Segment? _segment;
    private double _position;

    /// <summary>The free field starts at <paramref name="startClock"/>, and is zero outside <paramref name="support"/>.</summary>
    public March(Corridor corridor, FreeField free, int direction, double startClock, (double Lower, double Upper) support, Edges edges, double horizonVariance, Plan plan)
    {
        (_plan, _direction, _edges) = (plan, direction, edges);
        _stepper = new PanelStepper(plan.Scheme);
        Field = new Field(free, startClock, plan);
        Budget = new ErrorBudget(free.Channels, corridor.Stages.Count, direction, horizonVariance, plan);
        _gates = new GateCrossing(startClock, support);
        _entries = plan.Arena.Take((2 * Largest.Order + 2 * free.Channels) * 2 * Largest.Stride);
        _nodes = plan.Arena.Take(Panel.StorageFor(Largest));
        _longestStep = plan.IsAdaptive ? double.PositiveInfinity : StepFor(corridor, (plan.Settings.Nodes - 1) / (plan.Scheme.Order - 1));
    }

    public Field Field { get; }

    public ErrorBudget Budget { get; }

    public SheetSampler Sampler => new(Field, Budget, _edges, _plan);

    /// <summary>The layers of the last panel or gate.</summary>
    public ReadOnlySpan<Layer> Latest => Field.History.Latest;

    private static Collocation Largest => Collocation.FineSpectral;

    /// <summary>A march from a unit mass at the start. With three channels it also carries that mass's derivatives by the start.</summary>
    public static March Forward(Corridor corridor, int channels, double unit, double horizonVariance, Plan plan)
    {
        var edges = new Edges(1, plan);
        edges.AddStart();
        return new March(corridor, new StartField(channels, unit, plan.Arena), 1, 0, (0, 0), edges, horizonVariance, plan);
    }

    public void Cross(Gate gate)
    {
        NoteKink();
        Field.History.AdvanceTo(_direction * gate.Variance);
        _gates.Cross(gate, _direction * gate.Variance, Sampler);
    }

    public void Enter(Segment segment)
    {
        if (_segment is null || !(_direction > 0 ? segment : _segment).Continues)
        {
            NoteKink();
            _stepper.Restart();
        }

        (_segment, _position) = (segment, _direction > 0 ? 0 : 1);
    }

    /// <summary>Solves the next panel of the segment entered. Returns false at its end.</summary>
    public bool Advance()
    {
        double end = _direction > 0 ? 1 : 0;
        if (_segment is not { } segment || _position == end)
        {
            return false;
        }

        Field.History.AdvanceTo(_direction * segment.VarianceAt(_position));
        int blocks = segment.ActiveSides.Length;
        ArraySegment<double> series = _plan.Arena.Take(blocks * Largest.Order * Field.Channels);
        while (true)
        {
            var panel = new Panel(segment, _stepper.Propose(_position, end, segment.Duration, _longestStep), _stepper.Scheme, _nodes);
            if (TrySolve(panel, new PanelSystem(_entries, panel.Scheme.Order, panel.Scheme.Stride, blocks, Field.Channels), series))
            {
                Accept(panel, series);
                return true;
            }
        }
    }

    private static double StepFor(Corridor corridor, int panels)
    {
        double total = 0, piece = 0;
        foreach (Segment segment in corridor.Stages.OfType<Segment>())
        {
            (total, piece) = segment.Continues ? (total, piece + segment.Duration) : (total + Math.Sqrt(piece), segment.Duration);
        }

        return (total + Math.Sqrt(piece)) / panels;
    }

    /// <summary>Two walls that drift fast make the kernel between them a narrow peak, which the panel's rule would miss.</summary>
    private static bool WallsSweep(in Panel panel)
    {
        if (panel.Segment.ActiveSides.Length == 1)
        {
            return false;
        }

        ReadOnlySpan<double> lower = panel.Run(panel.Places, 0), upper = panel.Run(panel.Places, 1);
        double motion = Math.Max(Math.Abs(lower[^1] - lower[0]), Math.Abs(upper[^1] - upper[0]));
        return motion > 2 * Math.Sqrt(panel.Run(panel.Offsets, 0)[^1]) && motion > 0.4 * Math.Min(upper[0] - lower[0], upper[^1] - lower[^1]);
    }

    private void NoteKink()
    {
        foreach (Layer layer in Latest)
        {
            if (layer is WallLayer wall)
            {
                _edges.AddBoundaryLayer(wall);
            }
        }
    }

    private bool TrySolve(in Panel panel, in PanelSystem system, Span<double> series)
    {
        Budget.Begin(Field.History.GatheredPoints);
        double length = panel.Offsets[^1], variance = Math.Abs(panel.StartClock);
        bool mayShrink = _plan.IsAdaptive && !Budget.IsSpent && length > 1e-13 * variance + 1e-200 && Math.Abs(panel.Map.End - panel.Map.Start) > 1e-14 * _position;
        double missed = !_plan.IsAdaptive ? 0 : WallsSweep(panel) ? Math.Sqrt(length) : _edges.LargestMissedBy(panel);
        if (_plan.Judge(missed > 0 ? double.PositiveInfinity : 0) > 1)
        {
            if (mayShrink)
            {
                _stepper.Reject(double.PositiveInfinity);
                return false;
            }

            Budget.Concede(panel, missed);
        }

        Solve(panel, system, series);
        double excess = _plan.IsAdaptive ? _plan.Judge(Excess(panel, series)) : 0;
        if (excess > 1 && mayShrink)
        {
            _stepper.Reject(excess);
            return false;
        }

        // A panel that had to be taken as it came says that shorter ones are no use.
        _stepper.Accept(excess < 1 ? excess : 0);
        return true;
    }

    private void Solve(in Panel panel, in PanelSystem system, Span<double> series)
    {
        Span<double> rightSides = _entries.AsSpan(system.Unknowns * system.Height, Field.Channels * system.Height);
        Field.Evaluate(panel.Targets, panel.ValueWeights, panel.SlopeWeights, system.Order, system.Stride, rightSides);
        PanelMatrix.Fill(panel, system);
        if (_plan.Settings.Solver == VolterraSolver.Iteration)
        {
            Span<double> guesses = _entries.AsSpan((system.Unknowns + Field.Channels) * system.Height, rightSides.Length);
            Field.Evaluate(panel.Targets, panel.TangentWeights, panel.SlopeWeights, system.Order, system.Stride, guesses);
            if (Iteration.TrySolve(system, panel.Scheme, guesses, series))
            {
                return;
            }
        }

        Elimination.Solve(system, series);
    }

    private double Excess(in Panel panel, ReadOnlySpan<double> series)
    {
        ReadOnlySpan<Side> sides = panel.Segment.ActiveSides;

        // Earlier layers are placed only to the rounding of the clock, so the shorter a panel, the noisier its series.
        double excess = 0, noise = 2e-16 * Math.Abs(panel.StartClock) / panel.Offsets[^1];
        int order = panel.Scheme.Order;
        for (int block = 0; block < sides.Length; block++)
        {
            (double most, double least) = Budget.Influence(panel, block);
            for (int channel = 0; channel < Field.Channels; channel++)
            {
                excess = Math.Max(excess, Budget.Book(channel, series.Slice((channel * sides.Length + block) * order, order), most, least, noise));
            }
        }

        return excess;
    }

    private void Accept(in Panel panel, ArraySegment<double> series)
    {
        Budget.Accept();
        foreach (Side side in panel.Segment.ActiveSides)
        {
            var layer = new WallLayer(panel.Segment, side, panel.Map, panel.Map.End, panel.Scheme, series.Slice(Latest.Length * panel.Scheme.Order));
            Field.History.Add(layer);
            _gates.NoteWall(layer);
            _edges.NoteWall(layer);
        }

        _position = panel.Map.End;
    }
}
