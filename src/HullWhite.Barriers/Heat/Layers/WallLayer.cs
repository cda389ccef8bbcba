using System.Numerics;
using HullWhite.Barriers.Numerics;
using HullWhite.Barriers.Volterra;

namespace HullWhite.Barriers.Heat;

/// <summary>The flux into one wall on one panel.</summary>
internal sealed class WallLayer(
    Segment segment, Side side, PanelMap map, in Trace trace, int order, GaussRule rule, double endRate)
    : Layer(side, trace, order, rule, endRate)
{
    // Fitted: a wall that retreats by this many standard deviations has left the field behind.
    private const double FleeingDeviations = 2;

    public Segment Segment => segment;

    public PanelMap Map => map;

    /// <summary>The wall's derivatives by the clock near its two ends.</summary>
    public required (double First, double Last) Speeds { get; init; }

    /// <summary>The wall's derivative by the clock at the very end.</summary>
    public double EndSpeed => Math.CopySign(1, map.End - map.Start) * Horner.Slope(segment.Wall(Side), map.End, map.End)
        / Horner.Slope(segment.Variance, map.End, map.End);

    /// <summary>Whether the wall retreats faster than the field can follow.</summary>
    public bool Flees => Side.Inward() * (Trace.StartPlace - Trace.EndPlace) > 0
        && Trace.Motion * Trace.Motion > FleeingDeviations * FleeingDeviations * Trace.Length;

    public override void Locate(Span<Vector<double>> backs, Span<Vector<double>> places, double gap)
    {
        ReadOnlySpan<double> variance = segment.Variance, wall = segment.Wall(Side)[..variance.Length];
        Vector<double> end = Vector.Create(map.End);
        for (int i = 0; i < backs.Length; i++)
        {
            Vector<double> step = map.Step(Vector<double>.One, backs[i]), position = end - step;
            backs[i] = Lanes.Fma(Vector.Abs(step), Horner.Slope(variance, end, position), gap);
            places[i] = Horner.Value(wall, position);
        }
    }

    /// <summary>The flux per unit of position, at positions on the panel.</summary>
    public Vector<double> FluxAt(int channel, Vector<double> positions)
    {
        Vector<double> u = map.Invert(positions);
        return Chebyshev.Evaluate(Series(channel), u) / map.Rate(u);
    }

    /// <summary>
    /// A wall feels a source through its own speed less that of the chord between them: not at all if it is straight.
    /// </summary>
    protected override double WidthSeen(in Targets targets, double gap)
    {
        if (targets.Wall is not { } wall)
        {
            return targets.Width;
        }

        double chord = wall.StartPlace == Trace.EndPlace ? Speeds.Last : (wall.StartPlace - Trace.EndPlace) / gap;
        double least =
            double.MinNative(double.MinNative(Speeds.First, Speeds.Last), double.MinNative(wall.LeastSpeed, chord));
        double most =
            double.MaxNative(double.MaxNative(Speeds.First, Speeds.Last), double.MaxNative(wall.MostSpeed, chord));
        return (most - least) * wall.Length;
    }
}
