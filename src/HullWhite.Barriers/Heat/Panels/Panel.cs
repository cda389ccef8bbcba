using System.Numerics;
using System.Runtime.CompilerServices;
using HullWhite.Barriers.Numerics;
using HullWhite.Barriers.Volterra;

namespace HullWhite.Barriers.Heat;

/// <summary>The variance and the active walls at the nodes of one panel.</summary>
internal readonly ref struct Panel
{
    /// <summary>The numbers that the largest panel needs.</summary>
    public const int Storage = (SharedRows + 2 * RowsPerWall) * GaussRule.MostPoints;

    private const int SharedRows = 2;
    private const int RowsPerWall = 3;
    private readonly Span<Vector<double>> _rows;

    public Panel(in Outline outline, PanelRule rule, bool isDamped, Span<Vector<double>> storage)
    {
        Segment = outline.Segment;
        Map = outline.Map;
        Length = outline.Length;
        Rule = rule;
        ReadOnlySpan<Vector<double>> nodes = rule.Series.NodeLanes;
        Height = nodes.Length;
        _rows = storage;
        Vector<double> start = Vector.Create(Map.Start);
        for (int i = 0; i < nodes.Length; i++)
        {
            Vector<double> step = Map.Step(nodes[i], nodes[i]), position = start + step;
            (Vector<double> chord, Vector<double> rate) = Horner.Slopes(Segment.Variance, start, position);
            Vector<double> perClock = Vector.Create((double)outline.Direction) / rate;
            storage[i] = Vector.Abs(step) * chord;
            storage[nodes.Length + i] = rate * Map.Rate(nodes[i]);
            for (int wall = 0; wall < Segment.Walls; wall++)
            {
                Side side = Segment.SideOf(wall);
                (chord, Vector<double> tangent) = Horner.Slopes(Segment.Wall(side), start, position);
                Vector<double> speed = tangent * perClock;
                Vector<double> advance = isDamped
                    ? Vector.Max(speed * (outline.Direction * side.Inward()), default)
                    : default;
                int at = (SharedRows + RowsPerWall * wall) * nodes.Length + i;
                storage[at] = Lanes.Fma(step, chord, outline[wall].StartPlace);
                storage[at + nodes.Length] = speed;
                storage[at + 2 * nodes.Length] = isDamped ? speed + advance * side.Inward() : speed;
            }
        }
    }

    public Segment Segment { get; }

    public PanelMap Map { get; }

    /// <summary>The variance that it spans.</summary>
    public double Length { get; }

    public PanelRule Rule { get; }

    /// <summary>The number of vectors in the nodes of one wall.</summary>
    public int Height { get; }

    /// <summary>Clocks from the start of the panel.</summary>
    public ReadOnlySpan<Vector<double>> Offsets => Row(0);

    /// <summary>
    /// The derivative of the clock by the parameter. The unknown is the flux times this, which stays finite at a jump.
    /// </summary>
    public ReadOnlySpan<Vector<double>> Rates => Row(1);

    /// <summary>The larger of the rate at the end and the mean rate.</summary>
    public double EndRate => double.MaxNative(Length, Lanes.Flat(Rates)[^1]);

    public ReadOnlySpan<Vector<double>> Places(int wall) => Row(SharedRows + RowsPerWall * wall);

    /// <summary>The wall's derivative by the clock.</summary>
    public ReadOnlySpan<Vector<double>> Speeds(int wall) => Row(SharedRows + RowsPerWall * wall + 1);

    /// <summary>
    /// λ in flux = s·(∂F/∂x + λ·F). F is zero on the wall, so any λ is exact; the paper has 0. The wall's own speed
    /// makes the kernel small, but lets errors grow slowly while the wall advances with time. A damped panel adds that
    /// advance.
    /// </summary>
    public ReadOnlySpan<Vector<double>> Lambdas(int wall) => Row(SharedRows + RowsPerWall * wall + 2);

    /// <summary>The range of a wall's speeds and λs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Least, double Most) SpeedRange(int wall)
    {
        ReadOnlySpan<Vector<double>> both = _rows.Slice((SharedRows + RowsPerWall * wall + 1) * Height, 2 * Height);
        Vector<double> least = both[0], most = least;
        foreach (Vector<double> speed in both)
        {
            least = Vector.MinNative(least, speed);
            most = Vector.MaxNative(most, speed);
        }

        return (Lanes.Least(least), Lanes.Most(most));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Vector<double>> Row(int index) => _rows.Slice(index * Height, Height);
}
