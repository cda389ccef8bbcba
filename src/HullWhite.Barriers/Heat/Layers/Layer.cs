using System.Numerics;
using System.Runtime.CompilerServices;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// A curve in clock and place that absorbs with a known density: a wall on one panel, or a sheet across a gate. From
/// afar its own nodes stand for it. Nearer targets get Gauss rules on its series, as many points as their weight calls
/// for.
/// </summary>
/// <remarks>
/// The end rate is the derivative of the clock by the layer's parameter at its end, or else the layer's length.
/// </remarks>
internal abstract class Layer(Side side, in Trace trace, int order, GaussRule rule, double endRate)
{
    // A limit: 60 halvings pass the rounding of any place or age.
    private const int MostHalvings = 60;

    public readonly Trace Trace = trace;
    private int _firstSeries;

    public Side Side => side;

    /// <summary>The number of its own points, in whole vectors.</summary>
    public int Count { get; } = Lanes.Padded(rule.Count);

    /// <summary>
    /// Its own points, stored like <see cref="Sources"/> with their ages at its end; and then its series.
    /// </summary>
    public Block Points { get; private set; }

    /// <summary>The clock from which its own points serve every target.</summary>
    public double DistantFrom { get; private set; }

    /// <summary>The box of its own points.</summary>
    public Box Box
    {
        get
        {
            Vector<double> low = Vector.Create(double.PositiveInfinity), high = -low;
            foreach (Vector<double> places in Points.Row(1, Count))
            {
                low = Vector.MinNative(low, places);
                high = Vector.MaxNative(high, places);
            }

            return new Box(Trace.StartClock, Trace.EndClock, Lanes.Least(low), Lanes.Most(high));
        }
    }

    /// <summary>The mass of the heaviest channel, without its signs.</summary>
    public double Mass { get; private set; }

    /// <summary>The density of one channel, per unit of the layer's parameter.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> Series(int channel) =>
        Points.Numbers.Slice(_firstSeries + channel * Lanes.Padded(order), order);

    /// <summary>
    /// Takes the density at some nodes, in channels that lie <paramref name="spacing"/> vectors apart. The ages and
    /// places of the rule's points are left to the caller.
    /// </summary>
    public void Hold(
        ReadOnlySpan<Vector<double>> values,
        int spacing,
        int channels,
        Interpolation nodes,
        GaussRule rule,
        Arena arena)
    {
        _firstSeries = (2 + channels) * Count;
        Points = arena.Take(_firstSeries + channels * nodes.Stride);
        for (int channel = 0; channel < channels; channel++)
        {
            ReadOnlySpan<Vector<double>> own = values.Slice(channel * spacing, nodes.NodeLanes.Length);
            Span<Vector<double>> masses = Points.Row(2 + channel, Count);
            nodes.Fit(Lanes.Flat(own), Lanes.Of(Points.Numbers[(_firstSeries + channel * nodes.Stride)..]));
            Vector<double> total = default;
            for (int i = 0; i < masses.Length; i++)
            {
                Vector<double> density = rule.Count == order
                    ? own[i]
                    : Chebyshev.Evaluate(Series(channel), rule.NodeLanes[i]);
                total += Vector.Abs(masses[i] = rule.WeightLanes[i] * density);
            }

            Mass = double.MaxNative(Mass, Vector.Sum(total));
        }
    }

    public void MoveTo(Arena arena)
    {
        Block moved = arena.Take(Points.Length);
        Points.Numbers.CopyTo(moved.Numbers);
        Points = moved;
    }

    /// <summary>Says how much a unit of its mass can move a value, over the error allowed.</summary>
    public void Weigh(double weight) =>
        DistantFrom = Trace.EndClock
            + QuadratureCost.DistantGap(Count, QuadratureCost.DepthOf(Mass * weight), endRate, Trace.Motion);

    /// <summary>Appends its own points, with their ages at a clock.</summary>
    public void AppendPoints(double clock, Sources sources)
    {
        int vectors = (int)((uint)Count / (uint)Lanes.Width), end = (2 + sources.Channels) * vectors;
        ReadOnlySpan<Vector<double>> own = Points.Vectors;
        Span<Vector<double>> rows = sources.Extend(vectors);
        Vector<double> gap = Vector.Create(clock - Trace.EndClock);
        for (int i = 0, stride = sources.Stride; i < vectors; i++)
        {
            rows[i] = own[i] + gap;
            for (int from = i + vectors, to = i + stride; from < end; from += vectors, to += stride)
            {
                rows[to] = own[from];
            }
        }
    }

    /// <summary>Appends points that serve all the targets, with their ages at the targets' clock.</summary>
    public void Append(in Targets targets, Sources sources)
    {
        // The targets feel the layer's mass in the share of it that lies on their width.
        double gap = targets.Clock - Trace.EndClock, oldest = gap + Trace.Length + Lanes.Flat(targets.Offsets)[^1];
        double share = double.MinNative(0, Rough.Log(WidthSeen(targets, gap)) - 0.5 * Rough.Log(oldest));
        double growth = double.MaxNative(Math.Abs(Trace.StartPlace), Math.Abs(Trace.EndPlace)) * targets.PayoffSlope;
        var view = new View(
            gap, double.MinNative(Rough.Log(Mass * targets.Weight) + share + growth, QuadratureCost.MostDepth));
        Marker end = new(0, 0, Trace.EndPlace), start = new(1, Trace.Length, Trace.StartPlace);
        if (!(view.Depth > 0 && view.On(end, start, targets) is { Points: > 0 } demand))
        {
            return;
        }

        if (QuadratureCost.IsPlainEnough(Count - demand.Points, demand.Depth, endRate, gap + targets.Offsets[0][0]))
        {
            AppendPoints(targets.Clock, sources);
            return;
        }

        // Below the least softening lies too little of the layer to matter, even under a kernel that is 1/√age.
        double softening = double.MaxNative(demand.SmoothAge / endRate, Rough.Exp(-2 * view.Depth));
        AppendPart(end, start, demand, (view, softening), targets, sources, MostHalvings);
    }

    /// <summary>
    /// Turns shares of the parameter, measured back from the end, into the ages of those points a gap after the end;
    /// and writes their places.
    /// </summary>
    public abstract void Locate(Span<Vector<double>> backs, Span<Vector<double>> places, double gap);

    /// <summary>The width of x on which the targets feel this layer's mass.</summary>
    protected virtual double WidthSeen(in Targets targets, double gap) => targets.Width;

    /// <summary>
    /// The softening is the share of the parameter, back from the end, within which the kernel is smooth.
    /// </summary>
    private void AppendPart(
        in Marker near,
        in Marker far,
        in Demand demand,
        in (View View, double Softening) seen,
        in Targets targets,
        Sources sources,
        int halvings)
    {
        // The rule is laid out evenly in ln(back + softening), which moves the kernel's singularity far from it.
        double ratio = 1 + (far.Back - near.Back) / (near.Back + seen.Softening), span = Rough.Log(ratio);
        double points = demand.Points + demand.Depth * QuadratureCost.OfGradedRule(span, targets.Wall is null);
        points = double.MaxNative(points, QuadratureCost.OfSeries(order, far.Back - near.Back, span));
        if (!(points > GaussRule.MostPoints + GaussRule.Step) || halvings == 0)
        {
            AppendRule(GaussRule.Integrating(points), near.Back, far.Back, span, seen.View.Gap, sources);
            return;
        }

        double back = near.Back + (far.Back - near.Back) / (1 + Math.Sqrt(ratio));
        Span<Vector<double>> point = [Vector.Create(back), default];
        Locate(point[..1], point[1..], gap: 0);
        var middle = new Marker(back, point[0][0], point[1][0]);
        foreach ((Marker from, Marker to) in (ReadOnlySpan<(Marker, Marker)>)[(near, middle), (middle, far)])
        {
            if (seen.View.On(from, to, targets) is { Points: > 0 } part)
            {
                AppendPart(from, to, part, seen, targets, sources, halvings - 1);
            }
        }
    }

    private void AppendRule(GaussRule rule, double from, double to, double span, double gap, Sources sources)
    {
        ReadOnlySpan<Vector<double>> nodes = rule.NodeLanes, weights = rule.WeightLanes;
        Span<Vector<double>> rows = sources.Extend(nodes.Length);
        Span<Vector<double>> backs = rows[..nodes.Length], masses = rows.Slice(2 * sources.Stride, nodes.Length);
        if (span > QuadratureCost.LeastGradedSpan)
        {
            // With the span rounded, the softening is a little off instead.
            double octaves = span * Gaussian.Log2E;
            double scale = (to - from) / (Gaussian.Exp2(Vector.Create(octaves))[0] - 1);
            for (int i = 0; i < nodes.Length; i++)
            {
                Vector<double> growth = Gaussian.Exp2(nodes[i] * octaves);
                backs[i] = Lanes.Fma(growth - Vector<double>.One, scale, from);
                masses[i] = weights[i] * growth * (scale * span);
            }
        }
        else
        {
            for (int i = 0; i < nodes.Length; i++)
            {
                backs[i] = Lanes.Fma(nodes[i], to - from, from);
                masses[i] = weights[i] * (to - from);
            }
        }

        // The first channel comes last, as its row holds the weights.
        for (int channel = sources.Channels - 1; channel >= 0; channel--)
        {
            ReadOnlySpan<double> series = Series(channel);
            Span<Vector<double>> row = rows.Slice((2 + channel) * sources.Stride, nodes.Length);
            for (int i = 0; i < nodes.Length; i++)
            {
                row[i] = masses[i] * Chebyshev.Evaluate(series, Vector<double>.One - backs[i]);
            }
        }

        Locate(backs, rows.Slice(sources.Stride, nodes.Length), gap);
    }
}
