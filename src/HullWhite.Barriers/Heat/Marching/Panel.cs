using System.Numerics;
using HullWhite.Barriers.Numerics;
using HullWhite.Barriers.Volterra;

namespace HullWhite.Barriers.Heat;

/// <summary>The walls at the nodes of one panel. Each span holds one padded run of nodes for each active wall.</summary>
internal readonly ref struct Panel
{
    private const int Rows = 7;
    private readonly Span<double> _storage;

    public Panel(Segment segment, PanelMap map, Collocation scheme, Span<double> storage)
    {
        (Segment, Map, Scheme) = (segment, map, scheme);
        _storage = storage;
        Direction = map.End > map.Start ? 1 : -1;
        Height = segment.ActiveSides.Length * scheme.Stride;
        StartClock = Direction * segment.VarianceAt(map.Start);
        ReadOnlySpan<Vector<double>> nodes = Lanes.Of(scheme.Nodes.AsSpan());
        int at = 0;
        foreach (Side side in segment.ActiveSides)
        {
            ReadOnlySpan<double> wall = segment.Wall(side);
            foreach (Vector<double> x in nodes)
            {
                Vector<double> position = map.At(x), varianceRate = Horner.Slope(segment.Variance, position, position);
                Vector<double> rate = varianceRate * Vector.Abs(map.Speed(x));
                Vector<double> approach = Horner.Slope(wall, position, position) / varianceRate * (Direction * side.Inward());
                Lanes.Of(Positions)[at] = position;
                Lanes.Of(Offsets)[at] = Vector.Abs(map.Step(x, x)) * Horner.Slope(segment.Variance, position, Vector.Create(map.Start));
                Lanes.Of(Places)[at] = Horner.Value(wall, position);
                Lanes.Of(Rates)[at] = rate;
                Lanes.Of(SlopeWeights)[at] = rate * side.Inward();
                Lanes.Of(TangentWeights)[at] = rate * approach;
                Lanes.Of(ValueWeights)[at++] = rate * (approach + Vector.Abs(approach));
            }
        }
    }

    public Segment Segment { get; }

    public PanelMap Map { get; }

    public Collocation Scheme { get; }

    public int Direction { get; }

    public int Height { get; }

    public double StartClock { get; }

    public Span<double> Positions => Row(0);

    /// <summary>Clocks from the start of the panel.</summary>
    public Span<double> Offsets => Row(1);

    public Span<double> Places => Row(2);

    /// <summary>The derivative of the clock by the panel's parameter. The unknown is the flux times this, which stays finite at a jump.</summary>
    public Span<double> Rates => Row(3);

    /// <summary>The equation is flux = s·∂F/∂x + λ·F, with s the inward sign. This is the rate times s.</summary>
    public Span<double> SlopeWeights => Row(4);

    /// <summary>
    /// The rate times λ. F is zero on the wall, so any λ is exact. With λ = 0 errors grow wherever a wall advances on the live
    /// region; with λ twice its speed they cannot.
    /// </summary>
    public Span<double> ValueWeights => Row(5);

    /// <summary>The rate times the wall's inward speed. With that as λ the kernel of a straight wall vanishes: Abel's equation solved in closed form.</summary>
    public Span<double> TangentWeights => Row(6);

    /// <summary>Room for four vectors at each node of a rule.</summary>
    public Span<double> Scratch => _storage[(Rows * Height)..];

    public Targets Targets => new(StartClock, Offsets, Places);

    public static int StorageFor(Collocation scheme) => 2 * Rows * scheme.Stride + 4 * scheme.Rule.Count * Lanes.Width;

    /// <summary>The real nodes of one wall in one of the spans.</summary>
    public Span<double> Run(Span<double> row, int block) => row.Slice(block * Scheme.Stride, Scheme.Order);

    private Span<double> Row(int index) => _storage.Slice(index * Height, Height);
}
