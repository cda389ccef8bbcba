using System.Numerics;
using MathNet.Numerics.Integration;

namespace HullWhite.Barriers.Reference;

/// <summary>A function as a Chebyshev series on each of some panels. Beyond them it keeps its end values.</summary>
internal sealed class PanelTable
{
    // Derived: this many points hold a Gaussian over four of its deviations, and integrate it over the second number.
    private const int Points = 24;
    private const double LongestSpan = 8.6;

    private static readonly GaussLegendreRule Rule = new(0, 1, Points);
    private static readonly double[] Nodes = Rule.Abscissas;
    private static readonly double[] Weights = Rule.Weights;

    // The Chebyshev polynomial of each degree at each Chebyshev point.
    private static readonly double[][] Cosines =
    [
        .. Enumerable.Range(0, Points).Select(degree =>
            Enumerable.Range(0, Points).Select(j => double.CosPi(degree * (j + 0.5) / Points)).ToArray()),
    ];

    private readonly double[] _ends;
    private readonly double[][] _series;
    private readonly double _certain;

    /// <summary>A single end stands for a function that is needed at that place alone.</summary>
    public PanelTable(Func<double, double> function, double[] ends)
    {
        _ends = ends;
        _series = [.. ends.Zip(ends[1..], (from, to) => Fit(function, from, to))];
        _certain = ends is [var only] ? function(only) : double.NaN;
    }

    public static double Integral(Func<double, double> function, double from, double to) =>
        (to - from) * Nodes.Select((node, i) => Weights[i] * function(double.Lerp(from, to, node))).Sum();

    /// <summary>The mean of the function over a normal distribution, out to some standard deviations.</summary>
    public double Mean(double centre, double deviation, double reach)
    {
        if (_series.Length == 0)
        {
            return _certain;
        }

        if (deviation == 0)
        {
            return At(PanelOf(centre), Vector.Create(centre))[0];
        }

        Vector<double> sum = default;
        int panel = PanelOf(centre - reach * deviation);
        for (double from = -reach; from < reach; panel++)
        {
            double end = panel + 1 < _series.Length ? Math.Min((_ends[panel + 1] - centre) / deviation, reach) : reach;
            while (from < end)
            {
                double to = Math.Min(from + LongestSpan, end);
                for (int i = 0; i < Points; i += Vector<double>.Count)
                {
                    Vector<double> z = Vector.Create(from) + (to - from) * new Vector<double>(Nodes, i);
                    Vector<double> mass = (to - from) * new Vector<double>(Weights, i) * Vector.Exp(-0.5 * z * z);
                    sum += mass * At(panel, Vector.Create(centre) + deviation * z);
                }

                from = to;
            }
        }

        return Vector.Sum(sum) / Math.Sqrt(Math.Tau);
    }

    private static double[] Fit(Func<double, double> function, double from, double to)
    {
        double[] values = Array.ConvertAll(Cosines[1], z => function(double.Lerp(from, to, 0.5 + 0.5 * z)));
        double[] series = new double[Points];
        for (int degree = 0; degree < Points; degree++)
        {
            for (int j = 0; j < Points; j++)
            {
                series[degree] += (degree == 0 ? 1.0 : 2.0) / Points * Cosines[degree][j] * values[j];
            }
        }

        return series;
    }

    private int PanelOf(double x) => Math.Clamp(TermValues.CountBelow(_ends, x) - 1, 0, _series.Length - 1);

    /// <summary>Clenshaw's recurrence.</summary>
    private Vector<double> At(int panel, Vector<double> x)
    {
        Vector<double> one = Vector<double>.One, next = default, afterNext = default;
        Vector<double> z = (x - Vector.Create(_ends[panel])) * (2 / (_ends[panel + 1] - _ends[panel])) - one;
        z = Vector.ClampNative(z, -one, one);
        double[] series = _series[panel];
        for (int degree = Points - 1; degree > 0; degree--)
        {
            Vector<double> rest = Vector.Create(series[degree]) - afterNext;
            afterNext = next;
            next = Vector.MultiplyAddEstimate(z + z, next, rest);
        }

        return z * next + Vector.Create(series[0]) - afterNext;
    }
}
