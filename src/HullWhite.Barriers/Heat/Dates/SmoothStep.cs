using System.Numerics;
using HullWhite.Barriers.Numerics;
using MathNet.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// A band-limited step S(z) = ½ + ∫₀ᶻ sinc(s)·exp(−s²/2r²) ds. For a smooth f on a grid of spacing h, h·Σ f(xⱼ)·S((xⱼ −
/// b)/h) is the integral of f from b on, wherever b falls between the nodes; and S′ interpolates f there.
/// </summary>
internal sealed class SmoothStep
{
    // Fitted: cutting the step off at its half-length costs this much less depth than its window has there.
    private const double CutOffCredit = 2;

    // Fitted: half-lengths in nodes and the depths that they serve. A longer step would let the grid be little coarser.
    private static readonly (int HalfLength, double Depth)[] Sizes = [(12, 14), (16, 18), (20, 22), (28, 28), (36, 34)];
    private static readonly SmoothStep?[] Steps = new SmoothStep?[Sizes.Length];

    // For each vector of nodes in turn, the Chebyshev coefficients in b's place in its cell.
    private readonly Vector<double>[] _table;
    private readonly int _terms;

    private SmoothStep(int halfLength, double depth)
    {
        HalfLength = halfLength;
        SquareWidth = halfLength * halfLength / (2 * (depth - CutOffCredit));

        // Derived: the coefficients fall like (π/4)ᵏ/k!, which gains a little over two of depth each.
        _terms = Math.Min(Chebyshev.MostTerms + 1, 4 + (int)(depth / 2));
        double[][] series = new double[2 * halfLength][];
        double value = 0.5;
        for (int cell = 0; cell < halfLength; cell++)
        {
            // The node that lies cell + 1 − z above b, and by symmetry the one cell + z below it.
            double[] slope = new double[Chebyshev.MostTerms], rise = new double[Chebyshev.MostTerms + 1];
            Interpolation.Fine.Fit(s => Slope(s + cell), 0, 1, slope);
            Chebyshev.Integrate(slope, value - 1, rise);
            value = 1 + Chebyshev.Evaluate(rise, 1);
            series[halfLength + cell] = [.. rise.Select((coefficient, k) => k % 2 == 0 ? coefficient : -coefficient)];
            series[halfLength - 1 - cell] = [.. rise.Select(coefficient => -coefficient)];
        }

        _table =
        [
            .. from nodes in series.Chunk(Lanes.Width)
               from k in Enumerable.Range(0, _terms)
               select new Vector<double>(Array.ConvertAll(nodes, node => node[k])),
        ];
    }

    /// <summary>The nodes on each side of b beyond which the step is 0 or 1.</summary>
    public int HalfLength { get; }

    /// <summary>r².</summary>
    public double SquareWidth { get; }

    /// <summary>Each is made when first asked for. Two threads may each make it, and get the same numbers.</summary>
    public static SmoothStep For(double depth)
    {
        int size = 0;
        while (size + 1 < Sizes.Length && Sizes[size].Depth < depth)
        {
            size++;
        }

        return Steps[size] ??= new SmoothStep(Sizes[size].HalfLength, Sizes[size].Depth);
    }

    /// <summary>
    /// Writes S less the plain step, from the node HalfLength − 1 below b's cell on. b lies a share into that cell.
    /// </summary>
    public void WriteExcess(double share, Span<Vector<double>> excess)
    {
        Span<double> basis = stackalloc double[Chebyshev.MostTerms + 1];
        Chebyshev.Basis(share, basis = basis[.._terms]);
        for (int i = 0; i < excess.Length; i++)
        {
            excess[i] = Lanes.Combine(basis, _table.AsSpan(i * _terms));
        }
    }

    /// <summary>A function and its slope per node at b, from its values at the same nodes.</summary>
    public FieldPoint Interpolate(double share, ReadOnlySpan<Vector<double>> values)
    {
        // Σ f·excess is a series in the share, and minus its derivatives are the interpolant's.
        Span<double> series = stackalloc double[Chebyshev.MostTerms + 1];
        series = series[.._terms];
        for (int k = 1; k < series.Length; k++)
        {
            Vector<double> sum = default;
            for (int i = 0; i < values.Length; i++)
            {
                sum = Lanes.Fma(values[i], _table[i * _terms + k], sum);
            }

            series[k] = Vector.Sum(sum);
        }

        (double first, double second) = Chebyshev.Derivatives(series, share);
        return new FieldPoint(-first, -second);
    }

    private double Slope(double s) => Trig.Sinc(s) * Math.Exp(-0.5 * s * s / SquareWidth);
}
