using System.Numerics;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// What the short rate's noise within a period [a, b] adds to its integral over that period, as a compounded rate
/// feels it. Both are integrated by parts, so that they need the model's integrals and not σ.
/// </summary>
/// <param name="Drift">∫(H(b) − H) dv = ∫E·(v − v(a)) dt, the covariance of that integral with x.</param>
/// <param name="Variance">∫(H(b) − H)² dv = 2∫(H(b) − H)·E·(v − v(a)) dt, its variance.</param>
internal readonly record struct PeriodMoments(double Drift, double Variance)
{
    public static PeriodMoments Of(ModelIntegrals integrals, double start, double end)
    {
        double drift = 0, variance = 0;
        foreach (Node node in Nodes(integrals, start, end))
        {
            drift += Vector.Dot(node.Weight, node.Gained);
            variance += 2 * Vector.Dot(node.Weight * node.Left, node.Gained);
        }

        return new PeriodMoments(drift, variance);
    }

    /// <summary>Hands on the derivatives of a price by the two moments.</summary>
    public static void Differentiate(
        ModelIntegrals integrals, double start, double end, PeriodMoments by, ParameterGradient gradient)
    {
        double byStart = 0, byEnd = 0;
        foreach (Node node in Nodes(integrals, start, end))
        {
            Vector<double> byGained = node.Weight * Lanes.Fma(node.Left, 2 * by.Variance, by.Drift);
            Vector<double> byLeft = node.Weight * node.Gained * (2 * by.Variance);
            gradient.Add(node.Time, byGained, -byLeft);
            gradient.AddLogDecay(node.Time, byGained * node.Gained);
            byStart -= Vector.Sum(byGained);
            byEnd += Vector.Sum(byLeft);
        }

        gradient.Add(start, byStart, 0);
        gradient.Add(end, 0, byEnd);
    }

    /// <summary>Gauss points on each of the model's cells, where its integrals are short series.</summary>
    private static IEnumerable<Node> Nodes(ModelIntegrals integrals, double start, double end)
    {
        double first = integrals.At(start).Variance;
        var last = new ModelLanes(integrals.At(end));
        ModelLanes now = default;
        GaussRule rule = GaussRule.Finest;
        for (double from = start, to; from < end; from = to)
        {
            to = Math.Min(end, integrals.CellEnd(Math.BitIncrement(from)));
            for (int i = 0; i < rule.NodeLanes.Length; i++)
            {
                integrals.At(Lanes.Fma(rule.NodeLanes[i], to - from, from), ref now);
                yield return new Node(
                    now.Time,
                    rule.WeightLanes[i] * (to - from) * now.Decay,
                    now.Variance - Vector.Create(first),
                    integrals.Between(now, last));
            }
        }
    }

    /// <summary>Times, with E·dt, v − v(a) and H(b) − H.</summary>
    private readonly record struct Node(
        Vector<double> Time, Vector<double> Weight, Vector<double> Gained, Vector<double> Left);
}
