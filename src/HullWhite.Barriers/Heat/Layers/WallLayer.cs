using System.Numerics;
using HullWhite.Barriers.Numerics;
using HullWhite.Barriers.Volterra;

namespace HullWhite.Barriers.Heat;

/// <summary>The flux into one wall on one panel.</summary>
internal sealed class WallLayer : Layer
{
    // In ξ, the square root of the share back from the end, each graded interval is a third of the one before.
    private const double Grading = 3;
    private const double GradedShare = 0.25;
    private readonly ArraySegment<double> _series;
    private readonly Collocation _scheme;
    private readonly double _extent;
    private readonly double _distantGap;

    /// <summary>The layer stops at position <paramref name="end"/>, which may lie before the end of the panel.</summary>
    public WallLayer(Segment segment, Side side, PanelMap map, double end, Collocation scheme, ArraySegment<double> series)
        : base(side, scheme.Rule, series, scheme.Order, scheme.Order * segment.ActiveSides.Length)
    {
        (Segment, Map, End, _scheme, _series) = (segment, map, end, scheme, series);
        _extent = end == map.End ? 1 : map.Invert(end);
        (StartClock, EndClock) = (Direction * segment.VarianceAt(map.Start), Direction * segment.VarianceAt(end));
        (StartPlace, EndPlace) = (Horner.Value(segment.Wall(side), map.Start), Horner.Value(segment.Wall(side), end));

        // This keeps the kernel's singularity about 0.4 of the panel beyond its end, in the panel's own parameter.
        _distantGap = 0.45 * double.MaxNative(EndClock - StartClock, _extent * RateAt(end, _extent));
    }

    public Segment Segment { get; }

    public PanelMap Map { get; }

    public double End { get; }

    public override double StartClock { get; }

    public override double EndClock { get; }

    public override double StartPlace { get; }

    public override double EndPlace { get; }

    /// <summary>The speed at which the wall advances on the live region at the end.</summary>
    public double EndApproach => Direction * Side.Inward() * Horner.Slope(Segment.Wall(Side), End, End) / Horner.Slope(Segment.Variance, End, End);

    /// <summary>Whether the wall retreats faster than the field can follow.</summary>
    public bool Flees => Side.Inward() * (StartPlace - EndPlace) > 2 * Math.Sqrt(EndClock - StartClock);

    protected override double Extent => _extent;

    private int Direction => Map.End > Map.Start ? 1 : -1;

    /// <summary>The part of a forward layer that lies before a time.</summary>
    public WallLayer Until(double time) => time < Segment.TimeAt(End) ? new WallLayer(Segment, Side, Map, Segment.PositionAt(time), _scheme, _series) : this;

    /// <summary>The flux per unit of clock at a position on the segment.</summary>
    public double FluxAt(double position)
    {
        double x = Map.Invert(position);
        return Chebyshev.Evaluate(Series(0), x) / RateAt(position, x);
    }

    public override bool IsDistant(double clock) => clock - EndClock >= _distantGap && base.IsDistant(clock);

    public override void Append(in Targets targets, PointSources sources)
    {
        double gap = targets.Clock - EndClock;
        if (gap + targets.LeastOffset >= _distantGap)
        {
            base.Append(targets, sources);
            return;
        }

        // In ξ the kernel's 1/√age is smooth. Grading resolves what remains: a target just after the end, or just beside it.
        double smoothAge = SmoothAge(targets, gap);
        Marker far = Mark(GradedShare, squared: false);
        AppendBisected(far, Mark(1, squared: false), squared: false, targets, sources);
        far = far with { At = Math.Sqrt(GradedShare) };
        while (far.Age > smoothAge && far.At > targets.Finest)
        {
            Marker near = Mark(far.At / Grading, squared: true);
            AppendBisected(near, far, squared: true, targets, sources);
            far = near;
        }

        if (targets.MayFeel(EndPlace, far.Place, gap + far.Age))
        {
            AppendBisected(Mark(0, squared: true), far, squared: true, targets, sources);
        }
    }

    protected override (Vector<double> Age, Vector<double> Place) Locate(Vector<double> back)
    {
        Vector<double> end = Vector.Create(End), step = Map.Step(Vector.Create(_extent), back * _extent), position = end - step;
        return (Vector.Abs(step) * Horner.Slope(Segment.Variance, end, position), Horner.Value(Segment.Wall(Side), position));
    }

    private double RateAt(double position, double x) => Horner.Slope(Segment.Variance, position, position) * Math.Abs(Map.Speed(Vector.Create(x)).ToScalar());

    /// <summary>The age up to which the kernel is smooth in ξ for every target.</summary>
    private double SmoothAge(in Targets targets, double gap)
    {
        double length = EndClock - StartClock, age = double.PositiveInfinity;
        for (int i = 0; i < targets.Places.Length; i++)
        {
            double wait = gap + targets.Offsets[i], distance = targets.Places[i] - EndPlace, square = distance * distance;
            if (wait > 0 || Math.Abs(distance) > 1e-15 * (Math.Abs(EndPlace) + Math.Sqrt(length)))
            {
                // A node very close after the end carries little weight, so it can bear a coarser last interval.
                double ease = targets.Offsets[i] > 0 && wait < 1e-3 * length ? 20 : 1;
                age = double.MinNative(age, double.MaxNative(ease * wait, square / (HeatKernel.Reach * HeatKernel.Reach) - wait));
            }
        }

        return age;
    }
}
