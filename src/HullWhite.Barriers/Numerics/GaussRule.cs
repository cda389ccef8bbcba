using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.Integration;

namespace HullWhite.Barriers.Numerics;

/// <summary>A Gauss-Legendre rule on [0, 1], nodes ascending. MathNet's tables are exact for these orders.</summary>
internal sealed class GaussRule
{
    /// <summary>Orders come in steps of this, which is also the usual width of a vector.</summary>
    public const int Step = 4;

    /// <summary>The most nodes of a series. A rule that only integrates may have a step more.</summary>
    public const int MostPoints = 16;

    // A limit: 45 halvings reach the rounding of the interval's ends.
    private const int MostHalvings = 45;

    private static readonly GaussRule[] BySize =
        [.. Enumerable.Range(1, MostPoints / Step + 1).Select(k => new GaussRule(Step * k))];

    private GaussRule(int count)
    {
        var rule = new GaussLegendreRule(0, 1, count);
        (double Node, double Weight)[] points = [.. rule.Abscissas.Zip(rule.Weights).Order()];
        Nodes = [.. points.Select(point => point.Node)];
        Weights = [.. points.Select(point => point.Weight)];
        NodeLanes = Lanes.Pack(Nodes, Nodes[^1]);
        WeightLanes = Lanes.Pack(Weights, 0);
    }

    public static GaussRule Finest => BySize[^2];

    public int Count => Nodes.Length;

    public double[] Nodes { get; }

    public double[] Weights { get; }

    /// <summary>Padded with copies of the last node.</summary>
    public Vector<double>[] NodeLanes { get; }

    /// <summary>Padded with zeros.</summary>
    public Vector<double>[] WeightLanes { get; }

    /// <summary>The smallest rule with at least this many points, or else the finest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static GaussRule With(double points) =>
        BySize[points <= Step ? 0 : points <= 2 * Step ? 1 : points <= 3 * Step ? 2 : 3];

    /// <summary>The same, up to the longest rule.</summary>
    public static GaussRule Integrating(double points) => points > MostPoints ? BySize[^1] : With(points);

    /// <summary>∫ f by bisection, until halving an interval changes its sum by less than the tolerance.</summary>
    public double Integrate(Func<double, double> f, double from, double to, double tolerance) =>
        Refine(f, from, to, Sum(f, from, to), tolerance, MostHalvings);

    private double Refine(Func<double, double> f, double from, double to, double whole, double tolerance, int depth)
    {
        double middle = 0.5 * (from + to), left = Sum(f, from, middle), right = Sum(f, middle, to);
        return depth > 0 && Math.Abs(left + right - whole) > tolerance + Rounding.Finest * Math.Abs(whole)
            ? Refine(f, from, middle, left, tolerance, depth - 1) + Refine(f, middle, to, right, tolerance, depth - 1)
            : left + right;
    }

    private double Sum(Func<double, double> f, double from, double to)
    {
        double sum = 0;
        for (int i = 0; i < Count; i++)
        {
            sum += Weights[i] * f(from + (to - from) * Nodes[i]);
        }

        return sum * (to - from);
    }
}
