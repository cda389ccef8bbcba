using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Volterra;

/// <summary>
/// A scheme for one panel: the density is a series in Tₖ(2x − 1), and the equation holds at the nodes.
/// The kernel is integrated against the series by quadrature, which gives every scheme its product weights.
/// </summary>
internal sealed class Collocation
{
    // The density may be singular at the very start of a panel, so the closed rules begin just inside it.
    private const double Inside = 1e-7;

    private Collocation(ReadOnlySpan<double> nodes, GaussRule rule, GaussRule selfRule, double quadratureError)
    {
        (Order, Stride, Rule, SelfRule, QuadratureError) = (nodes.Length, Lanes.Padded(nodes.Length), rule, selfRule, quadratureError);
        NodeRule = Order == GaussRule.Eight.Count ? GaussRule.Eight : rule;
        Nodes = new double[Stride];
        Array.Fill(Nodes, nodes[^1]);
        nodes.CopyTo(Nodes);

        Basis = new double[Order * Stride];
        var system = new double[2 * Order * Stride];
        for (int k = 0; k < Order; k++)
        {
            system[(Order + k) * Stride + k] = 1;
            for (int i = 0; i < Stride; i++)
            {
                Basis[k * Stride + i] = system[k * Stride + i] = Math.Cos(k * Math.Acos(2 * Nodes[i] - 1));
            }
        }

        InverseBasis = new double[Order * Order];
        Elimination.Solve(new PanelSystem(system, Order, Stride, Blocks: 1, RightSides: Order), InverseBasis);
    }

    /// <summary>Stands in for <see cref="Spectral"/> on the panels that need no more.</summary>
    public static Collocation LightSpectral { get; } = new(GaussRule.Eight.Nodes.AsSpan(0, 8), GaussRule.Twelve, GaussRule.EvenEight, 2e-11);

    public static Collocation Spectral { get; } = new(GaussRule.Twelve.Nodes.AsSpan(0, 12), GaussRule.Twelve, GaussRule.EvenEight, 2e-11);

    public static Collocation FineSpectral { get; } = new(GaussRule.Sixteen.Nodes.AsSpan(0, 16), GaussRule.Sixteen, GaussRule.EvenTen, 1e-13);

    public static Collocation Trapezoid { get; } = new([Inside, 1], GaussRule.Eight, GaussRule.EvenEight, 1e-8);

    public static Collocation Simpson { get; } = new([Inside, 0.5, 1], GaussRule.Twelve, GaussRule.EvenEight, 2e-11);

    public int Order { get; }

    /// <summary>The order, padded to whole vectors.</summary>
    public int Stride { get; }

    /// <summary>Padded with copies of the last node.</summary>
    public double[] Nodes { get; }

    /// <summary>The rule for smooth integrals over a panel or a part of one.</summary>
    public GaussRule Rule { get; }

    /// <summary>For a spectral scheme, the rule whose nodes it has.</summary>
    public GaussRule NodeRule { get; }

    /// <summary>The rule in ξ for a panel's action on its own node x, where the source lies at x·(1 − ξ²).</summary>
    public GaussRule SelfRule { get; }

    /// <summary>What the two rules leave, relative to the size of the payoff.</summary>
    public double QuadratureError { get; }

    /// <summary>Tₖ at the nodes, one padded column for each k.</summary>
    public double[] Basis { get; }

    /// <summary>For each node, the series that is 1 there and 0 at the others.</summary>
    public double[] InverseBasis { get; }
}
