using MathNet.Numerics.Integration;

namespace HullWhite.Barriers.Numerics;

/// <summary>A quadrature rule on [0, 1], nodes ascending. Its orders are multiples of four for which MathNet's tables are exact.</summary>
internal sealed class GaussRule
{
    private GaussRule(double from, int order)
    {
        var rule = new GaussLegendreRule(from, 1, order);
        (double Node, double Weight)[] points = [.. rule.Abscissas.Zip(rule.Weights).Where(point => point.First > 0).Order()];
        Count = points.Length;
        Nodes = new double[Lanes.Padded(Count)];
        Weights = new double[Nodes.Length];
        Array.Fill(Nodes, points[^1].Node);
        for (int i = 0; i < Count; i++)
        {
            (Nodes[i], Weights[i]) = points[i];
        }
    }

    public static GaussRule Eight { get; } = new(0, 8);

    public static GaussRule Twelve { get; } = new(0, 12);

    public static GaussRule Sixteen { get; } = new(0, 16);

    /// <summary>Half of the 16-point rule on [−1, 1]: for even integrands.</summary>
    public static GaussRule EvenEight { get; } = new(-1, 16);

    /// <summary>Half of the 20-point rule on [−1, 1]: for even integrands.</summary>
    public static GaussRule EvenTen { get; } = new(-1, 20);

    public int Count { get; }

    /// <summary>Padded to whole vectors with copies of the last node.</summary>
    public double[] Nodes { get; }

    /// <summary>Padded to whole vectors with zeros.</summary>
    public double[] Weights { get; }

    /// <summary>∫ f by bisection, until halving an interval changes its sum by less than <paramref name="tolerance"/>.</summary>
    public double Integrate(Func<double, double> f, double from, double to, double tolerance) => Refine(f, from, to, Sum(f, from, to), tolerance, depth: 45);

    private double Refine(Func<double, double> f, double from, double to, double whole, double tolerance, int depth)
    {
        double middle = 0.5 * (from + to), left = Sum(f, from, middle), right = Sum(f, middle, to);
        return depth > 0 && Math.Abs(left + right - whole) > tolerance + 1e-14 * Math.Abs(whole)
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
