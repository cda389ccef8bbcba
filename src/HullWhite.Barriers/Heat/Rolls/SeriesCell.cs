using System.Numerics;
using HullWhite.Barriers.Numerics;
using HullWhite.Barriers.Volterra;

namespace HullWhite.Barriers.Heat;

/// <summary>A field on an interval of x, as a Chebyshev series for each row.</summary>
internal readonly record struct SeriesCell(double From, double To, double[] Coefficients)
{
    public const int Terms = GaussRule.MostPoints;

    public static Interpolation Nodes => PanelRule.OfOrder(Terms).Series;

    public double Width => To - From;

    /// <summary>The variance at which its values last came from an integral, and not from its own series.</summary>
    public double SampledAt { get; init; }

    /// <summary>The cell through a function's values at its nodes.</summary>
    public static SeriesCell Of(double from, double to, int rows, Func<int, Vector<double>, Vector<double>> values)
    {
        var cell = new SeriesCell(from, to, new double[rows * Terms]);
        Span<Vector<double>> atNodes = Lanes.Of(stackalloc double[Terms]);
        for (int row = 0; row < rows; row++)
        {
            for (int i = 0; i < atNodes.Length; i++)
            {
                atNodes[i] = values(row, cell.PlacesOf(i));
            }

            Nodes.Fit(Lanes.Flat(atNodes), Lanes.Of(cell.Series(row)));
        }

        return cell;
    }

    /// <summary>The same field on a part of the interval, with series of its own.</summary>
    public SeriesCell Part(double from, double to) => from == From && to == To
        ? this with { Coefficients = [.. Coefficients] }
        : Of(from, to, Coefficients.Length / Terms, At) with { SampledAt = SampledAt };

    public Span<double> Series(int row) => Coefficients.AsSpan(row * Terms, Terms);

    /// <summary>
    /// Diffuses each series by itself, in place: Σ (variance/2)ᵏ/k! times its derivative of order 2k.
    /// </summary>
    public void Diffuse(double variance)
    {
        Span<double> term = stackalloc double[Terms];
        for (int row = 0; row * Terms < Coefficients.Length; row++)
        {
            Series(row).CopyTo(term);
            for (int k = 1; 2 * k < Terms; k++)
            {
                Chebyshev.Differentiate(term, 0.5 * variance / (k * Width));
                Chebyshev.Differentiate(term, 1 / Width);
                GridKernels.AddScaled(Series(row), 1, term);
            }
        }
    }

    /// <summary>One vector of its nodes.</summary>
    public Vector<double> PlacesOf(int vector) => Lanes.Fma(Nodes.NodeLanes[vector], Width, From);

    public Vector<double> At(int row, Vector<double> x) =>
        Chebyshev.Evaluate(Series(row), (x - Vector.Create(From)) / Width);
}
