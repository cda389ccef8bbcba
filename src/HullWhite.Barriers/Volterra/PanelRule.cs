using System.Numerics;
using HullWhite.Barriers.Numerics;
using MathNet.Numerics.Integration;

namespace HullWhite.Barriers.Volterra;

/// <summary>
/// The nodes of a panel, with its constant tables. The unknowns are the values at the nodes, each of which is at once a
/// target of the equation and a source in it.
/// </summary>
internal sealed class PanelRule
{
    // Derived: the flux may be infinite at the very start of a panel, so the closed rules begin just inside it, by less
    // than their own error at the most nodes allowed.
    private const double Inside = 1e-7;

    // Derived: the tables' integrands are polynomials of degree 30 or less, in a variable or in its sine.
    private const int TablePoints = 32;

    private static readonly PanelRule[] GaussRules =
    [
        .. Enumerable.Range(1, GaussRule.MostPoints / GaussRule.Step)
            .Select(k => GaussRule.With(k * GaussRule.Step))
            .Select(rule => new PanelRule(rule.Nodes, rule)),
    ];

    private PanelRule(double[] nodes, GaussRule? gauss)
    {
        Series = new Interpolation(nodes);
        Gauss = gauss;
        Order = nodes.Length;
        Stride = Series.Stride;

        // ∫₀ᵘ ℓ(w)/√(u² − w²) dw with w = u·sin θ, and ∫₀ᵘ ℓ(w)/√(u − w) dw with w = u·(1 − ξ²).
        AtKink =
            Table((u, w) => u * u - w * w, (basis, u) => Integral(angle => basis(u * Math.Sin(angle)), Math.PI / 2));
        PastKink = Table((u, w) => u - w, (basis, u) => Integral(xi => 2 * Math.Sqrt(u) * basis(u * (1 - xi * xi)), 1));
    }

    /// <summary>The trapezoid rule of the paper's section 4, with product weights.</summary>
    public static PanelRule Trapezoid { get; } = new([Inside, 1], null);

    public static PanelRule Simpson { get; } = new([Inside, 0.5, 1], null);

    public int Order { get; }

    /// <summary>The order, padded to whole vectors.</summary>
    public int Stride { get; }

    public Interpolation Series { get; }

    /// <summary>The Gauss rule whose nodes these are, if any.</summary>
    public GaussRule? Gauss { get; }

    /// <summary>
    /// Product weights for a kernel with a factor 1/√age, on a panel whose time grows like u²:
    /// Wᵢⱼ = √|uᵢ² − uⱼ²|·∫₀^uᵢ ℓⱼ(u)/√(uᵢ² − u²) du, for each vector of targets i and then each source j.
    /// </summary>
    public Vector<double>[] AtKink { get; }

    /// <summary>The same on a panel whose time grows like u, or nearly so.</summary>
    public Vector<double>[] PastKink { get; }

    public static PanelRule OfOrder(int order) => GaussRules[order / GaussRule.Step - 1];

    private static double Integral(Func<double, double> f, double to) =>
        GaussLegendreRule.Integrate(f, 0, to, TablePoints);

    private Vector<double>[] Table(
        Func<double, double, double> age, Func<Func<double, double>, double, double> integral)
    {
        var table = new Vector<double>[Stride / Lanes.Width * Stride];
        for (int j = 0; j < Order; j++)
        {
            double Weight(double u) =>
                Math.Sqrt(Math.Abs(age(u, Series.Nodes[j]))) * integral(w => Series.Lagrange(j, w), u);
            Vector<double>[] column = Lanes.Pack(Array.ConvertAll(Series.Nodes, Weight), 0);
            for (int i = 0; i < column.Length; i++)
            {
                table[i * Stride + j] = column[i];
            }
        }

        return table;
    }
}
