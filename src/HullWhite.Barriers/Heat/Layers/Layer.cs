using System.Numerics;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// A curve in (clock, x) that absorbs with a known density: a panel of a wall, or a sheet across a jump.
/// The clock is the variance, negated when marching backward. A layer acts on later points through quadrature fitted to them.
/// </summary>
internal abstract class Layer(Side side, GaussRule rule, ArraySegment<double> series, int order, int seriesStride)
{
    public Side Side => side;

    public abstract double StartClock { get; }

    public abstract double EndClock { get; }

    public abstract double StartPlace { get; }

    public abstract double EndPlace { get; }

    public GaussRule Rule => rule;

    /// <summary>The share of the series' interval that the layer covers.</summary>
    protected virtual double Extent => 1;

    /// <summary>How many kernel widths the rule can span.</summary>
    private double Span => 0.25 * rule.Count;

    /// <summary>The density of one right-hand side, per unit of the layer's parameter.</summary>
    public ReadOnlySpan<double> Series(int channel) => series.AsSpan(channel * seriesStride, order);

    /// <summary>Whether the plain rule is exact for every target whose clock is at least <paramref name="clock"/>.</summary>
    public virtual bool IsDistant(double clock) => Math.Abs(EndPlace - StartPlace) <= Span * Math.Sqrt(clock - 0.5 * (StartClock + EndClock));

    /// <summary>Appends the plain rule, with clocks measured from <paramref name="origin"/>.</summary>
    public void AppendPlain(double origin, PointSources sources) => AppendRule(0, 1, squared: false, origin, sources);

    /// <summary>Appends quadrature points that serve all the targets, with clocks measured from theirs.</summary>
    public virtual void Append(in Targets targets, PointSources sources) => AppendBisected(Mark(0, false), Mark(1, false), squared: false, targets, sources);

    /// <summary>The age at the end clock, and the place, of the point that lies a share <paramref name="back"/> of the layer before its end.</summary>
    protected abstract (Vector<double> Age, Vector<double> Place) Locate(Vector<double> back);

    protected Marker Mark(double at, bool squared)
    {
        if (at is 0 or 1)
        {
            return at == 0 ? new Marker(0, 0, EndPlace) : new Marker(1, EndClock - StartClock, StartPlace);
        }

        (Vector<double> age, Vector<double> place) = Locate(Vector.Create(squared ? at * at : at));
        return new Marker(at, age.ToScalar(), place.ToScalar());
    }

    /// <summary>Halves the interval until, for each target, the kernel is either wide beside it or negligible on it.</summary>
    protected void AppendBisected(Marker near, Marker far, bool squared, in Targets targets, PointSources sources)
    {
        if (far.At - near.At < 1e-14 || IsResolved(near, far, targets))
        {
            AppendRule(near.At, far.At, squared, targets.Clock, sources);
            return;
        }

        Marker middle = Mark(0.5 * (near.At + far.At), squared);
        AppendBisected(near, middle, squared, targets, sources);
        AppendBisected(middle, far, squared, targets, sources);
    }

    private bool IsResolved(Marker near, Marker far, in Targets targets)
    {
        double gap = targets.Clock - EndClock, extent = Math.Abs(far.Place - near.Place), centre = 0.5 * (far.Place + near.Place);
        double leastOffset = extent * extent / (Span * Span) - 0.5 * (near.Age + far.Age) - gap;
        for (int i = 0; i < targets.Places.Length && targets.LeastOffset < leastOffset; i++)
        {
            double distance = Math.Abs(targets.Places[i] - centre) - 0.55 * extent, age = gap + targets.Offsets[i] + far.Age;
            if (targets.Offsets[i] < leastOffset && (distance < 0 || distance * distance < HeatKernel.Reach * HeatKernel.Reach * age))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The Gauss rule on [from, to] in the share back from the end or, if <paramref name="squared"/>, in its square root.</summary>
    private void AppendRule(double from, double to, bool squared, double origin, PointSources sources)
    {
        int first = sources.Extend(rule.Count);
        ReadOnlySpan<Vector<double>> nodes = Lanes.Of(rule.Nodes.AsSpan()), weights = Lanes.Of(rule.Weights.AsSpan());
        Span<Vector<double>> clocks = Lanes.Of(sources.Clocks[first..]), places = Lanes.Of(sources.Places[first..]), basis = sources.Scratch;
        double extent = Extent, end = EndClock - origin;
        for (int i = 0; i < nodes.Length; i++)
        {
            Vector<double> at = Lanes.Fma(nodes[i], to - from, from), back = squared ? at * at : at;
            (Vector<double> age, places[i]) = Locate(back);
            clocks[i] = Vector.Create(end) - age;
            Vector<double> weight = weights[i] * (extent * (to - from)) * (squared ? at + at : Vector<double>.One);
            Chebyshev.Basis(Lanes.Fma(back, -extent, extent), weight, basis.Slice(i * order, order));
        }

        for (int channel = 0; channel < sources.Channels; channel++)
        {
            ReadOnlySpan<double> coefficients = Series(channel);
            Span<Vector<double>> densities = Lanes.Of(sources.Weights(channel)[first..]);
            for (int i = 0; i < nodes.Length; i++)
            {
                densities[i] = Lanes.Combine(coefficients, basis.Slice(i * order, order));
            }
        }
    }

    /// <summary>An end of a quadrature interval.</summary>
    protected readonly record struct Marker(double At, double Age, double Place);
}
